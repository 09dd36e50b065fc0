// What the page keeps of a bundle's records, to count them and to find an alibi ID.
/* exported Contents */

const SHOWN_COLUMNS = ["seq", "recorded_at", "instrument", "epoch", "gross", "tare", "net", "unit", "reference"];

class Contents {
  counts = { weighings: 0, gaps: 0, audit: 0, voids: 0 };
  /** @type {Map<number, string[]>} Each is packed as JSON, which lets go of the long line that it came from. */
  weighings = new Map();
  /** @type {string | null} A period can end after the export, so this tells how far the bundle really goes. */
  lastWritten = null;
  /** @type {Columns[]} */
  gaps = [];
  /** @type {Map<string | null, Columns>} By the number of the weighing that each voids. */
  voids = new Map();

  /** @param {Columns} record */
  keep(record) {
    this.lastWritten = record.recorded_at;
    this.counts[/** @type {"weighings" | "gaps" | "audit"} */ (record.table)]++;
    if (record.table === "gaps") this.gaps.push(record);
    if (record.action === "weighing.voided") {
      this.voids.set(record.refers_seq, record);
      this.counts.voids++;
    }
    if (record.alibi_id) {
      const id = Number(record.alibi_id);
      const sharing = this.weighings.get(id) ?? [];
      sharing.push(JSON.stringify(SHOWN_COLUMNS.map((column) => record[column])));
      this.weighings.set(id, sharing);
    }
  }

  /**
   * The weighings with this ID, of any instrument, and the gaps in which it is still missing.
   * @param {number} id
   */
  find(id) {
    /** @type {Columns[]} */
    const weighings = (this.weighings.get(id) ?? []).map((packed) => {
      const values = JSON.parse(packed);
      return Object.fromEntries(SHOWN_COLUMNS.map((column, at) => [column, values[at]]));
    });
    const holdsId = (/** @type {Columns} */ gap) => Number(gap.first_id) <= id && id <= Number(gap.last_id);
    const isFilled = (/** @type {Columns} */ gap) =>
      weighings.some(({ instrument, epoch }) => instrument === gap.instrument && epoch === gap.epoch);
    return { weighings, gaps: this.gaps.filter((gap) => holdsId(gap) && !isFilled(gap)) };
  }
}
