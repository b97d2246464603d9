/** What input is refused, well above real use. docs/corpora.md states each of these. */
export const LIMITS = {
  /** Characters in a line, or in one segment of XML. */
  line: 1_000_000,
  /** Blank lines in a row. */
  blankLines: 100_000,
  /** Lines that one quoted cell of CSV may run over. */
  cellLines: 1000,
  /** Tokens in a sentence that is translated, tuned on or tested on. */
  sentence: 1000,
  /** Source words that phrase search may jump over. A coverage keeps one bit for each in a 32-bit integer. */
  distortion: 30,
  /** Levels of XML or YAML. */
  nesting: 100,
  /** Characters between two tags of XML. An XLIFF file may embed its whole original. */
  xmlText: 50_000_000,
  /** Values in a pipeline file, with its aliases expanded. */
  yamlValues: 100_000,
  /** Bytes in a pipeline file. */
  yamlBytes: 1_000_000,
  /** Unpacked bytes for each packed one. Text packs to between a third and a twentieth. */
  unpackRatio: 200,
  /** Bytes that may be unpacked at any ratio. */
  unpackFreely: 64 * 2 ** 20,
  /** Bytes of a spreadsheet, or of a PO or MO file, which is held in memory. */
  wholeFile: 2 ** 31,
} as const;

/** A count as a message spells it: 1,000,000. */
export function grouped(count: number): string {
  return count.toLocaleString('en');
}
