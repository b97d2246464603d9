/** A user's stage that adds a suffix to each source. While the file `gate` names is missing, it waits at its second record. */
export const SUFFIX_STAGE = `
import { existsSync, appendFileSync } from 'node:fs';
import { defineStage, types } from 'ctxsmt';
import { map } from 'rxjs';
import { z } from 'zod';
import { join } from './join.js';

export default defineStage({
  name: 'suffix',
  summary: 'Adds a suffix.',
  params: { text: z.string().default('!'), gate: z.string().optional(), unused: z.int().default(0), times: z.int().default(1) },
  input: { name: 'pairs', type: types.pairs },
  output: types.pairs,
  operator: ({ text, gate, times }) =>
    map((pair, index) => {
      if (gate && index === 1) {
        appendFileSync('arrivals', gate + '\\n');
        while (!existsSync(gate)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      }
      if (text === 'throw') throw new Error('it broke');
      return { ...pair, source: join(pair.source, text.repeat(times)) };
    }),
});
`;

export const TOY_FILES = {
  'suffix.js': SUFFIX_STAGE,
  'join.js': 'export const join = (a, b) => a + b;',
  'package.json': '{ "type": "module" }',
  'in.tsv': 'a\tx\nb\ty\n',
  'toy.yaml': `
vars: { input: in.tsv, first: '1' }
nodes:
  read: { stage: read, inputs: { text: { file: $input } } }
  one: { stage: ./suffix.js, params: { text: $first }, inputs: read }
  two: { stage: ./suffix.js, params: { text: '2' }, inputs: one }
outputs:
  files: { result.txt: two }
`,
};

export const TOY_RESULT = 'a12\tx\nb12\ty\n';
