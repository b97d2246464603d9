import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { errorCode, errorMessage, InputError, withPlace } from '../errors.js';
import { appendLines } from '../files/append.js';
import { destinationOf } from '../files/whole-file.js';
import { CorrectionSet } from './correction-set.js';
import {
  DAMAGED_LINE,
  formatEntry,
  LOG_FILE,
  newId,
  parseLogLine,
  type Change,
  type Correction,
  type LogEntry,
} from './corrections.js';

const CHUNK_BYTES = 1 << 22;
/** So many of the bytes that were read last must still be in their place, or the file has been rewritten. */
const TAIL_BYTES = 256;

export interface LogOptions {
  /** With false, changes are kept in memory, and the file is only read. */
  save?: boolean;
  warn?: (message: string) => void;
  /** Hears of each correction that comes into force, and with nothing, that earlier ones no longer all hold. */
  listener?: (correction?: Correction) => void;
}

/** The corrections of a model folder. The file is the only state, so any number of threads and processes may share it. */
export class CorrectionLog {
  readonly path: string;
  private readonly corrections: CorrectionSet;
  private readonly unsaved: Change[] = [];
  /** What a change has to write depends on those before it. */
  private readonly inTurn = pLimit(1);
  private stamp = '';
  private offset = 0;
  private lineCount = 0;
  private tail: Buffer = Buffer.alloc(0);

  constructor(
    folder: string,
    private readonly options: LogOptions = {},
  ) {
    this.path = join(folder, LOG_FILE);
    this.corrections = new CorrectionSet(options.listener);
  }

  /** Those in force, oldest first. */
  list(): Correction[] {
    this.refresh();
    return this.corrections.list();
  }

  /** The pairs of a batch that was cut off, or is still being written, and that are not in force. */
  unfinished(): Correction[] {
    this.refresh();
    return this.corrections.unfinished();
  }

  /** Those that `add` would write, since they are not in force as they are. */
  fresh(corrections: readonly Correction[]): Correction[] {
    this.refresh();
    return this.corrections.unsettled(corrections);
  }

  /** Takes all or none. For each it gives the correction in force, which is an earlier one if the pair was known. */
  add(corrections: readonly Correction[]): Promise<Correction[]> {
    return this.inTurn(async () => {
      this.refresh();
      await this.write(this.corrections.changesToAdd(corrections), 'nothing was learnt');
      return corrections.map((own) => this.corrections.twinOf(own) ?? own);
    });
  }

  /** Withdraws all or none. */
  remove(ids: readonly string[]): Promise<void> {
    return this.inTurn(async () => {
      this.refresh();
      const unknown = ids.filter((id) => !this.corrections.get(id));
      if (unknown.length > 0) {
        throw new InputError({
          file: this.path,
          cause: `there is no correction ${unknown.join(', ')}, so none was removed`,
          cure: '`ctxsmt corrections list` gives their ids.',
        });
      }
      const named = ids.flatMap((id) => this.corrections.get(id) ?? []);
      await this.write(this.corrections.changesToRemove(named), 'nothing was removed');
    });
  }

  /** Several changes are a batch, whose commit is written only when they are all on the disk. */
  private async write(changes: readonly Change[], outcome: string): Promise<void> {
    if (this.options.save === false) {
      for (const change of changes) this.unsaved.push(change);
      return changes.forEach((change) => this.corrections.take(change));
    }
    // The folder may be a stranger's, with a link to a file that a shell would run.
    if (changes.length > 0 && !destinationOf(this.path).endsWith('.ndjson')) {
      throw new InputError({
        file: this.path,
        cause: `${outcome}, since this is a link to a file that is no log`,
        cure: 'Remove the link, or point it at a file whose name ends in .ndjson.',
      });
    }
    const batch = newId();
    const writes: LogEntry[][] =
      changes.length > 1
        ? [
            changes.map((change) => ({ batch, ...change })),
            [{ time: new Date().toISOString(), commit: batch }],
          ]
        : changes.map((change) => [change]);
    try {
      for (const entries of writes) await appendLines(this.path, entries.map(formatEntry));
    } catch (error) {
      const message = `${outcome}, since ${this.path} cannot be written: ${errorMessage(error)}`;
      const cure = 'Make room on its disk, or check that you may write there, and try again.';
      throw Object.assign(new Error(message, { cause: error }), { code: errorCode(error), cure });
    }
    this.refresh();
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
      const isAnew = file === undefined || !isLonger || !this.hasTail(file);
      if (isAnew) this.restart();
      if (file !== undefined) this.readOn(file);
      if (isAnew) for (const change of this.unsaved) this.corrections.take(change);
      this.stamp = stamp;
    } catch (error) {
      this.restart();
      throw withPlace(error, { file: this.path });
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }

  private restart(): void {
    this.corrections.clear();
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
          this.options.warn?.(`${this.path}:${this.lineCount}: ${DAMAGED_LINE}`);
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
    for (const entry of entries) this.corrections.take(entry);
    return isDamaged;
  }
}
