/** The program that a job runs: `node job.js FOLDER shard|node SHARDS`. */
import { existsSync, mkdirSync } from 'node:fs';
import { hostname, totalmem } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { rename } from '../../files/rename.js';
import { Cache } from '../cache/cache.js';
import { codeKey } from '../cache/code-hash.js';
import type { Outcome } from '../cache/entry.js';
import { keyOf } from '../cache/fingerprint.js';
import { removeTree } from '../cache/scratch.js';
import { secondsSince } from '../run/clock.js';
import { execute, type Host, type Job } from '../run/execute.js';
import { Threads } from '../run/threads.js';
import { loadStage } from '../stage-module.js';
import { JobFolder } from './job-folder.js';
import { replay, runShard } from './shards.js';

const { env } = process;
const [path, part, shardCount] = process.argv.slice(2);
const folder = new JobFolder(path);
const shards = Array.from({ length: Number(shardCount) }, (_, k) =>
  folder.shard(k, Number(shardCount)),
);
const id =
  part === 'shard' ? `${env.SLURM_ARRAY_JOB_ID}_${env.SLURM_ARRAY_TASK_ID}` : `${env.SLURM_JOB_ID}`;
const cpus = Number(env.SLURM_CPUS_PER_TASK ?? 1);
/** Slurm says in megabytes what the job was given, and 0 for all that the host has. */
const megabytes = Number(env.SLURM_MEM_PER_NODE ?? cpus * Number(env.SLURM_MEM_PER_CPU ?? 0));
const memory = megabytes * 2 ** 20 || totalmem();
const threads = new Threads({ threads: cpus, memory });
const host: Host = { threads: threads.count, spawn: threads.spawn, progress: () => undefined };

async function makeShard(job: Job): Promise<void> {
  const index = Number(env.SLURM_ARRAY_TASK_ID);
  console.log(`made ${await runShard(job, host, index, shards.length)} calls`);
  try {
    rename(job.folder, shards[index]);
  } catch (error) {
    if (!existsSync(shards[index])) throw error;
  }
}

async function runNode(job: Job): Promise<Outcome> {
  if (shards.length > 0) {
    const { spawn, counts } = replay(shards, host.spawn);
    const outcome = await execute(job, { ...host, spawn });
    console.log(`took ${counts.stored} calls from the shards, and made ${counts.made}`);
    return outcome;
  }
  const { definition } = await loadStage(job.module);
  return definition.parallel ? execute(job, host) : threads.runJob(job, host.progress);
}

async function work(): Promise<void> {
  const {
    node,
    fingerprint,
    cache: root,
    directory,
    module,
    code,
    params,
    inputs,
  } = folder.readOrder();
  console.log(`${node} on ${hostname()}, with ${threads.count} CPUs`);
  const cache = new Cache(root);
  if (cache.has(keyOf(fingerprint))) return;
  if (existsSync(directory)) process.chdir(directory);
  if (keyOf({ ...fingerprint, ...(await codeKey(code)) }) !== keyOf(fingerprint)) {
    throw new InputError({
      cause: `the stage's code on ${hostname()} is not the code that the run started with`,
      cure: 'If it was edited, run again. If not, install ctxsmt and Node on the shared file system.',
    });
  }
  const job = { module, params, inputs, folder: join(folder.workOf(id), 'made'), memory };
  // Slurm keeps the id of a job that an administrator requeues.
  removeTree(folder.workOf(id));
  mkdirSync(job.folder, { recursive: true });
  if (part === 'shard') return makeShard(job);
  const outcome = await runNode(job);
  cache.commit(job.folder, { ...outcome, fingerprint, node, seconds: secondsSince(0) });
  folder.clear();
}

work().then(
  () => process.exit(0),
  (error: unknown) => {
    if (error instanceof InputError) folder.leaveProblem(id, error.problem);
    console.error(error instanceof InputError ? error.message : error);
    process.exit(1);
  },
);
