import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { until, workspace } from '../support/cli.js';
import { CORPUS } from '../support/pipe.js';
import { TOY_FILES, TOY_RESULT } from '../support/toy-pipeline.js';

const GATED = 'run toy.yaml --out out --set two.gate=open';

function expectTidy(w) {
  expect([...w.list('cache/scratch'), ...w.list('cache/locks')]).toEqual([]);
}

async function expectResumes(w, args) {
  w.write({ open: '' });
  await w.succeed(`ctxsmt ${args}`);
  expect(w.statuses()).toEqual({ read: 'cached', one: 'cached', two: 'ran' });
  expectTidy(w);
}

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGKILL', null],
])(
  'after %s in the middle of a node, the next run goes on from the finished ones',
  async (signal: any, status) => {
    const w = workspace(TOY_FILES);
    const { child, done } = w.launch(GATED);
    await until(() => w.has('arrivals'));
    child.kill(signal);
    expect((await done).status).toBe(status);
    expect(w.list('cache/entries-1')).toHaveLength(2);
    expect(w.has('out/run.json')).toBe(false);
    if (signal !== 'SIGKILL') expectTidy(w);
    await expectResumes(w, GATED);
    expect(w.read('out/baseline/result.txt')).toBe(TOY_RESULT);
  },
);

test('a stage that throws is named, with a stack trace only under --debug', async () => {
  const w = workspace(TOY_FILES);
  expect(await w.fail('ctxsmt run toy.yaml --set two.text=throw')).toContain(
    'two (stage suffix) failed: it broke',
  );
  expect((await w.start('ctxsmt run toy.yaml --set two.text=throw --debug').done).stderr).toMatch(
    /at .*suffix\.js/,
  );
  expectTidy(w);
  await expectResumes(w, GATED);
});

const LARGE = 'run toy.yaml --out out --set two.times=1000000';

test('a file that cannot grow is reported as a full disk', async () => {
  const w = workspace(TOY_FILES);
  expect(await w.fail(`ulimit -f 500; ctxsmt ${LARGE}`)).toContain('no space left');
  expectTidy(w);
  await expectResumes(w, LARGE);
});

test('a disk that really fills up keeps the finished nodes and nothing else', async ({ skip }) => {
  skip(
    spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', '/tmp']).status !== 0,
    'needs to mount a small file system',
  );
  const w = workspace({ ...TOY_FILES, 'small/.keep': '' });
  const script = `mount -t tmpfs -o size=500k none small; ctxsmt ${LARGE} --cache small; s=$?; cp -r small cache; exit $s`;
  expect(await w.fail(`unshare -rm bash -c '${script}'`)).toMatch(/no space left.*ENOSPC/);
  expectTidy(w);
  await expectResumes(w, LARGE);
});

const flipByte = (path) =>
  writeFileSync(
    path,
    readFileSync(path).map((byte, at) => (at === 20 ? byte ^ 1 : byte)),
  );

test.each([
  ['out.ndjson', flipByte],
  ['out.ndjson', (path) => truncateSync(path, 10)],
  ['out.ndjson', rmSync],
  ['manifest.json', flipByte],
  ['manifest.json', (path) => truncateSync(path, 0)],
  ['manifest.json', rmSync],
])('an entry with a damaged %s is computed again, with a warning (%#)', async (file, damage) => {
  const w = workspace(TOY_FILES);
  await w.succeed('ctxsmt run toy.yaml');
  const { key } = (await w.records('ctxsmt cache list')).find(({ node }) => node === 'one');
  damage(w.path(`cache/entries-1/${key}/${file}`));
  expect((await w.succeed('ctxsmt run toy.yaml --out out')).stderr).toContain(
    'warning one: its cache entry is damaged',
  );
  expect(w.statuses()).toEqual({ read: 'cached', one: 'ran', two: 'cached' });
  expect(w.read('out/baseline/result.txt')).toBe(TOY_RESULT);
});

test("a model's damaged blob is never read", async () => {
  const w = workspace();
  const before = await w.succeed('ctxsmt cat quickstart lm --text');
  const { key } = (await w.records('ctxsmt cache list')).find(({ node }) => node === 'lm');
  flipByte(
    w.path(
      `cache/entries-1/${key}/${w.list(`cache/entries-1/${key}`).find((file) => file.endsWith('.bin'))}`,
    ),
  );
  const after = await w.succeed('ctxsmt cat quickstart lm --text');
  expect(after.stderr).toContain('fails its checksum');
  expect(after.stdout).toBe(before.stdout);
});

test('damage that changed no time is found once a node needs the entry, and not before', async () => {
  const w = workspace(TOY_FILES);
  await w.succeed('ctxsmt run toy.yaml');
  const { key } = (await w.records('ctxsmt cache list')).find(({ node }) => node === 'read');
  const entry = `cache/entries-1/${key}`;
  flipByte(w.path(`${entry}/out.ndjson`));
  w.write({ [`${entry}/manifest.json`]: w.read(`${entry}/manifest.json`) });
  await w.succeed('ctxsmt run toy.yaml --out out --set two.times=2');
  expect(w.statuses()).toEqual({ read: 'cached', one: 'cached', two: 'ran' });
  const { stderr } = await w.succeed('ctxsmt run toy.yaml --out out --set one.times=2');
  expect(stderr).toContain('warning read: its cache entry is damaged');
  expect(w.read('out/baseline/result.txt')).toBe('a112\tx\nb112\ty\n');
});

test('two runs on one cache do the work once', async () => {
  const w = workspace(TOY_FILES);
  const first = w.launch(GATED);
  await until(() => w.has('arrivals'));
  const second = w.launch(GATED.replace('--out out', '--out second'));
  await until(() => second.seen.stderr.includes('waiting for another run'));
  w.write({ open: '' });
  expect([(await first.done).status, (await second.done).status]).toEqual([0, 0]);
  expect(w.read('arrivals')).toBe('open\n');
  expect(w.statuses('second').two).toBe('cached');
  expect(w.read('second/baseline/result.txt')).toBe(TOY_RESULT);
  expectTidy(w);
});

test('a run that lost its lock while it was suspended still ends well', async () => {
  const w = workspace(TOY_FILES);
  const first = w.launch(GATED);
  await until(() => w.has('arrivals'));
  first.child.kill('SIGSTOP');
  w.write({ open: '' });
  await w.succeed(`ctxsmt ${GATED.replace('--out out', '--out second')}`);
  first.child.kill('SIGCONT');
  expect((await first.done).status).toBe(0);
  expect(w.read('out/baseline/result.txt')).toBe(TOY_RESULT);
  expect(w.list('cache/entries-1')).toHaveLength(3);
});

test('independent nodes run side by side', async () => {
  const w = workspace({
    ...TOY_FILES,
    'both.yaml': 'include: toy.yaml\nvariants: { a: { two.gate: a }, b: { two.gate: b } }',
  });
  const { done } = w.launch('run both.yaml --threads 2');
  await until(() => w.has('arrivals') && w.read('arrivals').length === 4);
  w.write({ a: '', b: '' });
  expect((await done).status).toBe(0);
});

test.each([
  'ctxsmt cat quickstart extract | head -1',
  "{ yes 'a b c' || true; } | ctxsmt stage tokenize | head -1",
  `ctxsmt align ${CORPUS} | head -1`,
  'ctxsmt run quickstart --variant baseline --set tune.iterations=0 2>&1 | head -1',
])('a reader that leaves early is no failure: %s', async (script) => {
  const w = workspace();
  const { stdout, stderr } = await w.succeed(script);
  expect(stdout.split('\n')).toHaveLength(2);
  expect(stderr).not.toMatch(/EPIPE|Error/);
  expectTidy(w);
});
