import { closest, distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import type { Problem } from '../errors.js';

/** The known name that a name may be a misspelling of. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const nearest = closest(name, known);
  const most = Math.max(Math.min(2, name.length / 2), name.length / 3);
  return distance(name.toLowerCase(), nearest.toLowerCase()) <= most ? nearest : undefined;
}

/** The words for a name that does not exist, with the nearest one that does. */
export function unknownName(kind: string, name: string, known: Iterable<string>): Problem {
  const names = [...known];
  const cause = `unknown ${kind} \`${name}\``;
  if (names.length === 0) return { cause, cure: `There is no ${kind} here.` };
  const nearest = nearestName(name, names);
  return {
    cause,
    cure: nearest ? `Did you mean \`${nearest}\`?` : `Choose from: ${names.join(', ')}.`,
  };
}

/** Words zod's first complaint, and gives the path of the value that it is about. */
export function describeIssue(
  error: z.ZodError,
  kind: string,
  keysAt: (path: string[]) => string[] = () => [],
): Problem & { path: string[] } {
  const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0];
  const path = issue.path.map(String);
  if (issue.code === 'unrecognized_keys') {
    return { ...unknownName(kind, issue.keys[0], keysAt(path)), path: [...path, issue.keys[0]] };
  }
  const { message } = issue.code === 'invalid_key' ? issue.issues[0] : issue;
  const subject = path.length > 0 ? `${kind} \`${path.join('.')}\`: ` : '';
  return { cause: subject + message.replace(/^Invalid (input|option): /, ''), path };
}
