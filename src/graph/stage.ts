import { defer, type OperatorFunction } from 'rxjs';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { describeIssue } from './explain.js';
import type { Port, RecordType } from './ports.js';
import { plainRuntime, type Runtime } from './runtime.js';

type Ports = Record<string, Port>;
type Types = Record<string, RecordType>;
type None = Record<never, never>;

type ValueOf<P> = P extends Port<infer V> ? V : never;
type OptionalKeys<S> = { [K in keyof S]: undefined extends ValueOf<S[K]> ? K : never }[keyof S];
export type SideInputs<S> = { [K in Exclude<keyof S, OptionalKeys<S>>]: ValueOf<S[K]> } & {
  [K in OptionalKeys<S>]?: ValueOf<S[K]>;
};
export type ExtraRecords<X> = { [K in keyof X]: X[K] extends RecordType<infer T> ? T : never };

export interface StageDefinition<
  Shape extends z.ZodRawShape = z.ZodRawShape,
  In = unknown,
  Out = unknown,
  Side extends Ports = Ports,
  Extra extends Types = Types,
> {
  name: string;
  /** One sentence, for `ctxsmt stage --list`. */
  summary: string;
  params?: Shape;
  /** The stream that the operator is applied to, and the name of its port. */
  input: { name: string; type: RecordType<In> };
  sideInputs?: Side;
  output: RecordType<Out>;
  /** Streams that the operator feeds with `runtime.emit`. A pipeline file names them `node.port`. */
  extraOutputs?: Extra;
  /** The operator hands its heavy work to `runtime.spawn`. Any other runs wholly on one worker thread. */
  parallel?: boolean;
  /**
   * Lets a cluster share the spawned calls among jobs, by default one for this many records. The
   * tasks must write to nothing but their results.
   */
  shardSize?: number;
  /** Called once for each subscription, so it may keep state. */
  operator(
    params: z.output<z.ZodObject<Shape>>,
    inputs: SideInputs<Side>,
    runtime: Runtime<ExtraRecords<Extra>>,
  ): OperatorFunction<In, Out>;
}

/** A stage is a function that makes an RxJS operator, and carries its own description. */
export interface Stage<
  Shape extends z.ZodRawShape = z.ZodRawShape,
  In = unknown,
  Out = unknown,
  Side extends Ports = Ports,
  Extra extends Types = Types,
> {
  (
    params?: z.input<z.ZodObject<Shape>>,
    inputs?: SideInputs<Side>,
    runtime?: Partial<Runtime<ExtraRecords<Extra>>>,
  ): OperatorFunction<In, Out>;
  definition: StageDefinition<Shape, In, Out, Side, Extra>;
}

/** The name under which a stage's main output is stored. */
export const MAIN = 'out';

export function paramsSchema({ params }: Pick<StageDefinition, 'params'>): z.ZodObject {
  return z.strictObject(params ?? {});
}

/** Every input port by name, the main one first. */
export function inputPorts({ input, sideInputs }: StageDefinition): Map<string, Port> {
  return new Map([[input.name, { type: input.type }], ...Object.entries(sideInputs ?? {})]);
}

export function outputPorts({ output, extraOutputs }: StageDefinition): Map<string, RecordType> {
  return new Map([[MAIN, output], ...Object.entries(extraOutputs ?? {})]);
}

/**
 * @example
 * export const short = defineStage({
 *   name: 'short',
 *   summary: 'Keeps the short sentences.',
 *   params: { limit: z.int().default(10) },
 *   input: { name: 'sentences', type: types.sentences },
 *   output: types.sentences,
 *   operator: ({ limit }) => filter(({ source }) => source.length <= limit),
 * });
 */
export function defineStage<
  In,
  Out,
  Shape extends z.ZodRawShape = None,
  Side extends Ports = None,
  Extra extends Types = None,
>(definition: StageDefinition<Shape, In, Out, Side, Extra>): Stage<Shape, In, Out, Side, Extra> {
  const { name, sideInputs } = definition;
  const stage: Stage<Shape, In, Out, Side, Extra> = (params, inputs, runtime) => {
    const parsed = paramsSchema(definition).safeParse(params ?? {});
    if (!parsed.success) {
      const { cause, cure } = describeIssue(parsed.error, 'param', () =>
        Object.keys(definition.params ?? {}),
      );
      throw new InputError({ cause: `${name}: ${cause}`, cure });
    }
    for (const [port, { optional }] of Object.entries(sideInputs ?? {})) {
      if (optional || (inputs as Record<string, unknown> | undefined)?.[port] !== undefined)
        continue;
      throw new InputError({ cause: `${name} needs the input \`${port}\`` });
    }
    const settings = parsed.data as z.output<z.ZodObject<Shape>>;
    const services = { ...plainRuntime, ...runtime } as Runtime<ExtraRecords<Extra>>;
    return (source) =>
      defer(() =>
        source.pipe(definition.operator(settings, inputs ?? ({} as SideInputs<Side>), services)),
      );
  };
  stage.definition = definition;
  return stage;
}
