import { mkdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { execute } from '../../src/graph/run/execute.js';
import { plainRuntime } from '../../src/graph/runtime.js';
import { replay, runShard } from '../../src/graph/slurm/shards.js';
import { catalog } from '../../src/stages/catalog.js';
import { workspace } from '../support/cli.js';
import { CORPUS } from '../support/pipe.js';

test("the job that joins a decoder's shards takes every call from them", async () => {
  const w = workspace();
  await w.succeed(
    `head -120 ${CORPUS} | ctxsmt stage tokenize | tee tokens | ctxsmt stage align | ctxsmt stage extract > table; ctxsmt stage lm < tokens > lm`,
  );
  const file = (name) => [{ path: w.path(name) }];
  const jobIn = (folder) => {
    mkdirSync(w.path(folder));
    const inputs = { sentences: file('tokens'), table: file('table'), lm: file('lm') };
    const module = catalog.stages.get('decode');
    return { module, params: {}, inputs, folder: w.path(folder), memory: Infinity };
  };
  const host = { threads: 1, spawn: plainRuntime.spawn, progress: () => undefined };
  const made = [await runShard(jobIn('0'), host, 0, 2), await runShard(jobIn('1'), host, 1, 2)];
  const { spawn, counts } = replay([w.path('0'), w.path('1')], host.spawn);
  await execute(jobIn('joined'), { ...host, spawn });
  expect(counts).toEqual({ stored: made[0] + made[1], made: 0 });
  await execute(jobIn('whole'), host);
  const [joined, whole] = ['joined', 'whole'].map((name) =>
    readFileSync(w.path(`${name}/out.ndjson`), 'utf8'),
  );
  expect(joined).toBe(whole);
});
