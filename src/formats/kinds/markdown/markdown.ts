import { decodeHTML } from 'entities/decode';
import { endTagOf } from '../../../core/segments/tags.js';
import {
  characterReference,
  marked,
  type Adapter,
  type Edit,
  type Job,
} from '../../rewriting/adapter.js';
import { STAND_INS, standIn } from '../../rewriting/hidden.js';
import { bodyOf, jobFrom, withFrontMatter } from '../html/front-matter.js';
import { rewriteHtml } from '../html/html.js';
import { Anchors } from './anchors.js';
import { hide, viewOf, type Directive } from './extensions.js';
import { keptElement, nodesOf, translateInline, type Page } from './inline.js';
import { blocksOf, read, type Reading } from './reading.js';
import type { Node } from './syntax.js';

const HTML_HEADING = /<h[1-6]\b[^>]*>([^]*?)<\/h[1-6]>/gi;
const LAST_STAND_IN = new RegExp(String.raw`\s*${standIn('break')}$`);

/** Translates the blocks of a page, one after another. */
class Blocks {
  readonly edits: Edit[] = [];
  /** The end of the last element of HTML that is to stay, with the Markdown in it. */
  private keptTo = 0;

  constructor(
    private readonly page: Page,
    private readonly directives: ReadonlyMap<number, Directive>,
    private readonly anchors: Anchors,
    private readonly reveal: (text: string) => string,
  ) {}

  add(node: Node): void {
    const { type, children, start, end } = node;
    const directive = type === 'heading' ? this.directives.get(end) : undefined;
    if (directive) this.addDirective(directive, end);
    // The signs of a quote within some HTML would be taken for its text.
    else if (type === 'html' && !node.isQuoted) this.addHtml(start, end);
    else if (type !== 'paragraph' && type !== 'heading' && type !== 'tableCell')
      for (const child of children) this.add(child);
    else if (children.length > 0) {
      const [from, to] = [children[0].start, children[children.length - 1].end];
      const source = this.page.text.slice(from, to);
      const own = from < this.keptTo ? undefined : translateInline(this.page, children);
      const edit = this.replace(from, to, () => marked(this.page.job, own ?? source));
      if (type === 'heading') this.addHeading(source, own, own === undefined ? undefined : edit);
    }
  }

  private replace(start: number, end: number, make: () => string | undefined): Edit | undefined {
    const own = start < this.keptTo ? undefined : make();
    if (own === undefined) return undefined;
    this.edits.push([start, end, own]);
    return this.edits.at(-1);
  }

  private addDirective({ start, title }: Directive, end: number): void {
    const { text, job } = this.page;
    if (text[start] === '<') this.addHtml(start, end);
    if (!title) return;
    const source = text.slice(...title);
    const page = { ...this.page, text: source, job: jobFrom(job, title[0]) };
    this.replace(...title, () => {
      const own = translateInline(page, nodesOf(source, page.isDefined));
      const isQuoted = text[title[0] - 1] === '"' && !source.includes('"');
      return marked(job, (isQuoted ? own?.replaceAll('"', '&quot;') : own) ?? source);
    });
  }

  private addHtml(start: number, end: number): void {
    const { text, job } = this.page;
    const raw = text.slice(start, end);
    const edit = this.replace(start, end, () => {
      const block = rewriteHtml(raw, jobFrom(job, start));
      // A blank line would end the block.
      return /\n\s*\n/.test(raw) ? block : block.replace(/\r?\n\s*(?=\r?\n)/g, '');
    });
    const translated = [...(edit?.[2] ?? raw).matchAll(HTML_HEADING)];
    for (const [k, [, content]] of [...raw.matchAll(HTML_HEADING)].entries())
      this.addHeading(content, translated.at(k)?.[1]);
    const kept = keptElement(/^\s*(<[^>]*>)/.exec(raw)?.[1] ?? '', job);
    const endTag = kept && endTagOf(text, kept, text.indexOf('>', start));
    if (endTag) this.keptTo = Math.max(this.keptTo, endTag[0]);
  }

  private addHeading(source: string, target = source, edit?: Edit): void {
    // A heading with an id of its own keeps that.
    if (!this.anchors.areNeeded || /\{[^{}]*#[^{}]+\}\s*$/.test(this.reveal(source))) return;
    this.anchors.headings.push({ words: [this.wordsOf(source), this.wordsOf(target)], edit });
  }

  private wordsOf(heading: string): string {
    const text = heading.trim().replace(LAST_STAND_IN, '').replace(/\s+/g, ' ');
    const wordsIn = ({ type, start, end, children }: Node): string => {
      if (type === 'inlineCode') return text.slice(start, end).replace(/^`+ ?| ?`+$/g, '');
      if (type === 'image') return '';
      if (type !== 'text' && type !== 'autolink') return children.map(wordsIn).join('');
      return decodeHTML(text.slice(start, end)).replace(STAND_INS, this.reveal);
    };
    return nodesOf(text, this.page.isDefined).map(wordsIn).join('');
  }
}

/** `size` is that of the pieces in which the page is parsed. */
export function readPage(page: string, size?: number): Reading {
  return read(viewOf(hide(bodyOf(page)).text).view, size);
}

function rewriteBody(body: string, job: Job, reading: Reading): string {
  const { text, reveal } = hide(body);
  const page: Page = { text, job, isDefined: (label) => reading.labels.has(label) };
  const anchors = new Anchors(body);
  const blocks = new Blocks(page, viewOf(text).directives, anchors, reveal);
  for (const block of blocksOf(reading)) blocks.add(block);
  return anchors.write(text, blocks.edits, reveal);
}

export const markdown: Adapter<Reading> = {
  parse: readPage,
  rewrite: (text, job, reading = readPage(text)) =>
    withFrontMatter(text, job, (body, own) => rewriteBody(body, own, reading)),
  hasCodes: true,
  paragraphEnd: /^.*/,
  reference: characterReference,
};
