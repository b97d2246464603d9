import { strictXmlParser, TOO_DEEP } from '../../documents/xml-tree.js';
import type { Chunks } from '../../files/chunks.js';
import { Decoder } from '../../files/decoder.js';
import { grouped, LIMITS } from '../../limits.js';
import { tmx, xliff, type Dialect, type Element } from './xml-dialects.js';
import type { NumberedPair, Pairs, Reading } from './reading.js';
import { UnitPairs } from './units.js';

/** Inline elements that stand for the original's formatting. Those that stand alone may part two words. */
const CODES = new Map([
  ['bpt', ''],
  ['ept', ''],
  ['it', ''],
  ['ut', ''],
  ['ph', ' '],
  ['x', ' '],
]);

/** Follows the tags of TMX or XLIFF, and gathers the pairs of the units that close. */
class UnitParser {
  private readonly strict = strictXmlParser();
  private readonly parser = this.strict.parser;
  private readonly refuse: (cause: string, cure: string) => never = this.strict.refuse;
  private readonly open: Element[] = [];
  private dialect?: { reader: Dialect; pairs: UnitPairs };
  private segment?: { element: Element; text: string };
  private ready: NumberedPair[] = [];
  private lastTagAt = 0;

  constructor(private readonly reading: Reading) {
    const { parser } = this;
    parser.on('opentag', ({ name, attributes }) =>
      this.enter({ name: name.replace(/^.*:/, ''), attributes }),
    );
    parser.on('closetag', () => this.leave());
    parser.on('text', (text) => this.addText(text));
    parser.on('cdata', (text) => this.addText(text));
  }

  /** The pairs that this text completes. */
  write(text: string): NumberedPair[] {
    this.parser.write(this.parser.position === 0 ? text.trimStart() : text);
    if (this.parser.position - this.lastTagAt > LIMITS.xmlText)
      this.refuse(
        `there is no tag in ${grouped(LIMITS.xmlText)} characters`,
        'Check that the file is TMX or XLIFF.',
      );
    return this.ready.splice(0);
  }

  end(): void {
    this.parser.close();
    this.dialect?.pairs.finish();
  }

  private enter(element: Element): void {
    this.lastTagAt = this.parser.position;
    this.dialect ??= this.dialectOf(element);
    if (this.segment) this.addText(CODES.get(element.name) ?? '');
    if (this.open.push(element) > LIMITS.nesting) this.refuse(...TOO_DEEP);
    if (!this.segment && this.dialect.reader.enter(element, this.open.at(-2)))
      this.segment = { element, text: '' };
  }

  private leave(): void {
    const element = this.open.pop();
    if (!element || !this.dialect) return;
    const text = this.segment?.element === element ? this.segment.text : undefined;
    if (text !== undefined) this.segment = undefined;
    // XML is often wrapped and indented, and a dropped code leaves its spaces behind.
    const unit = this.dialect.reader.leave(element, text?.replace(/ {2,}/g, ' '));
    if (unit) this.ready.push(...this.dialect.pairs.add(unit));
  }

  private addText(text: string): void {
    if (!this.segment || this.open.some(({ name }) => CODES.has(name))) return;
    this.segment.text += text;
    if (this.segment.text.length > LIMITS.line)
      this.refuse(
        `this segment has over ${grouped(LIMITS.line)} characters`,
        'Export the file with a sentence in each segment.',
      );
  }

  private dialectOf({ name }: Element): { reader: Dialect; pairs: UnitPairs } {
    if (name !== 'tmx' && name !== 'xliff')
      this.refuse(
        `this XML starts with <${name}>, so it is neither TMX nor XLIFF`,
        'Export it as one of those, or as CSV.',
      );
    return { reader: name === 'tmx' ? tmx() : xliff(), pairs: new UnitPairs(name, this.reading) };
  }
}

export async function* readXml(chunks: Chunks, reading: Reading): Pairs {
  const decoder = new Decoder(reading);
  const parser = new UnitParser(reading);
  for await (const chunk of chunks) yield parser.write(decoder.push(chunk));
  yield parser.write(decoder.end());
  parser.end();
}
