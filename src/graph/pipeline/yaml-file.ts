import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document } from 'yaml';
import { errorMessage, InputError, type Place } from '../../errors.js';
import { decodeAll } from '../../files/decoder.js';
import { grouped, LIMITS } from '../../limits.js';
import { sha256 } from '../cache/fingerprint.js';
import type { Catalog } from '../catalog.js';
import { describeIssue } from '../explain.js';
import { prebuilt } from '../prebuilt.js';
import { errorAt, type Located, type Setting } from './located.js';
import { keysAt, pipelineSchema, type PipelineContent } from './schema.js';
import { excessAliases, excessNesting, type Excess } from './yaml-limits.js';

/** The shorter of a path's two spellings. */
export function displayPath(path: string): string {
  const near = relative('.', path);
  return near !== '' && near.length < path.length ? near : path;
}

function textOf(bytes: Buffer, file: string): string {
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
  readonly content: PipelineContent;
  private readonly name: string;
  private readonly base: string;
  private readonly lines = new LineCounter();
  private readonly bytes: Buffer;
  private parsed?: Document;

  /** `depth` counts the includes that led to it. */
  constructor(
    path: string,
    private readonly depth: number,
    catalog: Catalog,
  ) {
    this.name = displayPath(resolve(path));
    this.base = dirname(resolve(path));
    this.bytes = readFileSync(path);
    const known = prebuilt.yaml.get(sha256(this.bytes));
    this.content = known ? (JSON.parse(known) as PipelineContent) : this.checkedContent(catalog);
  }

  /** The names that stand after a `$` anywhere in it. */
  varsUsed(): string[] {
    return Array.from(JSON.stringify(this.content).matchAll(/\$\{?(\w+)/g), ([, name]) => name);
  }

  /** A value, placed where it stands. */
  at<T>(path: readonly string[], value: T): Located<T> {
    return { value, place: this.placeOf(path, 'value'), base: this.base, depth: this.depth };
  }

  /** The last key of a path, placed where it stands. */
  key(path: readonly string[]): Located<string> {
    const { base, depth } = this;
    return { value: path.at(-1) ?? '', place: this.placeOf(path, 'key'), base, depth };
  }

  /** The entries of the map at a path. */
  settings(path: readonly string[], map?: object | null): Setting[] {
    return Object.entries(map ?? {}).map(([key, value]: [string, unknown]) => ({
      name: this.key([...path, key]),
      value: this.at([...path, key], value),
    }));
  }

  /** A shipped file is only parsed if an error needs a line of it. */
  private get document(): Document {
    if (this.parsed) return this.parsed;
    const text = textOf(this.bytes, this.name);
    this.refuseExcess(text, excessNesting(text));
    const document = parseDocument(text, {
      lineCounter: this.lines,
      prettyErrors: false,
      merge: true,
    });
    for (const { pos, message } of document.errors)
      throw new InputError({
        ...this.placeAt(pos[0]),
        cause: `this is not valid YAML: ${message}`,
      });
    this.refuseExcess(text, excessAliases(document));
    return (this.parsed = document);
  }

  private checkedContent(catalog: Catalog): PipelineContent {
    const { data, error } = pipelineSchema(catalog).safeParse(this.plainValue(), { jitless: true });
    if (data) return data;
    const issue = describeIssue(error, 'key', (at) => keysAt(at, catalog));
    throw errorAt(this.key(issue.path), issue);
  }

  private refuseExcess(text: string, excess: Excess | undefined): void {
    if (!excess) return;
    const { offset, cause, cure } = excess;
    const line = text.slice(0, offset).split('\n').length;
    throw new InputError({ file: this.name, line, cause, cure });
  }

  private plainValue(): unknown {
    const { document } = this;
    try {
      return document.toJS({ maxAliasCount: -1 });
    } catch (error) {
      throw new InputError({
        ...this.placeAt(0),
        cause: `this is not valid YAML: ${errorMessage(error)}`,
      });
    }
  }

  /** The line and column are looked up when they are asked for. */
  private placeOf(path: readonly string[], part: 'key' | 'value'): Place {
    const find = (): Place => this.find(path, part);
    return {
      file: this.name,
      get line() {
        return find().line;
      },
      get column() {
        return find().column;
      },
    };
  }

  /** Where the path leads, or as far along it as the file goes. */
  private find(path: readonly string[], part: 'key' | 'value'): Place {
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
      file: this.name,
      line: Math.max(line, 1),
      column: Math.max(col, 1),
    };
  }
}
