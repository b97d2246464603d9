import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';

const COMMON_WORDS = 400;
const WORD = /\p{L}+/gu;

/**
 * Writes `count` pairs: the corpus, and then copies of it in which every word but the commonest has
 * the copy's own ending. So vocabulary and phrases keep growing, as in real text.
 */
export function generate(corpus: string, count: number, file: string): void {
  const pairs = readFileSync(corpus, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t', 2).join('\t'));
  const counts = new Map<string, number>();
  for (const word of pairs.join('\n').toLowerCase().match(WORD) ?? [])
    counts.set(word, (counts.get(word) ?? 0) + 1);
  const common = new Set(
    [...counts]
      .sort((a, b) => b[1] - a[1])
      .slice(0, COMMON_WORDS)
      .map(([word]) => word),
  );
  const out = openSync(file, 'w');
  for (let copy = 0; copy * pairs.length < count; copy++) {
    const ending = copy === 0 ? '' : `q${copy.toString(36)}`;
    const text = pairs.slice(0, count - copy * pairs.length).join('\n');
    writeSync(
      out,
      `${text.replace(WORD, (word) => (common.has(word.toLowerCase()) ? word : word + ending))}\n`,
    );
  }
  closeSync(out);
}
