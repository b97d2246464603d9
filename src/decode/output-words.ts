import { NOT_FOUND } from '../collections/pair-table.js';
import { Vocabulary } from '../text/vocabulary.js';

/** The words that a translation can hold: the table's, and after them those copied from the source. */
export class OutputWords {
  private readonly copied = new Vocabulary();

  constructor(private readonly known: Vocabulary) {}

  idOf(word: string): number {
    const id = this.known.find(word);
    return id === NOT_FOUND ? this.known.size + this.copied.add(word) : id;
  }

  word(id: number): string {
    return id < this.known.size ? this.known.word(id) : this.copied.word(id - this.known.size);
  }
}
