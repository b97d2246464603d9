import { setTimeout as sleep } from 'node:timers/promises';
import { concatAll, map, pipe, take } from 'rxjs';
import { expect, test } from 'vitest';
import { Backlog, drive } from '../../src/graph/run/drive.js';
import { workspace } from '../support/cli.js';

function counting(batches, size) {
  const seen = { pulled: 0, written: [], lead: 0 };
  function* source() {
    for (let b = 0; b < batches; b++) yield Array.from({ length: size }, () => seen.pulled++);
  }
  return { seen, source: source() };
}

test('no batch is pulled until the sink has drained', async () => {
  const { seen, source } = counting(20, 10);
  let drained = 0;
  const sink = {
    write: (record) => (
      (seen.lead = Math.max(seen.lead, seen.pulled - drained)),
      seen.written.push(record)
    ),
    drained: () => sleep(1).then(() => void (drained = seen.written.length)),
  };
  await drive(
    source,
    map((n) => n),
    sink,
    new Backlog(4),
  );
  expect(seen.written).toHaveLength(200);
  expect(seen.lead).toBe(10);
});

test('slow work holds the input back, even when later work ends first', async () => {
  const { seen, source } = counting(200, 1);
  const backlog = new Backlog(4);
  const operator = pipe(
    map((n: number) => backlog.track(sleep(n % 50 === 0 ? 30 : 0, n))),
    concatAll(),
  );
  const write = (record) => (
    seen.written.push(record),
    (seen.lead = Math.max(seen.lead, seen.pulled - seen.written.length))
  );
  await drive(source, operator, { write }, backlog);
  expect(seen.written).toEqual([...Array(200).keys()]);
  expect(seen.lead).toBeLessThanOrEqual(4);
});

test('an operator that has had enough stops an endless input', async () => {
  const { seen, source } = counting(Infinity, 10);
  await drive(source, take(15), { write: (record) => seen.written.push(record) }, new Backlog(4));
  expect([seen.written.length, seen.pulled]).toEqual([15, 20]);
});

test('a command whose reader has stalled stops reading its input', async () => {
  const { child } = workspace().launch('stage tokenize', null);
  await new Promise((resolve) => {
    child.stdout.once('data', resolve);
    child.stdin.write('first\n');
  });
  child.stdout.pause();
  const chunk = 'some words to tokenize\n'.repeat(3000);
  const isTaken = () =>
    Promise.race([
      new Promise((resolve) => child.stdin.write(chunk, () => resolve(true))),
      sleep(2000, false),
    ]);
  let bytes = 0;
  while (bytes < 20e6 && (await isTaken())) bytes += chunk.length;
  expect(bytes).toBeLessThan(5e6);
});
