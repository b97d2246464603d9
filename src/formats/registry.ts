/* Every command loads this file for its help, so it imports no format until that is met. */
import { InputError } from '../errors.js';
import type { Chunks } from '../files/chunks.js';
import type { Archive } from '../files/unpack.js';
import type { Pairs, Reading } from './corpus/reading.js';
import type { Adapter } from './rewriting/adapter.js';

export interface Format {
  /** What a sentence calls it. */
  title: string;
  /** The endings of its files, beside its name. They also serve as its names. */
  endings?: string[];
  /** How its text starts. */
  start?: RegExp;
  /** Files of many other kinds are written in it, so its start does not outweigh an ending that we do not know. */
  isCarrier?: boolean;
  /** Other kinds of file have its ending too, so only its root tells it. */
  sharesEnding?: boolean;
  /** The name of its root element, if it is XML. */
  root?: string;
  /** Its first four bytes in hexadecimal, if it is binary. */
  magic?: string[];
  /** Loads what reads it as a corpus. */
  reader?: () => Promise<(chunks: Chunks, reading: Reading) => Pairs>;
  /** The same for a format that is an archive, with a member that it is known by. */
  packed?: [member: string, () => Promise<(archive: Archive, reading: Reading) => Pairs>];
  /** Loads what translates it. */
  adapter?: () => Promise<Adapter>;
}

/** These formats shade into each other, so one reader tells them apart by their first lines. */
export const lineReader: NonNullable<Format['reader']> = async () =>
  (await import('./kinds/lines/lines.js')).readLines;

const gettextReader = (format: 'po' | 'mo'): Format['reader'] => {
  return async () => {
    const { readGettext } = await import('./kinds/po/pairs.js');
    return (chunks, reading) => readGettext(chunks, format, reading);
  };
};

const TABLE = {
  tsv: { title: 'TSV', reader: lineReader },
  csv: { title: 'CSV', reader: lineReader },
  bars: { title: '`|||`', reader: lineReader },
  ndjson: { title: 'NDJSON', endings: ['jsonl'], reader: lineReader },
  tmx: { title: 'TMX', root: 'tmx', reader: async () => (await import('./kinds/tmx.js')).readTmx },
  tbx: {
    title: 'TBX',
    start: /^(?:<[?!][^]*?>\s*){0,9}<(?:martif|tbx)[\s>]/i,
    reader: async () => (await import('./kinds/tbx.js')).readTermPairs,
  },
  xliff: {
    title: 'XLIFF',
    endings: ['xlf', 'sdlxliff', 'mqxliff', 'mxliff'],
    root: 'xliff',
    reader: async () => (await import('./kinds/xliff/pairs.js')).readXliff,
    adapter: async () => (await import('./kinds/xliff/xliff.js')).xliff,
  },
  po: {
    title: 'PO',
    endings: ['pot'],
    start:
      /^(?:#[^\r\n]*[\r\n]\s*(?!\s))*msg(?:id|ctxt)[ \t]+"(?:[^"\\\n]|\\.)*"[ \t]*(?:[\r\n]|$)/,
    reader: gettextReader('po'),
    adapter: async () => (await import('./kinds/po/po.js')).po,
  },
  mo: { title: 'MO', magic: ['de120495', '950412de'], reader: gettextReader('mo') },
  xlsx: {
    title: 'an Excel workbook',
    packed: [
      'xl/workbook.xml',
      async () => (await import('./kinds/xlsx/spreadsheet.js')).readSpreadsheet,
    ],
  },
  qt: {
    title: "Qt's .ts",
    endings: ['ts'],
    root: 'TS',
    sharesEnding: true,
    reader: async () => (await import('./kinds/qt.js')).readQt,
    adapter: async () => (await import('./kinds/qt.js')).qt,
  },
  xcstrings: {
    title: "Apple's .xcstrings",
    start: /^\{\s*"sourceLanguage"\s*:/,
    reader: async () => (await import('./kinds/apple/xcstrings.js')).readXcstrings,
    adapter: async () => (await import('./kinds/apple/xcstrings.js')).xcstrings,
  },
  html: {
    title: 'HTML',
    endings: ['htm', 'xhtml', 'shtml', 'jsp', 'ejs', 'hbs', 'gohtml', 'phtml', 'njk', 'vue'],
    start: /^(?:<[?!][^]*?>\s*){0,3}<(?:!doctype html|html[\s>])/i,
    isCarrier: true,
    adapter: async () => (await import('./kinds/html/html.js')).html,
  },
  markdown: {
    title: 'Markdown',
    endings: ['md', 'mdown', 'mkd', 'mdx'],
    adapter: async () => (await import('./kinds/markdown/markdown.js')).markdown,
  },
  srt: {
    title: 'SubRip',
    start: /^\d+\s+[\d:,.]+ *-->/,
    adapter: async () => (await import('./kinds/subtitles.js')).srt,
  },
  vtt: {
    title: 'WebVTT',
    endings: ['webvtt'],
    start: /^WEBVTT\b/,
    adapter: async () => (await import('./kinds/subtitles.js')).vtt,
  },
  json: {
    title: 'JSON',
    endings: ['jsonc'],
    start: /^\{\s*"[^\n]*"\s*:/,
    isCarrier: true,
    adapter: async () => (await import('./kinds/json/json.js')).json,
  },
  arb: { title: 'ARB', adapter: async () => (await import('./kinds/json/json.js')).arb },
  yaml: {
    title: 'YAML',
    endings: ['yml'],
    adapter: async () => (await import('./kinds/yaml.js')).yaml,
  },
  android: {
    title: "Android's strings.xml",
    endings: ['xml'],
    root: 'resources',
    sharesEnding: true,
    adapter: async () => (await import('./kinds/android.js')).android,
  },
  properties: {
    title: "Java's .properties",
    adapter: async () => (await import('./kinds/properties.js')).properties,
  },
  strings: {
    title: "Apple's .strings",
    adapter: async () => (await import('./kinds/apple/strings.js')).strings,
  },
  resx: {
    title: '.resx',
    endings: ['resw'],
    adapter: async () => (await import('./kinds/resx.js')).resx,
  },
  docx: { title: "Word's .docx", adapter: async () => (await import('./kinds/docx/docx.js')).docx },
  text: {
    title: 'lines of text',
    endings: ['txt'],
    adapter: async () => (await import('./kinds/text.js')).text,
  },
} satisfies Record<string, Format>;

type Name = keyof typeof TABLE;
type NameWith<Part extends keyof Format> = {
  [Own in Name]: Part extends keyof (typeof TABLE)[Own] ? Own : never;
}[Name];

export const FORMATS: Record<Name, Format> = TABLE;

/** The names of the formats that have some part. */
export function formatsWith<Part extends keyof Format>(part: Part): NameWith<Part>[] {
  return (Object.keys(FORMATS) as NameWith<Part>[]).filter((name) => FORMATS[name][part]);
}

export const CORPUS_FORMATS = formatsWith('reader');
export const DOCUMENT_FORMATS = formatsWith('adapter');
export type DocumentFormat = (typeof DOCUMENT_FORMATS)[number];

const endingsOf = (name: Name): string[] => [name, ...(FORMATS[name].endings ?? [])];

/** Of the files that can be translated. */
export const FILE_ENDINGS = DOCUMENT_FORMATS.flatMap(endingsOf).map((ending) => `.${ending}`);

/** As in "a, b or c". */
export function oneOf(words: readonly string[]): string {
  return words.join(', ').replace(/, (?=[^,]*$)/, ' or ');
}

export function titlesOf(names: readonly Name[]): string {
  return oneOf(names.map((name) => FORMATS[name].title));
}

/** The format to translate that a name or a file's ending stands for. */
export function formatNamed(name: string): DocumentFormat | undefined {
  return DOCUMENT_FORMATS.find((format) => endingsOf(format).includes(name.toLowerCase()));
}

/** The same for a name that the user gave. `Refusal` is the kind of error if there is no such format. */
export function checkedFormat(name: string, Refusal = InputError): DocumentFormat {
  const format = formatNamed(name);
  if (format) return format;
  throw new Refusal({
    cause: `there is no format \`${name}\``,
    cure: `Choose from: ${DOCUMENT_FORMATS.join(', ')}.`,
  });
}

export function adapterOf(name: string): Promise<Adapter> {
  return TABLE[checkedFormat(name)].adapter();
}
