import { randomBytes } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, withPlace } from '../errors.js';
import { appendLines } from '../files/append.js';
import {
  DAMAGED_LINE,
  formatEntry,
  LOG_FILE,
  parseLogLine,
  type Correction,
} from '../formats/corrections.js';
import { grouped, LIMITS } from '../limits.js';

const CHUNK_BYTES = 1 << 22;
/** So many of the bytes that were read last must still be in their place, or the file has been rewritten. */
const TAIL_BYTES = 256;

/** A correction that is not saved yet. */
export function newCorrection(source: string, target: string): Correction {
  for (const [side, text] of Object.entries({ source, target })) {
    if (typeof text !== 'string' || text.trim() === '')
      throw new InputError({
        cause: `the ${side} of a correction is empty`,
        cure: 'Give a text and its translation.',
      });
    if (text.length > LIMITS.line / 4)
      throw new InputError({
        cause: `the ${side} of a correction has over ${grouped(LIMITS.line / 4)} characters`,
        cure: 'Give a sentence or a paragraph at a time.',
      });
  }
  const [id, time] = [randomBytes(8).toString('hex'), new Date().toISOString()];
  return { id, time, source: source.toWellFormed(), target: target.toWellFormed() };
}

/** The corrections of a model folder. The file is the only state, so any number of threads and processes may share it. */
export class CorrectionLog {
  readonly path: string;
  /** As of the last `refresh`, oldest first. */
  readonly current = new Map<string, Correction>();
  private stamp = '';
  private offset = 0;
  private lineCount = 0;
  private tail: Buffer = Buffer.alloc(0);

  constructor(
    folder: string,
    private readonly warn: (message: string) => void = () => undefined,
  ) {
    this.path = join(folder, LOG_FILE);
  }

  async add(corrections: readonly Correction[]): Promise<void> {
    if (corrections.length > 0) await appendLines(this.path, corrections.map(formatEntry));
  }

  async remove(ids: readonly string[]): Promise<void> {
    this.refresh();
    const unknown = ids.filter((id) => !this.current.has(id));
    if (unknown.length > 0) {
      throw new InputError({
        file: this.path,
        cause: `there is no correction ${unknown.join(', ')}, so none was removed`,
        cure: '`ctxsmt corrections list` gives their ids.',
      });
    }
    const time = new Date().toISOString();
    if (ids.length > 0)
      await appendLines(
        this.path,
        ids.map((remove) => formatEntry({ time, remove })),
      );
  }

  /** Reads what has been written since the last call. It is one `stat` if that is nothing. */
  refresh(): void {
    const status = statSync(this.path, { throwIfNoEntry: false });
    const stamp = status ? `${status.ino} ${status.size} ${status.mtimeMs}` : '';
    if (stamp === this.stamp) return;
    const isSameFile = stamp.split(' ')[0] === this.stamp.split(' ')[0];
    const file = status && openSync(this.path, 'r');
    try {
      // An edit that leaves the size as it was can only be told by the time.
      const isLonger = isSameFile && (status?.size ?? 0) > Number(this.stamp.split(' ')[1]);
      if (file === undefined || !isLonger || !this.hasTail(file)) this.restart();
      if (file !== undefined) this.readOn(file);
      this.stamp = stamp;
    } catch (error) {
      this.restart();
      throw withPlace(error, { file: this.path });
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }

  /** Hears of each correction that is read, and with nothing, that earlier ones no longer all hold. */
  listener: (correction?: Correction) => void = () => undefined;

  private restart(): void {
    if (this.current.size > 0) this.listener();
    this.current.clear();
    [this.stamp, this.offset, this.lineCount, this.tail] = ['', 0, 0, Buffer.alloc(0)];
  }

  private hasTail(file: number): boolean {
    const bytes = Buffer.alloc(this.tail.length);
    readSync(file, bytes, 0, bytes.length, this.offset - bytes.length);
    return bytes.equals(this.tail);
  }

  private readOn(file: number): void {
    let rest = Buffer.alloc(0);
    for (let size = 1 << 14; ; size = CHUNK_BYTES) {
      const chunk = Buffer.allocUnsafe(size);
      const filled = readSync(file, chunk, 0, size, this.offset + rest.length);
      if (filled === 0) break;
      const bytes = Buffer.concat([rest, chunk.subarray(0, filled)]);
      const end = bytes.lastIndexOf(0x0a) + 1;
      for (const text of bytes.toString('utf8', 0, end).split('\n').slice(0, -1))
        if (this.take(text, ++this.lineCount))
          this.warn(`${this.path}:${this.lineCount}: ${DAMAGED_LINE}`);
      if (end > 0) this.tail = Buffer.from(bytes.subarray(Math.max(0, end - TAIL_BYTES), end));
      this.offset += end;
      rest = bytes.subarray(end);
    }
    // A last line with no end may still be growing, or an editor may have saved it so. It is read again next time.
    this.take(rest.toString(), this.lineCount + 1);
  }

  /** Says whether the line is damaged. */
  private take(text: string, line: number): boolean {
    const { entries, isDamaged } = parseLogLine(text.trim(), line);
    for (const entry of entries) {
      if ('remove' in entry) {
        if (this.current.delete(entry.remove)) this.listener();
      } else if (!this.current.has(entry.id)) {
        this.current.set(entry.id, entry);
        this.listener(entry);
      }
    }
    return isDamaged;
  }
}
