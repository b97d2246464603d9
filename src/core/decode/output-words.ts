import { withRoom } from '../collections/arrays.js';
import { NOT_FOUND } from '../collections/pair-table.js';
import { InputError } from '../../errors.js';
import type { RuleTable, TargetTags } from '../rules/rule-table.js';
import { Vocabulary } from '../text/vocabulary.js';

/**
 * The symbols that a translation can hold: the table's, and after them words from the source or its hints.
 * In a tagged table a symbol is a word with its tags, and in any other just a word.
 */
export class OutputWords {
  readonly layers: string[];
  private readonly known: Vocabulary;
  private readonly copied = new Vocabulary();
  /** The `wordId` of each of those. */
  private readonly copyIds: number[] = [];
  private readonly tags?: TargetTags;
  private readonly tagSets: Vocabulary[];
  private readonly tableSymbols: number;

  constructor({ targetWords, data: { tags } }: RuleTable) {
    this.known = targetWords;
    this.tags = tags;
    this.layers = tags?.layers.map(({ name }) => name) ?? [];
    this.tagSets = tags?.layers.map((layer) => new Vocabulary(layer.tags)) ?? [];
    this.tableSymbols = tags?.wordOf.length ?? targetWords.size;
  }

  copy(word: string): number {
    const symbol = this.tableSymbols + this.copied.add(word);
    if (this.copyIds.length < this.copied.size) {
      const id = this.known.find(word);
      this.copyIds.push(id === NOT_FOUND ? this.known.size + symbol : id);
    }
    return symbol;
  }

  /** A number that two symbols share if they are the same word. */
  wordId(symbol: number): number {
    if (symbol < this.tableSymbols) return this.tags ? this.tags.wordOf[symbol] : symbol;
    return this.copyIds[symbol - this.tableSymbols];
  }

  word(symbol: number): string {
    return symbol < this.tableSymbols
      ? this.known.word(this.wordId(symbol))
      : this.copied.word(symbol - this.tableSymbols);
  }

  /** `find` as a function of symbols, which asks once for each. Its answers are integers from 0 up. */
  remembering(find: (word: string) => number): (symbol: number) => number {
    let known: Int32Array = new Int32Array(0);
    return (symbol) => {
      if (symbol >= known.length) known = withRoom(known, symbol + 1);
      return (known[symbol] ||= find(this.word(symbol)) + 1) - 1;
    };
  }

  /** The function that gives a symbol's tag in a layer. */
  tagger(name: string): (symbol: number) => string {
    const index = this.layers.indexOf(name);
    if (!this.tags || index < 0) {
      throw new InputError({
        cause: `the table's phrases have no \`${name}\` tags`,
        cure: 'Pass it through `tag-rules` with that layer.',
      });
    }
    const { tagOf, unknownTag } = this.tags.layers[index];
    return (symbol) =>
      this.tagSets[index].word(symbol < this.tableSymbols ? tagOf[symbol] : unknownTag);
  }
}
