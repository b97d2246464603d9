import compile from 'watr/compile';
import { KERNELS, type Kernels } from './kernels.js';

/** The part of the global that is used here. Node's types leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels & { memory: Memory } };
};

interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): void;
}

const PAGE_FLOATS = 1 << 14;
/** A panel of this many rows fits the first-level cache. */
const PANEL_DEPTH = 256;
const BLOCK_ROWS = 256;

/** A matrix in a machine's memory: item (i, j) is at `at + i · down + j · across`. */
export interface Matrix {
  at: number;
  rows: number;
  columns: number;
  down: number;
  across: number;
}

export function transposed({ at, rows, columns, down, across }: Matrix): Matrix {
  return { at, rows: columns, columns: rows, down: across, across: down };
}

let compiled: object | undefined;

/** The kernels, with a memory of their own. An address counts floats. */
export class Machine {
  readonly kernels: Kernels;
  /** It is replaced when the memory grows, so do not keep it across `allocate`. */
  floats: Float32Array;
  private readonly memory: Memory;
  private used = 0;
  /** One for the right factor of a product, and then those of a block of the left. */
  private readonly panels: number;

  constructor() {
    const { exports } = new WebAssembly.Instance(
      (compiled ??= new WebAssembly.Module(compile(KERNELS) as Uint8Array)),
    );
    this.kernels = exports;
    this.memory = exports.memory;
    this.floats = new Float32Array(this.memory.buffer);
    this.panels = this.allocate((8 + BLOCK_ROWS) * PANEL_DEPTH);
  }

  /** The address of so many zeros. Nothing is ever freed. */
  allocate(length: number): number {
    const at = this.used;
    this.used += length;
    const lacking = this.used - this.floats.length;
    if (lacking > 0) {
      this.memory.grow(Math.ceil((lacking + this.used / 8) / PAGE_FLOATS));
      this.floats = new Float32Array(this.memory.buffer);
    }
    return at;
  }

  matrix(rows: number, columns: number): Matrix {
    return { at: this.allocate(rows * columns), rows, columns, down: columns, across: 1 };
  }

  load(values: Float32Array): number {
    const at = this.allocate(values.length);
    this.floats.set(values, at);
    return at;
  }

  view({ at, rows, columns }: Matrix): Float32Array {
    return this.floats.subarray(at, at + rows * columns);
  }

  /** c += a · b. The rows and the columns of c come in eights. */
  multiply(c: Matrix, a: Matrix, b: Matrix): void {
    const { kernels, panels } = this;
    const left = (i: number): number => panels + (8 + i) * PANEL_DEPTH;
    for (let k = 0; k < b.rows; k += PANEL_DEPTH) {
      const depth = Math.min(PANEL_DEPTH, b.rows - k);
      for (let top = 0; top < c.rows; top += BLOCK_ROWS) {
        const rows = Math.min(BLOCK_ROWS, c.rows - top);
        for (let i = 0; i < rows; i += 8)
          kernels.pack(left(i), a.at + (top + i) * a.down + k * a.across, a.across, a.down, depth);
        for (let j = 0; j < c.columns; j += 8) {
          kernels.pack(panels, b.at + k * b.down + j * b.across, b.down, b.across, depth);
          for (let i = 0; i < rows; i += 4)
            kernels.multiplyTile(
              c.at + (top + i) * c.down + j,
              c.down,
              left(i & ~7) + (i & 7),
              panels,
              depth,
            );
        }
      }
    }
  }
}
