import { catchError, pipe, tap, type OperatorFunction } from 'rxjs';
import { InputError } from '../errors.js';
import { describeIssue, nearestName } from './explain.js';
import type { Port, RecordType } from './ports.js';

/** TypeScript finds these mistakes by itself, but many stages and programs are plain JavaScript. */
export function checkTypes(stage: string, types: Record<string, RecordType | undefined>): void {
  for (const [where, type] of Object.entries(types)) {
    if (typeof type?.name === 'string' && type.schema) continue;
    throw new InputError({
      cause: `${stage}: ${where} has no record type. Give one of \`types\`, such as types.sentences, types.layer or types.lm`,
    });
  }
}

/** A program may pass one object of models to several stages, so only a name that looks misspelt is refused. `parser` beside `parse` is not. */
export function checkInputs(
  stage: string,
  ports: Record<string, Port>,
  given: Record<string, unknown>,
): void {
  const missing = Object.keys(ports).filter((port) => given[port] === undefined);
  for (const name of Object.keys(given).filter((name) => !(name in ports))) {
    const meant = nearestName(name, missing);
    if (meant && name.length > 4 && !name.startsWith(meant) && !meant.startsWith(name))
      throw new InputError({
        cause: `${stage} has no input \`${name}\``,
        cure: `Did you mean \`${meant}\`?`,
      });
  }
  for (const [name, { optional, list, type }] of Object.entries(ports)) {
    const value = given[name];
    if (value === undefined && !optional)
      throw new InputError({ cause: `${stage} needs the input \`${name}\`` });
    if (
      list &&
      value &&
      !Array.isArray(value) &&
      typeof (value as PromiseLike<unknown>).then !== 'function'
    )
      throw new InputError({
        cause: `${stage}: the input \`${name}\` takes a list of ${type.name}`,
        cure: `Write ${name}: [ … ].`,
      });
  }
}

/** If an operator trips over its input, says whether the records were of another type than it takes. */
export function blamingInput<In, Out>(
  stage: string,
  type: RecordType,
  operator: OperatorFunction<In, Out>,
): OperatorFunction<In, Out> {
  let first: In | undefined;
  return pipe(
    tap((record) => (first ??= record)),
    operator,
    catchError((error: unknown) => {
      const issue =
        error instanceof TypeError &&
        typeof first === 'object' &&
        type.schema.safeParse(first).error;
      if (!issue) throw error;
      throw new InputError({
        cause: `${stage} takes ${type.name}, and was given something else: ${describeIssue(issue, 'field').cause}`,
        cure: 'docs/stages.md says what each stage takes and gives.',
      });
    }),
  );
}
