/** What speaks for and against each word of a translation (after Blatz et al. 2004, and Ueffing and Ney 2007). */
import { rowOf } from '../collections/arrays.js';
import { remembering } from '../collections/once.js';
import { NOT_FOUND } from '../collections/pair-table.js';
import { ROOT } from '../collections/trie.js';
import { NgramModel, type NgramModelData } from '../lm/ngram-model.js';
import { END, UNKNOWN } from '../lm/symbols.js';
import type { Hints } from '../memory/hints.js';
import { RuleTable, type RuleTableData } from '../rules/rule-table.js';
import { hasLetters, unmarked } from '../text/spacing.js';

interface Translation {
  words: readonly string[];
  /** Of each phrase: where it starts and ends in the source, and then in the translation. */
  spans: readonly (readonly number[])[];
  links?: readonly (readonly number[])[];
}

/** A sentence, and its best translation. */
export interface Draft {
  source: readonly string[];
  /** Its tokens before any were respelt, and as they were written. */
  tokens: readonly string[];
  written: readonly string[];
  translation: Translation;
  hints?: Hints;
}

export const WORD_SIGNS = [
  'bias',
  'isSign',
  'isUnlinked',
  'isUnknown',
  'isCopy',
  'sourceCount',
  'wordShare',
  'phraseLength',
  'phraseCount',
  'phraseShare',
  'ownCount',
  'ownShare',
  'ngram',
  'nextNgram',
  'probability',
  'ownNgram',
  'inMatch',
  'pairInMatch',
  'isFirst',
  'sentenceLength',
] as const;

/** A table's translations of some source words, each with how often it was seen. */
type Counts = [words: readonly string[], count: number][];

/** Rules are in the order of their counts, and those after these add little. */
const MOST_RULES = 30;

/** For each word and the end: its log probability, and the length of the longest n-gram that the model has for it. */
function readBy(
  model: NgramModel,
  words: readonly string[],
): { scores: number[]; lengths: number[] } {
  const [scores, lengths]: number[][] = [[], []];
  let state = model.beginState();
  for (const id of [...words.map((word) => model.idOf(word)), END]) {
    const before = model.lengthOf(state);
    scores.push(model.score(state, id));
    lengths.push(id === UNKNOWN ? 0 : id === END ? before : model.lengthOf(model.state));
    state = model.state;
  }
  return { scores, lengths };
}

export class Signs {
  private readonly table?: RuleTable;
  private readonly lm?: NgramModel;

  constructor(table?: RuleTableData, lm?: NgramModelData) {
    this.table = table && new RuleTable(table);
    this.lm = lm && new NgramModel(lm);
  }

  /** The source words that neither the table nor a hint has, as they were written. */
  unknownIn({ tokens, written, source, hints }: Draft): string[] {
    const { table } = this;
    const hinted = new Set(hints?.phrases.flatMap(({ span }) => source.slice(...span)));
    const isKnown = (token: string): boolean =>
      !hasLetters(token) || hinted.has(token) || table?.sourceWords.find(token) !== NOT_FOUND;
    return tokens.flatMap((token, i) => (isKnown(token) ? [] : unmarked(written[i])));
  }

  /** The `WORD_SIGNS` of each word of the best translation. `others` are the language models of the user's own text. */
  of(draft: Draft, others: readonly NgramModel[]): number[][] {
    const { source, tokens, translation, hints } = draft;
    const { words, spans, links } = translation;
    const read = this.lm && readBy(this.lm, words);
    const own = others.map((model) => readBy(model, words).lengths);
    const phrases = spans.map(([start, end, from, to]) =>
      this.phraseSigns(draft, [start, end], words.slice(from, to)),
    );
    const inMatch = (j: number, length: number): number => {
      const has = (text: readonly string[]): boolean =>
        text.some(
          (word, at) => word === words[j] && (length === 1 || text[at - 1] === words[j - 1]),
        );
      return Math.min(
        2,
        Math.max(
          0,
          ...(hints?.texts.flatMap((text) => (has(text.words) ? text.weight : [])) ?? []),
        ),
      );
    };
    return words.map((word, j) => {
      // In chart search, the innermost rule that holds a word has said it.
      const k = spans.reduce(
        (best, [, , from, to], at) =>
          from <= j && j < to && (best < 0 || to - from < spans[best][3] - spans[best][2])
            ? at
            : best,
        -1,
      );
      const linked = links
        ? links.flatMap(([i, to]) => (to === j ? source[i] : []))
        : k < 0
          ? []
          : source.slice(spans[k][0], spans[k][1]);
      const [count, share] = linked
        .map((one) => this.shareOf(one, word))
        .sort((a, b) => b[1] - a[1])
        .at(0) ?? [0, 0];
      const signs: Record<(typeof WORD_SIGNS)[number], number> = {
        bias: 1,
        isSign: Number(!hasLetters(word)),
        isUnlinked: Number(linked.length === 0),
        isUnknown: Number(
          linked.length > 0 && (count === 0 || !linked.every((one) => tokens.includes(one))),
        ),
        isCopy: Number(hasLetters(word) && linked.includes(word)),
        sourceCount: Math.log1p(count) / 5,
        wordShare: share,
        ...(phrases.at(k) ?? NO_PHRASE),
        ngram: (read?.lengths[j] ?? 0) / 2,
        nextNgram: (read?.lengths[j + 1] ?? 0) / 2,
        probability: Math.max(-12, Math.min(read?.scores[j] ?? 0, read?.scores[j + 1] ?? 0)) / 5,
        ownNgram: Math.max(0, ...own.map((lengths) => lengths[j] + lengths[j + 1])) / 3,
        inMatch: inMatch(j, 1),
        pairInMatch: inMatch(j, 2),
        isFirst: Number(j === 0),
        sentenceLength: Math.log(words.length) / 2,
      };
      return WORD_SIGNS.map((name) => signs[name]);
    });
  }

  private phraseSigns(
    { source, hints }: Draft,
    [start, end]: number[],
    words: readonly string[],
  ): typeof NO_PHRASE {
    const isSame = (other: readonly string[]): boolean =>
      other.length === words.length && other.every((word, k) => word === words[k]);
    const isHere = ({ span }: { span: number[] }): boolean => span[0] === start && span[1] === end;
    const all = this.countsOf(source.slice(start, end).join(' '));
    const [total, count] = [all, all.filter(([other]) => isSame(other))].map(sumOf);
    const { count: counted = 0, weight = 1 } =
      hints?.phrases.find((own) => isHere(own) && isSame(own.words)) ?? {};
    return {
      phraseLength: Math.log(end - start),
      phraseCount: Math.log1p(count) / 3,
      phraseShare: count / (total + 1),
      ownCount: Math.log1p((3 * counted) / weight) / 2,
      ownShare: counted && counted / (hints?.counted.find(isHere)?.total ?? counted),
    };
  }

  /** How often the table has a source word, and in what share of that with a target word. */
  private shareOf(source: string, target: string): [count: number, share: number] {
    const all = this.countsOf(source);
    const total = sumOf(all);
    return [total, sumOf(all.filter(([words]) => words.includes(target))) / (total + 1)];
  }

  private readonly countsOf = remembering(5000, (phrase): Counts => {
    if (!this.table) return [];
    const { sources, sourceWords, targetWords, data } = this.table;
    const node = phrase
      .split(' ')
      .reduce(
        (parent, word) =>
          parent === NOT_FOUND ? parent : sources.child(parent, sourceWords.find(word)),
        ROOT,
      );
    return Array.from(
      { length: node === NOT_FOUND ? 0 : Math.min(MOST_RULES, this.table.ruleCount(node)) },
      (_, rank) => {
        const rule = data.firstRules[node] + rank;
        const spell = (symbol: number): string =>
          symbol < 0 ? '' : targetWords.word(data.tags?.wordOf[symbol] ?? symbol);
        // An imported table has no counts.
        return [
          Array.from(rowOf(data.targets, data.targetOf[rule]), spell),
          data.counts[rule] || 1,
        ];
      },
    );
  });
}

const NO_PHRASE = { phraseLength: 0, phraseCount: 0, phraseShare: 0, ownCount: 0, ownShare: 0 };

const sumOf = (counts: Counts): number => counts.reduce((sum, [, count]) => sum + count, 0);
