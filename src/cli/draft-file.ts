import { appendFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { LineBatcher } from './output.js';

const unpublished = new Set<string>();
process.on('exit', () => unpublished.forEach((draft) => rmSync(draft, { force: true })));

/** A file that replaces the one at its path whole, or not at all. A device or a pipe is written directly. */
export class DraftFile {
  private readonly draft: string;
  private readonly lines = new LineBatcher((text) => appendFileSync(this.draft, text));

  constructor(private readonly path: string) {
    const isSpecial = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
    this.draft = isSpecial ? path : `${path}.${process.pid}.partial`;
    if (isSpecial) return;
    unpublished.add(this.draft);
    writeFileSync(this.draft, '');
  }

  writeAll(lines: Iterable<string>): void {
    for (const line of lines) this.lines.write(line);
  }

  publish(): void {
    this.lines.flush();
    if (unpublished.delete(this.draft)) renameSync(this.draft, this.path);
  }
}

export function writeLines(path: string, lines: Iterable<string>): void {
  const file = new DraftFile(path);
  file.writeAll(lines);
  file.publish();
}
