// The worker that holds one live stream for all of a browser's tabs, which may have only six connections in all.
// Its address names the language, so tabs in another language have another worker.
// A tab asks for what changed since the frame that it last drew, so a slow or frozen one is skipped, never queued for.
{
  /** A stream that is silent or behind by this much is given up for a new one. */
  const PATIENCE_MS = 2000;
  const RETRY_MS = 1000;

  /** @type {Map<string, {frame: number, fields: Fields}>} */
  const faces = new Map();
  /** Each waiting tab, with the frame that it has. @type {Map<MessagePort, number>} */
  const waiting = new Map();
  let frame = 0;
  let edition = "";
  let heardAt = -Infinity;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  /** @type {EventSource | undefined} */
  let source;

  const answer = () => {
    if (performance.now() - heardAt > PATIENCE_MS) return;
    for (const [port, drawn] of waiting) {
      if (drawn === frame) continue;
      const changed = [...faces].filter(([, face]) => face.frame > drawn).map(([id, face]) => [id, face.fields]);
      port.postMessage({ frame, edition, faces: changed });
      waiting.delete(port);
    }
  };

  /** @param {number} delay */
  const connectIn = (delay) => {
    clearTimeout(timer);
    timer = setTimeout(connect, delay);
  };

  const connect = () => {
    source?.close();
    source = new EventSource(`../api/v1/live?language=${new URLSearchParams(location.search).get("language")}`);
    connectIn(2 * PATIENCE_MS);
    let leastLag = Infinity;
    source.onerror = () => connectIn(RETRY_MS);
    source.onmessage = ({ data }) => {
      /** @type {{at_ms: number, edition: string, alarms: Fields, faces: Record<string, Fields>}} */
      const event = JSON.parse(data);
      // Frames that sat in a buffer on the way are old values, however new they look.
      const lag = performance.now() - event.at_ms;
      leastLag = Math.min(leastLag, lag);
      if (lag - leastLag > PATIENCE_MS) return connect();
      connectIn(PATIENCE_MS);
      if (edition !== event.edition) faces.clear();
      [frame, edition, heardAt] = [frame + 1, event.edition, performance.now()];
      for (const [id, fields] of Object.entries({ ...event.faces, "*": event.alarms })) {
        faces.set(id, { frame, fields: Object.assign(faces.get(id)?.fields ?? {}, fields) });
      }
      answer();
    };
  };

  /** @param {MessagePort} port */
  const serve = (port) => {
    port.onmessage = ({ data }) => {
      waiting.set(port, data);
      answer();
    };
  };
  // A shared worker is handed each tab's port by `connect`; a tab's own worker is sent it as a message.
  for (const type of ["connect", "message"]) {
    addEventListener(type, (event) => /** @type {MessageEvent} */ (event).ports.forEach(serve));
  }
  connect();
}
