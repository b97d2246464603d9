import { appendFileSync, chmodSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { errorCode, InputError } from '../errors.js';
import { rename } from './rename.js';
import { LineBatcher } from './line-batcher.js';

const unpublished = new Set<string>();
process.on('exit', () => unpublished.forEach((draft) => rmSync(draft, { force: true })));

/** A file that replaces the one at its path whole, or not at all. A device or a pipe is written directly. */
export class DraftFile {
  private readonly path: string;
  private readonly draft: string;
  private readonly lines = new LineBatcher((text) => this.write(text));

  constructor(path: string) {
    const old = statSync(path, { throwIfNoEntry: false });
    const refuse = (cause: string): InputError =>
      new InputError({ file: path, cause, cure: 'Name a file in a folder that you can write to.' });
    if (old?.isDirectory()) throw refuse('this is a folder');
    const isSpecial = old?.isFile() === false;
    // A link goes on pointing at the file.
    this.path = old?.isFile() ? realpathSync(path) : path;
    this.draft = isSpecial ? path : `${this.path}.${process.pid}.partial`;
    if (isSpecial) return;
    try {
      writeFileSync(this.draft, '');
    } catch (error) {
      throw errorCode(error) === 'ENOENT' ? refuse('its folder does not exist') : error;
    }
    unpublished.add(this.draft);
    if (old) chmodSync(this.draft, old.mode | 0o200);
  }

  write(content: string | Uint8Array): void {
    appendFileSync(this.draft, content);
  }

  writeAll(lines: Iterable<string>): void {
    for (const line of lines) this.lines.write(line);
  }

  publish(): void {
    this.lines.flush();
    if (unpublished.delete(this.draft)) rename(this.draft, this.path);
  }

  /** Does nothing once it is published. */
  discard(): void {
    if (unpublished.delete(this.draft)) rmSync(this.draft, { force: true });
  }
}

export function writeLines(path: string, lines: Iterable<string>): void {
  const file = new DraftFile(path);
  file.writeAll(lines);
  file.publish();
}
