// Reads a file a line at a time, as `stadera verify` does, with little of it in memory at once.
/* exported Lines */

const MAX_LINE_BYTES = 4 << 20;
/** The page is drawn again between two pieces. */
const PIECE_BYTES = 1 << 20;
const LINE_FEED = 10;
const BLANKS = [9, 10, 12, 13, 32];
/** An editor, or a shell on Windows, may have saved the file with one of these marks. */
const BYTE_ORDER_MARKS = { "utf-8": [0xef, 0xbb, 0xbf], "utf-16le": [0xff, 0xfe], "utf-16be": [0xfe, 0xff] };

class Lines {
  /**
   * @param {Blob} file
   * @param {(share: number) => void} progress Hears how much has been read, from 0 to 1. It may throw, to stop.
   */
  constructor(file, progress) {
    this.file = file;
    this.progress = progress;
    this.offset = 0;
    /** What has been read and not yet handed out, in UTF-8. */
    this.waiting = new Uint8Array();
    /** @type {TextDecoder | undefined} */
    this.marked = undefined;
    this.strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  }

  /** Adds the file's next piece to what waits. Gives false at its end. */
  async readPiece() {
    if (this.offset >= this.file.size) return false;
    let piece = new Uint8Array(await this.file.slice(this.offset, this.offset + PIECE_BYTES).arrayBuffer());
    if (this.offset === 0) {
      const found = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => mark.every((byte, at) => piece[at] === byte));
      this.marked = found && new TextDecoder(found[0]);
    }
    this.offset = Math.min(this.offset + PIECE_BYTES, this.file.size);
    const stream = this.offset < this.file.size;
    if (this.marked) piece = new TextEncoder().encode(this.marked.decode(piece, { stream }));
    const joined = new Uint8Array(this.waiting.length + piece.length);
    joined.set(this.waiting);
    joined.set(piece, this.waiting.length);
    this.waiting = joined;
    this.progress(this.offset / this.file.size);
    return true;
  }

  /** The next line, without the blanks at its end. It is empty if there is none, or if it is not UTF-8. */
  async next() {
    let end = this.waiting.indexOf(LINE_FEED);
    while (end < 0 && this.waiting.length < MAX_LINE_BYTES && (await this.readPiece())) {
      end = this.waiting.indexOf(LINE_FEED);
    }
    const line = this.waiting.subarray(0, Math.min(end < 0 ? Infinity : end + 1, MAX_LINE_BYTES));
    this.waiting = this.waiting.subarray(line.length);
    let length = line.length;
    while (BLANKS.includes(line[length - 1])) length--;
    try {
      return this.strict.decode(line.subarray(0, length)).replace(/^\ufeff+/, "");
    } catch {
      return "";
    }
  }

  /** Whether nothing is left but a few blanks. */
  async isAtEnd() {
    while (this.waiting.length < MAX_LINE_BYTES && (await this.readPiece()));
    return this.waiting.length < MAX_LINE_BYTES && this.waiting.every((byte) => BLANKS.includes(byte));
  }
}
