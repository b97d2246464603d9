import { InputError } from '../../errors.js';
import type { Line } from '../lines.js';
import { fieldsOf, toMosesWord, wordsOf } from './words.js';

export interface NBestEntry {
  /** Counted from 1. Moses counts from 0. */
  id: number;
  words: string[];
  features: string[];
  values: number[];
  score: number;
}

const LABEL = /[=:]$/;

/** A feature with several values gives the names `name.1`, `name.2` and so on. */
export function parseNBestLine({ text, number }: Line): NBestEntry {
  const fields = fieldsOf(text);
  const groups: { name: string; values: number[] }[] = [];
  for (const item of wordsOf(fields.at(2) ?? '')) {
    if (LABEL.test(item)) groups.push({ name: item.slice(0, -1), values: [] });
    else
      (groups.at(-1) ?? groups[groups.push({ name: 'feature', values: [] }) - 1]).values.push(
        Number(item),
      );
  }
  const values = groups.flatMap((group) => group.values);
  const score = Number(fields.at(3) || NaN);
  if (!/^\d+$/.test(fields[0]) || ![score, ...values].every(isFinite)) {
    throw new InputError({
      line: number,
      cause: 'this is not an entry of an n-best list',
      cure: 'Write it as: number ||| words ||| name= values ||| score.',
    });
  }
  const features = groups.flatMap(({ name, values }) =>
    values.map((_, k) => (values.length === 1 ? name : `${name}.${k + 1}`)),
  );
  return { id: Number(fields[0]) + 1, words: wordsOf(fields[1]), features, values, score };
}

export function formatNBestLine({ id, words, features, values, score }: NBestEntry): string {
  const print = (value: number): number => Number(value.toPrecision(6));
  const labelled = features.map((name, k) => {
    const [, group = name, place = '1'] = /^(.*)\.(\d+)$/.exec(name) ?? [];
    return place === '1' ? `${group}= ${print(values[k])}` : print(values[k]);
  });
  return [id - 1, words.map(toMosesWord).join(' '), labelled.join(' '), print(score)].join(' ||| ');
}
