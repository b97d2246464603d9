/** A paragraph of Word as one segment. Word cuts its text into runs at will, so only a change of formatting counts. */
import type { CodeKind } from '../../../core/segments/marks.js';
import type { Job } from '../../rewriting/adapter.js';
import { CodedText } from '../../rewriting/coded-text.js';
import { escapeText } from '../../rewriting/entities.js';
import { attributeOf, childOf, type XmlElement } from '../../xml/tree.js';

/** Text or markup. What has a `format` stands in a run with those properties. */
interface Piece {
  kind: CodeKind | 'text';
  content: string;
  format?: string;
  name?: string;
}

/** These hold runs. */
const WRAPPERS = new Set([
  'hyperlink',
  'ins',
  'moveTo',
  'smartTag',
  'sdt',
  'sdtContent',
  'customXml',
  'dir',
  'bdo',
]);
/** What Word noted of the old text, and finds again by itself. */
const STALE = new Set(['proofErr', 'lastRenderedPageBreak', 'rPr', 'softHyphen']);
const KINDS: Partial<Record<string, CodeKind>> = {
  tab: 'break',
  ptab: 'break',
  br: 'break',
  cr: 'break',
  drawing: 'picture',
  pict: 'picture',
  object: 'picture',
  AlternateContent: 'picture',
  sym: 'code',
  oMath: 'code',
  oMathPara: 'break',
  fldSimple: 'code',
};
/** The result of such a field is words. That of any other, such as a page number, is worked out again. */
const WORDED_FIELD = /^\s*(?:HYPERLINK|TOC)\b/;

export class Paragraph {
  private readonly pieces: Piece[] = [];
  /** The fields that have begun: where, and with which instruction. */
  private readonly fields: { at: number; instruction: string }[] = [];

  /** `markupOf` gives an element with any paragraphs in it translated, as those of a text box. */
  constructor(
    private readonly text: string,
    private readonly element: XmlElement,
    private readonly markupOf: (element: XmlElement) => string,
  ) {
    for (const child of element.children) if (child.name !== 'pPr') this.add(child);
  }

  /** What follows the paragraph's properties. Undefined if no word has changed. */
  translate(job: Job): string | undefined {
    const { pieces } = this;
    const lengths = new Map<string, number>();
    for (const { kind, content, format = '' } of pieces)
      if (kind === 'text') lengths.set(format, (lengths.get(format) ?? 0) + content.length);
    const usual = [...lengths].sort((a, b) => b[1] - a[1]).at(0)?.[0] ?? '';
    const [coded, marks] = [new CodedText(), new Array<Piece>()];
    const addMark = (piece: Piece & { kind: CodeKind }): void =>
      coded.addMarkup(piece.kind, `\0${marks.push(piece) - 1}\0`, piece.name);
    let format = usual;
    const changeTo = (next: string): void => {
      if (next === format) return;
      if (format !== usual) addMark({ kind: 'close', content: '', name: 'format' });
      if (next !== usual) addMark({ kind: 'open', content: next, name: 'format' });
      format = next;
    };
    for (const { kind, ...piece } of pieces) {
      changeTo(kind === 'text' ? (piece.format ?? '') : usual);
      if (kind === 'text') coded.add(piece.content);
      else addMark({ kind, ...piece });
    }
    changeTo(usual);
    const translation = coded.translate(
      job,
      this.element.start,
      escapeText,
      pieces.some(({ kind }) => kind === 'picture'),
    );
    const formats = [usual];
    return translation
      ?.split('\0')
      .map((part, k) => {
        if (k % 2 === 0)
          return part && this.runOf({ kind: 'text', content: part, format: formats.at(-1) });
        const mark = marks[Number(part)];
        if (mark.name !== 'format') return this.runOf(mark);
        if (mark.kind === 'open') formats.push(mark.content);
        else if (formats.length > 1) formats.pop();
        return '';
      })
      .join('');
  }

  private runOf({ kind, content, format }: Piece): string {
    const w = this.element.prefix;
    if (format === undefined) return content;
    const inner = kind === 'text' ? `<${w}t xml:space="preserve">${content}</${w}t>` : content;
    return `<${w}r>${format && `<${w}rPr>${format}</${w}rPr>`}${inner}</${w}r>`;
  }

  private add(element: XmlElement): void {
    const { text, pieces } = this;
    const { name, start, from, to, end, children } = element;
    if (name === 'r') return this.addRun(element);
    if (STALE.has(name)) return;
    if (!WRAPPERS.has(name) || from === end)
      return void pieces.push({ kind: KINDS[name] ?? 'point', content: this.markupOf(element) });
    // A wrapper's properties must stay first in it.
    const head = children.findLast((child) => child.name.endsWith('Pr'))?.end ?? from;
    const inner = childOf(element, 'sdtContent') ?? element;
    pieces.push({
      kind: 'open',
      content: text.slice(start, inner === element ? head : inner.from),
      name,
    });
    for (const child of inner.children) if (child.start >= head) this.add(child);
    pieces.push({
      kind: 'close',
      content: text.slice(inner === element ? to : inner.to, end),
      name,
    });
  }

  private addRun(run: XmlElement): void {
    const { text, pieces } = this;
    const properties =
      childOf(run, 'rPr')?.children.filter(({ name }) => name !== 'lang' && name !== 'noProof') ??
      [];
    const format = properties.map(({ start, end }) => text.slice(start, end)).join('');
    for (const child of run.children) {
      const { name } = child;
      if (STALE.has(name)) continue;
      if (name === 't') pieces.push({ kind: 'text', content: child.text, format });
      else if (name === 'noBreakHyphen') pieces.push({ kind: 'text', content: '\u2011', format });
      else pieces.push({ kind: KINDS[name] ?? 'point', content: this.markupOf(child), format });
      const field = this.fields.at(-1);
      if (name === 'instrText' && field) field.instruction += child.text;
      if (name === 'fldChar') this.addFieldSign(attributeOf(child, 'fldCharType'));
    }
  }

  /** A field is several runs that must stay together, so they become one piece. It may go on in the next paragraph. */
  private addFieldSign(type?: string): void {
    const { pieces, fields } = this;
    const [field, last] = [fields.at(-1), pieces[pieces.length - 1]];
    last.kind = 'break';
    if (type === 'begin') return void fields.push({ at: pieces.length - 1, instruction: '' });
    if (!field) return;
    const isWorded = WORDED_FIELD.test(field.instruction);
    const join = (kind: CodeKind, at = field.at): void => {
      const all = pieces
        .splice(at)
        .map((own) =>
          this.runOf(own.kind === 'text' ? { ...own, content: escapeText(own.content) } : own),
        );
      pieces.push({ kind, content: all.join(''), name: 'field' });
    };
    if (type === 'separate' && isWorded) join('break');
    if (type !== 'end') return;
    fields.pop();
    if (!isWorded || pieces[field.at].name !== 'field') return join('code');
    pieces[field.at].kind = 'open';
    join('close', pieces.length - 1);
  }
}
