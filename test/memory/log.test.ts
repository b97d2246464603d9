import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { swapFolder } from '../../src/files/swap-folder.js';
import { formatEntry } from '../../src/formats/corrections.js';
import { CorrectionLog, newCorrection } from '../../src/memory/log.js';
import { workspace } from '../support/cli.js';
import { ROOT } from '../support/paths.js';

function sourcesIn(folder, warn?) {
  const log = new CorrectionLog(folder, warn);
  log.refresh();
  return [...log.current.values()].map(({ source }) => source);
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
        log.refresh();
        const warnings = [];
        expect([...log.current.values()]).toEqual([first, last]);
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
  const seen = () => (reader.refresh(), [...reader.current.values()].map(({ source }) => source));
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
  appendFileSync(writer.path, '{"format":"ctxsmt-correction","version":2}\n');
  expect(seen).toThrow(/corrections.ndjson:4: .*version 2[^]*Upgrade/);
  expect(() => newCorrection('a', ' ')).toThrow('the target of a correction is empty');
});

test('two writers that are killed lose nothing that was acknowledged', async () => {
  const w = workspace({
    'writer.mjs': `
      import { writeSync } from 'node:fs';
      import { CorrectionLog, newCorrection } from ${JSON.stringify(join(ROOT, 'dist/memory/log.js'))};
      const log = new CorrectionLog('.');
      for (let k = 0; ; k++) {
        const source = process.pid + ' ' + k;
        await log.add([newCorrection(source, 'x'.repeat(1 + 900 * (k % 9)))]);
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

test('a log loses nothing while its folder is replaced', async () => {
  const w = workspace();
  mkdirSync(w.path('model'));
  const log = new CorrectionLog(w.path('model'));
  await log.add([newCorrection('first', 'x')]);
  for (let k = 0; k < 20; k++) {
    const written = log.add([newCorrection(`${k}`, 'x')]);
    for (let turn = 0; turn < k % 5; turn++) await new Promise(setImmediate);
    w.write({ 'draft/model.json': `${k}` });
    swapFolder(w.path('model'), w.path('draft'), new Set(['model.json']));
    await written;
  }
  expect(sourcesIn(w.path('model'))).toHaveLength(21);
  expect(w.read('model/model.json')).toBe('19');
});
