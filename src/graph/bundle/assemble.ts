import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { checksumsOf } from '../cache/entry.js';
import { RecordWriter } from '../cache/record-writer.js';
import type { RecordType } from '../ports.js';
import { MAIN } from '../stage.js';
import { BUNDLE_MANIFEST, HEADER, type Bundle } from './manifest.js';
import { replaceFolder } from './write.js';

/** Writes a model folder from steps and models in memory. The steps name a model's file as `NAME.ndjson`, and the last gives the output. */
export function assembleBundle(
  folder: string,
  steps: Bundle['steps'],
  models: Record<string, [type: RecordType, model: unknown]>,
): void {
  if (
    existsSync(folder) &&
    readdirSync(folder).length > 0 &&
    !existsSync(join(folder, BUNDLE_MANIFEST))
  ) {
    throw new InputError({
      file: folder,
      cause: 'this folder is not empty, and is no model',
      cure: 'Name a new folder.',
    });
  }
  replaceFolder(folder, (draft) => {
    const checksums = Object.entries(models).flatMap(([name, [type, model]]) => {
      const writer = new RecordWriter(draft, name, type);
      writer.write(model);
      return checksumsOf(writer.close());
    });
    return {
      ...HEADER,
      steps,
      output: { step: steps[steps.length - 1].name, port: MAIN },
      checksums: Object.fromEntries(checksums),
    };
  });
}
