// The worker that holds one live stream for all of a browser's tabs, which may have only six connections in all.
// Its address names the language, so tabs in another language have another worker.
// A tab asks for what changed since the frame that it last drew, so a slow or frozen one is skipped, never queued for.
// It names the faces that it shows, and the stream carries only those. "*" is the alarms' badge, and "#" the counts.
{
  /** A stream that is silent or behind by this much is given up for a new one. */
  const PATIENCE_MS = 2000;
  const RETRY_MS = 1000;
  /** A tab that has not asked for this long is gone or frozen, and its faces leave the stream. */
  const FORGET_MS = 10000;
  /** Proxies refuse addresses past 8 KB. With more IDs than fit, the stream carries every face. */
  const MAX_IDS_LENGTH = 7000;

  /** @type {Map<string, {frame: number, fields: Fields}>} */
  const faces = new Map();
  /** `drawn` is the frame that a tab has, while it waits for the next.
   * @type {Map<MessagePort, {ids: string[], drawn: number | null, askedAt: number}>} */
  const tabs = new Map();
  let frame = 0;
  let edition = "";
  let heardAt = -Infinity;
  /** The parameters with which the stream was opened. */
  let scope = "";
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  /** @type {EventSource | undefined} */
  let source;

  const answer = () => {
    if (performance.now() - heardAt > PATIENCE_MS) return;
    for (const [port, tab] of tabs) {
      const { ids, drawn } = tab;
      if (drawn === null || drawn === frame) continue;
      const changed = ids.filter((id) => (faces.get(id)?.frame ?? 0) > drawn).map((id) => [id, faces.get(id)?.fields]);
      port.postMessage({ frame, edition, faces: changed });
      Object.assign(tab, { drawn: null, askedAt: performance.now() });
    }
  };

  const wantedScope = () => {
    for (const [port, { drawn, askedAt }] of tabs) {
      if (drawn === null && performance.now() - askedAt > FORGET_MS) tabs.delete(port);
    }
    const ids = new Set([...tabs.values()].flatMap((tab) => tab.ids));
    ids.delete("*");
    const counts = ids.delete("#");
    const only = [...ids].sort().join(",");
    return `&counts=${counts}${only.length > MAX_IDS_LENGTH ? "" : `&only=${only}`}`;
  };

  /** @param {number} delay */
  const connectIn = (delay) => {
    clearTimeout(timer);
    timer = setTimeout(connect, delay);
  };

  const connect = () => {
    source?.close();
    // What is held may lack a tab's faces, or have some that were not followed, so no tab gets it.
    faces.clear();
    heardAt = -Infinity;
    scope = wantedScope();
    const language = new URLSearchParams(location.search).get("language");
    source = new EventSource(`../api/v1/live?language=${language}${scope}`);
    connectIn(2 * PATIENCE_MS);
    let leastLag = Infinity;
    source.onerror = () => connectIn(RETRY_MS);
    source.onmessage = ({ data }) => {
      /** @type {{at_ms: number, edition: string, alarms: Fields, counts?: Fields, faces: Record<string, Fields>}} */
      const event = JSON.parse(data);
      // Frames that sat in a buffer on the way are old values, however new they look.
      const lag = performance.now() - event.at_ms;
      leastLag = Math.min(leastLag, lag);
      if (lag - leastLag > PATIENCE_MS) return connect();
      connectIn(PATIENCE_MS);
      // The server left out the IDs that it did not know, and a new config may have them.
      const isReloaded = faces.size > 0 && edition !== event.edition;
      if (isReloaded) return connect();
      [frame, edition, heardAt] = [frame + 1, event.edition, performance.now()];
      const counts = Object.fromEntries(Object.entries(event.counts ?? {}).map(([name, each]) => [name, `${each}`]));
      for (const [id, fields] of Object.entries({ ...event.faces, "*": event.alarms, "#": counts })) {
        faces.set(id, { frame, fields: Object.assign(faces.get(id)?.fields ?? {}, fields) });
      }
      answer();
    };
  };

  /** @param {MessagePort} port */
  const serve = (port) => {
    port.onmessage = ({ data }) => {
      // A tab that is left sends nothing.
      if (!data) return void tabs.delete(port);
      tabs.set(port, { ids: data.ids, drawn: data.frame, askedAt: performance.now() });
      if (wantedScope() === scope) answer();
      else connect();
    };
  };
  // A shared worker is handed each tab's port by `connect`; a tab's own worker is sent it as a message.
  for (const type of ["connect", "message"]) {
    addEventListener(type, (event) => /** @type {MessageEvent} */ (event).ports.forEach(serve));
  }
}
