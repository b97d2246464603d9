import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { types } from 'ctxsmt';

const LONGEST_PHRASE = 7;

/**
 * Writes for TiMBL what `classify` works on. An instance is a phrase, two words on each side, and its
 * translation. mbl.train has every occurrence of a rule, and mbl.test every span of the queries that has rules.
 */
export function writeInstances(folder: string): void {
  const records = <T>(node: string): T[] =>
    readFileSync(join(folder, `${node}.ndjson`), 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line) as T);
  const instance = (words: string[], start: number, end: number, label: string): string =>
    `${[words.slice(start, end).join('_'), ...[start - 1, start - 2, end, end + 1].map((at) => words[at] ?? '='), label].join(' ')}\n`;

  const rules = records<{ source: string[]; target: string[] }>('extract');
  const corpus = records<types.Sentence>('corpus');
  const train = records<{ rules: number[][] }>('extract.occurrences').flatMap((found, s) =>
    found.rules.map(([rule, start, end]) =>
      instance(corpus[s].source, start, end, rules[rule].target.join('_')),
    ),
  );
  writeFileSync(join(folder, 'mbl.train'), train.join(''));

  const phrases = new Set(rules.map(({ source }) => source.join(' ')));
  const test: string[] = [];
  for (const { source } of records<types.Sentence>('queries')) {
    for (let start = 0; start < source.length; start++) {
      for (let end = start + 1; end <= Math.min(source.length, start + LONGEST_PHRASE); end++)
        if (phrases.has(source.slice(start, end).join(' ')))
          test.push(instance(source, start, end, '?'));
    }
  }
  writeFileSync(join(folder, 'mbl.test'), test.join(''));
}
