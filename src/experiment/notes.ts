import type { Pipeline, Variant } from '../graph/pipeline/graph.js';

/** What `outputs.notes` says of a variant, less the values that are null or an empty list. */
export function notesOf({ otherOutputs }: Pipeline, { repeats }: Variant): Record<string, unknown> {
  const notes = (otherOutputs.get('notes')?.() ?? []).map(
    ({ name, value }) => [name.value, repeats[0].fill(value).value] as const,
  );
  return Object.fromEntries(notes.filter(([, value]) => [value ?? []].flat().length > 0));
}

/** A line for each note of each variant. */
export function noteLines(pipeline: Pipeline): string[] {
  const spell = (item: unknown): string => (typeof item === 'string' ? item : JSON.stringify(item));
  return pipeline.variants.flatMap((variant) =>
    Object.entries(notesOf(pipeline, variant)).map(
      ([name, value]) => `${variant.name}: ${name}: ${[value].flat().map(spell).join(', ')}`,
    ),
  );
}
