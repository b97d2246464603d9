import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { from, lastValueFrom, toArray } from 'rxjs';
import { InputError } from '../../errors.js';
import { findDamage } from '../cache/entry.js';
import { readRecords } from '../cache/record-reader.js';
import { unknownName } from '../explain.js';
import { loadStage, type Catalog } from '../stage-module.js';
import { inputPorts, MAIN } from '../stage.js';
import {
  BUNDLE_MANIFEST,
  BUNDLE_VERSION,
  bundleSchema,
  type Bundle,
  type Edge,
} from './manifest.js';

const COPY_AGAIN = 'Copy the folder again, or write it again with `ctxsmt run --out`.';

async function readBundle(folder: string): Promise<Bundle> {
  const file = join(folder, BUNDLE_MANIFEST);
  let stored: { version?: unknown } | null;
  try {
    stored = JSON.parse(readFileSync(file, 'utf8')) as typeof stored;
  } catch {
    const cure = 'Give a folder that `ctxsmt run --out DIR` wrote: DIR/VARIANT/model.';
    throw new InputError({
      file: folder,
      cause: `there is no readable ${BUNDLE_MANIFEST} here`,
      cure,
    });
  }
  if (typeof stored?.version === 'number' && stored.version > BUNDLE_VERSION) {
    const cause = `this model has format version ${stored.version}, and this release reads up to ${BUNDLE_VERSION}`;
    throw new InputError({ file, cause, cure: 'Upgrade ctxsmt.' });
  }
  const { data: bundle } = bundleSchema.safeParse(stored);
  if (!bundle)
    throw new InputError({ file, cause: 'this is not the manifest of a model', cure: COPY_AGAIN });
  if (bundle.limitation) {
    const cure = 'Run the pipeline with the new text as its test set.';
    throw new InputError({
      file: folder,
      cause: `this model cannot take new text: ${bundle.limitation}`,
      cure,
    });
  }
  const damage = await findDamage(folder, Object.entries(bundle.checksums));
  if (damage)
    throw new InputError({
      file: folder,
      cause: `this model is damaged: ${damage}`,
      cure: COPY_AGAIN,
    });
  return bundle;
}

/** Loads a model folder. The function returned takes a batch of records through its steps. */
export async function openBundle(
  folder: string,
  catalog: Catalog,
): Promise<(text: unknown[]) => Promise<unknown[]>> {
  const bundle = await readBundle(folder);
  const steps = await Promise.all(
    bundle.steps.map(async (step) => {
      const module = step.module
        ? pathToFileURL(join(folder, step.module)).href
        : catalog.stages.get(step.stage);
      if (module) return { ...step, stage: await loadStage(module) };
      throw new InputError({
        ...unknownName('stage', step.stage, []),
        file: folder,
        cure: 'Upgrade ctxsmt.',
      });
    }),
  );
  const models = new Map<string, unknown[]>();
  for (const { stage, inputs } of steps) {
    for (const [name, { type }] of inputPorts(stage.definition)) {
      for (const edge of inputs[name] ?? []) {
        if ('file' in edge && !models.has(edge.file))
          models.set(edge.file, [...readRecords({ path: join(folder, edge.file) }, type)]);
      }
    }
  }

  return async (text) => {
    const made = new Map<string, unknown[]>();
    const recordsOf = (edge: Edge): unknown[] =>
      ('text' in edge
        ? text
        : 'file' in edge
          ? models.get(edge.file)
          : made.get(`${edge.step}.${edge.port}`)) ?? [];
    for (const { name, stage, params, inputs } of steps) {
      const { input, sideInputs = {} } = stage.definition;
      const side: Record<string, unknown> = {};
      for (const [port, { type, list }] of Object.entries(sideInputs)) {
        const values = (inputs[port] ?? [])
          .map(recordsOf)
          .map((records) => (type.form === 'model' ? records[0] : records));
        if (values.length > 0) side[port] = list ? values : values[0];
      }
      const emit = (port: string, record: unknown): void => {
        const records = made.get(`${name}.${port}`) ?? [];
        made.set(`${name}.${port}`, records);
        records.push(record);
      };
      const results = from(recordsOf(inputs[input.name][0])).pipe(
        stage(params, side, { emit }),
        toArray(),
      );
      made.set(`${name}.${MAIN}`, await lastValueFrom(results));
    }
    return recordsOf(bundle.output);
  };
}
