import { Deserializer, Serializer } from 'node:v8';

type ViewKind = new (buffer: ArrayBufferLike) => ArrayBufferView;

/** V8's own writer refuses shared memory, and Node's reader gives views into the file's bytes. */
class Writer extends Serializer {
  declare _setTreatArrayBufferViewsAsHostObjects: (flag: boolean) => void;

  _writeHostObject(view: ArrayBufferView): void {
    const kind = Buffer.isBuffer(view) ? 'Uint8Array' : view.constructor.name;
    this.writeValue([kind, view.byteLength, view.buffer instanceof SharedArrayBuffer]);
    this.writeRawBytes(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
  }
}

class Reader extends Deserializer {
  _readHostObject(): ArrayBufferView {
    const [kind, bytes, isShared] = this.readValue() as [string, number, boolean];
    const buffer = isShared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
    new Uint8Array(buffer).set(this.readRawBytes(bytes));
    return new (Reflect.get(globalThis, kind) as ViewKind)(buffer);
  }
}

/** Stores a task's result so that it comes back as it would from a thread. */
export function encodeResult(result: unknown): Buffer {
  const writer = new Writer();
  writer._setTreatArrayBufferViewsAsHostObjects(true);
  writer.writeHeader();
  writer.writeValue(result);
  return writer.releaseBuffer();
}

export function decodeResult(bytes: Uint8Array): unknown {
  const reader = new Reader(bytes);
  reader.readHeader();
  return reader.readValue();
}
