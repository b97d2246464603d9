import { z } from 'zod';
import { InputError } from '../../errors.js';
import type { RecordType } from '../ports.js';

const ARRAY_KINDS = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

/** How a typed array stands in a model's JSON. Its bytes, little-endian, are in a file or in `base64`. */
export interface ArrayReference {
  $array: keyof typeof ARRAY_KINDS;
  length: number;
  blob?: string;
  base64?: string;
}

const envelope = z.object({ model: z.string(), version: z.number(), data: z.unknown() });

/** Keeps a typed array's bytes in the JSON itself, so that the model can go through a pipe. */
export function inline(bytes: Uint8Array): Pick<ArrayReference, 'base64'> {
  return { base64: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64') };
}

/** One line of JSON that names the model's type and version. `store` puts each typed array's bytes somewhere. */
export function encodeModel(
  { name, version }: RecordType,
  data: unknown,
  store: (bytes: Uint8Array) => Pick<ArrayReference, 'blob' | 'base64'>,
): string {
  return JSON.stringify({ model: name, version, data }, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const { buffer, byteOffset, byteLength, length } = value as Uint8Array;
    return {
      $array: value.constructor.name,
      length,
      ...store(new Uint8Array(buffer, byteOffset, byteLength)),
    };
  });
}

/** An array that is not read until its property is. */
class Deferred {
  private array?: ArrayBufferView;

  constructor(private readonly read: () => ArrayBufferView) {}

  readonly get = (): ArrayBufferView => (this.array ??= this.read());
}

function withGetters(holder: object): object {
  for (const [key, value] of Object.entries(holder))
    if (value instanceof Deferred) Object.defineProperty(holder, key, { get: value.get });
  return holder;
}

/**
 * Reads what `encodeModel` wrote, into memory that threads can share. `load` fills an array from its
 * blob: at once, or for one of `deferFrom` bytes or more, when it is first used.
 */
export function decodeModel(
  { name, version }: RecordType,
  json: string,
  load: (blob: string, into: Uint8Array) => void,
  deferFrom = Infinity,
): unknown {
  const loaded = new Map<string, SharedArrayBuffer>();
  let defers = false;
  const revived: unknown = JSON.parse(json, (_, value: unknown) => {
    if (typeof value !== 'object' || value === null) return value;
    if (!('$array' in value)) return defers ? withGetters(value) : value;
    const { $array, length, blob, base64 = '' } = value as ArrayReference;
    const Kind = ARRAY_KINDS[$array] as Int32ArrayConstructor;
    const bytes = length * Kind.BYTES_PER_ELEMENT;
    const read = (): Int32Array<SharedArrayBuffer> => {
      let buffer = loaded.get(blob ?? base64);
      if (!buffer) {
        loaded.set(blob ?? base64, (buffer = new SharedArrayBuffer(bytes)));
        if (blob) load(blob, new Uint8Array(buffer));
        else Buffer.from(buffer).write(base64, 'base64');
      }
      return new Kind(buffer);
    };
    if (bytes < deferFrom) return read();
    defers = true;
    return new Deferred(read);
  });
  const { data: found } = envelope.safeParse(revived);
  if (found?.model !== name) {
    throw new InputError({
      cause: `a stored ${name} model should stand here`,
      cure: 'Make one with `ctxsmt stage`, or with `ctxsmt cat --raw`.',
    });
  }
  if (found.version === version) return found.data;
  throw new InputError({
    cause: `this ${name} model has version ${found.version}, and this release reads version ${version}`,
    cure: 'Upgrade ctxsmt.',
  });
}
