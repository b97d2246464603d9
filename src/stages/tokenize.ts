import { map } from 'rxjs';
import { z } from 'zod';
import { InputError } from '../errors.js';
import type { RecordType } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { grouped, LIMITS } from '../limits.js';
import { lowercase } from '../text/casing.js';
import { splitOnSpaces, tokenizeLine } from '../text/tokenizer.js';
import { language } from './parts/params.js';
import * as types from './parts/records.js';

/** In a plain `pipe()`, a pair needs no id, and may be the text `source` or `source<TAB>target`. */
type Raw = string | (Omit<types.Pair, 'id'> & { id?: number });

const rawPairs: RecordType<Raw> = types.pairs;

function pairOf(raw: Raw, index: number): types.Pair {
  if (typeof raw !== 'string') return { ...raw, id: raw.id ?? index + 1 };
  const fields = raw.split('\t');
  return { id: index + 1, source: fields[0], target: fields.at(1) };
}

function checkLength(line: number, tokens: number): void {
  if (tokens <= LIMITS.sentence) return;
  throw new InputError({
    line,
    cause: `this sentence has ${grouped(tokens)} tokens, and the most that are translated is ${grouped(LIMITS.sentence)}`,
    cure: 'Split it into sentences, or leave it out.',
  });
}

/**
 * @example
 * of("Don't go!").pipe(tokenize({ source: 'en' })) // source: ['do', "n't", 'go', '!']
 */
export const tokenize = defineStage({
  name: 'tokenize',
  summary: 'Splits text into tokens from which it can be put together again.',
  params: {
    source: language('source'),
    target: language('target'),
    lowercase: z
      .boolean()
      .default(true)
      .describe('Lowercases, and keeps the original forms under `cased`.'),
    pretokenized: z.boolean().default(false).describe('Splits at white space only.'),
    limited: z
      .boolean()
      .default(false)
      .describe(`Refuses a sentence of over ${LIMITS.sentence} tokens, as too long to translate.`),
  },
  input: { name: 'pairs', type: rawPairs },
  output: types.sentences,
  operator: (params) => {
    const split = params.pretokenized ? splitOnSpaces : tokenizeLine;
    return map((raw, index): types.Sentence => {
      const pair = pairOf(raw, index);
      const source = split(pair.source, params.source);
      const target = pair.target === undefined ? undefined : split(pair.target, params.target);
      if (params.limited) checkLength(pair.id, Math.max(source.length, target?.length ?? 0));
      if (!params.lowercase) return { id: pair.id, source, target };
      return {
        id: pair.id,
        source: source.map(lowercase),
        target: target?.map(lowercase),
        cased: { source, target },
      };
    });
  },
});
