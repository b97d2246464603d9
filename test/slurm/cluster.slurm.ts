import { execFileSync } from 'node:child_process';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { workspace } from '../support/cli.js';
import { Cluster, until } from './cluster.js';

const cluster = new Cluster();
beforeAll(() => cluster.start());
afterEach(() => cluster.drain());
afterAll(() => cluster.stop());

/** Each record is one call, which notes its job in `calls`. A source that names a gate waits until that file exists. */
const FILES = {
  'shout.mjs': `
import { appendFileSync, existsSync } from 'node:fs';
import { defineStage, InputError, types } from 'ctxsmt';
import { concatAll, map, pipe } from 'rxjs';

export function shout({ source, ...rest }) {
  const { SLURM_JOB_ID = 'here', SLURM_ARRAY_JOB_ID: array, SLURM_ARRAY_TASK_ID: task } = process.env;
  appendFileSync('calls', source + ' ' + (array ? array + '_' + task : SLURM_JOB_ID) + '\\n');
  while (source === 'gate' && !existsSync(source)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  if (source === 'throw') throw new Error('it broke');
  if (source === 'refuse') throw new InputError({ cause: 'this will not do', cure: 'Mend it.' });
  return { ...rest, source: source.toUpperCase() };
}

export default defineStage({
  name: 'shout; $(touch injected) |',
  summary: 'Writes capitals.',
  input: { name: 'pairs', type: types.pairs },
  output: types.pairs,
  parallel: true,
  shardSize: 2,
  operator: (params, inputs, runtime) => pipe(map((pair) => runtime.spawn(import.meta.url, shout, pair)), concatAll()),
});
`,
  'shout.yaml': `
nodes:
  read: { stage: read, inputs: { text: { file: '-' } } }
  shout: { stage: ./shout.mjs, inputs: read, resources: { inPlace: false } }
outputs:
  files: { result.txt: shout }
`,
};

const RUN = 'run shout.yaml --executor slurm --cpus 1 --out out';
const corpus = (...sources) => sources.map((source) => `${source}\tx\n`).join('');
/** Three shards, of which the last waits. */
const GATED = corpus('a', 'b', 'gate', 'd', 'e', 'f');
const RESULT = corpus('A', 'B', 'GATE', 'D', 'E', 'F');

/** The jobs that were called with a source. */
function callsOf(w, source) {
  const calls = w.has('calls') ? w.read('calls').split('\n') : [];
  return calls.filter((line) => line.startsWith(`${source} `)).map((line) => line.split(' ')[1]);
}

/** Starts a run, and waits until only the gated shard is left. */
async function halfWay(w) {
  const run = w.launch(RUN, GATED);
  await until(() => callsOf(w, 'gate').length === 1 && cluster.jobs().length === 1);
  return { ...run, job: callsOf(w, 'gate')[0] };
}

function expectFinished(w, gateCalls) {
  expect(w.read('out/baseline/result.txt')).toBe(RESULT);
  const counts = ['a', 'b', 'd', 'e', 'gate'].map((source) => callsOf(w, source).length);
  expect(counts).toEqual([1, 1, 1, 1, gateCalls]);
  expect(['scratch', 'locks', 'jobs-1'].flatMap((name) => w.list(`cache/${name}`))).toEqual([]);
}

test('every node of quickstart as a job, one cancelled half-way, gives the bytes of a local run', async () => {
  const w = workspace();
  const quickstart = 'run quickstart --variant ltag';
  const local = await w.succeed(`ctxsmt ${quickstart} --out local --cache local-cache`);
  const settings = [
    'all.inPlace=false',
    'decode.shards=2',
    'train-ltag.shards=2',
    'extract.shards=2',
  ]
    .map((setting) => `--set resources.${setting}`)
    .join(' ');
  const run = w.launch(`${quickstart} --out out --executor slurm --threads 2 ${settings}`);
  const submitted = () => /tune: submitted job (\d+)/.exec(run.seen.stderr)?.[1];
  await vi.waitUntil(() => run.child.exitCode !== null || submitted(), 240_000);
  const tune = submitted();
  expect(tune, run.seen.stderr).toBeDefined();
  await until(() =>
    w.list('cache/jobs-1').some((key) => w.has(`cache/jobs-1/${key}/${tune}.work`)),
  );
  execFileSync('scancel', [tune]);
  const { status, stdout, stderr } = await run.done;
  expect(status, stderr).toBe(0);
  expect(stderr).toContain(`tune: job ${tune} gave no result (CANCELLED) on try 1 of 3`);
  for (const node of ['train-ltag', 'extract', 'test-decode'])
    expect(stderr).toMatch(new RegExp(`${node}: submitted array \\d+, for 2 of 2 shards`));

  expect(stdout).toBe(local.stdout);
  await w.succeed('diff -r local/ltag out/ltag');
  // An entry's record says how long it took.
  await w.succeed('diff -r -x manifest.json local-cache/entries-1 cache/entries-1');
  const jobs = cluster.jobs('-t', 'all');
  const ran = Object.entries(w.statuses()).filter(([, status]) => status === 'ran');
  expect(new Set(jobs.map(({ node }) => node))).toEqual(new Set(ran.map(([id]) => id)));
  expect(new Set(jobs.map(({ host }) => host))).toEqual(new Set(['one', 'two']));
});

test('resources reach Slurm, small nodes stay in place, and names and paths stay text', async () => {
  const odd = `it's a "100%j" $(touch injected); \`touch injected\` é`;
  const w = workspace({ ...FILES, gate: '', odd });
  const flags = '--partition other --time 1:30:00 --set shout.resources.memory=1.5G --cpus 2';
  const { stderr } = await w.succeed(`ctxsmt ${RUN} ${flags} --cache "$(cat odd)"`, GATED);
  expect(w.read('out/baseline/result.txt')).toBe(RESULT);
  expect(stderr).not.toContain('read: submitted');
  const asked = { node: 'shout', partition: 'other', cpus: '2', memory: '1.50G', time: '1:30:00' };
  expect(cluster.jobs('-t', 'all', '-p', 'other')).toMatchObject(Array(4).fill(asked));
  expect((await w.succeed('find . -name "injected*"')).stdout).toBe('');

  await w.succeed('ctxsmt run shout.yaml --out out --cache "$(cat odd)"', GATED);
  expect(w.statuses()).toEqual({ read: 'cached', shout: 'cached' });
});

test.each([
  ['CANCELLED', (job) => execFileSync('scancel', [job])],
  ['FAILED', (job) => execFileSync('scancel', ['--batch', '--signal=USR2', job])],
  [
    'PREEMPTED',
    () =>
      execFileSync('sbatch', ['-p', 'urgent', '-N2', '--exclusive', '-o', '/dev/null', '--wrap=:']),
  ],
])('a shard that is %s half-way is the only one to run again', async (state, interrupt) => {
  const w = workspace(FILES);
  const { job, done } = await halfWay(w);
  interrupt(job);
  await until(() => callsOf(w, 'gate').length === 2);
  w.write({ gate: '' });
  const { status, stderr } = await done;
  expect(status, stderr).toBe(0);
  expect(stderr).toContain(`job ${job} gave no result (${state}) on try 1 of 3\n  | shout on `);
  expectFinished(w, 2);
});

test('a job that keeps failing has its tries, shows its log, and ends the other jobs', async () => {
  const w = workspace(FILES);
  const script = `ctxsmt ${RUN} --set resources.all.retries=1`;
  const stderr = await w.fail(script, 1, corpus('throw', 'gate', 'c'));
  expect(callsOf(w, 'throw')).toHaveLength(2);
  expect(stderr).toMatch(/ctxsmt: shout: job \S+ gave no result \(FAILED\) on try 2 of 2/);
  expect(stderr).toContain('| Error: it broke');
  await until(() => cluster.jobs().length === 0);
});

test('bad input and bad resources fail at once', async () => {
  const w = workspace(FILES);
  expect(await w.fail(`ctxsmt ${RUN}`, 1, corpus('refuse'))).toContain(
    'ctxsmt: shout: this will not do\n  Mend it.',
  );
  expect(callsOf(w, 'refuse')).toHaveLength(1);
  expect(await w.fail(`ctxsmt ${RUN} --partition none`, 1, GATED)).toMatch(
    /shout: Slurm refused: .*invalid partition/,
  );
  expect(await w.fail(`ctxsmt ${RUN} --cache 'a\\b'`, 1, GATED)).toContain('backslash');
  expect(w.list('cache/jobs-1')).toHaveLength(2);
  await w.succeed('ctxsmt cache prune --all');
  expect(w.list('cache/jobs-1')).toEqual([]);
});

test("a cluster's limits, its name and its moods are heeded, and the account and further options reach it", async () => {
  // The test cluster has no accounting, so these scripts play that part in front of the real commands.
  const real = (name) => `PATH=$REAL exec ${name} "\${args[@]}"`;
  const start = (name) => `#!/bin/bash
echo ${name} "$@" >> "$CALLS"
unset SBATCH_CLUSTERS; args=(); for a; do [[ $a == --clusters=* || $a == --qos=* ]] || args+=("$a"); done
`;
  const w = workspace({
    ...FILES,
    gate: '',
    'bin/scontrol': `${start('scontrol')}echo 'MaxArraySize = 2'`,
    'bin/squeue': `${start('squeue')}(( $(grep -c ^squeue "$CALLS") % 4 == 1 )) && { echo 'Unexpected message received' >&2; exit 1; }
echo 'CLUSTER: far'; ${real('squeue')}`,
    'bin/sbatch': `${start('sbatch')}[[ $* == *--array=0,1* ]] && { echo 'QOSMaxSubmitJobPerUserLimit' >&2; exit 1; }
${real('sbatch')}`,
  });
  const flags = '--account lab --qos low --sbatch=--nice=5';
  const environment = 'SBATCH_CLUSTERS=far CALLS=$PWD/slurm-calls REAL=$PATH PATH=$PWD/bin:$PATH';
  await w.succeed(`chmod +x bin/*; ${environment} ctxsmt ${RUN} ${flags}`, GATED);
  expectFinished(w, 1);
  const calls = w.read('slurm-calls').trim().split('\n');
  const submissions = calls.filter((call) => call.startsWith('sbatch'));
  expect(submissions.map((call) => /--array=(\S+)/.exec(call)?.[1])).toEqual([
    '0,1',
    '0',
    '1',
    undefined,
  ]);
  for (const call of submissions) expect(call).toMatch(/--account=lab --qos=low .*--nice=5 \//);
  for (const call of calls)
    if (!submissions.includes(call)) expect(call).toContain('--clusters=far');
  expect(await w.fail(`ctxsmt ${RUN} --sbatch=--job=mine`, 2, GATED)).toContain(
    'ctxsmt must control --job-name',
  );
});

test("Ctrl-C cancels the run's jobs and no others, and finished shards are kept", async () => {
  const w = workspace(FILES);
  const { child, done } = await halfWay(w);
  execFileSync('sbatch', ['--hold', '-J', 'bystander', '-o', '/dev/null', '--wrap=:']);
  child.kill('SIGINT');
  expect((await done).status).toBe(130);
  await until(() => cluster.jobs().length < 2);
  expect(cluster.jobs()).toMatchObject([{ name: 'bystander' }]);
  w.write({ gate: '' });
  expect((await w.succeed(`ctxsmt ${RUN}`, GATED)).stderr).toContain('2 of 3 shards are done');
  expectFinished(w, 2);
});

test.each(['SIGKILL', 'SIGHUP'])('after %s, the next run adopts the jobs', async (signal: any) => {
  const w = workspace(FILES);
  const first = await halfWay(w);
  first.child.kill(signal);
  await first.done;
  const second = w.launch(RUN, GATED);
  await until(() => second.seen.stderr.includes(`adopted job ${first.job}`));
  w.write({ gate: '' });
  expect((await second.done).status).toBe(0);
  expectFinished(w, 1);
});

test('a job outlives its driver and standard input, and refuses code that was edited', async () => {
  const w = workspace({ ...FILES, gate: '' });
  async function orphan(args) {
    execFileSync('scontrol', ['update', 'PartitionName=main', 'State=DOWN']);
    const { child, done, seen } = w.launch(`${RUN} ${args}`, GATED);
    await until(() => seen.stderr.includes('submitted'));
    child.kill('SIGHUP');
    await done;
    return async () => {
      execFileSync('scontrol', ['update', 'PartitionName=main', 'State=UP']);
      await until(() => cluster.jobs().length === 0);
    };
  }
  await (
    await orphan('--set read.resources.inPlace=false')
  )();
  expect(await w.records('ctxsmt cache list')).toMatchObject([{ node: 'read' }]);

  const release = await orphan('--set shout.resources.shards=1');
  w.write({ 'shout.mjs': FILES['shout.mjs'].replace('toUpperCase', 'toLowerCase') });
  await release();
  expect(await w.records('ctxsmt cache list')).toHaveLength(1);
  expect((await w.succeed('cat cache/jobs-1/*/*.log')).stdout).toContain('is not the code');
});
