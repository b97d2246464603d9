import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import type { Catalog } from '../graph/catalog.js';
import * as types from './types.js';

/** The built-in stages in the order of the flow. Each is the module `STEP/NAME.js`. */
export const STEPS = {
  corpus: ['read', 'split', 'withhold', 'inspect', 'sample', 'append-general'],
  text: ['tokenize', 'clean', 'lexicon', 'transliteration', 'respell', 'casing', 'detokenize'],
  annotate: [
    'treebank',
    'treebank-text',
    'train-tagger',
    'train-parser',
    'train-constituents',
    'tag',
    'parse',
    'parse-constituents',
    'supertag-load',
    'words',
    'shapes',
    'origins',
    'evaluate',
  ],
  align: ['align', 'align-load'],
  rules: ['extract', 'table-load', 'tag-rules'],
  context: ['featurize', 'memorize', 'classify', 'dependency-distances'],
  lm: ['lm', 'lm-load', 'class-lm', 'supertag-lm', 'train-joint'],
  memory: ['remember', 'take-in', 'glossary', 'recall'],
  decode: ['tune', 'decode', 'effort'],
  rerank: [
    'rerank',
    'nbest-load',
    'nbest-text',
    'tune-nbest',
    'fluency',
    'grammaticality',
    'train-sdlm',
    'sdlm',
    'train-rescorer',
    'rescore',
    'tune-rescoring',
    'oracle',
  ],
  confidence: ['fit-confidence', 'confidence'],
  combine: [
    'systems-load',
    'references-load',
    'choose-systems',
    'consensus',
    'train-agreement',
    'agreement',
  ],
  score: ['score', 'compare', 'interval', 'pack'],
};

const PIPELINES = new URL('../../pipelines/', import.meta.url);

export const catalog: Catalog = {
  stages: new Map(
    Object.entries(STEPS).flatMap(([step, names]) =>
      names.map((name) => [name, new URL(`${step}/${name}.js`, import.meta.url).href] as const),
    ),
  ),
  pipelines: new Map(
    readdirSync(PIPELINES)
      .filter((file) => file.endsWith('.yaml'))
      .map((file) => [file.slice(0, -'.yaml'.length), fileURLToPath(new URL(file, PIPELINES))]),
  ),
  outputTypes: {
    table: types.scores.name,
    modelInput: types.pairs.name,
    modelOutput: types.translations.name,
  },
  otherOutputs: {
    compare: z
      .strictObject({
        segments: z.union([z.string(), z.array(z.string())]),
        with: z.string(),
        params: z.record(z.string(), z.unknown()).optional(),
      })
      .describe('Tests each variant against the one named by `with`.'),
    notes: z
      .record(z.string(), z.unknown())
      .describe('Values to tell of each variant, in the progress and in run.json.'),
  },
};
