import { exampleAt } from '../core/context/examples.js';
import { ContextEncoder, type InstanceBase } from '../core/context/instance-base.js';
import { Tribl } from '../core/context/tribl.js';
import type { Step } from '../graph/bundle/open.js';
import type { RecordType } from '../graph/ports.js';
import { type Hints } from '../core/memory/hints.js';
import type { PairStore } from '../core/memory/pair-store.js';
import { concordance } from '../core/memory/search.js';
import { phraseAt } from '../core/memory/spelling.js';
import type { Site } from '../core/rules/gaps.js';
import { describeRule } from '../core/rules/listing.js';
import { DIRECT, RuleTable, SCORE_COUNT } from '../core/rules/rule-table.js';
import * as types from '../stages/types.js';
import { lowercase } from '../core/text/casing.js';
import { joinTokens, unmarked } from '../core/text/spacing.js';
import type { ExplainedStep, Explanation, Neighbour, Rival } from './explained.js';
import type { Plan } from './plan.js';
import { modelOf } from './roles.js';

const RIVALS = 4;
const NEIGHBOURS = 3;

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

/** Gives the sentence's record of a type that goes into a step. */
type InputOf = <T>(step: Step | undefined, type: RecordType<T>) => T | undefined;

type TableStep = Omit<ExplainedStep, 'examples'>;

/** What the table and the classifier say of each rule of a translation. */
function tableSteps(
  { bundle, roles }: Plan,
  inputOf: InputOf,
  best: types.Hypothesis,
): TableStep[] {
  const { classifier, decoder } = roles;
  const data = modelOf(bundle, decoder, types.ruleTable);
  const tokens = inputOf(decoder, types.sentences)?.source ?? [];
  if (!data || !best.rules) return [];
  const table = new RuleTable(data);
  const base = modelOf(bundle, classifier, types.instances);
  const scores = inputOf(decoder, types.spanScores);
  const features = inputOf(classifier, types.contexts);
  const contextOf = base && features && new ContextEncoder(base).forSentence(features);

  return best.rules.map(([rule, ...site], k): TableStep => {
    const span: ExplainedStep['span'] = [site[0], site[1]];
    if (rule < 0)
      return {
        source: joinTokens(tokens.slice(...span)),
        target: joinTokens(best.words.slice(best.spans[k][2], best.spans[k][3])),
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

function originOf(
  hints: Hints | undefined,
  best: types.Hypothesis,
  k: number,
): ExplainedStep['origin'] {
  const [start, end] = best.spans[k];
  if (hints?.terms.some(({ span, forms }) => forms && start <= span[0] && span[1] <= end))
    return 'glossary';
  const phrase = hints && phraseAt(hints, best, k);
  return phrase?.isCorrected ? 'correction' : phrase?.values.length ? 'match' : undefined;
}

/** Where each token stands in the finished text. A placeholder's token is not there. */
function placesOf(words: readonly string[], text: string): ([number, number] | undefined)[] {
  const plain = lowercase(text).replace(/<[^<>]*>/g, (tag) => ' '.repeat(tag.length));
  let done = 0;
  return words.map((token) => {
    const word = unmarked(token);
    const at = plain.length === text.length ? plain.indexOf(word, done) : -1;
    // Further on, it would be another word that is spelled the same.
    const isNear = at >= 0 && plain.slice(done, at).trim().split(/\s+/).length <= 3;
    return isNear ? [at, (done = at + word.length)] : undefined;
  });
}

/** `stores` are where examples are looked for. */
export function explainSentence(
  plan: Plan,
  inputOf: InputOf,
  text: string,
  stores: readonly (PairStore | undefined)[],
): Pick<Explanation, 'steps' | 'match'> {
  const { detokenizer } = plan.roles;
  const best = inputOf(detokenizer, types.nbest)?.hypotheses[0];
  const hints = inputOf(detokenizer, types.hints);
  const shown = hints?.match && { match: hints.match };
  if (!best || hints?.exact) return { steps: [], ...shown };
  const places = placesOf(best.words, text);
  const steps = tableSteps(plan, inputOf, best).map((step, k): ExplainedStep => {
    const found = places.slice(best.spans[k][2], best.spans[k][3]).flatMap((place) => place ?? []);
    const [source, target] = [step.source, step.target].map((side) => side.replace(/⟦\w+⟧/g, ''));
    const origin = originOf(hints, best, k);
    return {
      ...step,
      ...(origin && { origin }),
      examples: stores
        .flatMap((store) => (store ? concordance(store, source, target, NEIGHBOURS) : []))
        .slice(0, NEIGHBOURS),
      ...(found.length > 0 && { range: [found[0], found[found.length - 1]] }),
    };
  });
  return { steps, ...shown };
}
