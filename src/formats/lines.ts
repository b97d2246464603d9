import { InputError } from '../errors.js';
import type { Chunks } from '../files/chunks.js';
import { Decoder, type TextOrigin } from '../files/decoder.js';
import { grouped, LIMITS } from '../limits.js';

export interface Line {
  text: string;
  /** Counted from 1. */
  number: number;
}

export interface LineOrigin extends TextOrigin {
  /** Leaves accents as they are spelled: another tool's model may have an entry for each spelling. */
  asWritten?: boolean;
  /** The most characters in a line, in place of the usual limit. */
  longest?: number;
}

/** Latin letters, punctuation and currency signs are in NFC as they stand, and this test is far quicker. */
const MAY_COMPOSE = /[^ -\u02ff\u2002-\u20cf\t\n\r]/;

/**
 * Cuts bytes into lines of NFC text. Only a line feed ends a line, so that U+2028 or a stray carriage
 * return never shifts a corpus. Carriage returns end lines only where no line feed ends the first.
 */
export class LineDecoder {
  private readonly decoder: Decoder;
  private lineEnd?: '\n' | '\r';
  private unfinished = '';
  private count = 0;
  private blanks = 0;

  constructor(private readonly origin: LineOrigin = {}) {
    this.decoder = new Decoder(origin);
  }

  push(chunk: Uint8Array): Line[] {
    return this.cut(this.decoder.push(chunk), false);
  }

  /** The lines that were still open. The last needs no line end. */
  end(): Line[] {
    const lines = this.cut(this.decoder.end(), true);
    const rest = this.unfinished;
    this.unfinished = '';
    return rest === '' || rest === '\ufeff' ? lines : [...lines, this.lineOf(rest)];
  }

  private cut(more: string, isLast: boolean): Line[] {
    const text = this.unfinished + more;
    if (text.length > LIMITS.line || isLast || more.includes('\n'))
      this.lineEnd ??=
        text.lastIndexOf('\n', LIMITS.line) < 0 && text.lastIndexOf('\r', LIMITS.line) >= 0
          ? '\r'
          : '\n';
    const spelled = this.origin.asWritten || !MAY_COMPOSE.test(text) ? text : text.normalize('NFC');
    const texts = this.lineEnd ? spelled.split(this.lineEnd) : [spelled];
    this.unfinished = texts.pop() ?? '';
    const lines = texts.map((line) => this.lineOf(line));
    this.check(this.unfinished);
    return lines;
  }

  private lineOf(raw: string): Line {
    this.check(raw);
    // Files that were joined have a byte-order mark on later lines too.
    const start = raw.startsWith('\ufeff') ? 1 : 0;
    let end = raw.length;
    while (raw[end - 1] === '\r') end--;
    const text = raw.slice(start, end);
    this.blanks = text.trim() !== '' ? 0 : this.blanks + 1;
    if (this.blanks > LIMITS.blankLines)
      this.refuse(
        `over ${grouped(LIMITS.blankLines)} blank lines follow one another here`,
        'Remove them.',
      );
    return { text, number: ++this.count };
  }

  private refuse(cause: string, cure: string): never {
    const { file, port } = this.origin;
    throw new InputError({ file, port, line: this.count + 1, cause, cure });
  }

  private check(text: string): void {
    const { longest = LIMITS.line } = this.origin;
    if (text.length > longest) {
      const cause = `this line has over ${grouped(longest)} characters`;
      this.refuse(cause, 'Put each sentence on a line of its own.');
    }
    if (this.lineEnd === '\r' && text.includes('\n')) {
      const cause = 'this line ends in a line feed, and those before it in a carriage return';
      this.refuse(cause, "Convert the line ends: tr '\\r' '\\n'.");
    }
  }
}

export function* linesOf(chunks: Iterable<Uint8Array>, origin?: LineOrigin): Generator<Line> {
  const decoder = new LineDecoder(origin);
  for (const chunk of chunks) yield* decoder.push(chunk);
  yield* decoder.end();
}

/** Lines in batches, as their bytes arrive. */
export async function* lineBatchesOf(chunks: Chunks, origin?: LineOrigin): AsyncGenerator<Line[]> {
  const decoder = new LineDecoder(origin);
  for await (const chunk of chunks) yield decoder.push(chunk);
  yield decoder.end();
}
