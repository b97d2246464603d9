/* The settings above a page of Markdown or HTML, in YAML, TOML or JSON. */
import { edited, marked, type Edit, type Job } from '../../rewriting/adapter.js';
import { CodedText } from '../../rewriting/coded-text.js';
import { hiding } from '../../rewriting/hidden.js';
import { spelledInYaml, yamlLibrary } from '../../rewriting/yaml-scalar.js';
import { TEMPLATES } from './templates.js';

const FRONT_MATTER =
  /^(?:(---|\+\+\+)[ \t]*(?=[\r\n])[^]*?[\r\n](?:\1|\.\.\.)[ \t]*|\{\s*[\r\n]\s*"[^]*?[\r\n]\})(?:\r\n?|\n|$)/;
/** The keys whose values a reader sees. */
const SHOWN =
  /^(?:(?:sub|link|short|menu|nav|seo|meta)?[-_]?(?:title|description)|summary|excerpt|abstract|tagline|lead|(?:sidebar|pagination)_label)$/i;

const hide = hiding(TEMPLATES);

function translated(value: string, job: Job, offset: number): string | undefined {
  const [{ text, reveal }, coded] = [hide(value), new CodedText()];
  for (const [k, part] of text.split(/(\n\s*\n|\n$)|\n/).entries()) {
    if (k % 2 === 0) coded.add(part);
    else coded.code(part ? 'break' : 'wrap', part ?? '\n');
  }
  const translation = coded.translate(job, offset, (part) => part.replace(/\p{Cc}+/gu, ' '));
  return translation && reveal(translation);
}

function yamlEdits(matter: string, job: Job): Edit[] {
  const { isMap, isScalar, parseDocument } = yamlLibrary();
  const { contents, errors } = parseDocument(
    matter.replace(/\r(?!\n)/g, '\n').replace(/(?<=\n)---\s*$/, ''),
  );
  return (isMap(contents) ? contents.items : []).flatMap(({ key, value: node }): Edit[] => {
    if (!isScalar(key) || !SHOWN.test(String(key.value)) || !isScalar(node)) return [];
    const { value, type, range } = node;
    const [start, end] = range;
    if (typeof value !== 'string' || errors.some(({ pos }) => pos[0] >= start && pos[0] <= end + 1))
      return [];
    const isBlock = type === 'BLOCK_FOLDED' || type === 'BLOCK_LITERAL';
    const own = translated(isBlock ? value.trim() : value, job, start);
    const original = matter.slice(start, end);
    const written = own === undefined ? original : spelledInYaml(own, type, original);
    const { length } = written.trimEnd();
    return [[start, end, marked(job, written.slice(0, length)) + written.slice(length)]];
  });
}

/** A comment, the heading of a table, or a string with the key that it may have. */
const IN_TOML =
  /#.*|^[ \t]*(\[+[\w."' -]+\]+)[ \t]*(?:#.*)?$|(?:^[ \t]*["']?([\w-]+)["']?[ \t]*=[ \t]*)?("""(?:[^\\]|\\[^])*?"{3,5}|'''[^]*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*')/gm;
const ESCAPES: Partial<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function unescaped(text: string): string {
  return text.replace(
    /\\(?:u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|\s+|(.))/g,
    (_, short?: string, long?: string, sign: string = '') => {
      const digits = short ?? long;
      return digits ? String.fromCodePoint(parseInt(digits, 16)) : (ESCAPES[sign] ?? sign);
    },
  );
}

function tomlEdits(matter: string, job: Job): Edit[] {
  const edits: Edit[] = [];
  for (const { 0: whole, 1: table, 2: key = '', 3: string, index } of matter.matchAll(IN_TOML)) {
    if (table) break;
    if (!SHOWN.test(key)) continue;
    const [, quote, content] =
      /^("""|'''|.)(?:\r?\n)?([^]*)\1$/.exec(string.replaceAll('\r\n', '\n')) ?? [];
    const own = translated(quote.startsWith('"') ? unescaped(content) : content, job, index);
    // A literal string has no way to hold an apostrophe.
    const written =
      own === undefined
        ? string
        : quote === "'" && !own.includes("'")
          ? `'${own}'`
          : JSON.stringify(own);
    edits.push([index + whole.length - string.length, index + whole.length, marked(job, written)]);
  }
  return edits;
}

/** A page without its front matter. */
export function bodyOf(page: string): string {
  return page.replace(FRONT_MATTER, '');
}

/** The same job, for a part of the file that starts at an offset. */
export function jobFrom(job: Job, start: number): Job {
  return { ...job, translate: (segment, offset) => job.translate(segment, start + offset) };
}

/** Translates the title and the like of a page's front matter, and has `rewrite` translate the rest. */
export function withFrontMatter(
  page: string,
  job: Job,
  rewrite: (body: string, job: Job) => string,
): string {
  const body = bodyOf(page);
  const matter = page.slice(0, page.length - body.length);
  if (!matter) return rewrite(body, job);
  const edits = (matter.startsWith('+') ? tomlEdits : yamlEdits)(matter, job);
  return edited(matter, edits) + rewrite(body, jobFrom(job, matter.length));
}
