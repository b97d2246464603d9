import {
  characterReference,
  checkLanguage,
  edited,
  marked,
  type Adapter,
  type Edit,
  type Job,
} from '../../rewriting/adapter.js';
import { CodedText } from '../../rewriting/coded-text.js';
import { addWithEntities, escapeAttribute, escapeText } from '../../rewriting/entities.js';
import { hiding, STAND_INS } from '../../rewriting/hidden.js';
import { attributeEdits } from './attributes.js';
import { templateOf } from './component.js';
import { jobFrom, withFrontMatter } from './front-matter.js';
import { addRuby } from './ruby.js';
import { HTML_TEMPLATES, TEMPLATES } from './templates.js';
import { tokensOf, type Token } from './tokens.js';

/** A `wbr` means what this character does, which parts no word. */
export const WORD_BREAK = '\u200b';

/** A token's markup, with the attributes of its start tag translated. */
function markupOf(text: string, token: Token, job: Job): string {
  return edited(
    text.slice(token.start, token.end),
    attributeEdits(text, token, { ...job, mark: undefined }).map(([from, to, own]) => [
      from - token.start,
      to - token.start,
      own,
    ]),
  );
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

/** Translates some HTML whose template tags are hidden. */
export function rewriteHtml(text: string, job: Job): string {
  const edits: Edit[] = [];
  let run: Token[] = [];
  /** The block's tag that the run follows. */
  let block: Token | undefined;
  function flush(): void {
    if (run.length === 0) return;
    const coded = new CodedText();
    const markups = run.map((token) => markupOf(text, token, job));
    for (const [k, { kind, name }] of run.entries()) {
      // Links in a row are a menu, and no sentence.
      const before = run[k - (markups[k - 1]?.trim() === '' ? 2 : 1)] as Token | undefined;
      if (kind === 'open' && name === 'a' && before?.kind === 'close' && before.name === 'a')
        coded.code('break', '');
      if (kind === 'text') addText(coded, markups[k]);
      else if (name === 'wbr') coded.addSpelled(WORD_BREAK, markups[k]);
      else if (kind === 'ruby') addRuby(coded, markups[k], job.languages.source);
      else if (kind !== 'block') coded.addMarkup(kind, markups[k], name);
    }
    const [{ start }, { end }] = [run[0], run[run.length - 1]];
    const [source, value] = [
      text.slice(start, end),
      block?.end === start ? block.value : undefined,
    ];
    run = [];
    // An option must go on sending its old text, and one that a template fills in cannot be spelled out.
    if (value !== undefined && source.search(STAND_INS) >= 0) return;
    const translation = coded.translate(job, start, escapeText) ?? markups.join('');
    edits.push([start, end, marked(job, translation)]);
    if (translation === source) return;
    const sent = value?.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
    if (sent) edits.push([start - 1, start - 1, ` value="${escapeAttribute(sent, '"')}"`]);
  }
  let done = 0;
  for (const token of tokensOf(text, job.languages.source)) {
    if (token.start < done) continue;
    if (token.start > done || token.kind === 'block') flush();
    if (token.kind === 'block') edits.push(...attributeEdits(text, (block = token), job));
    else run.push(token);
    done = token.end;
  }
  flush();
  return edited(text, edits);
}

const ICU = String.raw`,\s*(?:plural|select|selectordinal)\s*,`;
const BRANCH = String.raw`\s*=?[\w-]+\s*\{(?!\{[^{]|%)`;

const hide = hiding([
  // PHP needs no end tag at the end of a file.
  { start: String.raw`<\?php\b(?![^]*?\?>)[^]*`, kind: 'break' },
  ...TEMPLATES,
  // These are the branches of Angular's ICU messages.
  { start: String.raw`\{[^{},<]{1,100}${ICU}(?:\s*offset:\d+)?${BRANCH}`, kind: 'break' },
  { start: String.raw`\}(?<=${ICU}[^]{1,1000})(?:${BRANCH})?`, kind: 'break' },
  ...HTML_TEMPLATES,
  // This ends a block of Angular or Razor.
  { start: String.raw`\}(?<=(?:^[ \t]*|[>.!?] ?)\})(?=[ \t]*(?:$|<))`, kind: 'break' },
]);

function rewritePage(page: string, job: Job): string {
  const { text, reveal } = hide(page);
  const declared = /<html\b[^<>]*?[\s:]lang\s*=\s*["']?([a-z][\w-]*)/i.exec(text)?.[1];
  checkLanguage(job, 'source', declared);
  const { source, target } = job.languages;
  const languages = { source: source === 'und' ? (declared ?? source) : source, target };
  return reveal(rewriteHtml(text, { ...job, languages }));
}

function rewrite(page: string, job: Job): string {
  const [start, end] = templateOf(page) ?? [0, page.length];
  return edited(page, [[start, end, rewritePage(page.slice(start, end), jobFrom(job, start))]]);
}

export const html: Adapter = {
  rewrite: (text, job) => withFrontMatter(text, job, rewrite),
  hasCodes: true,
  paragraphEnd: /^(?:\s*<\/[^<>]*>)*/,
  reference: characterReference,
};
