import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyUpdate, prepareUpdate } from '../../src/files/folder-update.js';
import { formatEntry } from '../../src/formats/corrections.js';
import { CorrectionLog } from '../../src/formats/correction-log.js';
import { newCorrections } from '../../src/formats/lessons.js';
import { workspace } from '../support/cli.js';
import { ROOT } from '../support/paths.js';

const newCorrection = (source, target) => newCorrections([{ source, target }])[0];

function sourcesIn(folder, warn?) {
  return new CorrectionLog(folder, { warn }).list().map(({ source }) => source);
}

test('a log of format version 1 is read', () => {
  const w = workspace({
    'corrections.ndjson': [
      '{"format":"ctxsmt-correction","version":1,"id":"a","time":"2026-12-24T09:00:00.000Z","source":"one","target":"een"}',
      '{"format":"ctxsmt-correction","version":1,"id":"b","time":"2026-12-24T09:00:01.000Z","source":"two\\nlines","target":"twee"}',
      '{"format":"ctxsmt-correction","version":1,"time":"2026-12-24T09:00:02.000Z","remove":"a"}',
    ].join('\r\n'),
  });
  expect(sourcesIn(w.folder)).toEqual(['two\nlines']);
});

test('a log of format version 2 is read: a batch counts from its commit on', () => {
  const start = '{"format":"ctxsmt-correction","version":2,';
  const time = '"time":"2027-01-02T09:00:00.000Z"';
  const w = workspace({
    'corrections.ndjson': [
      `${start}"batch":"p","id":"a",${time},"source":"one","target":"een"}`,
      `${start}"batch":"q","id":"b",${time},"source":"cut off","target":"x"}`,
      `${start.replace('2', '1')}"id":"c",${time},"source":"alone","target":"x"}`,
      `${start}"batch":"p","id":"d",${time},"source":"two","target":"twee"}`,
      `${start}${time},"commit":"p"}`,
    ].join('\n'),
  });
  expect(sourcesIn(w.folder)).toEqual(['alone', 'one', 'two']);
  expect(new CorrectionLog(w.folder).unfinished()).toMatchObject([{ source: 'cut off' }]);
});

test('wherever a batch is cut off, none of it counts, and it can be given again', async () => {
  const w = workspace();
  const log = new CorrectionLog(w.folder);
  const batch = () => ['a', 'b', 'c'].map((text) => newCorrection(text, 'x'));
  await log.add([newCorrection('first', 'x')]);
  const before = readFileSync(log.path).length;
  await log.add(batch());
  const whole = readFileSync(log.path);
  for (let cut = before; cut < whole.length - 1; cut += 7) {
    writeFileSync(log.path, whole.subarray(0, cut));
    expect(sourcesIn(w.folder)).toEqual(['first']);
    await log.add(batch());
    expect(sourcesIn(w.folder)).toEqual(['first', 'a', 'b', 'c']);
    expect(log.unfinished()).toEqual([]);
  }
});

test('after any learning and removing, each pair is there once, and the last given wins', async () => {
  const w = workspace();
  const pair = fc.tuple(fc.constantFrom('a', 'b'), fc.constantFrom('x', 'y', 'z'));
  const step = fc.oneof(fc.array(pair, { minLength: 1, maxLength: 4 }), fc.nat(5));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 8 }), fc.boolean(), async (steps, save) => {
      rmSync(w.path('corrections.ndjson'), { force: true });
      const log = new CorrectionLog(w.folder, { save });
      const keyOf = ({ source, target }) => source + target;
      const ids = new Map();
      for (const step of steps) {
        if (typeof step === 'number') {
          const gone = [...ids].slice(step, step + 2);
          await log.remove(gone.map(([, id]) => id));
          for (const [key] of gone) ids.delete(key);
          continue;
        }
        const learn = () => log.add(step.map(([source, target]) => newCorrection(source, target)));
        for (const own of await learn()) {
          expect(own.id).toBe(ids.get(keyOf(own)) ?? own.id);
          ids.delete(keyOf(own));
          ids.set(keyOf(own), own.id);
        }
        const bytes = save && w.read('corrections.ndjson');
        await learn();
        expect(save && w.read('corrections.ndjson')).toBe(bytes);
      }
      const found = (save ? new CorrectionLog(w.folder) : log).list().map(keyOf);
      for (const source of 'ab') {
        const own = (keys) => keys.filter((key) => key.startsWith(source));
        expect(own(found)).toEqual(own([...ids.keys()]));
      }
      if (!save) expect(w.has('corrections.ndjson')).toBe(false);
    }),
    { numRuns: 60 },
  );
});

test('a pair that a log has twice is listed once, and either id removes it', async () => {
  const w = workspace();
  const twins = [newCorrection('a', 'x'), newCorrection('a', 'x ')];
  for (const { id } of twins) {
    w.write({ 'corrections.ndjson': twins.map(formatEntry).join('\n') });
    const log = new CorrectionLog(w.folder);
    expect(log.list()).toEqual([twins[1]]);
    await log.remove([id]);
    expect(sourcesIn(w.folder)).toEqual([]);
  }
});

test('wherever a line is torn, the others stay, whether or not the next writer saw the tear', async () => {
  const w = workspace();
  const [first, torn, last] = ['a', 'é {"format":"ctxsmt-correction", 😀', 'c'].map((text) =>
    newCorrection(text, 'x'),
  );
  const bytes = Buffer.from(formatEntry(torn));
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: bytes.length - 1 }),
      fc.boolean(),
      async (cut, isSeen) => {
        const log = new CorrectionLog(w.folder);
        writeFileSync(
          log.path,
          Buffer.concat([Buffer.from(`${formatEntry(first)}\n`), bytes.subarray(0, cut)]),
        );
        log.refresh();
        if (isSeen) await log.add([last]);
        else appendFileSync(log.path, `${formatEntry(last)}\n`);
        const warnings = [];
        expect(log.list()).toEqual([first, last]);
        expect(sourcesIn(w.folder, (message) => warnings.push(message))).toEqual(['a', 'c']);
        expect(warnings).toEqual([expect.stringContaining('corrections.ndjson:2: ')]);
      },
    ),
    { numRuns: 30 },
  );
});

test('a reader follows additions, removals and edits', async () => {
  const w = workspace();
  const [writer, reader] = [new CorrectionLog(w.folder), new CorrectionLog(w.folder)];
  const seen = () => reader.list().map(({ source }) => source);
  const [a, b] = ['a', 'b'].map((text) => newCorrection(text, 'x'));
  expect(seen()).toEqual([]);
  await writer.add([a, b]);
  expect(seen()).toEqual(['a', 'b']);
  await expect(writer.remove([a.id, 'nope'])).rejects.toThrow(
    'no correction nope, so none was removed',
  );
  await writer.remove([a.id]);
  expect(seen()).toEqual(['b']);
  writeFileSync(writer.path, w.read('corrections.ndjson').replace('"b"', '"edited"'));
  expect(seen()).toEqual(['edited']);
  appendFileSync(writer.path, '{"format":"ctxsmt-correction","version":3}\n');
  expect(seen).toThrow(/corrections.ndjson:5: .*version 3[^]*Upgrade/);
  expect(() => newCorrection('a', ' ')).toThrow('the target of a correction is empty');
});

test('two writers that are killed lose nothing that was acknowledged', async () => {
  const w = workspace({
    'writer.mjs': `
      import { writeSync } from 'node:fs';
      import { CorrectionLog } from ${JSON.stringify(join(ROOT, 'dist/formats/correction-log.js'))};
      import { newCorrections } from ${JSON.stringify(join(ROOT, 'dist/formats/lessons.js'))};
      const log = new CorrectionLog('.');
      for (let k = 0; ; k++) {
        const source = process.pid + ' ' + k;
        await log.add(newCorrections([{ source, target: 'x'.repeat(1 + 900 * (k % 9)) }]));
        writeSync(1, source + '\\n');
      }`,
  });
  const writers = [0, 1].map(() => w.start('exec "$NODE" writer.mjs'));
  await expect
    .poll(() => writers.every(({ seen }) => seen.stdout.length > 600), { timeout: 120_000 })
    .toBe(true);
  for (const { child } of writers) child.kill('SIGKILL');
  const acknowledged = (await Promise.all(writers.map(({ done }) => done))).flatMap(({ stdout }) =>
    stdout.trimEnd().split('\n'),
  );
  const saved = new Set(sourcesIn(w.folder));
  expect(acknowledged.filter((source) => !saved.has(source))).toEqual([]);
});

test('a log loses nothing while its model is replaced', async () => {
  const w = workspace();
  mkdirSync(w.path('model'));
  const log = new CorrectionLog(w.path('model'));
  await log.add([newCorrection('first', 'x')]);
  for (let k = 0; k < 20; k++) {
    const written = log.add([newCorrection(`${k}`, 'x')]);
    for (let turn = 0; turn < k % 5; turn++) await new Promise(setImmediate);
    w.write({ 'draft/model.json': `${k}` });
    prepareUpdate(w.path('model'), w.path('draft'), ['model.json']);
    applyUpdate(w.path('model'), w.path('draft'));
    await written;
  }
  expect(sourcesIn(w.path('model'))).toHaveLength(21);
  expect(w.read('model/model.json')).toBe('19');
});
