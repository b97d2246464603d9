import { parse } from 'yaml';
import { UsageError } from '../../errors.js';
import { fromOption, type Setting } from './located.js';

const NUMBER = /^-?(0|[1-9]\d*|(?=\.\d))(\.\d+)?(e-?\d+)?$/;

function valueOf(text: string, replaced: unknown): unknown {
  if (text === '' || text === 'null') return null;
  if (text === 'true' || text === 'false') return text === 'true';
  if (NUMBER.test(text)) return Number(text);
  if (/^(\[.*\]|\{.*\})$/.test(text)) {
    try {
      return parse(text);
    } catch {
      return text;
    }
  }
  return Array.isArray(replaced) ? text.split(',').map((item) => valueOf(item, null)) : text;
}

/** Splits `name=value`, which was given after `flag`. */
export function splitAssignment(flag: string, assignment: string): [name: string, value: string] {
  const at = assignment.indexOf('=');
  if (at > 0) return [assignment.slice(0, at), assignment.slice(at + 1)];
  throw new UsageError({ cause: `${flag} takes name=value, not "${assignment}"` });
}

/**
 * Reads the `name=value` of a `--set`. Numbers, true, false, null, `[lists]` and `{maps}` mean what
 * they do in YAML, and all else is text. Where the value that it replaces is a list, `a,b` is a list.
 */
export function parseAssignment(assignment: string, replaced: (name: string) => unknown): Setting {
  const [name, text] = splitAssignment('--set', assignment);
  const option = `--set ${assignment}`;
  return {
    name: fromOption(option, name),
    value: fromOption(option, valueOf(text, replaced(name))),
  };
}
