import { sameLanguage } from '../core/text/language-codes.js';
import { InputError } from '../errors.js';
import { startOf, type Start } from './corpus/detect.js';
import { languageNamed } from './corpus/languages.js';
import { DOCUMENT_FORMATS, formatNamed, FORMATS, oneOf, type DocumentFormat } from './registry.js';

/** What corpora with a sentence on each line are called, when not after their language. */
const LINES = /^(?:|src|source|in|input|raw|plain|lines|sents?|tok|tc|lc|train|dev|test)$/;

/** The files of build tools, which are known by their names. */
const BUILD_FILE =
  /(?:^|[\\/])(?:(?:docker|container|(?:gnu)?make|gem|rake|pod|brew|proc|vagrant|jenkins|just|caddy|pip|snake|doxy)file(?:\.(?:in|dev|test))?|cmakelists\.txt)$/i;
/** How a program starts. */
const SCRIPT = /^(?:#! ?\/|<\?php)/;

const TIKAL = "to XLIFF with Okapi's `tikal -x`";
/** How a file that we do not know becomes one that we do, by its ending. */
const CONVERSIONS: [endings: string, how: string][] = [
  ['php', 'to PO with `php2po`'],
  ['ini isl', 'to PO with `ini2po`'],
  ['rc', 'to PO with `rc2po`'],
  ['csv', 'to PO with `csv2po`'],
  ['ass ssa sub', 'to PO with `sub2po`'],
  ['ftl', 'to PO with `fluent2po` of the Translate Toolkit 3.18 or later'],
  ['xml', `to PO with \`flatxml2po\`, or ${TIKAL}`],
  ['mo gmo', 'to PO with `msgunfmt`'],
  ['c cpp cs el js pl py rb sh ts desktop ui', 'to PO with `xgettext`'],
  ['adoc asciidoc tex texi pod man', 'to PO with `po4a`'],
  ['stringsdict', 'to XLIFF with `xcodebuild -exportLocalizations`'],
  ['odt ods odp', 'to XLIFF with `odf2xliff`'],
  ['xlsx pptx idml tsv tmx', TIKAL],
  ['doc', 'to .docx with Word or LibreOffice'],
  ['rst rtf epub org ipynb', 'to Markdown with `pandoc`'],
  ['pdf', 'to text with `pdftotext`'],
];

/** The first of some formats that starts as a file does. */
export function formatStarting<Name extends keyof typeof FORMATS>(
  { text, magic, root }: Start,
  names: readonly Name[],
): Name | undefined {
  return names.find((name) => {
    const own = FORMATS[name];
    return own.magic?.includes(magic) || own.start?.test(text) || (root && own.root === root);
  });
}

/** Compression does not count, and neither does the last ending of a template such as `app.desktop.in` or `page.html.erb`. */
function endingOf(file: string): string {
  const stem = file.toLowerCase().replace(/\.(?:gz|bz2|xz|zst|zip|tgz|tar(?:\.\w+)?)$/, '');
  return (
    /\.([\w@-]+)(?:\.in|(?<=\.html)\.(?:erb|j2|jinja2?|twig|liquid|tmpl|tpl|mustache|handlebars))?$/.exec(
      stem,
    )?.[1] ?? ''
  );
}

/**
 * The format of a file to translate from the language `source`. Its ending decides, and then how it starts.
 * A file that we do not know is refused, since its syntax would not survive being translated line by line.
 */
export function formatOf(file: string, head: Buffer, source: string): DocumentFormat {
  const [ending, start] = [endingOf(file), startOf(head)];
  if (BUILD_FILE.test(file)) throw refusal();
  const named = formatNamed(ending);
  if (named && (!FORMATS[named].sharesEnding || FORMATS[named].root === start.root)) return named;
  const how = CONVERSIONS.find(([endings]) => endings.split(' ').includes(ending))?.[1];
  // Many a kind of file ends as a language does, as .pl and .fon do, but is that language only to a model that translates it.
  const mayBeLanguage = !how && (source === 'und' || !/^\w{3}$/.test(ending));
  const isLines =
    LINES.test(ending) || sameLanguage(ending, source) || (mayBeLanguage && languageNamed(ending));
  const found = formatStarting(start, DOCUMENT_FORMATS);
  if (found && (isLines || ending === 'xml' || !(how ?? FORMATS[found].isCarrier))) return found;
  if (isLines && !start.isXml && !SCRIPT.test(start.text)) return 'text';
  throw refusal(how);
}

function refusal(how?: string): InputError {
  const cure = how ?? "to PO or XLIFF, as the Translate Toolkit and Okapi's `tikal` do";
  return new InputError({
    cause: 'files of this kind cannot be translated',
    cure: `Convert it ${cure}. If it is really ${oneOf(DOCUMENT_FORMATS)}, say so with --format.`,
  });
}
