// Draws the live stream into the elements marked `data-face`, and says so when the server is out of reach.

/** @typedef {Record<string, string>} Fields */
/** @typedef {{field: string, node: Node | null}} Part A text node or an attribute, and the field that it shows. */
/** @typedef {{parts: Part[], inSight: boolean, turn: number, tone?: string, pending?: Fields}} Face */

if (document.body.dataset.feed) {
  const LOST_AFTER_MS = 2300;
  /** After the page itself was busy, frames that are waiting get this long to arrive. */
  const GRACE_MS = 100;
  /** Compact tiles that are scrolled out of sight take turns, one frame in this many. */
  const TURNS = 8;
  /** A large plant's tiles are fetched again no more often than this. */
  const SHEET_PAUSE_MS = 3000;
  /** @type {Record<string, number>} */
  const RANKS = { bad: -2e6, warn: -1e6 };

  /**
   * @param {Element} element
   * @returns {Part[]}
   */
  const partsOf = (element) => {
    const pairs = element.getAttribute("data-bind")?.split(" ") ?? [];
    const attributes = pairs.map((pair) => pair.split(":"));
    const parts = attributes.map(([name, field]) => ({ field, node: element.getAttributeNode(name) }));
    const field = element.getAttribute("data-text");
    // Changing a text node, unlike replacing it, does not make the browser match every `:has` rule again.
    return field ? [...parts, { field, node: element.firstChild ?? element.appendChild(new Text()) }] : parts;
  };

  /** @type {Map<string, Face>} */
  const faces = new Map();
  const findFaces = () => {
    faces.clear();
    for (const element of document.querySelectorAll("[data-face]")) {
      const parts = [element, ...element.querySelectorAll("[data-text], [data-bind]")].flatMap(partsOf);
      const face = { parts, inSight: true, turn: faces.size % TURNS };
      faces.set(element.getAttribute("data-face") ?? "", face);
      element.addEventListener("contentvisibilityautostatechange", (event) => {
        face.inSight = !("skipped" in event && event.skipped);
        paint(face);
      });
    }
  };
  findFaces();

  /** @param {Face} face */
  const paint = (face) => {
    if (!face.pending) return;
    for (const { field, node } of face.parts) {
      const text = face.pending[field] ?? "";
      if (node && node.nodeValue !== text) node.nodeValue = text;
    }
    face.pending = undefined;
  };

  /**
   * Moves only the children that are out of order, and keeps the keyboard's place.
   * @param {Element} parent
   * @param {(child: Element) => number} key
   */
  const arrange = (parent, key) => {
    const focused = document.activeElement;
    const sorted = [...parent.children].map((child) => ({ child, key: key(child) })).sort((a, b) => a.key - b.key);
    sorted.forEach(({ child }, index) => {
      if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index]);
    });
    if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
  };

  /** @param {Element | null} tile */
  const urgency = (tile) =>
    (RANKS[tile?.getAttribute("data-tone") ?? ""] ?? 0) + Number(tile?.getAttribute("data-place"));

  const putTroubleFirst = () => {
    for (const tiles of document.querySelectorAll(".tiles")) arrange(tiles, urgency);
    for (const areas of document.querySelectorAll(".areas"))
      arrange(areas, (area) => urgency(area.querySelector(".tile")));
  };

  let turn = 0;
  /** @param {[string, Fields][]} changes */
  const draw = (changes) => {
    let reorder = false;
    for (const [id, fields] of changes) {
      const face = faces.get(id);
      if (!face) continue;
      const newTone = face.tone !== fields.tone;
      [face.pending, face.tone] = [fields, fields.tone];
      if (newTone) paint(face);
      reorder ||= newTone;
    }
    turn = (turn + 1) % TURNS;
    for (const face of faces.values()) if (face.inSight || face.turn === turn) paint(face);
    if (reorder) putTroubleFirst();
  };

  /** @param {boolean} lost */
  const showLost = (lost) => {
    const banner = document.getElementById("lost");
    if (!banner || lost === document.documentElement.hasAttribute("data-lost")) return;
    document.documentElement.toggleAttribute("data-lost", lost);
    banner.textContent = lost ? banner.getAttribute("data-words") : "";
  };

  /** @param {string} script */
  const openFeed = (script) => {
    // A header that was added to this tab's requests would not reach a worker that other tabs share.
    if ("SharedWorker" in window && !document.body.hasAttribute("data-by-token")) return new SharedWorker(script).port;
    const { port1, port2 } = new MessageChannel();
    new Worker(script).postMessage(null, [port2]);
    return port1;
  };

  const port = openFeed(`${document.body.dataset.feed}&language=${document.documentElement.lang}`);
  const drawnEdition = document.querySelector("[data-edition]")?.getAttribute("data-edition");
  const arm = () => setTimeout(() => (watchdog = setTimeout(showLost, GRACE_MS, true)), LOST_AFTER_MS);
  /** @type {ReturnType<typeof setTimeout>} */
  let watchdog = arm();
  /** @param {number} frame The last one that was drawn. */
  const ask = (frame) => port.postMessage({ frame, ids: [...faces.keys()] });

  let revision = "";
  let hasNewFaces = false;
  /** Fetches a large plant's tiles again when a unit's state has changed, so that trouble comes onto the first page. */
  const followSheet = async () => {
    const sheet = document.getElementById("sheet");
    if (!sheet) return;
    if (revision && revision !== sheet.dataset.revision && !document.hidden) {
      const signal = AbortSignal.timeout(SHEET_PAUSE_MS);
      const answer = fetch(location.href, { headers: { "X-Live": "1" }, redirect: "error", signal });
      const text = await answer.then((response) => response.text()).catch(() => "");
      replaceSheet(sheet, new DOMParser().parseFromString(text, "text/html"));
    }
    setTimeout(followSheet, SHEET_PAUSE_MS);
  };

  /**
   * @param {HTMLElement} sheet
   * @param {Document} page
   */
  const replaceSheet = (sheet, page) => {
    const fresh = page.getElementById("sheet");
    if (!fresh) return;
    const focused = sheet.querySelector(":focus")?.getAttribute("href");
    sheet.replaceWith(fresh);
    const link = [...fresh.querySelectorAll("a")].find((each) => each.getAttribute("href") === focused);
    link?.focus({ preventScroll: true });
    document.getElementById("matches")?.replaceChildren(...(page.getElementById("matches")?.childNodes ?? []));
    findFaces();
    hasNewFaces = true;
  };

  port.onmessage = ({ data }) => {
    if (drawnEdition && drawnEdition !== data.edition) return location.reload();
    draw(data.faces);
    showLost(false);
    clearTimeout(watchdog);
    watchdog = arm();
    revision = new Map(data.faces).get("#")?.revision ?? revision;
    ask(hasNewFaces ? 0 : data.frame);
    hasNewFaces = false;
  };
  addEventListener("pagehide", () => port.postMessage(null));
  addEventListener("pageshow", (event) => event.persisted && ask(0));
  ask(0);
  void followSheet();
}
