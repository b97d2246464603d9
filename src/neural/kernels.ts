/*
 * The inner loops of the networks, in WebAssembly's text format with 128-bit SIMD. An address counts
 * floats, and a length is a multiple of 8. No instruction here rounds differently on another processor.
 */

/** What the module exports. */
export interface Kernels {
  dot(x: number, y: number, length: number): number;
  /** y += factor · x */
  addScaled(y: number, factor: number, x: number, length: number): void;
  /** h = max(h, 0) · mask */
  rectify(h: number, mask: number, length: number): void;
  /** Takes the gradient back through `rectify`. */
  unrectify(gradient: number, h: number, mask: number, length: number): void;
  /** One step of Adam (Kingma and Ba 2015), with its two running means. It zeroes the gradient. */
  adam(w: number, gradient: number, m: number, v: number, rate: number, length: number): void;
  /** row · max(a + b + c + d + e + f + g, 0): a whole network, once its inputs are projected. */
  respond(...addressesThenLength: [number, ...Seven, number]): number;
  /** Adds Aᵀ · B to 4 rows and 8 columns of C, where B is a panel and A is 4 columns of one. */
  multiplyTile(c: number, cDown: number, a: number, b: number, depth: number): void;
  /** Copies 8 columns of a matrix into a panel, which is then read in order. */
  pack(panel: number, b: number, bDown: number, bAcross: number, depth: number): void;
}

type Seven = [number, number, number, number, number, number, number];

const get = (name: string): string => `(local.get $${name})`;
const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
const advance = (name: string, by: string): string => set(name, `(i32.add ${get(name)} ${by})`);
const int = (value: number): string => `(i32.const ${value})`;
const splat = (value: number): string => `(f32x4.splat (f32.const ${value}))`;
const add = (a: string, b: string): string => `(f32x4.add ${a} ${b})`;
const mul = (a: string, b: string): string => `(f32x4.mul ${a} ${b})`;
const positive = (value: string): string => `(f32x4.pmax ${value} ${splat(0)})`;
const each = <T>(items: readonly T[], code: (item: T) => string): string =>
  items.map(code).join('\n');

/** A function whose params are integers, but for `factor`. Those in `scaled` become counts of bytes. */
function func(name: string, params: string, scaled: string, head: string, body: string): string {
  return `(func (export "${name}")
    ${each(params.split(' '), (param) => `(param $${param} ${param === 'factor' ? 'f32' : 'i32'})`)}
    ${head}
    ${each(scaled.split(' '), (param) => set(param, `(i32.shl ${get(param)} ${int(2)})`))}
    ${body})`;
}

/** Repeats the body until `counter`, going up by `step`, reaches `limit`. */
function loop(counter: string, step: number, limit: string, body: string): string {
  return `${set(counter, int(0))} (loop ${body} ${advance(counter, int(step))}
    (br_if 0 (i32.lt_u ${get(counter)} ${get(limit)})))`;
}

interface Lanes {
  load: (vector: string) => string;
  store: (vector: string, value: string) => string;
  /** Adds to what the function returns. */
  sum: (value: string) => string;
}

/** A function that works through vectors of `length` floats, 8 at a time. */
function overVectors(name: string, params: string, body: (lanes: Lanes) => string): string {
  const code = each([0, 16], (offset) => {
    const place = (vector: string): string =>
      `offset=${offset} (i32.add ${get(vector)} ${get('i')})`;
    return body({
      load: (vector) => `(v128.load ${place(vector)})`,
      store: (vector, value) => `(v128.store ${place(vector)} ${value})`,
      sum: (value) => set(`sum${offset}`, add(get(`sum${offset}`), value)),
    });
  });
  const total = [0, 1, 2, 3]
    .map((lane) => `(f32x4.extract_lane ${lane} ${add(get('sum0'), get('sum16'))})`)
    .reduce((a, b) => `(f32.add ${a} ${b})`);
  return func(
    name,
    `${params} length`,
    `${params.replace(' factor', '')} length`,
    '(result f32) (local $i i32) (local $sum0 v128) (local $sum16 v128)',
    loop('i', 32, 'length', code) + total,
  );
}

const FACTOR = `(f32x4.splat ${get('factor')})`;
const blend = (old: string, kept: number, fresh: string): string =>
  add(mul(old, splat(kept)), mul(fresh, splat(1 - kept)));
/** Keeps the running means of a dead unit from becoming subnormal, which is very slow. */
const TINY = splat(1e-15);

const ROWS = [0, 1, 2, 3];
const HALVES = [0, 16];
const overTile = (code: (row: number, half: number) => string): string =>
  each(ROWS, (row) => each(HALVES, (half) => code(row, half)));
const inRow = (matrix: string, row: number, down: string): string =>
  `(i32.add ${get(matrix)} (i32.mul ${get(down)} ${int(row)}))`;

const TILE_STEP =
  each(HALVES, (half) => set(`b${half}`, `(v128.load offset=${half} ${get('b')})`)) +
  each(
    ROWS,
    (row) =>
      set('x', `(v128.load32_splat offset=${4 * row} ${get('a')})`) +
      each(HALVES, (half) =>
        set(`s${row}_${half}`, add(get(`s${row}_${half}`), mul(get('x'), get(`b${half}`)))),
      ),
  );

/** A tile of 4 by 8 sums stays in registers all the way down the panel (Goto and van de Geijn 2008). */
const MULTIPLY_TILE = func(
  'multiplyTile',
  'c cDown a b depth',
  'c cDown a b',
  `(local $k i32) (local $x v128) (local $b0 v128) (local $b16 v128)
   ${overTile((row, half) => `(local $s${row}_${half} v128)`)}`,
  `${overTile((row, half) => set(`s${row}_${half}`, `(v128.load offset=${half} ${inRow('c', row, 'cDown')})`))}
   ${loop('k', 1, 'depth', `${TILE_STEP} ${advance('a', int(32))} ${advance('b', int(32))}`)}
   ${overTile((row, half) => `(v128.store offset=${half} ${inRow('c', row, 'cDown')} ${get(`s${row}_${half}`)})`)}`,
);

const PACK = func(
  'pack',
  'panel b bDown bAcross depth',
  'panel b bDown bAcross',
  '(local $k i32)',
  loop(
    'k',
    1,
    'depth',
    `${each([0, 1, 2, 3, 4, 5, 6, 7], (column) => `(f32.store offset=${4 * column} ${get('panel')} (f32.load ${inRow('b', column, 'bAcross')}))`)}
     ${advance('panel', int(32))} ${advance('b', get('bDown'))}`,
  ),
);

export const KERNELS = `(module (memory (export "memory") 1)
  ${overVectors('dot', 'x y', ({ load, sum }) => sum(mul(load('x'), load('y'))))}
  ${overVectors('addScaled', 'y factor x', ({ load, store }) => store('y', add(load('y'), mul(FACTOR, load('x')))))}
  ${overVectors('rectify', 'h mask', ({ load, store }) => store('h', mul(positive(load('h')), load('mask'))))}
  ${overVectors('unrectify', 'g h mask', ({ load, store }) =>
    store('g', `(v128.and ${mul(load('g'), load('mask'))} (f32x4.gt ${load('h')} ${splat(0)}))`),
  )}
  ${overVectors('adam', 'w g m v factor', ({ load, store }) =>
    [
      store('m', add(blend(load('m'), 0.9, load('g')), TINY)),
      store('v', add(blend(load('v'), 0.99, mul(load('g'), load('g'))), TINY)),
      store(
        'w',
        `(f32x4.sub ${load('w')} (f32x4.div ${mul(FACTOR, load('m'))} (f32x4.sqrt ${load('v')})))`,
      ),
      store('g', splat(0)),
    ].join('\n'),
  )}
  ${overVectors('respond', 'row a b c d e f g', ({ load, sum }) =>
    sum(mul(load('row'), positive([...'abcdefg'].map(load).reduce(add)))),
  )}
  ${MULTIPLY_TILE} ${PACK})`;
