import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { describeIssue, unknownName } from '../explain.js';
import { paramsSchema, type Stage } from '../stage.js';
import { errorAt, type Located, type Setting } from './located.js';

/** Every node of every variant is checked, and most are alike. So each stage's answers are kept, by the params given. */
const checked = new WeakMap<Stage['definition'], Map<string, Record<string, unknown>>>();

/** Whether a parsed value can be stored as JSON and parsed again with no change. One that a schema transformed may not. */
function isSettled(schema: z.core.$ZodType, value: unknown): boolean {
  if (typeof value === 'bigint' || typeof value === 'function' || value === undefined) return false;
  return isDeepStrictEqual(z.safeParse(schema, JSON.parse(JSON.stringify(value))).data, value);
}

/**
 * Checks params, and gives them as the stage should be called with them, with defaults filled in. A
 * param that is null takes its default too.
 */
export function checkParams(
  { definition }: Stage,
  settings: readonly Setting[],
  owner: Pick<Located, 'place'>,
): Record<string, unknown> {
  const { params: shape = {} } = definition;
  for (const { name } of settings) {
    if (Object.hasOwn(shape, name.value)) continue;
    throw errorAt(name, unknownName(`${definition.name} param`, name.value, Object.keys(shape)));
  }
  const byName = new Map(settings.map(({ name, value }) => [name.value, value]));
  const given = Object.fromEntries(
    [...byName].flatMap(([name, { value }]) => (value === null ? [] : [[name, value]])),
  );
  const answers = checked.get(definition) ?? new Map<string, Record<string, unknown>>();
  checked.set(definition, answers);
  const key = JSON.stringify(given);
  const known = answers.get(key);
  if (known) return known;
  const parsed = paramsSchema(definition).safeParse(given, { jitless: true });
  if (!parsed.success) {
    const issue = describeIssue(parsed.error, `${definition.name} param`);
    throw errorAt(byName.get(issue.path[0]) ?? owner, issue);
  }
  const settled = Object.entries(parsed.data).filter(([name, value]) =>
    isSettled(shape[name], value),
  );
  const all = { ...given, ...Object.fromEntries(settled) };
  // In the stage's order, so that it makes no difference which were spelt out.
  const params = Object.fromEntries(
    Object.keys(shape).flatMap((name) => (name in all ? [[name, all[name]]] : [])),
  );
  answers.set(key, params);
  return params;
}
