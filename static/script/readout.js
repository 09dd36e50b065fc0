// The cursor of a trend: it reads every value, and the marks, under the pointer or where the keys have put it.
// Dragging across a plot zooms. The page does all this without a script too, through its links and forms.

/**
 * @typedef {object} Readings All times are in Unix seconds.
 * @property {number} from
 * @property {number} to
 * @property {number} first The start of the first column.
 * @property {number} step The width of a column.
 * @property {number | null} cursor
 * @property {string[]} times Of each column.
 * @property {{name: string, one: string, three: string, cells: (string | null)[]}[]} series
 * @property {[number, string][]} marks Oldest first.
 */

for (const drawing of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".drawing"))) {
  /** The share of the width within which a mark counts as under the cursor, and beyond which a drag zooms. */
  const REACH = 0.006;
  const MARKS_TOLD = 3;
  const ZOOM = 3;

  const all = (/** @type {string} */ part) => [...drawing.querySelectorAll(part)];
  /** @returns {Readings} */
  const parse = () => JSON.parse(drawing.dataset.readings ?? "{}");
  /** What the server drew, to come back to. */
  const asDrawn = () => ({
    texts: all(".readout,.reading").map((part) => part.textContent),
    cursor: all(".cursor")[0].getAttribute("d"),
  });
  let readings = parse();
  let drawn = asDrawn();
  /** @type {number | null} */
  let pointed = null;
  /** @type {number | null} */
  let draggedFrom = null;

  const length = () => readings.to - readings.from;
  const across = (/** @type {number} */ time) => ((time - readings.from) / length()) * 100;
  const inPeriod = (/** @type {number} */ time) => Math.min(readings.to - 1, Math.max(readings.from, time));
  const columnOf = (/** @type {number} */ time) => Math.floor((time - readings.first) / readings.step);

  /** Each series' figures at a moment. @param {number} time */
  const figuresAt = (time) =>
    readings.series.map(({ one, three, cells }) => {
      const numbers = cells[columnOf(time)]?.split(" ");
      if (!numbers) return drawing.dataset.noValue ?? "";
      return (numbers.length === 1 ? one : three).replace(/\{(\d)\}/g, (_, place) => numbers[place]);
    });

  /** The words of the marks that are nearest to a moment. @param {number} time */
  const marksAt = (time) =>
    readings.marks
      .filter(([at]) => Math.abs(at - time) <= Math.max(length() * REACH, readings.step / 2))
      .sort(([one], [other]) => Math.abs(one - time) - Math.abs(other - time))
      .slice(0, MARKS_TOLD)
      .map(([, words]) => words);

  const paint = () => {
    let { texts, cursor } = drawn;
    let happened = "";
    let chosen = "";
    if (pointed !== null) {
      const time = readings.times[columnOf(pointed)];
      const figures = figuresAt(pointed);
      texts = figures.length === 1 ? [`${time} · ${figures[0]}`] : [time, ...figures];
      cursor = `M${across(pointed)} 0V100`;
      happened = marksAt(pointed).join("; ");
      if (draggedFrom !== null) chosen = `${cursor}H${across(draggedFrom)}V0Z`;
    }
    all(".readout,.reading").forEach((part, place) => part.replaceChildren(texts[place] ?? ""));
    for (const path of all(".cursor")) path.setAttribute("d", cursor ?? "");
    for (const path of all(".chosen")) path.setAttribute("d", chosen);
    all(".happened")[0].replaceChildren(happened);
  };

  const point = (/** @type {number | null} */ time) => {
    pointed = time === null ? null : inPeriod(time);
    paint();
  };

  /**
   * Opens the same trends over another period.
   * @param {Record<string, number>} times
   */
  const open = (times) => {
    const address = new URL(all(".zoom")[0].getAttribute("href") ?? "", location.href);
    for (const [name, time] of Object.entries(times)) {
      address.searchParams.set(name, new Date(Math.floor(time) * 1000).toISOString().replace(".000", ""));
    }
    location.assign(address);
  };

  /** The moment under the pointer. Every plot has the same width. @param {PointerEvent} event */
  const timeAt = (event) => {
    const box = all(".plot > svg")[0].getBoundingClientRect();
    return inPeriod(readings.from + ((event.clientX - box.left) / box.width) * length());
  };
  const isOnPlot = (/** @type {Event} */ event) => event.target instanceof Element && event.target.closest(".plot");

  drawing.addEventListener("pointerdown", (event) => {
    // A finger that moves along a plot reads it, so only a mouse or a pen zooms.
    if (!isOnPlot(event) || event.button !== 0 || event.pointerType === "touch") return;
    draggedFrom = timeAt(event);
    drawing.setPointerCapture(event.pointerId);
  });
  drawing.addEventListener("pointermove", (event) => {
    if (isOnPlot(event) || draggedFrom !== null) point(timeAt(event));
  });
  drawing.addEventListener("pointerup", (event) => {
    const ends = [draggedFrom ?? timeAt(event), timeAt(event)];
    draggedFrom = null;
    paint();
    if (Math.abs(ends[0] - ends[1]) > length() * REACH) open({ from: Math.min(...ends), to: Math.max(...ends) + 1 });
  });
  for (const type of ["pointerleave", "pointercancel", "focusout"]) {
    drawing.addEventListener(type, () => {
      if (type === "pointercancel") draggedFrom = null;
      if (draggedFrom === null) point(null);
    });
  }

  /**
   * Where a key puts the cursor, if it moves it.
   * @param {KeyboardEvent} event
   * @param {number} time
   * @returns {number | undefined}
   */
  const movedBy = ({ key, shiftKey }, time) => {
    const marks = readings.marks.map(([at]) => at);
    /** @type {Record<string, number>} */
    const places = {
      ArrowLeft: shiftKey ? (marks.filter((at) => at < time).pop() ?? time) : time - readings.step,
      ArrowRight: shiftKey ? (marks.find((at) => at > time) ?? time) : time + readings.step,
      PageUp: time - length() / 10,
      PageDown: time + length() / 10,
      Home: readings.from,
      End: readings.to,
    };
    return places[key];
  };

  /** The keys begin just past the last column that has a value. */
  const afterLastValue = () => {
    const columns = readings.series.flatMap(({ cells }) => cells.flatMap((cell, column) => (cell ? [column] : [])));
    return columns.length > 0 ? readings.first + (Math.max(...columns) + 1) * readings.step : readings.to;
  };

  drawing.addEventListener("keydown", (event) => {
    if (!isOnPlot(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    const time = pointed ?? readings.cursor ?? afterLastValue();
    if (event.key === "+" || event.key === "-") {
      const reach = (event.key === "+" ? length() / ZOOM : length() * ZOOM) / 2;
      const at = inPeriod(time);
      return open({ from: at - reach, to: at + reach, at });
    }
    const moved = movedBy(event, time);
    if (moved === undefined) return;
    event.preventDefault();
    point(moved);
    const at = inPeriod(moved);
    const figures = figuresAt(at).map((words, place) => `${readings.series[place].name}: ${words}`);
    all(".spoken")[0].replaceChildren([readings.times[columnOf(at)], ...figures, ...marksAt(at)].join("; "));
  });

  drawing.closest("[data-live]")?.addEventListener("refreshed", () => {
    readings = parse();
    drawn = asDrawn();
    point(pointed);
  });
}
