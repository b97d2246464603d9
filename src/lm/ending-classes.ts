import { vocabularySize, type Text } from '../text/corpus.js';
import { Vocabulary } from '../text/vocabulary.js';

const LETTERS = 2;

/**
 * A class for each word: one of its own for the `common` commonest, and for any other that of its
 * ending. Where endings mark number, gender, person or case, a model of these classes sees agreement.
 */
export function classesByEnding(text: Text, common: number): Int32Array {
  const [words, classes] = [new Vocabulary(text.vocabulary), new Vocabulary()];
  const counts = new Int32Array(vocabularySize(text));
  for (const word of text.sentences.items) counts[word]++;
  const ranked = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const classOf = new Int32Array(counts.length);
  ranked.forEach((id, rank) => {
    const word = words.word(id);
    // No token holds a space, so an ending is never taken for a word.
    classOf[id] = classes.add(rank < common ? word : ` ${[...word].slice(-LETTERS).join('')}`);
  });
  return classOf;
}
