import type { z } from 'zod';

/** What the engine is told of the toolkit around it. */
export interface Catalog {
  /** The URL of each built-in stage's module. */
  stages: ReadonlyMap<string, string>;
  /** The path of each shipped pipeline. */
  pipelines: ReadonlyMap<string, string>;
  /** The names of the record types that a pipeline's outputs must have. */
  outputTypes: { table: string; modelInput: string; modelOutput: string };
  /** More keys that may stand under `outputs`. The engine checks their form, and leaves their meaning to the toolkit. */
  otherOutputs: z.ZodRawShape;
}
