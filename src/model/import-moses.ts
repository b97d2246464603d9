import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { from, lastValueFrom, type OperatorFunction } from 'rxjs';
import { InputError } from '../errors.js';
import { linesOf } from '../formats/lines.js';
import { glueScore, readMosesIni } from '../formats/moses/ini-reader.js';
import type { Bundle } from '../graph/bundle/manifest.js';
import { assembleBundle } from '../graph/bundle/assemble.js';
import { checkReadable, labelOf, readBytes } from '../graph/run/input-files.js';
import { lmLoad } from '../stages/lm/lm-load.js';
import * as types from '../stages/types.js';
import { tableLoad } from '../stages/rules/table-load.js';

/** Moses scores all of a phrase's rules before it keeps the best. This many is all, for any but the commonest. */
const CANDIDATES = 1000;

/** Puts a file's name into an error that has none. `others` has the files of side inputs. */
async function reading<T>(
  path: string,
  read: () => T | Promise<T>,
  others: Record<string, string | undefined> = {},
): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError) || error.problem.file) throw error;
    throw new InputError({
      ...error.problem,
      file: labelOf(others[error.problem.port ?? ''] ?? path),
    });
  }
}

async function chunksOf(path: string): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of readBytes(path)) chunks.push(chunk);
  return chunks;
}

/** Makes a model folder of a moses.ini and the files that it names. Like Moses, the model takes and gives tokenised text. */
export async function importMoses(ini: string, folder: string): Promise<void> {
  const system = await reading(ini, () =>
    readMosesIni(linesOf([readFileSync(ini)], { asWritten: true })),
  );
  // Moses tries .gz by itself, and a system that was moved still has its old paths.
  const find = (path: string): string => {
    const places = [path, basename(path)]
      .flatMap((name) => [name, `${name}.gz`])
      .map((name) => resolve(dirname(ini), name));
    return checkReadable({
      path: places.find((place) => existsSync(place)) ?? places[0],
      place: { file: labelOf(resolve(ini)) },
    });
  };
  const [tablePath, lmPath] = [find(system.table), find(system.lm)];
  const reordering = system.reordering && find(system.reordering);
  const load = <T>(path: string, operator: OperatorFunction<Uint8Array, T>): Promise<T> =>
    reading(path, () => lastValueFrom(from(readBytes(path)).pipe(operator)), { reordering });

  const { weights, glue, reach, popLimit, tableLimit } = system;
  if (glue) {
    const path = find(glue.path);
    // In Moses a glue rule also pays the phrase penalty.
    weights.glue =
      glue.weight * (await reading(path, async () => glueScore(linesOf(await chunksOf(path))))) +
      weights.phrasePenalty;
  }
  const table = await load(
    tablePath,
    tableLoad(glue ? { maxSpan: Math.min(reach, 50) } : {}, {
      reordering: reordering ? await chunksOf(reordering) : undefined,
    }),
  );
  const lm = await load(lmPath, lmLoad());

  const search = glue ? { search: 'chart' } : { search: 'phrase', distortionLimit: reach };
  const step = (name: string): { step: string; port: string }[] => [{ step: name, port: 'out' }];
  const stored = (name: string): { file: string }[] => [{ file: `${name}.ndjson` }];
  const steps: Bundle['steps'] = [
    {
      name: 'tokenize',
      stage: 'tokenize',
      params: { pretokenized: true, lowercase: false, limited: true },
      inputs: { pairs: [{ text: true }] },
    },
    {
      name: 'decode',
      stage: 'decode',
      params: {
        ...search,
        popLimit,
        tableLimit,
        candidates: Math.max(CANDIDATES, tableLimit),
        nbest: 1,
      },
      inputs: {
        sentences: step('tokenize'),
        table: stored('table'),
        lm: stored('lm'),
        weights: stored('weights'),
      },
    },
    {
      name: 'detokenize',
      stage: 'detokenize',
      params: { pretokenized: true },
      inputs: { nbest: step('decode') },
    },
  ];
  assembleBundle(folder, steps, {
    table: [types.ruleTable, table],
    lm: [types.lm, lm],
    weights: [types.weights, weights],
  });
}
