// The verifier's page. Its words are in the template `#words`, and whatever a bundle holds is only ever set as text.
/* global Contents, Finding, Lines, verifyBundle */
{
  const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
  const input = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (element(id));
  const bar = /** @type {HTMLProgressElement} */ (element("progress"));
  const words = /** @type {HTMLTemplateElement} */ (element("words")).content;
  const { lang, dataset } = document.documentElement;

  /** @type {{bundle: Awaited<ReturnType<typeof verifyBundle>>, contents: Contents} | null} */
  let verified = null;
  /** Counts the files that were chosen, so that the check of an earlier one can tell that it is no longer wanted. */
  let turn = 0;

  function say(/** @type {string} */ name, /** @type {Record<string, unknown>} */ values = {}) {
    const sentence = words.querySelector(`[data-says="${name}"]`)?.textContent ?? name;
    return sentence.replace(/\{(\w+)\}/g, (_, blank) => String(values[blank]));
  }

  // Canada's English writes the year first, as the server's English pages do.
  const clock = new Intl.DateTimeFormat(lang === "en" ? "en-CA" : lang, {
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
    hour: "2-digit",
    minute: "2-digit",
    second: "2-digit",
    hourCycle: "h23",
    timeZoneName: "short",
  });

  function time(/** @type {string | null} */ stamp) {
    const instant = Date.parse(stamp ?? "");
    return Number.isNaN(instant) ? stamp : clock.format(instant);
  }

  function showVerdict(/** @type {string} */ tone, /** @type {string} */ verdict, reason = "") {
    element("verdict").dataset.tone = tone;
    element("verdict-title").textContent = say(verdict);
    element("verdict-reason").textContent = reason;
    element("verdict").hidden = false;
  }

  /** A bundle that is whole proves little until its key is known to be the site's, since anyone can sign one. */
  function judge() {
    if (!verified) return;
    const found = verified.bundle.fingerprint;
    const held = input("held")
      .value.replace(/[\s:-]/g, "")
      .toLowerCase();
    const isOtherKey = held !== "" && held !== found;
    if (held === "") showVerdict("warn", "whole-unknown-key", say("compare-fingerprint"));
    else if (!isOtherKey) showVerdict("good", "whole", say("same-key"));
    else if (/^[0-9a-f]{64}$/.test(held)) showVerdict("bad", "other-key", say("other-key-reason"));
    else showVerdict("bad", "no-fingerprint", say("no-fingerprint-reason"));
    element("facts").hidden = false;
    element("search").hidden = isOtherKey;
  }

  function showFacts(/** @type {File} */ file, /** @type {NonNullable<typeof verified>} */ { bundle, contents }) {
    const facts = {
      ...bundle,
      ...contents.counts,
      file: file.name,
      records: say("records", bundle),
      from: time(bundle.from) ?? say("from-the-start"),
      to: time(bundle.to) ?? say("to-the-export"),
      written: time(contents.lastWritten),
      checked: time(new Date().toISOString()),
    };
    for (const [name, value] of Object.entries(facts)) {
      document.querySelector(`[data-fact="${name}"]`)?.replaceChildren(String(value));
    }
  }

  async function check(/** @type {File | undefined} */ file) {
    const ownTurn = ++turn;
    verified = null;
    for (const id of ["verdict", "facts", "search", "found"]) element(id).hidden = true;
    element("search-notes").replaceChildren();
    element("checking").hidden = !file;
    if (!file) return;
    bar.value = 0;
    const contents = new Contents();
    const lines = new Lines(file, (share) => {
      if (ownTurn !== turn) throw new Finding("replaced");
      bar.value = share;
    });
    const outcome = await verifyBundle(lines, (record) => contents.keep(record)).then(
      (bundle) => ({ bundle, contents }),
      (/** @type {Error} */ error) => error,
    );
    if (ownTurn !== turn) return;
    element("checking").hidden = true;
    if (outcome instanceof Finding) return showVerdict("bad", "not-whole", say(outcome.message, outcome.values));
    if (outcome instanceof Error)
      return showVerdict("bad", "not-checked", say("unreadable", { cause: outcome.message }));
    verified = outcome;
    showFacts(file, outcome);
    judge();
  }

  function weighingRow(/** @type {Columns} */ weighing, /** @type {Columns | undefined} */ voiding) {
    const row = document.createElement("tr");
    const addCell = (/** @type {string | null} */ text, className = "") =>
      Object.assign(row.insertCell(), { textContent: text, className });
    addCell(weighing.seq);
    addCell(time(weighing.recorded_at));
    addCell(weighing.instrument);
    for (const weight of [weighing.gross, weighing.tare, weighing.net]) {
      addCell(weight && `${weight.replace(".", dataset.decimalSign ?? ".")} ${weighing.unit}`, "num");
    }
    addCell(weighing.reference);
    addCell(voiding ? say("voided", voiding) : say("not-voided"));
    if (voiding) row.className = "warn";
    return row;
  }

  function search() {
    if (!verified) return;
    const { contents } = verified;
    const typed = input("alibi-id").value.trim();
    const id = /^[0-9]{1,9}$/.test(typed) ? Number(typed) : NaN;
    const { weighings, gaps } = contents.find(id);
    const rows = weighings.map((weighing) => weighingRow(weighing, contents.voids.get(weighing.seq)));
    element("rows").replaceChildren(...rows);
    element("found").hidden = rows.length === 0;
    const notes = gaps.map((gap) => say("in-gap", { ...gap, id }));
    if (rows.length === 0) notes.unshift(Number.isNaN(id) ? say("no-id") : say("not-found", { id }));
    const paragraph = (/** @type {string} */ textContent) =>
      Object.assign(document.createElement("p"), { textContent, className: "notice" });
    element("search-notes").replaceChildren(...notes.map(paragraph));
  }

  input("bundle").addEventListener("change", () => check(input("bundle").files?.[0]));
  input("held").addEventListener("input", judge);
  element("print").addEventListener("click", () => print());
  element("search-form").addEventListener("submit", (event) => {
    event.preventDefault();
    search();
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    input("bundle").files = event.dataTransfer.files;
    check(event.dataTransfer.files[0]);
  });
  // A browser may keep the chosen file across a reload.
  check(input("bundle").files?.[0]);
}
