// Completion as one types, in place of the browser's own list, which neither ranks nor ignores a plate's spaces.
/* exported completion */

/** @typedef {{name: string, hint: string, key: string, code: string}} Suggestion */

const MAX_OFFERED = 8;

/** What two spellings have in common, with no regard to case, accents, spaces or punctuation. */
const folded = (/** @type {string} */ text) =>
  text
    .normalize("NFKD")
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** @type {WeakMap<Element, Suggestion[]>} */
const readLists = new WeakMap();

/**
 * The vehicles on site come before all other names.
 * @param {HTMLInputElement} input
 * @returns {Suggestion[]}
 */
function suggestionsFor(input) {
  const list = document.getElementById(`known-${input.id}`);
  if (!list) return [];
  const read = (/** @type {HTMLOptionElement} */ { value, text }) => {
    return { name: value, hint: text, key: folded(value), code: folded(text) };
  };
  const known = readLists.get(list) ?? [...list.querySelectorAll("option")].map(read);
  readLists.set(list, known);
  if (input.id !== "vehicle") return known;
  const hint = document.getElementById("on-site")?.dataset.words ?? "";
  const plates = [...document.querySelectorAll("[data-vehicle]")].map((link) => link.textContent ?? "");
  const onSite = plates.map((name) => ({ name, hint, key: folded(name), code: "" }));
  return [...onSite.filter(({ name }) => !name.startsWith("#")), ...known];
}

/**
 * The best matches for what is typed: a whole name or code, a vehicle on site, a name's start, and then any part.
 * @param {HTMLInputElement} input
 */
function matchesFor(input) {
  const typed = input.value.trim();
  const key = folded(typed);
  if (!key || (input.id === "vehicle" && typed.startsWith("#"))) return [];
  const tests = /** @type {((each: Suggestion) => boolean)[]} */ ([
    (each) => each.name.toUpperCase() === typed.toUpperCase(),
    (each) => each.key === key,
    (each) => each.code === key,
    (each) => each.hint !== "" && each.code === "" && each.key.includes(key),
    (each) => each.key.startsWith(key),
    (each) => each.key.includes(key),
  ]);
  const all = suggestionsFor(input);
  const ranked = tests.flatMap((test) => all.filter(test).slice(0, MAX_OFFERED));
  return ranked.filter((each, at) => ranked.findIndex(({ name }) => name === each.name) === at).slice(0, MAX_OFFERED);
}

/** The list under the field that is being typed in. There is only ever one. */
const completion = {
  box: Object.assign(document.createElement("ul"), { id: "options", className: "gate-options", role: "listbox" }),
  /** @type {HTMLInputElement | null} */
  input: null,
  /** @type {Suggestion[]} */
  offered: [],
  chosen: 0,

  /** @param {HTMLInputElement} input */
  open(input) {
    this.close();
    this.offered = matchesFor(input);
    if (this.offered.length === 0) return;
    const rows = this.offered.map(({ name, hint }, at) => {
      const row = Object.assign(document.createElement("li"), { id: `option-${at}`, role: "option" });
      row.append(name, Object.assign(document.createElement("small"), { textContent: hint }));
      return row;
    });
    this.box.replaceChildren(...rows);
    this.box.ariaLabel = input.labels?.[0]?.textContent ?? null;
    this.input = input;
    input.after(this.box);
    input.ariaExpanded = "true";
    input.setAttribute("aria-controls", this.box.id);
    this.choose(0);
  },

  /** @param {number} at */
  choose(at) {
    this.chosen = (at + this.offered.length) % this.offered.length;
    [...this.box.children].forEach((row, index) => (row.ariaSelected = `${index === this.chosen}`));
    this.input?.setAttribute("aria-activedescendant", `option-${this.chosen}`);
  },

  /** Puts the chosen name into its field. */
  accept() {
    if (this.input) this.input.value = this.offered[this.chosen].name;
    this.close();
  },

  close() {
    this.box.remove();
    if (!this.input) return;
    this.input.ariaExpanded = "false";
    this.input.removeAttribute("aria-controls");
    this.input.removeAttribute("aria-activedescendant");
    this.input = null;
  },
};
