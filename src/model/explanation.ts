import { exampleAt } from '../context/examples.js';
import type { SentenceContext } from '../context/features.js';
import { ContextEncoder, type InstanceBase } from '../context/instance-base.js';
import { Tribl } from '../context/tribl.js';
import type { OpenBundle } from '../graph/bundle/open.js';
import type { Site } from '../rules/gaps.js';
import { describeRule } from '../rules/listing.js';
import { DIRECT, RuleTable, SCORE_COUNT } from '../rules/rule-table.js';
import * as types from '../stages/parts/records.js';
import { joinTokens } from '../text/spacing.js';

const RIVALS = 4;
const NEIGHBOURS = 3;

export interface Rival {
  target: string;
  chosen: boolean;
  /** p(target | source) in the table. */
  probability: number;
  /** The same in this context, if the model has a classifier. */
  inContext?: number;
}

/** A training sentence in which the phrase had a context like this one. */
export interface Neighbour {
  /** Its line in the corpus. */
  line: number;
  source: string;
  target: string;
  /** What the phrase became there. */
  translatedAs: string;
  distance: number;
}

export interface ExplainedStep {
  /** A gap is written X1 or X2. */
  source: string;
  target: string;
  /** The source tokens that it covers. The end is exclusive. */
  span: [start: number, end: number];
  /** The translations of the phrase, the chosen one among them. A word that was copied has none. */
  rivals: Rival[];
  neighbours: Neighbour[];
}

export interface Explanation {
  source: string;
  translation: string;
  steps: ExplainedStep[];
}

function spell(side: readonly (string | number)[]): string {
  return joinTokens(side.map((symbol) => (typeof symbol === 'number' ? `X${symbol}` : symbol)));
}

/**
 * IGTree and TRIBL give the probability itself. The smoothed classifier gives a factor for each of
 * its features, and their product is scaled so that the rules keep the mass that they had.
 */
function inContext(
  priors: number[],
  { features, spans }: types.SentenceScores,
  site: Site,
): number[] {
  const values = spans.find(({ span }) => String(span) === String(site))?.values;
  if (!values) return priors;
  if (features[0] === 'context.mbl')
    return priors.map((_, rank) => Math.exp(values[0].at(rank) ?? -Infinity));
  const moved = priors.map((p, rank) =>
    values.reduce((product: number, row) => product * Math.exp(row.at(rank) ?? 0), p),
  );
  const sum = (all: number[]): number => all.reduce((total, p) => total + p);
  return moved.map((p) => (p * sum(priors)) / sum(moved));
}

function neighboursOf(
  base: InstanceBase,
  table: RuleTable,
  phrase: number,
  context: number[],
): Neighbour[] {
  const { examples } = base;
  if (!examples) return [];
  return new Tribl(base, NEIGHBOURS)
    .neighbours(phrase, context)
    .slice(0, NEIGHBOURS)
    .map(({ instance, distance }) => {
      const { id, source, target } = exampleAt(examples, base.places[2 * instance] - 1);
      const translatedAs = spell(describeRule(table, phrase, base.rules[instance]).target);
      return {
        line: id,
        source: joinTokens(source),
        target: joinTokens(target),
        translatedAs,
        distance,
      };
    });
}

/** `inputOf` gives the sentence's record at a port of a step. */
export function explainSentence(
  bundle: OpenBundle,
  inputOf: <T>(stage: string, port: string) => T | undefined,
): ExplainedStep[] {
  const decode = bundle.step('decode');
  const data = bundle.model(decode?.inputs.table[0], types.ruleTable);
  const best = inputOf<types.NBest>('detokenize', 'nbest')?.hypotheses[0];
  if (!data || !best?.rules) return [];
  const table = new RuleTable(data);
  const base = bundle.model(bundle.step('classify')?.inputs.instances[0], types.instances);
  const scores = inputOf<types.SentenceScores>('decode', 'context');
  const features = inputOf<SentenceContext>('classify', 'contexts');
  const contextOf = base && features && new ContextEncoder(base).forSentence(features);

  return best.rules.map(([rule, ...site], k): ExplainedStep => {
    const span: ExplainedStep['span'] = [site[0], site[1]];
    if (rule < 0)
      return {
        source: best.words[best.spans[k][2]],
        target: best.words[best.spans[k][2]],
        span,
        rivals: [],
        neighbours: [],
      };
    const phrase = data.firstRules.findLastIndex((first) => first <= rule);
    const count = Math.min(table.ruleCount(phrase), Number(decode?.params.candidates));
    const rules = Array.from({ length: count }, (_, rank) => data.firstRules[phrase] + rank);
    const priors = rules.map((rival) => Math.exp(data.scores[rival * SCORE_COUNT + DIRECT]));
    const moved = scores && inContext(priors, scores, site);
    const rivals = rules.map((rival, rank): Rival => ({
      target: spell(describeRule(table, phrase, rival).target),
      chosen: rival === rule,
      probability: priors[rank],
      inContext: moved?.[rank],
    }));
    const merit = ({ probability, inContext = 0 }: Rival): number =>
      Math.max(probability, inContext);
    const { source, target } = describeRule(table, phrase, rule);
    return {
      source: spell(source),
      target: spell(target),
      span,
      rivals: rivals
        .sort((a, b) => merit(b) - merit(a))
        .filter(({ chosen }, place) => chosen || place < RIVALS),
      neighbours: base && contextOf ? neighboursOf(base, table, phrase, contextOf(site)) : [],
    };
  });
}
