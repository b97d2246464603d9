import fc from 'fast-check';
import { expect, test } from 'vitest';
import { frontParser } from '../../src/graph/cache/front-parser.js';
import { align, extract, tokenize } from '../../src/index.js';
import { ndjson, workspace } from '../support/cli.js';
import { corpusLines, listener, through } from '../support/pipe.js';

test('a record is parsed only as far as its wanted fields', () => {
  const parse = frontParser(['id', 'source']);
  const line = (id) => JSON.stringify({ id, source: ['a'], cased: { source: ['A'] } });
  expect([1, 2].map((id) => parse(line(id)))).toEqual([1, 2].map((id) => ({ id, source: ['a'] })));
});

test('whatever the order and the content of its fields, a record that is cut keeps the wanted ones', () => {
  const text = fc.constantFrom(',"c":', '"', '}', '\\', 'c');
  const value = fc.oneof(text, fc.array(text), fc.record({ a: text, c: text }));
  const record = fc
    .array(fc.tuple(fc.constantFrom('a', 'b', 'c'), value))
    .map((fields) => Object.fromEntries(fields));
  let cuts = 0;
  fc.assert(
    fc.property(fc.array(record), (records) => {
      const parse = frontParser(['a', 'b']);
      for (const whole of [{ a: 1, b: 2, c: 3 }, ...records]) {
        const front: any = parse(JSON.stringify(whole));
        if (front) expect([front.a, front.b]).toEqual([whole.a, whole.b]);
        if (front && whole.a !== 1) cuts++;
      }
    }),
  );
  expect(cuts).toBeGreaterThan(10);
});

test('in a plain pipe, occurrences keep whatever id a pair has', async () => {
  const ids = [7, undefined, 'één "1"'];
  const { heard, runtime } = listener();
  const pairs = ids.map((id) => ({ id, source: ['a'], target: ['x'], links: [[0, 0]] }));
  await through(pairs, extract({}, {}, runtime));
  expect(heard.occurrences).toEqual(ids.map((id) => ({ id, rules: [[0, 0, 1]], targets: [0] })));
});

test.each(['phrase', 'hiero'] as const)(
  'the %s occurrences that a run stores as lines are those that a listener hears',
  async (grammar) => {
    const aligned = await through(corpusLines(), tokenize(), align({ iterations: 1 }));
    const { heard, runtime } = listener();
    await through(aligned, extract({ grammar }, {}, runtime));
    const w = workspace({
      aligned: aligned.map((record) => JSON.stringify(record)).join('\n'),
      'p.yaml': `nodes: { rules: { stage: extract, params: { grammar: ${grammar} }, inputs: { aligned: { file: aligned } } } }`,
    });
    const { stdout } = await w.succeed('ctxsmt cat p.yaml rules.occurrences');
    expect(ndjson(stdout)).toEqual(heard.occurrences);
    const [key] = w.list('cache/entries-1');
    const { outputs } = JSON.parse(w.read(`cache/entries-1/${key}/manifest.json`)).manifest;
    expect(outputs.occurrences.records).toBe(aligned.length);
  },
);
