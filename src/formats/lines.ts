import { InputError } from '../errors.js';

export interface Line {
  text: string;
  /** Counted from 1. */
  number: number;
}

const LINE_FEED = 0x0a;

/**
 * Cuts UTF-8 bytes into lines. Only a line feed ends a line, so that U+2028 or a stray carriage
 * return never shifts a corpus. A byte-order mark and the carriage return of CRLF are dropped.
 */
export class LineDecoder {
  private readonly decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  private unfinished: Uint8Array[] = [];
  private count = 0;

  /** `place` names the file, or the stage's port, in errors. */
  constructor(private readonly place: { file?: string; port?: string } = {}) {}

  push(chunk: Uint8Array): Line[] {
    const lines: Line[] = [];
    let start = 0;
    for (let end; (end = chunk.indexOf(LINE_FEED, start)) >= 0; start = end + 1) {
      this.unfinished.push(chunk.subarray(start, end));
      lines.push(this.finishLine());
    }
    if (start < chunk.length) this.unfinished.push(chunk.subarray(start));
    return lines;
  }

  /** The last line, if no line feed ended it. */
  end(): Line[] {
    return this.unfinished.length > 0 ? [this.finishLine()] : [];
  }

  private finishLine(): Line {
    const parts = this.unfinished;
    this.unfinished = [];
    const number = ++this.count;
    let text: string;
    try {
      text = this.decoder.decode(parts.length === 1 ? parts[0] : Buffer.concat(parts));
    } catch {
      throw this.notUtf8('this line is not UTF-8');
    }
    if (text.includes('\0'))
      throw this.notUtf8('this line has NUL bytes, as UTF-16 and binary files do');
    if (text.startsWith('\ufeff')) text = text.slice(1);
    return { text: text.endsWith('\r') ? text.slice(0, -1) : text, number };
  }

  private notUtf8(cause: string): InputError {
    const cure = 'Save the file as UTF-8, or convert it: iconv -f ENCODING -t UTF-8.';
    return new InputError({ ...this.place, line: this.count, cause, cure });
  }
}

export function* linesOf(
  chunks: Iterable<Uint8Array>,
  place?: { file?: string; port?: string },
): Generator<Line> {
  const decoder = new LineDecoder(place);
  for (const chunk of chunks) yield* decoder.push(chunk);
  yield* decoder.end();
}
