import type { Line } from '../lines.js';
import { wordsOf } from './words.js';

/** Something in a moses.ini that stands in the way of importing it. */
export interface Obstacle {
  line?: number;
  what: string;
}

/** A feature function, as the newer layout declares it. */
export interface MosesFeature {
  kind: string;
  line: number;
  settings: Map<string, string>;
  weights: number[];
}

/** The sections that are read. */
const READ =
  /^(?:feature|weight|input-factors|mapping|distortion-limit|search-algorithm|stack|cube-pruning-pop-limit|max-chart-span|inputtype|ttable-(?:file|limit)|lmodel-file|distortion-file|weight-(?:d|lr|l|t|w|u|p))$/;
/** These only prune the search, print more, or say how the program runs. None changes the score of a translation. */
const HARMLESS =
  /^(?:v|verbose|threads|config|description|input-file|mira|text-type|factor-delimiter|non-terminals|xml-(?:input|brackets)|start-translation-id|lmodel-dub|serial|daemon|(?:segment-)?time-out|(?:server|session|output|print|report|include|n-best|cube-pruning|mbr|lmbr)(?:-.*)?|labeled-n-best-list|lattice-samples|(?:tree-)?translation-(?:all-)?details|(?:use-|sort-word-)?alignment(?:-.*)?|.*-threshold|stack-diversity|rule-limit|max-(?:partial-trans-opt|trans-opt-per-coverage)|disable-discarding|(?:use-)?persistent-cache(?:-size)?|no-cache|clean-lm-cache|min(?:phr|lexr)-memory|unpruned-search-graph|link-param-count|decoding-graph-backoff|recover-input-path)$/;
/** These are on if they stand with no value. Any other empty section says nothing. */
const SWITCHES =
  /^(?:drop-unknown|mark-unknown|monotone-at-punctuation|phrase-drop-allowed|minimum-bayes-risk|lminimum-bayes-risk|mbr|consensus-decoding|lmodel-oov-feature|always-create-direct-transopt)$/;
/** No table that Moses's training makes has longer phrases. */
const USUAL_PHRASE_LENGTH = 7;
const SHORT_NAMES = new Map(
  Object.entries({
    s: 'stack',
    dl: 'distortion-limit',
    b: 'beam-threshold',
    ttl: 'ttable-limit',
    d: 'weight-d',
    lm: 'weight-l',
    tm: 'weight-t',
    w: 'weight-w',
    cbp: 'cube-pruning-pop-limit',
  }),
);

export class Sections {
  private readonly sections = new Map<string, { line: number; lines: Line[] }>();

  constructor(lines: Iterable<Line>) {
    let current: Line[] = [];
    for (const { text: whole, number } of lines) {
      const text = whole.replace(/(^|\s)#.*/, '').trim();
      const written = /^\[(.+)\]$/.exec(text)?.[1];
      if (written) {
        const name = SHORT_NAMES.get(written) ?? written;
        if (!this.sections.has(name)) this.sections.set(name, { line: number, lines: [] });
        current = this.linesOf(name);
      } else if (text) current.push({ text, number });
    }
  }

  linesOf(name: string): Line[] {
    return this.sections.get(name)?.lines ?? [];
  }

  numbersIn(name: string): number[] {
    return this.linesOf(name).flatMap(({ text }) => wordsOf(text).map(Number));
  }

  /** The sections that would change the translations, and that ctxsmt has no counterpart of. */
  obstacles(): Obstacle[] {
    return [...this.sections].flatMap(([name, { line, lines }]) => {
      const isOff =
        lines.length === 0
          ? !SWITCHES.test(name)
          : lines.every(({ text }) => /^(?:0|false|no)$/i.test(text));
      const isHarmless =
        name === 'max-phrase-length'
          ? this.numbersIn(name)[0] >= USUAL_PHRASE_LENGTH
          : HARMLESS.test(name) && !SWITCHES.test(name);
      return isOff || isHarmless || READ.test(name)
        ? []
        : { line, what: `the section [${name}] is not supported` };
    });
  }

  /** Of either layout. One whose weights are missing has none. */
  features(): MosesFeature[] {
    return [...this.declaredFeatures(), ...this.oldFeatures()];
  }

  private declaredFeatures(): MosesFeature[] {
    const weights = new Map(
      this.linesOf('weight').map(({ text }) => [
        text.split('=')[0].trim(),
        wordsOf(text.split('=')[1] ?? '').map(Number),
      ]),
    );
    const seen: string[] = [];
    return this.linesOf('feature').map(({ text, number }) => {
      const [kind, ...items] = wordsOf(text);
      const settings = new Map(
        items.map((item) => [item.split('=')[0], item.slice(item.indexOf('=') + 1)]),
      );
      const name =
        settings.get('name') ?? `${kind}${seen.filter((other) => other === kind).length}`;
      seen.push(kind);
      return {
        kind,
        line: number,
        settings,
        weights: weights.get(name) ?? (kind === 'UnknownWordPenalty' ? [1] : []),
      };
    });
  }

  /** Until 2013 each kind of model had a section for its files, and another for the weights of all of them in turn. */
  private oldFeatures(): MosesFeature[] {
    const queues = new Map<string, number[]>();
    const make = (
      kind: string,
      line: number,
      section: string,
      count: number,
      settings: Record<string, string> = {},
    ): MosesFeature => {
      if (!queues.has(section)) queues.set(section, this.numbersIn(section));
      return {
        kind,
        line,
        settings: new Map(Object.entries(settings)),
        weights: queues.get(section)?.splice(0, count) ?? [],
      };
    };
    const single = (kind: string, section: string): MosesFeature[] =>
      this.linesOf(section)
        .slice(0, 1)
        .map(({ number }) => make(kind, number, section, 1));
    const fieldsIn = (section: string): [number, string[]][] =>
      this.linesOf(section).map(({ text, number }) => [number, wordsOf(text)]);
    const tables = fieldsIn('ttable-file').map(([line, fields], k) => {
      // The number of the table's implementation came in front later. Those from 7 to 11 are no plain tables.
      const implementation = /^\d+$/.test(fields[3]) ? Number(fields.shift()) : 0;
      const [input, output, count, path] = fields;
      const kind = [0, 1, 2, 6, 12].includes(implementation)
        ? 'PhraseDictionaryMemory'
        : `PhraseDictionary${implementation}`;
      const limit = this.numbersIn('ttable-limit').at(k) ?? 20;
      return make(kind, line, 'weight-t', Number(count), {
        'input-factor': input,
        'output-factor': output,
        'table-limit': String(limit),
        path,
      });
    });
    const models = fieldsIn('lmodel-file').map(([line, [implementation, factor, order, path]]) =>
      make(
        { 0: 'SRILM', 1: 'IRSTLM', 8: 'KENLM', 9: 'KENLM' }[Number(implementation)] ??
          `LanguageModel${implementation}`,
        line,
        'weight-l',
        1,
        { factor, order, path },
      ),
    );
    const distortion = single('Distortion', 'weight-d');
    const reorderings = fieldsIn('distortion-file').map(([line, fields]) => {
      const [factors, type, count, path] = fields;
      const [input, output = '0'] = factors.split('-');
      const section = this.linesOf('weight-lr').length > 0 ? 'weight-lr' : 'weight-d';
      return make('LexicalReordering', line, section, Number(count), {
        'input-factor': input,
        'output-factor': output,
        type,
        path,
      });
    });
    const unknown = single('UnknownWordPenalty', 'weight-u');
    if (tables.length > 0 && unknown.length === 0)
      unknown.push({
        kind: 'UnknownWordPenalty',
        line: tables[0].line,
        settings: new Map(),
        weights: [1],
      });
    return [
      ...tables,
      ...models,
      ...distortion,
      ...reorderings,
      ...single('WordPenalty', 'weight-w'),
      ...single('PhrasePenalty', 'weight-p'),
      ...unknown,
    ];
  }
}
