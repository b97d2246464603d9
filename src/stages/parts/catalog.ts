import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Catalog } from '../../graph/stage-module.js';
import * as types from './records.js';

/** The files of a folder that have an ending, by their names without it. */
function filesOf(folder: URL, ending: string): [name: string, url: URL][] {
  return readdirSync(folder)
    .filter((file) => file.endsWith(ending))
    .map((file) => [file.slice(0, -ending.length), new URL(file, folder)]);
}

/** Every module in `stages/` is a stage, and every YAML file in `pipelines/` a shipped pipeline. */
export const catalog: Catalog = {
  stages: new Map(
    filesOf(new URL('../', import.meta.url), '.js').map(([name, url]) => [name, url.href]),
  ),
  pipelines: new Map(
    filesOf(new URL('../../../pipelines/', import.meta.url), '.yaml').map(([name, url]) => [
      name,
      fileURLToPath(url),
    ]),
  ),
  outputTypes: {
    table: types.scores.name,
    segments: types.segments.name,
    modelInput: types.pairs.name,
    modelOutput: types.translations.name,
  },
};
