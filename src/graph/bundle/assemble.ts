import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { swapFolder } from '../../files/swap-folder.js';
import { checksumsOf } from '../cache/entry.js';
import { RecordWriter } from '../cache/record-writer.js';
import { removeTree } from '../cache/scratch.js';
import type { RecordType } from '../ports.js';
import { MAIN } from '../stage.js';
import { BUNDLE_MANIFEST, filesOfBundle, HEADER, manifestOf, type Bundle } from './manifest.js';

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
  const draft = `${resolve(folder)}.${process.pid}.partial`;
  mkdirSync(draft, { recursive: true });
  try {
    const checksums = Object.entries(models).flatMap(([name, [type, model]]) => {
      const writer = new RecordWriter(draft, name, type);
      writer.write(model);
      return checksumsOf(writer.close());
    });
    const bundle = {
      ...HEADER,
      steps,
      output: { step: steps[steps.length - 1].name, port: MAIN },
      checksums: Object.fromEntries(checksums),
    };
    writeFileSync(join(draft, BUNDLE_MANIFEST), manifestOf(bundle));
    swapFolder(folder, draft, new Set(filesOfBundle(folder)));
  } finally {
    removeTree(draft);
  }
}
