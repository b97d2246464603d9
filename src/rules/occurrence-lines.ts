import { rowCount, withRoom, type Rows } from '../collections/arrays.js';
import { DISTANCE_BITS, OCCURRENCE_WIDTH } from './extractor.js';

const DISTANCE = (1 << DISTANCE_BITS) - 1;
/** No number, with the signs around it, takes more bytes. An occurrence has at most eight numbers. */
const WIDEST = 13;
const [COMMA, OPEN, CLOSE, ZERO] = Buffer.from(',[]0');
const encoder = new TextEncoder();

/**
 * Writes where rules occurred as NDJSON: `{"id":1,"rules":[[rule,start,end,...gaps],...],"targets":[...]}`.
 * A corpus has millions of occurrences, and this is several times as quick as making an array of each for `JSON.stringify`.
 */
export class OccurrenceLines {
  private bytes: Uint8Array = new Uint8Array(0);
  private length = 0;

  /** `withTargets` adds where each rule starts in the target. */
  constructor(private readonly withTargets: boolean) {}

  /** A line for each row of `Findings.occurrences`. `ruleOf` gives each of the run's keys its rule. The next call overwrites the result. */
  encode(found: Rows, ids: readonly number[], ruleOf: Int32Array): Uint8Array {
    const { starts, items } = found;
    this.length = 0;
    for (let s = 0; s < rowCount(found); s++) {
      const [from, to] = [starts[s], starts[s + 1]];
      // In a plain `pipe()`, the id may be any value, or missing.
      const head = JSON.stringify({ id: ids[s], rules: [] }).slice(0, -']}'.length);
      this.bytes = withRoom(this.bytes, this.length + WIDEST * (2 * (to - from) + head.length));
      this.length += encoder.encodeInto(head, this.bytes.subarray(this.length)).written;
      for (let at = from; at < to; at += OCCURRENCE_WIDTH) {
        if (at > from) this.sign(COMMA);
        this.occurrence(ruleOf[items[at]], items[at + 1], items[at + 2]);
      }
      if (this.withTargets) {
        this.text('],"targets":[');
        for (let at = from; at < to; at += OCCURRENCE_WIDTH) {
          if (at > from) this.sign(COMMA);
          this.number(items[at + 3]);
        }
      }
      this.text(']}\n');
    }
    return this.bytes.subarray(0, this.length);
  }

  private occurrence(rule: number, start: number, distances: number): void {
    this.sign(OPEN);
    this.number(rule);
    this.sign(COMMA);
    this.number(start);
    // A gap may start with its rule, but no end is at distance 0.
    for (; distances !== 0; distances >>= DISTANCE_BITS) {
      this.sign(COMMA);
      this.number(start + (distances & DISTANCE));
    }
    this.sign(CLOSE);
  }

  private number(value: number): void {
    const { bytes } = this;
    let end = this.length + 1;
    for (let power = 10; power <= value; power *= 10) end++;
    for (let at = end - 1; at >= this.length; at--, value = (value / 10) | 0)
      bytes[at] = ZERO + (value % 10);
    this.length = end;
  }

  private sign(byte: number): void {
    this.bytes[this.length++] = byte;
  }

  private text(ascii: string): void {
    for (let at = 0; at < ascii.length; at++) this.sign(ascii.charCodeAt(at));
  }
}
