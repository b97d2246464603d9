import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { HiddenLayer } from '../../src/neural/hidden-layer.js';
import { Machine, transposed } from '../../src/neural/machine.js';

const random = new Random(1);
/** Small integers, whose sums and products a float holds exactly. */
function filled(machine, rows, columns) {
  const matrix = machine.matrix(rows, columns);
  machine.view(matrix).forEach((_, k, items) => (items[k] = random.below(9) - 4));
  return matrix;
}

test('a product is that of the definition, transposed or not, and over several blocks', () => {
  const size = fc.constantFrom(8, 24, 264);
  fc.assert(
    fc.property(size, fc.constantFrom(1, 7, 300), fc.boolean(), fc.boolean(), (m, k, ta, tb) => {
      const machine = new Machine();
      const make = (rows, columns, turned) =>
        turned ? transposed(filled(machine, columns, rows)) : filled(machine, rows, columns);
      const [a, b, c] = [make(m, k, ta), make(k, 16, tb), make(m, 16, false)];
      const item = ({ at, down, across }, i, j) => machine.floats[at + i * down + j * across];
      const wanted = machine.view(c).map((sum, cell) => {
        for (let p = 0; p < k; p++) sum += item(a, cell >> 4, p) * item(b, p, cell & 15);
        return sum;
      });
      machine.multiply(c, a, b);
      expect(machine.view(c).join()).toBe(wanted.join());
    }),
    { numRuns: 25 },
  );
});

test('the vector kernels do what they say', () => {
  const machine = new Machine();
  const vectors = Array.from({ length: 8 }, () => filled(machine, 1, 24));
  const [x, ...rest] = vectors.map((vector) => [...machine.view(vector)]);
  const at: any = vectors.map((vector) => vector.at);
  const dot = (other) => x.reduce((sum, value, k) => sum + value * other[k], 0);
  const kernels: any = machine.kernels;
  expect(kernels.dot(at[0], at[1], 24)).toBe(dot(rest[0]));
  expect(kernels.respond(...at, 24)).toBe(
    dot(
      x.map((_, k) =>
        Math.max(
          0,
          rest.reduce((sum, vector) => sum + vector[k], 0),
        ),
      ),
    ),
  );
  kernels.addScaled(at[0], 0.5, at[1], 24);
  expect([...machine.view(vectors[0])]).toEqual(x.map((value, k) => value + rest[0][k] / 2));
});

test("the hidden layer's gradient is the slope of its output, and Adam steps against it", () => {
  const machine = new Machine();
  const layer = new HiddenLayer(
    machine,
    { inputs: 8, hidden: 16, capacity: 8, dropout: 0 },
    random,
  );
  const [inputs, direction] = [filled(machine, 8, 8), filled(machine, 8, 16)];
  // Each unit's sum is a whole number and a half, so that none lies at the rectifier's kink.
  for (let row = 0; row < 8; row++) machine.view(inputs)[8 * row] = 1;
  machine.view(layer.weights).forEach((_, k, weights) => {
    weights[k] = k % 16 === 0 ? 0 : random.below(5) - 2 + (k < 16 ? 0.5 : 0);
  });
  function loss() {
    layer.forward(inputs);
    return machine.kernels.dot(layer.values.at, direction.at, 8 * 16);
  }
  const slopesOf = (matrix) =>
    Array.from(machine.view(matrix), (value, k) => {
      const [above, below] = [1 / 16, -1 / 16].map((step) => {
        machine.view(matrix)[k] = value + step;
        return loss();
      });
      machine.view(matrix)[k] = value;
      return (above - below) * 8;
    });
  const [inputSlopes, weightSlopes] = [slopesOf(inputs), slopesOf(layer.weights)];
  const before = machine.view(layer.weights).slice();
  loss();
  machine.view(layer.gradients).set(machine.view(direction));
  layer.backward(inputs, 0.01);
  expect([...machine.view(inputs)]).toEqual(inputSlopes.map((slope) => expect.closeTo(slope, 5)));
  // The first step has the size of the rate, whatever the slope's.
  expect(Array.from(machine.view(layer.weights), (weight, k) => weight - before[k])).toEqual(
    weightSlopes.map((slope) => expect.closeTo(-0.01 * Math.sign(slope), 4)),
  );
});
