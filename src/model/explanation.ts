import { exampleAt } from '../context/examples.js';
import { ContextEncoder, type InstanceBase } from '../context/instance-base.js';
import { Tribl } from '../context/tribl.js';
import type { OpenBundle, Step } from '../graph/bundle/open.js';
import type { RecordType } from '../graph/ports.js';
import type { Site } from '../rules/gaps.js';
import { describeRule } from '../rules/listing.js';
import { DIRECT, RuleTable, SCORE_COUNT } from '../rules/rule-table.js';
import * as types from '../stages/types.js';
import { joinTokens } from '../text/spacing.js';
import { modelOf, rolesOf } from './roles.js';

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

/** `inputOf` gives the sentence's record of a type that goes into a step. */
export function explainSentence(
  bundle: OpenBundle,
  inputOf: <T>(step: Step | undefined, type: RecordType<T>) => T | undefined,
): ExplainedStep[] {
  const { classifier, decoder, detokenizer } = rolesOf(bundle);
  const data = modelOf(bundle, decoder, types.ruleTable);
  const best = inputOf(detokenizer, types.nbest)?.hypotheses[0];
  if (!data || !best?.rules) return [];
  const table = new RuleTable(data);
  const base = modelOf(bundle, classifier, types.instances);
  const scores = inputOf(decoder, types.spanScores);
  const features = inputOf(classifier, types.contexts);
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
    const count = Math.min(table.ruleCount(phrase), Number(decoder?.params.candidates ?? Infinity));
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
