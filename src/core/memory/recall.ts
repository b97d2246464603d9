import type { Sliced } from '../collections/slices.js';
import type { Segment } from '../segments/segment.js';
import type { Segmenter } from '../segments/segmenter.js';
import {
  closenessOf,
  evidenceIn,
  nearest,
  type Evidence,
  type Found,
  type Query,
} from './evidence.js';
import type { Examples } from './examples.js';
import type { Glossary } from './glossary.js';
import { type HintedPhrase, type Hints, type Match, type Term } from './hints.js';
import type { LinkCounts } from './link-counts.js';
import type { Mixture } from './mixture.js';
import type { StoredPair } from './pair-store.js';
import { frameOf, MatchedPhrases, preferencesOf } from './matched-phrases.js';
import { closestTo, exactMatches, isSound, type Exact } from './search.js';
import { refilled } from './template.js';
import { termHints, type CorrectedTerms } from './term-hints.js';
import { breaksTerm } from './terms.js';

/** A less similar sentence is not shown as a match. */
const LEAST_SHOWN = 0.5;

/** All that can be recalled. Without `counts` nothing can be aligned, and only whole sentences come back. */
export interface Sources {
  training?: Examples;
  corrections?: Examples;
  terms?: CorrectedTerms;
  counts?: LinkCounts;
  mixture?: Mixture;
  glossary?: Glossary;
  /** Of the target. */
  language: string;
  segmenter: Segmenter;
}

export interface Sentence extends Query {
  /** The tokens that stand for markup, in which no term is looked for. */
  closed: ReadonlySet<number>;
}

function matchOf({ id, source, target }: StoredPair, percent: number): Match {
  return {
    percent,
    source,
    target,
    ...(typeof id === 'string' ? { correction: id } : { line: id }),
  };
}

/** A training corpus may translate a segment in several ways. The commonest wins, among those whose source is the very same if there are any. */
function commonest(matches: readonly Exact[], segment: string): Exact | undefined {
  const same = matches.filter(({ pair }) => pair.source.trim() === segment.trim());
  const all = same.length > 0 ? same : matches;
  const votes = ({ text }: Exact): number => all.filter((other) => other.text === text).length;
  return all.toSorted((a, b) => votes(b) - votes(a)).at(0);
}

/** The pairs that are a sentence, and those that have it among their sentences, newest first. The former may be `known` already. */
function sentenceMatches(
  examples: Examples | undefined,
  evidence: readonly Evidence[],
  sentence: Segment,
  language: string,
  known?: readonly Exact[],
): Exact[] {
  if (!examples) return [];
  const within = evidence.flatMap(({ example: { at, pair }, similarity }) => {
    const own =
      similarity >= LEAST_SHOWN
        ? refilled(pair.source, pair.target, sentence.source, language)
        : undefined;
    return own && isSound(sentence, { pair, text: own }) ? { at, pair, text: own } : [];
  });
  const whole = known ?? exactMatches(examples.store, sentence, language);
  const all = [...whole, ...within.filter(({ at }) => !whole.some((own) => own.at === at))];
  return closestTo(all, sentence).sort((a, b) => b.at - a.at);
}

/** One list of phrases, in which those that both have are merged. */
function merged(counted: HintedPhrase[], matched: readonly HintedPhrase[]): HintedPhrase[] {
  const { length } = counted;
  for (const phrase of matched) {
    const { span, words } = phrase;
    let at = 0;
    const isTwin = (own: HintedPhrase): boolean =>
      own.span[0] === span[0] &&
      own.span[1] === span[1] &&
      own.words.length === words.length &&
      own.words.every((word, k) => word === words[k]);
    while (at < length && !isTwin(counted[at])) at++;
    if (at === length) counted.push(phrase);
    else {
      if (phrase.values.length > 0) counted[at].values = phrase.values;
      if (phrase.forms.some(Boolean)) counted[at].forms = phrase.forms;
    }
  }
  return counted;
}

function hintsOf(sources: Sources, sentence: Sentence, near: readonly Evidence[]): Hints {
  const { counts, mixture } = sources;
  const given = termHints(sentence, sources.segmenter, sources.glossary, counts && sources.terms);
  const hints: Hints = {
    phrases: [],
    counted: [],
    ...mixture?.hintsFor(sentence),
    terms: given.map(([term]) => term),
    preferences: [],
    texts: [],
  };
  const best = near.at(0);
  if (best && best.similarity >= LEAST_SHOWN)
    hints.match = matchOf(best.example.pair, Math.min(99, Math.floor(100 * best.similarity)));
  if (counts) {
    const usable = near.filter(({ example }) => example.carriesOver);
    const table = new MatchedPhrases(sentence, counts);
    for (const evidence of usable) {
      const { similarity } = evidence;
      table.add(evidence);
      const weight = 0.2 + 0.8 * similarity + 3 * closenessOf(similarity) ** 2;
      for (const words of frameOf(evidence)) hints.texts.push({ words, weight });
    }
    hints.preferences = preferencesOf(usable);
    hints.phrases = merged(hints.phrases, table.list());
  }
  const phrases = given.map(([, phrase]) => phrase);
  hints.phrases = merged(
    hints.phrases,
    phrases.filter(({ isGiven }) => !isGiven),
  );
  hints.phrases.unshift(...phrases.filter(({ isGiven }) => isGiven));
  return hints;
}

/**
 * The hints for each sentence of a line. A correction of the line or of a sentence comes back as it is,
 * whichever is newer. So does a training pair, unless it lacks a term of the glossary or has one that was corrected.
 */
export function* recallLine(
  sources: Sources,
  segment: Segment,
  sentences: readonly Sentence[],
): Sliced<Hints[]> {
  const { training, corrections, segmenter, language } = sources;
  const line = segment.source;
  const partOf = (source: string): Segment => ({ ...segment, source });
  const found: Found[] = [];
  const hints: Hints[] = [];
  const corrected: (Exact | undefined)[] = [];
  for (const sentence of sentences) {
    const own = {
      corrections: evidenceIn(corrections, sentence),
      training: evidenceIn(training, sentence),
    };
    yield;
    found.push(own);
    hints.push(hintsOf(sources, sentence, nearest(own, segment.context)));
    corrected.push(
      sentenceMatches(corrections, own.corrections, partOf(sentence.text), language).at(0),
    );
    yield;
  }
  const keeping = (matches: readonly Exact[], terms: readonly Term[]): Exact[] =>
    matches.filter(
      ({ text }) =>
        !terms.some((term) =>
          breaksTerm(
            segmenter.sentences(text).flatMap(({ tokens }) => tokens),
            term,
          ),
        ),
    );

  const correctedLine = corrections && exactMatches(corrections.store, segment, language).at(0);
  const isOfOtherContext = (match?: Exact): boolean =>
    match?.pair.context !== undefined && match.pair.context !== segment.context;
  // A sentence that was corrected within another segment says less of this line than its own correction does.
  const isOverruled = correctedLine
    ? sentences.some(({ text }) => {
        const own = exactMatches(corrections.store, partOf(text)).at(0);
        return own && !isOfOtherContext(own) && own.at > correctedLine.at;
      })
    : corrected.some(Boolean);
  const terms = hints.flatMap((own) => own.terms);
  const trained = training ? exactMatches(training.store, segment, language) : [];
  // What was corrected in another context says less than what the memory has for this one.
  const keepsOwn =
    segment.context !== undefined &&
    trained.at(0)?.pair.context === segment.context &&
    isOfOtherContext(correctedLine);
  const whole =
    (keepsOwn
      ? commonest(
          keeping(
            trained,
            terms.filter(({ forms }) => forms),
          ),
          line,
        )
      : undefined) ??
    (isOverruled ? undefined : (correctedLine ?? commonest(keeping(trained, terms), line)));
  const withExact = (own: Hints, s: number): Hints => {
    const { text } = sentences[s];
    if (whole) {
      const spaced = line.replace(line.trim(), () => whole.text);
      return {
        ...own,
        match: matchOf(whole.pair, 100),
        exact: { text: s === 0 ? spaced : '', isLine: true },
      };
    }
    const exact =
      corrected[s] ??
      commonest(
        keeping(
          sentenceMatches(
            training,
            found[s].training,
            partOf(text),
            language,
            text === line ? trained : undefined,
          ),
          own.terms,
        ),
        text,
      );
    return exact ? { ...own, match: matchOf(exact.pair, 100), exact: { text: exact.text } } : own;
  };
  for (const [s, own] of hints.entries()) {
    hints[s] = withExact(own, s);
    yield;
  }
  return hints;
}
