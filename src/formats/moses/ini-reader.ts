import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Line } from '../lines.js';
import { Sections, type MosesFeature, type Obstacle } from './ini-sections.js';
import { reorderingType, USUAL_REORDERING } from './reordering-types.js';
import { FEATURE_WEIGHTS, type MosesSystem } from './system.js';
import { PHRASE_PENALTY, SCORE_PLACES } from './table-reader.js';
import { fieldsOf } from './words.js';

/** The other names of our features. They differ in how Moses stores a model, so they serve if its text form is at hand. */
const KINDS: [names: RegExp, kind: string][] = [
  [
    /^(?:PhraseDictionary(?:Memory|Binary|TreeAdaptor|Compact|OnDisk|SCFG|Scope3)?|ProbingPT)$/,
    'PhraseDictionaryMemory',
  ],
  [/^(?:KENLM|SRILM|IRSTLM)$/, 'KENLM'],
];
const KNOWN_ARGUMENTS =
  'name path num-features type order input-factor output-factor factor table-limit tuneable verbosity lazyken load cache-size'.split(
    ' ',
  );

/** Moses's own defaults. */
const DEFAULTS = { tableLimit: 20, popLimit: 1000, stack: 200, chartSpan: 10, distortionLimit: -1 };
/** Moses's stack search tries every extension, so cube pruning needs more pops than a stack has places. */
const POPS_PER_PLACE = 10;
const [STACK, CUBE, CHART] = [0, 1, 3];

/** A system as its moses.ini has it. It can be imported if there are no obstacles. */
export interface MosesIni
  extends Partial<Pick<MosesSystem, 'table' | 'lm'>>, Omit<MosesSystem, 'table' | 'lm'> {
  scoreCount?: 1 | 2 | 4 | 5;
  reorderingType?: string;
  /** The longest n-gram that is used of the language model, if that is not left to its file. */
  order?: number;
  obstacles: Obstacle[];
  notes: string[];
}

/** The logarithm of the score of joining two pieces, if the lines are Hiero's usual glue grammar. */
export function glueScore(lines: Iterable<Line>): number {
  const rules = new Map(
    [...lines]
      .filter(({ text }) => text.trim())
      .map(({ text }) => fieldsOf(text))
      // Before 2011 the alignment came before the score.
      .map((fields) => [fields.slice(0, 2).join(' → '), Number(fields[2]) || Number(fields[3])]),
  );
  const score = rules.get('[X][S] [X][X] [X] → [X][S] [X][X] [S]');
  if (
    score &&
    rules.size === 3 &&
    rules.has('<s> [X] → <s> [S]') &&
    rules.has('[X][S] </s> [X] → [X][S] </s> [S]')
  )
    return Math.log(score);
  throw new InputError({
    cause: 'a glue grammar other than the usual three rules is not supported',
  });
}

function ourKindOf({ kind }: MosesFeature): string {
  return KINDS.find(([names]) => names.test(kind))?.[1] ?? kind;
}

/** What a feature's weights are in our terms, or else what is wrong with it. */
function weightsOf(feature: MosesFeature): Record<string, number> | string[] {
  const { kind, settings, weights } = feature;
  const ours = ourKindOf(feature);
  if (!Object.hasOwn(FEATURE_WEIGHTS, ours)) return [`the feature ${kind} is not supported`];
  const reordering = reorderingType(settings.get('type') ?? USUAL_REORDERING);
  const faults = [...settings]
    .filter(
      ([key, value]) =>
        !KNOWN_ARGUMENTS.includes(key) ||
        (key.endsWith('factor') && value !== '0') ||
        (key === 'type' && !reordering),
    )
    .map(([key, value]) => `${kind} with ${key}=${value} is not supported`);
  if (weights.length === 0 || !weights.every(isFinite))
    faults.push(`${settings.get('name') ?? kind} has no weights`);
  if (faults.length > 0) return faults;

  const { names, scale = 1 } = FEATURE_WEIGHTS[ours];
  const miscounted = [`${kind} with ${weights.length} values is not supported`];
  if (ours === 'LexicalReordering' && reordering) {
    if (weights.length !== reordering.weightCount) return miscounted;
    return Object.fromEntries(
      reordering.values.map(({ name, weight }) => [
        name,
        weight === undefined ? 0 : weights[weight],
      ]),
    );
  }
  if (ours !== 'PhraseDictionaryMemory')
    return weights.length === 1 ? { [names[0]]: scale * weights[0] } : miscounted;
  const places = SCORE_PLACES.get(weights.length);
  if (!places) return miscounted;
  // A word that is copied pays our phrase penalty, and not the one that is a score of the table.
  const penalty = (weights.at(names.length) ?? 0) * Math.log(PHRASE_PENALTY);
  return {
    ...Object.fromEntries(
      names.map((name, k) => [name, places.includes(k) ? weights[places.indexOf(k)] : 0]),
    ),
    phrasePenalty: penalty,
    unknownWords: 0 - penalty,
  };
}

/** Reads a moses.ini of either layout. The weight of its glue grammar is left beside the file's path, since the score is in that file. */
export function readMosesIni(lines: Iterable<Line>): MosesIni {
  const sections = new Sections(lines);
  const obstacles = sections.obstacles();
  const numberIn = (name: string, fallback: number): number => {
    const value = sections.numbersIn(name).at(0) ?? fallback;
    if (!Number.isInteger(value)) object(name, `[${name}] is not a whole number`);
    return value;
  };
  const object = (section: string, what: string): number =>
    obstacles.push({ line: sections.linesOf(section).at(0)?.number, what });
  const features = sections.features();
  const tables = features.filter((feature) => ourKindOf(feature) === 'PhraseDictionaryMemory');
  const algorithm = numberIn('search-algorithm', STACK);
  if (![STACK, CUBE, CHART].includes(algorithm))
    object('search-algorithm', `search-algorithm ${algorithm} is not supported`);
  if (![0, 3].includes(numberIn('inputtype', 0)))
    object('inputtype', 'lattice or confusion network input is not supported');
  const isChart =
    algorithm === CHART ||
    (sections.linesOf('max-chart-span').length > 0 &&
      sections.linesOf('search-algorithm').length === 0);

  const glue = isChart ? tables.findLast(({ weights }) => weights.length === 1) : undefined;
  const weights: Record<string, number> = {
    wordPenalty: 0,
    phrasePenalty: 0,
    unknownWords: 0,
    ...(!isChart && { distortion: 0 }),
  };
  const byKind = new Map<string, MosesFeature>();
  let glueRulePenalty = 0;
  for (const feature of features.filter((other) => other !== glue)) {
    const [kind, own] = [ourKindOf(feature), weightsOf(feature)];
    const faults = Array.isArray(own) ? own : [];
    if (isChart && ['Distortion', 'LexicalReordering'].includes(kind) && faults.length === 0)
      continue;
    if (byKind.has(kind) && Object.hasOwn(FEATURE_WEIGHTS, kind))
      faults.push(`a second ${feature.kind} is not supported`);
    else byKind.set(kind, feature);
    obstacles.push(...faults.map((what) => ({ line: feature.line, what })));
    if (Array.isArray(own)) continue;
    for (const [name, weight] of Object.entries(own)) weights[name] = (weights[name] ?? 0) + weight;
    if (kind === 'PhrasePenalty') glueRulePenalty = own.phrasePenalty;
  }
  const [table, lm, reordering] = ['PhraseDictionaryMemory', 'KENLM', 'LexicalReordering'].map(
    (kind) => byKind.get(kind),
  );
  const pathOf = (feature: MosesFeature | undefined, what: string): string | undefined => {
    const path = feature?.settings.get('path');
    if (!path)
      obstacles.push({
        line: feature?.line,
        what: `there is no ${what} that is supported and has a path`,
      });
    return path;
  };
  const distortionLimit = numberIn('distortion-limit', DEFAULTS.distortionLimit);
  const isUnlimited = !isChart && !(distortionLimit >= 0 && distortionLimit <= LIMITS.distortion);
  const gluePath = isChart ? pathOf(glue, 'glue grammar') : undefined;
  return {
    table: pathOf(table, 'phrase table'),
    scoreCount: table?.weights.length as MosesIni['scoreCount'],
    lm: pathOf(lm, 'language model'),
    order: lm?.kind === 'KENLM' ? undefined : Number(lm?.settings.get('order')) || undefined,
    reordering: reordering && pathOf(reordering, 'reordering table'),
    reorderingType: reordering?.settings.get('type'),
    glue: gluePath
      ? { path: gluePath, weight: glue?.weights[0] ?? 0, penalty: glueRulePenalty }
      : undefined,
    weights,
    tableLimit:
      Number(table?.settings.get('table-limit') ?? DEFAULTS.tableLimit) || Number.MAX_SAFE_INTEGER,
    popLimit:
      algorithm === STACK && !isChart
        ? POPS_PER_PLACE * numberIn('stack', DEFAULTS.stack)
        : numberIn('cube-pruning-pop-limit', DEFAULTS.popLimit),
    reach: isChart
      ? numberIn('max-chart-span', DEFAULTS.chartSpan)
      : isUnlimited
        ? LIMITS.distortion
        : distortionLimit,
    obstacles,
    notes: isUnlimited
      ? [
          `the distortion limit is ${LIMITS.distortion}, which is ctxsmt's highest. That only matters in sentences of more words`,
        ]
      : [],
  };
}
