import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { unknownName } from '../explain.js';
import { errorAt, type Located } from './located.js';

/** `$$`, `$name`, `${name}` or `${env:NAME}`. */
const REFERENCE = /\$(?:\$|([A-Za-z_]\w*)|\{((?:env:)?\w+)\})/;

/** `{ $case: $source, en: A, nl: B }` is A, B or null. */
const CASE = '$case';

/** `{ $exists: PATH }` is true or false. */
const EXISTS = '$exists';

/** A value with its vars filled in. It is null if one of them, named by `unset`, has no value. */
export interface Filled extends Located {
  unset?: string;
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The vars that a part of the pipeline can see. */
export class Scope {
  constructor(
    private readonly vars: ReadonlyMap<string, Located>,
    /** Those of loops, which hide the others. */
    private readonly inner: ReadonlyMap<string, Located> = new Map(),
    /** The vars whose values are being filled in, outermost first. */
    private readonly filling: readonly string[] = [],
  ) {}

  with(name: string, value: Located): Scope {
    return new Scope(this.vars, new Map(this.inner).set(name, { ...value, literal: true }));
  }

  fill(located: Located): Filled {
    const { value, literal } = located;
    const inner = (item: unknown): unknown => this.fill({ ...located, value: item }).value;
    if (literal) return located;
    if (typeof value === 'string') return this.fillText({ ...located, value });
    if (Array.isArray(value)) return { ...located, value: value.map(inner) };
    if (!isMapping(value)) return located;
    if (EXISTS in value) {
      const { value: path, base } = this.fill({ ...located, value: value[EXISTS] });
      return { ...located, value: typeof path === 'string' && existsSync(resolve(base, path)) };
    }
    if (CASE in value) {
      const key = String(inner(value[CASE]));
      return this.fill({ ...located, value: Object.hasOwn(value, key) ? value[key] : null });
    }
    return {
      ...located,
      value: Object.fromEntries(Object.entries(value).map(([k, v]) => [k, inner(v)])),
    };
  }

  /**
   * A reference alone keeps its value's type. A list inside other text gives a list of texts. Text
   * that starts with a reference takes on that value's place, so a path stays relative to where it was given.
   */
  private fillText(text: Located<string>): Filled {
    const match = REFERENCE.exec(text.value);
    if (!match) return text;
    const name = match.at(1) ?? match.at(2);
    const found: Filled = name === undefined ? { ...text, value: '$' } : this.lookUp(name, text);
    if (match[0] === text.value) return found;
    const rest = this.fillText({ ...text, value: text.value.slice(match.index + match[0].length) });
    if (found.value === null || rest.value === null)
      return { ...text, value: null, unset: found.unset ?? rest.unset };

    const before = text.value.slice(0, match.index);
    const spell = (part: unknown): string[] =>
      [part].flat().map((item) => {
        if (!isMapping(item)) return String(item);
        throw errorAt(text, { cause: `a map cannot stand inside the text "${text.value}"` });
      });
    const texts = spell(found.value).flatMap((head) =>
      spell(rest.value).map((tail) => before + head + tail),
    );
    const isList = Array.isArray(found.value) || Array.isArray(rest.value);
    return { ...(before === '' ? found : text), value: isList ? texts : texts[0] };
  }

  private lookUp(name: string, user: Located): Filled {
    if (name.startsWith('env:')) {
      return {
        ...user,
        value: process.env[name.slice('env:'.length)] || null,
        base: process.cwd(),
      };
    }
    const declared = this.inner.get(name) ?? this.vars.get(name);
    if (!declared)
      throw errorAt(user, unknownName('var', name, [...this.vars.keys(), ...this.inner.keys()]));
    if (this.filling.includes(name)) {
      throw errorAt(user, {
        cause: `the var \`${name}\` is defined by itself: ${[...this.filling, name].join(' → ')}`,
      });
    }
    const filled = new Scope(this.vars, this.inner, [...this.filling, name]).fill(declared);
    return filled.value === null ? { ...filled, unset: filled.unset ?? name } : filled;
  }
}
