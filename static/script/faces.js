// Draws the live stream into the elements marked `data-face`, and says so when the server is out of reach.

/** @typedef {Record<string, string>} Fields */

if (document.body.dataset.feed) {
  const LOST_AFTER_MS = 2300;
  /** After the page itself was busy, frames that are waiting get this long to arrive. */
  const GRACE_MS = 100;
  /** @type {Record<string, number>} */
  const RANKS = { bad: -2e6, warn: -1e6 };

  /**
   * For each face: the field that each part shows, its element, and the attribute unless it is the text.
   * @type {Map<string, {field: string, element: Element, attribute?: string, shown?: string}[]>}
   */
  const parts = new Map();
  for (const face of document.querySelectorAll("[data-face]")) {
    const bound = [face, ...face.querySelectorAll("[data-text], [data-bind]")].flatMap((element) => {
      const pairs = element.getAttribute("data-bind")?.split(" ") ?? [];
      const attributes = pairs
        .map((pair) => pair.split(":"))
        .map(([attribute, field]) => ({ field, element, attribute }));
      const field = element.getAttribute("data-text");
      return field ? [...attributes, { field, element }] : attributes;
    });
    parts.set(face.getAttribute("data-face") ?? "", bound);
  }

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

  /** @param {[string, Fields][]} faces */
  const draw = (faces) => {
    let reorder = false;
    for (const [id, fields] of faces) {
      for (const part of parts.get(id) ?? []) {
        const text = fields[part.field] ?? "";
        if (text === part.shown) continue;
        part.shown = text;
        if (part.attribute) part.element.setAttribute(part.attribute, text);
        else part.element.textContent = text;
        reorder ||= part.field === "tone";
      }
    }
    if (reorder) putTroubleFirst();
  };

  /** @param {boolean} lost */
  const showLost = (lost) => {
    const banner = document.getElementById("lost");
    if (!banner || lost === document.documentElement.hasAttribute("data-lost")) return;
    document.documentElement.toggleAttribute("data-lost", lost);
    const advice = "If this lasts, reload the page: your session may have ended.";
    banner.textContent = lost ? `No connection to the server. Nothing on this page is live. ${advice}` : "";
  };

  /** @param {string} script */
  const openFeed = (script) => {
    // A header that was added to this tab's requests would not reach a worker that other tabs share.
    if ("SharedWorker" in window && !document.body.hasAttribute("data-by-token")) return new SharedWorker(script).port;
    const { port1, port2 } = new MessageChannel();
    new Worker(script).postMessage(null, [port2]);
    return port1;
  };

  const port = openFeed(document.body.dataset.feed);
  const drawnEdition = document.querySelector("[data-edition]")?.getAttribute("data-edition");
  const arm = () => setTimeout(() => (watchdog = setTimeout(showLost, GRACE_MS, true)), LOST_AFTER_MS);
  /** @type {ReturnType<typeof setTimeout>} */
  let watchdog = arm();
  port.onmessage = ({ data }) => {
    if (drawnEdition && drawnEdition !== data.edition) return location.reload();
    draw(data.faces);
    showLost(false);
    clearTimeout(watchdog);
    watchdog = arm();
    port.postMessage(data.frame);
  };
  port.postMessage(0);
}
