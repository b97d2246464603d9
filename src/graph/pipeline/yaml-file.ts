import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document } from 'yaml';
import type { z } from 'zod';
import { errorMessage, InputError, type Place } from '../../errors.js';
import { decodeAll } from '../../files/decoder.js';
import { grouped, LIMITS } from '../../limits.js';
import { describeIssue } from '../explain.js';
import { errorAt, type Located } from './located.js';
import { keysAt, pipelineSchema } from './schema.js';
import { excessAliases, excessNesting, type Excess } from './yaml-limits.js';

/** The shorter of a path's two spellings. */
export function displayPath(path: string): string {
  const near = relative('.', path);
  return near !== '' && near.length < path.length ? near : path;
}

function textOf(path: string): string {
  const file = displayPath(resolve(path));
  const bytes = readFileSync(path);
  if (bytes.length > LIMITS.yamlBytes) {
    const cause = `this has over ${grouped(LIMITS.yamlBytes)} bytes, too many for a pipeline file`;
    throw new InputError({
      file,
      cause,
      cure: 'If it is a corpus, `ctxsmt init` writes a pipeline for it.',
    });
  }
  // YAML copied from a web page has no-break spaces. From a quote on, they may be meant.
  return decodeAll(bytes, { file }).replace(/^[^"'\n]+/gm, (text) =>
    text.replace(/[\u00a0\u202f]/g, ' '),
  );
}

/** One pipeline file, checked against the schema, that still knows where each value stood. */
export class YamlFile {
  readonly content: z.output<typeof pipelineSchema>;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(private readonly path: string) {
    const text = textOf(path);
    this.refuseExcess(text, excessNesting(text));
    this.document = parseDocument(text, {
      lineCounter: this.lines,
      prettyErrors: false,
      merge: true,
    });
    for (const { pos, message } of this.document.errors) {
      throw new InputError({
        ...this.placeAt(pos[0]),
        cause: `this is not valid YAML: ${message}`,
      });
    }
    this.refuseExcess(text, excessAliases(this.document));
    const parsed = pipelineSchema.safeParse(this.plainValue());
    if (!parsed.success) {
      const issue = describeIssue(parsed.error, 'key', keysAt);
      throw errorAt(this.key(issue.path), issue);
    }
    this.content = parsed.data;
  }

  /** A value, placed where it stands. */
  at<T>(path: readonly string[], value: T): Located<T> {
    return { value, place: this.placeOf(path, 'value'), base: dirname(resolve(this.path)) };
  }

  /** The last key of a path, placed where it stands. */
  key(path: readonly string[]): Located<string> {
    return { ...this.at(path, path.at(-1) ?? ''), place: this.placeOf(path, 'key') };
  }

  private refuseExcess(text: string, excess: Excess | undefined): void {
    if (!excess) return;
    const { offset, cause, cure } = excess;
    const line = text.slice(0, offset).split('\n').length;
    throw new InputError({ file: displayPath(resolve(this.path)), line, cause, cure });
  }

  private plainValue(): unknown {
    try {
      return this.document.toJS({ maxAliasCount: -1 });
    } catch (error) {
      throw new InputError({
        ...this.placeAt(0),
        cause: `this is not valid YAML: ${errorMessage(error)}`,
      });
    }
  }

  /** Where the path leads, or as far along it as the file goes. */
  private placeOf(path: readonly string[], part: 'key' | 'value'): Place {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const step of path) {
      const pair =
        isMap(node) && node.items.find(({ key }) => isScalar(key) && String(key.value) === step);
      node = pair ? pair.value : isSeq(node) ? node.items[Number(step)] : undefined;
      const found = pair && part === 'key' ? pair.key : node;
      if (isNode(found) && found.range) offset = found.range[0];
    }
    return this.placeAt(offset);
  }

  private placeAt(offset: number): Place {
    const { line, col } = this.lines.linePos(offset);
    return {
      file: displayPath(resolve(this.path)),
      line: Math.max(line, 1),
      column: Math.max(col, 1),
    };
  }
}
