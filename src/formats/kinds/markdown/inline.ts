import { readTag, type Tag } from '../../../core/segments/tags.js';
import type { Job } from '../../rewriting/adapter.js';
import { CodedText } from '../../rewriting/coded-text.js';
import { addWithEntities } from '../../rewriting/entities.js';
import { standIn } from '../../rewriting/hidden.js';
import { jobFrom } from '../html/front-matter.js';
import { rewriteHtml, WORD_BREAK } from '../html/html.js';
import { isForeign } from '../html/languages.js';
import { addRuby } from '../html/ruby.js';
import { isIcon, isRaisedMark } from '../html/tokens.js';
import { withBraces } from './extensions.js';
import { shifted } from './reading.js';
import { parse, type Labels, type Node } from './syntax.js';

/** A text whose extensions are hidden, with what it takes to translate a part of it. */
export interface Page {
  text: string;
  job: Job;
  isDefined: Labels;
}

/** An escape, or a line end with what indents the next line. */
const IN_TEXT = /(\\[!-/:-@[-`{-~]|(?<![ \t])[ \t]*(?:\r\n?|\n)[ \t>]*)/;
const ATTRIBUTE_LIST = new RegExp(standIn('point'), 'y');
const RAISED = /^<sup\b[^<>]*>(.*?)<\/sup>/i;
const SIGNS = /[\\`*_[\]<&|~#!{]/g;

/** The name of the element that a start tag opens, if its content stays as it is. */
export function keptElement(tag: string, { languages }: Job): string | undefined {
  const { name, protects } = readTag(tag);
  const code = /\slang\s*=\s*["']?([a-z][\w-]*)/i.exec(tag)?.[1];
  const classes = /\sclass(?:Name)?\s*=\s*["']?([^"'>]*)/.exec(tag)?.[1];
  const isPicture = !/^<\/|\/>$/.test(tag) && isIcon(name, classes);
  return protects || isPicture || (code && isForeign(code, languages.source)) ? name : undefined;
}

/** The nodes of a line of text. */
export function nodesOf(line: string, isDefined: Labels): Node[] {
  return shifted(parse(`# ${withBraces(line)}`, isDefined).children[0], -2).children;
}

/** Where the end tag lies of the element that starts at `from`, or `from` if it has none. */
function endTagAfter(text: string, nodes: readonly Node[], from: number, name: string): number {
  for (let at = from + 1; at < nodes.length; at++)
    if (
      nodes[at].type === 'html' &&
      text.slice(nodes[at].start, nodes[at].end).toLowerCase().startsWith(`</${name}`)
    )
      return at;
  return from;
}

/** Codes the content of one paragraph, heading or table cell. */
class Inline {
  private readonly coded = new CodedText();
  /** The signs that stand in its text with no escape, and mean nothing there. */
  private readonly bare = new Set<string>();
  private hasNewMarkup = false;

  constructor(
    private readonly text: string,
    private readonly job: Job,
    private readonly isStrict: boolean,
  ) {}

  addText(raw: string): this {
    for (const [k, part] of raw.split(IN_TEXT).entries()) {
      if (k % 2 === 0) addWithEntities(this.coded, part);
      else if (part.startsWith('\\')) this.coded.addSpelled(part[1], part);
      else this.coded.code('wrap', part);
      if (k % 2 === 0 && !this.isStrict)
        for (const sign of part.match(SIGNS) ?? []) this.bare.add(sign);
    }
    return this;
  }

  addAll(nodes: readonly Node[]): this {
    const { coded, text, job } = this;
    const unclosed = new Set<string>();
    for (let k = 0, done = 0; k < nodes.length; k++) {
      const node = nodes[k];
      const written = node.type === 'html' ? text.slice(node.start, node.end) : undefined;
      const tag = written && readTag(written);
      const isRuby = /^<ruby\b/i.test(written ?? '');
      const raised = written && RAISED.exec(text.slice(node.start, node.start + 500))?.[1];
      const isMark =
        raised && isRaisedMark(raised.replace(/<[^<>]*>|\]\([^()]*\)/g, ''), text, node.start);
      const whole = isRuby ? 'ruby' : isMark ? 'sup' : written && keptElement(written, job);
      const last = whole && !unclosed.has(whole) ? endTagAfter(text, nodes, k, whole) : k;
      if (whole && last === k) unclosed.add(whole);
      const from = Math.max(done, node.start);
      done = nodes[last].end;
      // A list of attributes must go on touching its element.
      ATTRIBUTE_LIST.lastIndex = done;
      if (node.type !== 'text' && ATTRIBUTE_LIST.test(text)) done = ATTRIBUTE_LIST.lastIndex;
      const raw = text.slice(from, done);
      if (last > k && isRuby) addRuby(coded, raw, job.languages.source);
      else if (last > k) coded.code(isMark ? 'point' : 'code', raw);
      else if (tag && tag.name === 'wbr') coded.addSpelled(WORD_BREAK, raw);
      else if (tag) this.addTag(tag, raw, from);
      // Elements that each have their own line are no sentence together.
      else if (/^\s*[\r\n][\s>]*$/.test(raw) && text[from - 1] === '>' && text[done] === '<')
        coded.code('break', raw);
      else this.addNode(node, raw);
      k = last;
    }
    return this;
  }

  private addTag({ name, role }: Tag, raw: string, offset: number): void {
    const alone = name === 'img' ? 'picture' : 'tag';
    const kind = role === 'block' ? 'break' : role === 'alone' ? alone : role;
    const markup = raw.includes('=')
      ? rewriteHtml(raw, jobFrom({ ...this.job, mark: undefined }, offset))
      : raw;
    this.hasNewMarkup ||= markup !== raw;
    this.coded.addMarkup(kind, markup, `<${name}`);
  }

  private addNode(node: Node, raw: string): void {
    const { coded, text } = this;
    const { children, isShort } = node;
    if (node.type === 'text') this.addText(raw);
    else if (node.type === 'break') coded.code('break', raw);
    else if (node.type === 'footnoteReference') coded.code('point', raw);
    else if (node.type === 'image') this.addImage(raw, node.start);
    else if (children.length === 0) coded.code('code', raw);
    else {
      const [from, to] = [children[0].start, children[children.length - 1].end];
      coded.open(node.type, text.slice(node.start, from));
      this.addAll(children);
      // In `[text]` the text names the link's definition too, so the name must be spelled out.
      coded.close(
        node.type,
        isShort
          ? `][${text.slice(from, to)}]${raw.slice(node.end - node.start)}`
          : text.slice(to, node.start + raw.length),
      );
    }
  }

  private addImage(image: string, offset: number): void {
    const markup = image.replace(
      /(?<=^!\[)[^[\]\\]+(?=\](?:\(|\[[^\]]))/,
      (alt) => new Inline(this.text, this.job, this.isStrict).addText(alt).translate(offset) ?? alt,
    );
    this.hasNewMarkup ||= markup !== image;
    this.coded.code('picture', markup);
  }

  translate(offset: number): string | undefined {
    const escape = (part: string, isAtLineStart: boolean): string => {
      const escaped = part
        .replace(/[\r\n]+/g, ' ')
        .replace(SIGNS, (sign, at: number) =>
          this.bare.has(sign) || (sign === '!' && at + 1 < part.length) ? sign : `\\${sign}`,
        );
      // These would start a list, a quote or a heading.
      return isAtLineStart
        ? escaped.replace(/^\s*(\d+(?=[.)](?:\s|$))|(?=[-+*#=:]+(?:\s|$)|>))/, '$1\\')
        : escaped;
    };
    // A translation may have fewer words than its source had lines, and a blank line would end the paragraph.
    return this.coded
      .translate(this.job, offset, escape, this.hasNewMarkup)
      ?.replace(/((?:\r\n|\r(?!\n)|\n)[ \t>]*)+(?=[\r\n]|$)/g, '')
      .replace(/\\!$/, '!');
  }
}

/** The kinds of node in a tree, with those of a paragraph in any order. */
function kindOf({ type, children }: Node): string {
  const inner = children.filter((child) => child.type !== 'text').map(kindOf);
  return `${type}(${inner.sort().join()})`;
}

/** Translates the nodes of a block. Signs that meant nothing in its source are left bare, unless they then mean something. */
export function translateInline(
  { text, job, isDefined }: Page,
  nodes: readonly Node[],
): string | undefined {
  if (nodes.length === 0) return undefined;
  const [{ start }, { end }] = [nodes[0], nodes[nodes.length - 1]];
  const write = (isStrict: boolean): string | undefined =>
    new Inline(text, job, isStrict).addAll(nodes).translate(start);
  const outlineOf = (own: string): string =>
    kindOf(parse(withBraces(own).replace(/([\r\n])[ \t>]+/g, '$1'), isDefined));
  const light = write(false);
  if (light === undefined) return undefined;
  const strict = write(true);
  return light === strict || outlineOf(light) === outlineOf(text.slice(start, end))
    ? light
    : strict;
}
