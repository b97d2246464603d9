import { parse, type DefaultTreeAdapterMap } from 'parse5';
import { BLOCKS, UNTRANSLATED } from '../segments/tags.js';
import { characterReference, edited, type Adapter, type Edit, type Job } from './adapter.js';
import { CodedText } from './coded-text.js';
import { addWithEntities, escapeText } from './entities.js';

type Node = DefaultTreeAdapterMap['node'];
type Element = DefaultTreeAdapterMap['element'];

/** The attributes that a reader sees or hears. */
const ATTRIBUTES = ['alt', 'title', 'placeholder', 'aria-label'];
/** What these hold is no part of the sentence round them. */
const APART = new Set(
  'audio base button canvas label link meta noscript object optgroup rp rt select source template track video'.split(
    ' ',
  ),
);
const RAW = new Set([
  'iframe',
  'noembed',
  'noframes',
  'plaintext',
  'pre',
  'script',
  'style',
  'textarea',
  'xmp',
]);

/** A stretch of the file. A `block` ends a segment. */
interface Token {
  kind: 'text' | 'open' | 'close' | 'code' | 'tag' | 'picture' | 'point' | 'block';
  start: number;
  end: number;
  name?: string;
  /** Of a start tag whose attributes are translated. */
  element?: Element;
}

function childrenOf(node: Node): Node[] {
  return 'content' in node ? node.content.childNodes : 'childNodes' in node ? node.childNodes : [];
}

function textIn(node: Node): string {
  return 'value' in node ? node.value : childrenOf(node).map(textIn).join('');
}

/** What an element says of whether it is translated, if anything. */
function wish(element: Element): boolean | undefined {
  const { attrs, tagName } = element;
  const valueOf = (name: string): string | undefined =>
    attrs.find((own) => own.name === name)?.value.toLowerCase();
  // An icon font draws a word as a picture.
  if (/\bmaterial-(?:icons|symbols)/.test(valueOf('class') ?? '')) return false;
  // Mastodon writes a mention or a hashtag as a link, with a tag between the sign and the name.
  if (tagName === 'a' && /^[@#][\p{L}\p{N}_]\S*$/u.test(textIn(element))) return false;
  if (valueOf('translate') === 'no' || valueOf('class')?.split(/\s+/).includes('notranslate'))
    return false;
  return valueOf('translate') === undefined ? undefined : true;
}

function asksForTranslation(node: Node): boolean {
  return childrenOf(node).some(
    (child) => ('attrs' in child && wish(child)) || asksForTranslation(child),
  );
}

/** The tree only says where things are. Walking the file in its own order leaves misplaced tags where they were. */
function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  const todo: [Node, boolean][] = [
    [parse(text, { sourceCodeLocationInfo: true, scriptingEnabled: false }), true],
  ];
  const add = (
    kind: Token['kind'],
    place?: { startOffset: number; endOffset: number } | null,
    more?: Partial<Token>,
  ): void => {
    if (place) tokens.push({ kind, start: place.startOffset, end: place.endOffset, ...more });
  };
  for (const [node, inherited] of todo) {
    let isOn = inherited;
    if (node.nodeName === '#text') add(isOn ? 'text' : 'block', node.sourceCodeLocation);
    if (node.nodeName === '#comment') add('point', node.sourceCodeLocation);
    if ('attrs' in node) {
      const { tagName: name, sourceCodeLocation: place } = node;
      const isBlock = BLOCKS.has(name) || APART.has(name) || RAW.has(name);
      isOn = wish(node) ?? (isOn && !UNTRANSLATED.has(name));
      if (place && (RAW.has(name) || (!isOn && !asksForTranslation(node)))) {
        add(isBlock ? 'block' : 'code', place, {
          element: name === 'textarea' && isOn ? node : undefined,
        });
        continue;
      }
      const inline = place?.endTag
        ? 'open'
        : childrenOf(node).length > 0 || name === 'wbr'
          ? 'point'
          : name === 'img'
            ? 'picture'
            : 'tag';
      add(isBlock ? 'block' : inline, place?.startTag, { name, element: isOn ? node : undefined });
      add(isBlock ? 'block' : 'close', place?.endTag, { name });
    }
    for (const child of childrenOf(node)) todo.push([child, isOn]);
  }
  return tokens.sort((a, b) => a.start - b.start);
}

/** A token's markup, with the attributes of its start tag translated. */
function markupOf(text: string, { start, end, element }: Token, job: Job): string {
  const edits = ATTRIBUTES.flatMap((name): Edit[] => {
    const place = element?.sourceCodeLocation?.attrs?.[name];
    const found =
      place && /^([^=]*=\s*)(["']?)([^]*)\2$/.exec(text.slice(place.startOffset, place.endOffset));
    if (!found) return [];
    const [, head, given, value] = found;
    const [quote, coded] = [given || '"', new CodedText()];
    addWithEntities(coded, value);
    const translation = coded.translate(job, start, (part) =>
      escapeText(part).replaceAll(quote, quote === '"' ? '&quot;' : '&#39;'),
    );
    return translation === undefined
      ? []
      : [[place.startOffset - start, place.endOffset - start, head + quote + translation + quote]];
  });
  return edited(text.slice(start, end), edits);
}

function addText(coded: CodedText, text: string): void {
  // The parser joins the text on both sides of a tag that it ignores.
  for (const [k, part] of text
    .split(/(<[A-Za-z/!?][^>]*>?|(?<![ \t\r\n])[ \t]*[\t\r\n][ \t\r\n]*)/)
    .entries()) {
    if (k % 2 === 0) addWithEntities(coded, part);
    else coded.code(part.startsWith('<') ? 'break' : 'wrap', part);
  }
}

function rewrite(text: string, job: Job): string {
  const edits: Edit[] = [];
  let run: Token[] = [];
  function flush(): void {
    if (run.length === 0) return;
    const coded = new CodedText();
    const markups = run.map((token) => markupOf(text, token, job));
    for (const [k, { kind, name = '' }] of run.entries()) {
      // Links in a row are a menu, and no sentence.
      const before = run[k - (markups[k - 1]?.trim() === '' ? 2 : 1)] as Token | undefined;
      if (kind === 'open' && name === 'a' && before?.kind === 'close' && before.name === 'a')
        coded.code('break', '');
      if (kind === 'text') addText(coded, markups[k]);
      else if (kind === 'open' || kind === 'close') coded[kind](name, markups[k]);
      else if (kind !== 'block') coded.code(kind, markups[k]);
    }
    const [{ start }, { end }] = [run[0], run[run.length - 1]];
    edits.push([start, end, coded.translate(job, start, escapeText) ?? markups.join('')]);
    run = [];
  }
  let done = 0;
  for (const token of tokensOf(text)) {
    if (token.start < done) continue;
    if (token.start > done || token.kind === 'block') flush();
    if (token.kind === 'block') edits.push([token.start, token.end, markupOf(text, token, job)]);
    else run.push(token);
    done = token.end;
  }
  flush();
  return edited(text, edits);
}

export const html: Adapter = { rewrite, hasCodes: true, reference: characterReference };
