import { closest, distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import type { Problem } from '../errors.js';

/** The words for a name that does not exist, with the nearest one that does. */
export function unknownName(kind: string, name: string, known: Iterable<string>): Problem {
  const names = [...known];
  const cause = `unknown ${kind} \`${name}\``;
  if (names.length === 0) return { cause, cure: `There is no ${kind} here.` };
  const nearest = closest(name, names);
  const isNear =
    distance(name.toLowerCase(), nearest.toLowerCase()) <=
    Math.max(Math.min(2, name.length / 2), name.length / 3);
  return {
    cause,
    cure: isNear ? `Did you mean \`${nearest}\`?` : `Choose from: ${names.join(', ')}.`,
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
