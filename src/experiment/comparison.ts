import type { NodeOutput, Pipeline, Variant } from '../graph/pipeline/graph.js';
import type { Setting } from '../graph/pipeline/located.js';
import * as types from '../stages/types.js';
import { addedNode } from './added-node.js';

/** What `outputs.compare` says of one variant. */
export interface Comparison {
  /** The statistics of each sentence, from each repeat. */
  segments: NodeOutput[];
  /** The name of the variant that it is tested against. */
  baseline: unknown;
  params: Setting[];
}

export function comparisonOf(
  { otherOutputs }: Pipeline,
  { repeats }: Variant,
): Comparison | undefined {
  const settingsAt = otherOutputs.get('compare');
  if (!settingsAt) return undefined;
  const given = Object.fromEntries(settingsAt().map(({ name, value }) => [name.value, value]));
  const [first] = repeats;
  return {
    segments: repeats.flatMap((repeat) => repeat.outputs(given.segments, types.segments.name)),
    baseline: first.fill(given.with).value,
    params: settingsAt('params').map((param) => ({ ...param, value: first.fill(param.value) })),
  };
}

/** Adds the columns of the significance test to a variant, if its baseline is among the pipeline's. */
export async function withComparison(pipeline: Pipeline, variant: Variant): Promise<Variant> {
  const ours = comparisonOf(pipeline, variant);
  const other = pipeline.variants.find(({ name }) => name === ours?.baseline);
  const baseline = other && other !== variant ? comparisonOf(pipeline, other)?.segments : undefined;
  if (!ours?.segments.length || !baseline?.length) return variant;
  const [first, ...repeats] = ours.segments;
  const inputs = { segments: [first], baseline, repeats };
  const scores = await addedNode(variant, 'compare', inputs, ours.params);
  return { ...variant, table: [...variant.table, ['', [scores]]] };
}
