// The gate page from the keyboard. Its forms work without this; with it the page never reloads, and no key is lost.
/* global completion */
{
  /** Longer than a load may take to settle and a printer to answer. */
  const PATIENCE_MS = 40_000;
  const MAX_TYPED_AHEAD = 250;
  /** If any of these were lost, a later Enter could press another button than the one that was meant. */
  const KEPT_KEYS = /^(Enter|Escape|Tab|Backspace|Arrow\w+|F[248])$/;

  const byId = (/** @type {string} */ id) => document.getElementById(id);
  const desk = () => /** @type {HTMLFormElement} */ (byId("desk"));
  const field = (/** @type {string} */ name) => /** @type {HTMLInputElement | null} */ (desk().elements.namedItem(name));
  const scales = () => [...document.querySelectorAll("input")].filter((input) => input.type === "radio");

  /** Whether a form is on its way. Keys that are pressed during a look-up wait in `typedAhead`. */
  let busy = false;
  /** @type {string[] | null} */
  let typedAhead = null;

  /** @param {Element | null | undefined} element */
  const focus = (element) => {
    if (element instanceof HTMLElement) element.focus();
    if (element instanceof HTMLInputElement) element.select();
  };

  const enhance = () => {
    for (const key of document.querySelectorAll("kbd")) key.hidden = false;
    byId("find")?.setAttribute("hidden", "");
    for (const input of document.querySelectorAll("#desk input[list]")) {
      input.removeAttribute("list");
      Object.assign(input, { role: "combobox", ariaExpanded: "false", ariaAutoComplete: "list" });
    }
  };

  /**
   * The page that answers a form, or null if none does. The form is then left as it is, with its key.
   * @param {string} address
   * @param {FormData} [fields]
   */
  const load = async (address, fields) => {
    const body = fields && new URLSearchParams([...fields].map(([name, value]) => [name, `${value}`]));
    const request = fetch(address, { method: body ? "POST" : "GET", body, signal: AbortSignal.timeout(PATIENCE_MS) });
    const text = await request.then((response) => response.text()).catch(() => "");
    const page = new DOMParser().parseFromString(text, "text/html");
    if (page.querySelector("#desk, .slip")) return page;
    const notice = document.createElement("p");
    notice.classList.add("notice", "bad");
    notice.append(page.querySelector(".narrow:not(form) > p")?.textContent ?? desk().dataset.words ?? "");
    byId("notice")?.replaceChildren(notice);
    return null;
  };

  /**
   * @param {Document} page
   * @param {string[]} ids
   */
  const take = (page, ids) => {
    for (const id of ids) byId(id)?.replaceChildren(...(page.getElementById(id)?.childNodes ?? []));
    enhance();
  };

  /**
   * Shows the form of `page`, and puts the keyboard where that page has it, unless it is to `stay` in a field.
   * @param {Document} page
   * @param {string} [stay]
   */
  const takeDesk = (page, stay) => {
    const chosen = page.querySelector("[name=instrument][checked]")?.getAttribute("value");
    const wanted = page.querySelector("[autofocus]");
    for (const scale of scales()) scale.checked = scale.value === chosen;
    wanted?.removeAttribute("autofocus");
    completion.close();
    take(page, ["desk", "notice"]);
    focus(byId(stay ?? "") ?? (wanted?.isConnected && wanted.ownerDocument === document ? wanted : scales()[0]));
  };

  /**
   * Runs one request at a time, so that a second Enter or click does nothing.
   * @param {() => Promise<void>} request
   * @param {boolean} keepsKeys
   */
  const alone = async (request, keepsKeys) => {
    if (busy) return;
    busy = true;
    typedAhead = keepsKeys ? [] : null;
    desk().ariaBusy = "true";
    await request().finally(() => {
      busy = false;
      desk().ariaBusy = "false";
    });
    const keys = typedAhead ?? [];
    typedAhead = null;
    keys.forEach(replay);
  };

  /** @param {string} [stay] */
  const lookUp = (stay) =>
    alone(async () => {
      const page = await load(desk().action, new FormData(desk(), byId("find")));
      if (page) takeDesk(page, stay);
      else typedAhead = null;
    }, true);

  const clear = () =>
    alone(async () => {
      const page = await load(desk().action);
      if (page) takeDesk(page);
    }, true);

  /** @param {HTMLButtonElement} button */
  const printTicket = async (button) => {
    if (!button.form) return;
    const page = await load(button.form.action, new FormData(button.form, button));
    const slip = page?.querySelector(".slip");
    if (page && !slip) take(page, ["notice", "done"]);
    if (document.activeElement?.closest("#desk") === null) focus(field("vehicle"));
    if (!slip) return;
    document.querySelector("body > .slip")?.remove();
    document.body.append(slip);
    print();
  };

  /** @param {HTMLElement | null} button */
  const weigh = async (button) => {
    const page = await load(desk().action, new FormData(desk(), button));
    if (!page) return;
    takeDesk(page);
    take(page, ["done", "suggestions"]);
    byId("notice")?.scrollIntoView({ block: "nearest" });
    const due = document.querySelector("[data-due]");
    if (due instanceof HTMLButtonElement) await printTicket(due);
  };

  /**
   * Enter takes the suggestion, and moves on. It weighs only on a button.
   * @param {Element | null} from
   */
  const enter = (from) => {
    if (from instanceof HTMLButtonElement) return from.click();
    if (!(from instanceof HTMLInputElement)) return;
    completion.accept();
    if (from.type === "radio") from.checked = true;
    if (from.id === "vehicle") return void (from.value.trim() && lookUp());
    if (field("vehicle")?.value === "" && from.type === "radio") return focus(field("vehicle"));
    if (from.id === "customer") return focus(field("product"));
    if (from.id === "deduction" && from.value.trim()) return focus(field("reason"));
    const needsScale = scales().length > 0 && !scales().some((scale) => scale.checked);
    focus(needsScale ? scales()[0] : desk().querySelector(".primary"));
  };

  /** Text that is typed outside a field goes to the plate or, once that is found, to the customer. */
  const takeText = () => {
    if (document.activeElement?.matches("input:not([type=radio]), select")) return;
    focus(field(field("found")?.value ? "customer" : "vehicle"));
  };

  /**
   * Does what a key would have done, had the page been ready for it.
   * @param {string} key
   */
  const replay = (key) => {
    if (busy) return void typedAhead?.push(key);
    if (key === "Tab") {
      completion.close();
      return move(1);
    }
    if (key.length === 1) takeText();
    const active = document.activeElement ?? document.body;
    const edits = key.length === 1 || key === "Backspace";
    if (!edits) return void (key === "Enter" ? enter(active) : actionOf(key, active)?.());
    if (!(active instanceof HTMLInputElement)) return;
    const end = active.selectionEnd ?? 0;
    const start = active.selectionStart ?? 0;
    if (key === "Backspace") active.setRangeText("", Math.max(0, Math.min(start, end - 1)), end, "end");
    else active.setRangeText(key, start, end, "end");
    completion.open(active);
  };

  /** @param {number} by */
  const move = (by) => {
    if (completion.input) return completion.choose(completion.chosen + by);
    const stops = [...desk().querySelectorAll("input:not([type=hidden]), .gate-steps button")];
    focus(stops[stops.findIndex((stop) => stop === document.activeElement) + by]);
  };

  const nextScale = () => {
    const next = scales()[scales().findIndex((scale) => scale.checked) + 1] ?? scales()[0];
    if (next) next.checked = true;
    if (scales().some((scale) => scale === document.activeElement)) focus(next);
  };

  /**
   * What a key does, if it is one of ours.
   * @param {string} key
   * @param {Element} target
   * @returns {(() => unknown) | undefined}
   */
  const actionOf = (key, target) => {
    const marked = /^F\d$/.test(key) && document.querySelector(`[data-key=${key}]`);
    if (marked) return marked instanceof HTMLButtonElement ? () => marked.click() : () => focus(marked);
    if (key === "F2") return nextScale;
    if (key === "Escape" && !document.querySelector(":popover-open")) {
      return completion.input ? () => completion.close() : clear;
    }
    const isInDesk = target.closest("#desk") !== null;
    if (key === "Enter" && target.matches("input") && (isInDesk || target.matches("[form]"))) return () => enter(target);
    const sideways = target.matches("button") ? { ArrowLeft: -1, ArrowRight: 1 } : {};
    const by = new Map(Object.entries({ ArrowUp: -1, ArrowDown: 1, ...sideways })).get(key);
    return by && isInDesk ? () => move(by) : undefined;
  };

  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    const { key, target } = event;
    const isShortcut = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState("AltGraph");
    if (isShortcut || event.isComposing || !(target instanceof Element)) return;
    const isText = key.length === 1;
    // A key that is held down must not run from the plate through to a weighing.
    if (key === "Enter" && event.repeat) return event.preventDefault();
    if (busy && (isText || KEPT_KEYS.test(key))) {
      if (typedAhead && typedAhead.length < MAX_TYPED_AHEAD) typedAhead.push(key);
      return event.preventDefault();
    }
    if (isText) return void (key !== " " && takeText());
    const action = actionOf(key, target);
    if (!action) return;
    event.preventDefault();
    action();
  };

  const listen = () => {
    document.addEventListener("keydown", onKey);
    desk().addEventListener("input", ({ target }) => {
      if (target instanceof HTMLInputElement) completion.open(target);
    });
    desk().addEventListener("focusout", ({ target, relatedTarget }) => {
      completion.close();
      const isNewPlate = target === field("vehicle") && field("vehicle")?.value.trim() !== field("found")?.value;
      if (isNewPlate && relatedTarget instanceof HTMLInputElement && relatedTarget.id) void lookUp(relatedTarget.id);
    });
    completion.box.addEventListener("mousedown", (event) => {
      event.preventDefault();
      const row = [...completion.box.children].findIndex((each) => event.composedPath().includes(each));
      if (row < 0) return;
      completion.choose(row);
      enter(completion.input);
    });
    document.addEventListener("click", (event) => {
      const link = event.target instanceof Element ? event.target.closest("[data-vehicle], #clear") : null;
      const vehicle = field("vehicle");
      if (!link || !vehicle) return;
      event.preventDefault();
      if (busy) return;
      if (link.id === "clear") return void clear();
      vehicle.value = link.textContent ?? "";
      void lookUp();
    });
    document.addEventListener("submit", (event) => {
      const { target, submitter } = event;
      if (!(submitter instanceof HTMLButtonElement && submitter.form?.matches("#desk, [data-print]"))) return;
      event.preventDefault();
      void alone(() => (target === desk() ? weigh(submitter) : printTicket(submitter)), false);
    });
  };

  // Only the first print of a recorded copy may go unmarked.
  addEventListener("afterprint", () => document.querySelector("[data-copy]")?.removeAttribute("hidden"));
  addEventListener("afterprint", () => document.querySelector("body > .slip")?.remove());

  if (byId("desk")) {
    // A reload, and each refresh of the live parts, is to ask for the plain page.
    history.replaceState(null, "", desk().action);
    enhance();
    listen();
  } else {
    focus(document.querySelector("[data-action=print]"));
  }
}
