import type { Nodes, PhrasingContent, Root } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { frontmatterFromMarkdown } from 'mdast-util-frontmatter';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { frontmatter } from 'micromark-extension-frontmatter';
import { gfm } from 'micromark-extension-gfm';
import type { CodeKind } from '../segments/marks.js';
import { readTag } from '../segments/tags.js';
import { characterReference, edited, type Adapter, type Edit, type Job } from './adapter.js';
import { CodedText } from './coded-text.js';
import { addWithEntities } from './entities.js';
import { html } from './html.js';

function parse(text: string): Root {
  return fromMarkdown(text, {
    extensions: [gfm(), frontmatter(['yaml', 'toml'])],
    // The transform that finds further links makes nodes without positions.
    mdastExtensions: [
      gfmFromMarkdown().map((part) => ({ ...part, transforms: [] })),
      frontmatterFromMarkdown(['yaml', 'toml']),
    ],
  });
}

const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;
const endOf = (node: Nodes): number => node.position?.end.offset ?? 0;

/** An escape, a line end with what indents the next line, or a formula, a line or an attribute of a common extension. */
const IN_TEXT =
  /((?<![\w$])\$(?![\s\d])[^$\r\n]+(?<!\s)\$(?![\w$])|\\[!-/:-@[-`{-~]|(?<![ \t])[ \t]*(?:\r\n?|\n)[ \t>]*|^\[![A-Z]+\]|^(?::::|!!!).*|\s\{[#.][^{}]*\}$)/m;
/** A displayed formula, or a statement of MDX. */
const NO_PROSE = /^(?:\$\$|import .* from ['"]|export (?:const|default) )/;
const SIGNS = /[\\`*_[\]<&|~#!]/g;

/** Codes the content of one paragraph, heading or table cell. */
class Inline {
  private readonly coded = new CodedText();
  /** The signs that stand in its text with no escape, and mean nothing there. */
  private readonly bare = new Set<string>();
  private hasNewImage = false;

  constructor(
    private readonly text: string,
    private readonly job: Job,
    private readonly isStrict: boolean,
  ) {}

  addText(raw: string): this {
    for (const [k, part] of raw.split(IN_TEXT).entries()) {
      if (k % 2 === 0) addWithEntities(this.coded, part);
      else if (part.startsWith('\\')) this.coded.addSpelled(part[1], part);
      else if (part.startsWith('$')) this.coded.code('code', part);
      else this.coded.code(/[\r\n]/.test(part) ? 'wrap' : 'break', part);
      if (k % 2 === 0 && !this.isStrict)
        for (const sign of part.match(SIGNS) ?? []) this.bare.add(sign);
    }
    return this;
  }

  addAll(nodes: readonly PhrasingContent[]): this {
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      const tag = node.type === 'html' ? readTag(node.value) : undefined;
      const isEndTag = (other: PhrasingContent, at: number): boolean =>
        at > k && other.type === 'html' && other.value.toLowerCase().startsWith(`</${tag?.name}`);
      const last = tag?.protects ? Math.max(k, nodes.findIndex(isEndTag)) : k;
      // What lies between two nodes is the start of a line, within a quote or a list.
      const raw = this.text.slice(
        startOf(node),
        last + 1 < nodes.length ? startOf(nodes[last + 1]) : endOf(nodes[last]),
      );
      if (last > k) this.coded.code('code', raw);
      else if (tag?.role === 'open' || tag?.role === 'close')
        this.coded[tag.role](`<${tag.name}`, raw);
      else if (tag)
        this.addImage(
          tag.role === 'block' ? 'break' : tag.name === 'img' ? 'picture' : 'tag',
          raw,
          html.rewrite(raw, this.job),
        );
      else this.addNode(node, raw);
      k = last;
    }
    return this;
  }

  private addNode(node: PhrasingContent, raw: string): void {
    const { coded, text } = this;
    const children = 'children' in node ? node.children : [];
    const isBareLink = node.type === 'link' && !raw.startsWith('[');
    if (node.type === 'text') this.addText(raw);
    else if (node.type === 'break') coded.code('break', raw);
    else if (node.type === 'footnoteReference') coded.code('point', raw);
    else if (node.type === 'image' || node.type === 'imageReference')
      this.addImage('picture', raw, this.withAlt(raw, startOf(node)));
    else if (children.length === 0 || isBareLink) coded.code('code', raw);
    else {
      const [from, to] = [startOf(children[0]), endOf(children[children.length - 1])];
      // In `[text]` the text names the link's definition too, so the name must be spelled out.
      const isShort = node.type === 'linkReference' && node.referenceType !== 'full';
      coded.open(node.type, text.slice(startOf(node), from));
      this.addAll(children);
      coded.close(
        node.type,
        isShort ? `][${text.slice(from, to)}]` : text.slice(to, startOf(node) + raw.length),
      );
    }
  }

  /** Adds markup that may have a translated description. */
  private addImage(kind: CodeKind, raw: string, translated: string): void {
    this.hasNewImage ||= translated !== raw;
    this.coded.code(kind, translated);
  }

  private withAlt(image: string, offset: number): string {
    return image.replace(
      /(?<=^!\[)[^[\]\\]+(?=\](?:\(|\[[^\]]))/,
      (alt) => new Inline(this.text, this.job, this.isStrict).addText(alt).translate(offset) ?? alt,
    );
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
      .translate(this.job, offset, escape, this.hasNewImage)
      ?.replace(/((?:\r\n|\r(?!\n)|\n)[ \t>]*)+(?=[\r\n]|$)/g, '')
      .replace(/\\!$/, '!');
  }
}

/** The kinds of node in a tree, with those of a paragraph in any order. */
function outlineOf(node: Nodes): string {
  const children =
    'children' in node ? node.children.filter(({ type }) => type !== 'text').map(outlineOf) : [];
  return `${node.type}(${children.sort().join()})`;
}

function rewriteTree(text: string, tree: Root, job: Job, isStrict: boolean): string {
  const edits: Edit[] = [];
  const todo: Nodes[] = [tree];
  for (const node of todo) {
    if (node.type === 'paragraph' || node.type === 'heading' || node.type === 'tableCell') {
      const { children } = node;
      if (children.length === 0 || NO_PROSE.test(text.slice(startOf(node), endOf(node)))) continue;
      const [start, end] = [startOf(children[0]), endOf(children[children.length - 1])];
      const translation = new Inline(text, job, isStrict).addAll(children).translate(start);
      if (translation !== undefined) edits.push([start, end, translation]);
    } else if (node.type === 'html' && text.slice(startOf(node), endOf(node)) === node.value) {
      const within: Job = {
        ...job,
        translate: (segment, offset) => job.translate(segment, startOf(node) + offset),
      };
      const block = html.rewrite(node.value, within);
      // A blank line would end the block.
      edits.push([
        startOf(node),
        endOf(node),
        /\n\s*\n/.test(node.value) ? block : block.replace(/\r?\n\s*(?=\r?\n)/g, ''),
      ]);
    } else if ('children' in node) for (const child of node.children) todo.push(child);
  }
  return edited(text, edits);
}

/** Signs that meant nothing in the source are left bare, unless that changes what the file is made of. */
function rewrite(text: string, job: Job): string {
  const tree = parse(text);
  const light = rewriteTree(text, tree, job, false);
  return light === text || outlineOf(parse(light)) === outlineOf(tree)
    ? light
    : rewriteTree(text, tree, job, true);
}

export const markdown: Adapter = { rewrite, hasCodes: true, reference: characterReference };
