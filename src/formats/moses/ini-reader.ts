import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Line } from '../lines.js';
import { FEATURE_WEIGHTS, REORDERING_TYPE, type MosesSystem } from './system.js';
import { fieldsOf, wordsOf } from './words.js';

/** Sections that do not change the best translation, or that are read below. */
const KNOWN_SECTIONS =
  `feature weight input-factors output-factors mapping distortion-limit search-algorithm stack beam-threshold
  cube-pruning-pop-limit max-chart-span non-terminals inputtype threads verbose v n-best-list n-best-factor`.split(
    /\s+/,
  );
const KNOWN_ARGUMENTS =
  `name path num-features type order input-factor output-factor factor table-limit tuneable lazyken load`.split(
    ' ',
  );

/** Moses's own defaults. */
const DEFAULTS = { tableLimit: 20, popLimit: 1000, stack: 200, chartSpan: 10, distortionLimit: -1 };
/** Moses's stack search tries every extension, so cube pruning needs more pops than a stack has places. */
const POPS_PER_PLACE = 10;

function refusal(line: Line | undefined, what: string): InputError {
  const cure = `ctxsmt has ${Object.keys(FEATURE_WEIGHTS).join(', ')}: one of each, without factors.`;
  return new InputError({ line: line?.number, cause: `${what} is not supported`, cure });
}

function sectionsOf(lines: Iterable<Line>): Map<string, Line[]> {
  const sections = new Map<string, Line[]>();
  let current: Line[] = [];
  for (const { text: whole, number } of lines) {
    const line = { text: whole.replace(/(^|\s)#.*/, '').trim(), number };
    const name = /^\[(.+)\]$/.exec(line.text)?.[1];
    if (name && !KNOWN_SECTIONS.includes(name)) throw refusal(line, `the section [${name}]`);
    if (name) sections.set(name, (current = sections.get(name) ?? []));
    else if (line.text) current.push(line);
  }
  return sections;
}

interface MosesFeature {
  kind: string;
  line: Line;
  settings: Map<string, string>;
  weights: number[];
}

function featuresOf(sections: Map<string, Line[]>): MosesFeature[] {
  const weights = new Map(
    (sections.get('weight') ?? []).map(({ text }) => [
      text.split('=')[0].trim(),
      wordsOf(text.split('=')[1] ?? '').map(Number),
    ]),
  );
  const seen: string[] = [];
  return (sections.get('feature') ?? []).map((line) => {
    const [kind, ...items] = wordsOf(line.text);
    if (!Object.hasOwn(FEATURE_WEIGHTS, kind)) throw refusal(line, `the feature ${kind}`);
    const settings = new Map(
      items.map((item) => [item.split('=')[0], item.slice(item.indexOf('=') + 1)]),
    );
    for (const [key, value] of settings) {
      const isOther =
        !KNOWN_ARGUMENTS.includes(key) ||
        (key.endsWith('factor') && value !== '0') ||
        (key === 'type' && !REORDERING_TYPE.test(value));
      if (isOther) throw refusal(line, `${kind} with ${key}=${value}`);
    }
    const name = settings.get('name') ?? `${kind}${seen.filter((other) => other === kind).length}`;
    seen.push(kind);
    const values = weights.get(name) ?? (kind === 'UnknownWordPenalty' ? [1] : []);
    if (values.length === 0 || !values.every(isFinite))
      throw new InputError({
        line: line.number,
        cause: `${name} has no weights`,
        cure: 'Give them under [weight].',
      });
    return { kind, line, settings, weights: values };
  });
}

/** The logarithm of the score of joining two pieces, if the lines are Hiero's usual glue grammar. */
export function glueScore(lines: Iterable<Line>): number {
  const rules = new Map(
    [...lines]
      .filter(({ text }) => text.trim())
      .map(({ text }) => [fieldsOf(text).slice(0, 2).join(' → '), Number(fieldsOf(text)[2])]),
  );
  const score = rules.get('[X][S] [X][X] [X] → [X][S] [X][X] [S]');
  if (
    score &&
    rules.size === 3 &&
    rules.has('<s> [X] → <s> [S]') &&
    rules.has('[X][S] </s> [X] → [X][S] </s> [S]')
  )
    return Math.log(score);
  throw refusal(undefined, 'a glue grammar other than the usual three rules');
}

/** Reads a moses.ini. The weight of its glue grammar is left beside the file's path, since the score is in that file. */
export function readMosesIni(lines: Iterable<Line>): MosesSystem {
  const sections = sectionsOf(lines);
  const first = (name: string): Line | undefined => sections.get(name)?.at(0);
  const numberIn = (name: string, fallback: number): number =>
    Number(first(name)?.text ?? fallback);
  const algorithm = numberIn('search-algorithm', 0);
  if (![0, 1, 3].includes(algorithm))
    throw refusal(first('search-algorithm'), `search-algorithm ${algorithm}`);
  if (![0, 3].includes(numberIn('inputtype', 0)))
    throw refusal(first('inputtype'), 'lattice or confusion network input');
  const isChart = algorithm === 3;

  const features = featuresOf(sections);
  const glue = isChart
    ? features.find(
        ({ kind, weights }) => kind === 'PhraseDictionaryMemory' && weights.length === 1,
      )
    : undefined;
  const weights: Record<string, number> = {
    wordPenalty: 0,
    phrasePenalty: 0,
    unknownWords: 0,
    ...(isChart ? {} : { distortion: 0 }),
  };
  const byKind = new Map<string, MosesFeature>();
  for (const feature of features.filter((other) => other !== glue)) {
    const { names, scale = 1 } = FEATURE_WEIGHTS[feature.kind];
    if (byKind.has(feature.kind)) throw refusal(feature.line, `a second ${feature.kind}`);
    if (feature.weights.length !== names.length)
      throw refusal(feature.line, `${feature.kind} with ${feature.weights.length} values`);
    byKind.set(feature.kind, feature);
    names.forEach((name, k) => (weights[name] = scale * feature.weights[k]));
  }
  const pathOf = (kind: string): string => {
    const path = (kind === 'glue' ? glue : byKind.get(kind))?.settings.get('path');
    if (path) return path;
    throw new InputError({
      cause: `there is no ${kind} with a path`,
      cure: 'Give the moses.ini of a whole system.',
    });
  };
  const distortionLimit = numberIn('distortion-limit', DEFAULTS.distortionLimit);
  if (!isChart && !(distortionLimit >= 0 && distortionLimit <= LIMITS.distortion)) {
    throw refusal(
      first('distortion-limit'),
      `a distortion-limit outside 0 to ${LIMITS.distortion}`,
    );
  }
  return {
    table: pathOf('PhraseDictionaryMemory'),
    lm: pathOf('KENLM'),
    reordering: byKind.has('LexicalReordering') ? pathOf('LexicalReordering') : undefined,
    glue: isChart ? { path: pathOf('glue'), weight: glue?.weights[0] ?? 0 } : undefined,
    weights,
    tableLimit:
      Number(
        byKind.get('PhraseDictionaryMemory')?.settings.get('table-limit') ?? DEFAULTS.tableLimit,
      ) || Number.MAX_SAFE_INTEGER,
    popLimit:
      algorithm === 0
        ? POPS_PER_PLACE * numberIn('stack', DEFAULTS.stack)
        : numberIn('cube-pruning-pop-limit', DEFAULTS.popLimit),
    reach: isChart ? numberIn('max-chart-span', DEFAULTS.chartSpan) : distortionLimit,
  };
}
