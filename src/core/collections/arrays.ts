import { makeRoom } from '../../allocation.js';

export type NumberArray = Int32Array | Uint16Array | Uint8Array | Float32Array | Float64Array;

export interface ArrayKind<A extends NumberArray> {
  new (length: number): A;
  new (buffer: ArrayBufferLike, offset: number, length: number): A;
  BYTES_PER_ELEMENT: number;
}

/**
 * A buffer that may grow takes whole pages from the system, and gives them back when it is collected.
 * Any other comes from `malloc`, which keeps what is freed. Arrays of this many bytes get the first kind.
 */
const PAGED_FROM = 1 << 16;

/** A zeroed array that worker threads can read without a copy. */
export function sharedArray<A extends NumberArray>(Kind: ArrayKind<A>, length: number): A {
  const bytes = length * Kind.BYTES_PER_ELEMENT;
  makeRoom(bytes);
  const growth = bytes < PAGED_FROM ? undefined : { maxByteLength: bytes };
  // Without its length, the array would follow the buffer's, and be slower to read.
  return new Kind(new SharedArrayBuffer(bytes, growth), 0, length);
}

/** A zeroed array for this thread alone, which is much quicker to make when it is small. */
export function localArray<A extends NumberArray>(Kind: ArrayKind<A>, length: number): A {
  return new Kind(length);
}

export function sharedCopy<A extends NumberArray>(array: A, length: number = array.length): A {
  const copy = sharedArray(array.constructor as ArrayKind<A>, length);
  copy.set(array.subarray(0, length));
  return copy;
}

/** The array itself if it is in shared memory, or else a copy that is. */
export function asShared<A extends NumberArray>(array: A): A {
  return array.buffer instanceof SharedArrayBuffer ? array : sharedCopy(array);
}

/** A copy that holds at least `length` items. */
export function grown<A extends NumberArray>(array: A, length: number): A {
  const larger = new (array.constructor as ArrayKind<A>)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** The array itself if it holds `length` items, or else a larger copy. It takes four kinds, since with more V8 would read `length` slowly. */
export function withRoom<A extends Exclude<NumberArray, Uint16Array>>(array: A, length: number): A {
  return length <= array.length ? array : grown(array, length);
}

/** A growing list of 32-bit integers. `items` is replaced as it grows, so do not keep it. */
export class IntList {
  items: Int32Array = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.items = withRoom(this.items, this.length + 1);
    this.items[this.length++] = value;
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  /** Hands over the items, and lets go of their memory. */
  take(): Int32Array {
    const items = this.view();
    this.items = new Int32Array(0);
    this.length = 0;
    return items;
  }

  shared(): Int32Array {
    return sharedCopy(this.items, this.length);
  }
}

/** Rows of unequal length: row `r` is `items[starts[r]]` up to `items[starts[r + 1]]`. */
export interface Rows {
  starts: Int32Array;
  items: Int32Array;
}

export function rowOf({ starts, items }: Rows, row: number): Int32Array {
  return items.subarray(starts[row], starts[row + 1]);
}

export function rowLength({ starts }: Rows, row: number): number {
  return starts[row + 1] - starts[row];
}

export function rowCount(rows: Rows): number {
  return rows.starts.length - 1;
}

export class RowsBuilder {
  private readonly starts = new IntList();
  private readonly items = new IntList();

  constructor() {
    this.starts.push(0);
  }

  push(item: number): void {
    this.items.push(item);
  }

  endRow(): void {
    this.starts.push(this.items.length);
  }

  addRow(row: ArrayLike<number>): void {
    for (let i = 0; i < row.length; i++) this.items.push(row[i]);
    this.endRow();
  }

  get rowCount(): number {
    return this.starts.length - 1;
  }

  row(row: number): Int32Array {
    return rowOf({ starts: this.starts.items, items: this.items.items }, row);
  }

  build(): Rows {
    return { starts: this.starts.shared(), items: this.items.shared() };
  }
}

/** A counting sort: row `k` lists, in rising order, the indices at which `keys` holds `k`. */
export function groupByKey(keys: Int32Array, keyCount: number, allocate = sharedArray): Rows {
  const starts = allocate(Int32Array, keyCount + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const items = allocate(Int32Array, keys.length);
  for (let i = 0; i < keys.length; i++) items[next[keys[i]]++] = i;
  return { starts, items };
}

/** The rows of a column, each `width` long, at the given indices. */
export function gather<A extends Int32Array | Float32Array>(
  column: A,
  indices: Int32Array,
  width = 1,
  allocate = sharedArray,
): A {
  const rows = allocate(column.constructor as ArrayKind<A>, indices.length * width);
  for (let row = 0; row < indices.length; row++) {
    for (let k = 0; k < width; k++) rows[row * width + k] = column[indices[row] * width + k];
  }
  return rows;
}

/** What `gather` gives for an order of all rows, but in place. It follows each cycle of the order. */
export function permute<A extends Int32Array | Float32Array>(
  column: A,
  order: Int32Array,
  width = 1,
): A {
  const isDone = new Uint8Array(order.length);
  const held = new Float64Array(width);
  for (let first = 0; first < order.length; first++) {
    if (isDone[first] || order[first] === first) continue;
    for (let k = 0; k < width; k++) held[k] = column[first * width + k];
    let row = first;
    for (; order[row] !== first; isDone[(row = order[row])] = 1)
      for (let k = 0; k < width; k++) column[row * width + k] = column[order[row] * width + k];
    for (let k = 0; k < width; k++) column[row * width + k] = held[k];
  }
  return column;
}

export function dot(weights: readonly number[], values: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * values[k];
  return sum;
}
