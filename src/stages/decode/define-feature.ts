import type { OperatorFunction } from 'rxjs';
import type { z } from 'zod';
import type { Feature, FeatureMaker, Tally } from '../../decode/feature.js';
import { InputError } from '../../errors.js';
import { modelType, type Port, type RecordType } from '../../graph/ports.js';
import type { Runtime } from '../../graph/runtime.js';
import type { SideInputs } from '../../graph/side-inputs.js';
import { defineStage, type Stage } from '../../graph/stage.js';

type None = Record<never, never>;

export interface FeatureDefinition<
  Model extends object,
  In,
  Shape extends z.ZodRawShape = None,
  Side extends Record<string, Port> = None,
> {
  name: string;
  summary: string;
  params?: Shape;
  /** What it learns from. */
  input: { name: string; type: RecordType<In> };
  sideInputs?: Side;
  /** Makes the operator that gives the model: an object of JSON values and typed arrays. */
  train(
    params: z.output<z.ZodObject<Shape>>,
    inputs: SideInputs<Side>,
    runtime: Runtime<None>,
  ): OperatorFunction<In, Model>;
  /** Called once for each decoder, with that model. */
  feature: FeatureMaker<Model>;
}

/** The type of a model from `defineFeature`, which brings its code along. */
export interface FeatureType<Model> extends RecordType<Model> {
  makeFeature: FeatureMaker<Model>;
}

/**
 * Checks each value that a user's feature gives. One NaN would make every comparison of the search
 * false, and a wrong index would change the value of another feature.
 */
function guarded(name: string, feature: Feature): Feature {
  const count = Object.keys(feature.weights ?? {}).length;
  const refuse = (what: string, cure: string): never => {
    throw new InputError({ cause: `the feature \`${name}\` ${what}`, cure });
  };
  if (count === 0) refuse('names no values', `Give it \`weights\`, such as { '${name}': 0.1 }.`);
  for (const part of ['scoreRule', 'scoreSpan'] as const) {
    const score = feature[part]?.bind(feature);
    if (!score) continue;
    let tally: Tally;
    const checking: Tally = {
      add(index, value) {
        if (!(index >= 0 && index < count))
          refuse(`has no value number ${index}`, 'Its `weights` are counted from 0.');
        if (!Number.isFinite(value))
          refuse(
            `gave ${value}, which is not a finite number, in ${part}`,
            'To forbid an option, call tally.ruleOut().',
          );
        tally.add(index, value);
      },
      ruleOut: () => tally.ruleOut(),
    };
    feature[part] = (option, given) => {
      tally = given;
      score(option, checking);
    };
  }
  return feature;
}

/**
 * A trained decoder feature in one module: the stage that learns a model, and the code that scores
 * translations with it. The stage's output goes to the input `features` of `tune` and `decode`.
 * examples/fertility.mjs is a whole one.
 */
export function defineFeature<
  Model extends object,
  In,
  Shape extends z.ZodRawShape = None,
  Side extends Record<string, Port> = None,
>(definition: FeatureDefinition<Model, In, Shape, Side>): Stage<Shape, In, Model, Side, None> {
  const { name, summary, params, input, sideInputs } = definition;
  for (const part of ['train', 'feature'] as const)
    if (typeof definition[part] !== 'function')
      throw new InputError({ cause: `the feature \`${name}\` needs the function \`${part}\`` });
  const output: FeatureType<Model> = {
    ...modelType<Model>(name, 1),
    family: 'feature',
    makeFeature: (model, decoder) => guarded(name, definition.feature(model, decoder)),
  };
  return defineStage({
    name,
    summary,
    params,
    input,
    sideInputs,
    output,
    operator: (...args) => definition.train(...args),
  });
}
