import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXPERIMENTS } from './experiments.js';

/** A variant's line of `results` in `run.json`. */
export type Result = { variant: string } & Record<string, unknown>;

/** Where the tables get their figures. */
export interface Runs {
  resultsOf(experiment: string): Result[];
  /** A file of the experiment's `--out` folder. */
  pathOf(experiment: string, file: string): string;
}

/** All that decides a figure. */
const CODE = ['bin', 'src', 'pipelines', 'package-lock.json', 'bench/results/experiments.ts'];

/** The last commit that changed the code. */
export function commitOf(root: string): string {
  const git = (...args: string[]): string =>
    execFileSync('git', [...args, '--', ...CODE], { cwd: root, encoding: 'utf8' }).trim();
  const changed = git('status', '--porcelain');
  if (changed)
    throw new Error(`A table names the commit that made it, so commit these first:\n${changed}`);
  return git('log', '-1', '--format=%h');
}

export interface Places {
  /** The clone, which is built. */
  root: string;
  data: string;
  out: string;
  cache: string;
}

/** Runs an experiment when it is first asked for, unless its folder is from this commit. */
export class CommitRuns implements Runs {
  constructor(
    private readonly places: Places,
    private readonly commit: string,
  ) {}

  resultsOf(experiment: string): Result[] {
    const text = readFileSync(this.pathOf(experiment, 'run.json'), 'utf8');
    return (JSON.parse(text) as { results: Result[] }).results;
  }

  pathOf(experiment: string, file: string): string {
    const { root, data, out, cache } = this.places;
    const folder = join(out, experiment);
    const stamp = join(folder, 'commit.txt');
    if (!existsSync(stamp) || readFileSync(stamp, 'utf8').trim() !== this.commit) {
      const args = EXPERIMENTS.get(experiment);
      if (!args) throw new Error(`There is no experiment called ${experiment}.`);
      console.error(`Running ${experiment}.`);
      rmSync(stamp, { force: true });
      const places = ['--set', `data=${data}`, '--out', folder, '--cache', cache];
      execFileSync(process.execPath, [join(root, 'bin/ctxsmt.js'), 'run', ...args, ...places], {
        cwd: data,
        stdio: ['ignore', 'ignore', 'inherit'],
      });
      writeFileSync(stamp, `${this.commit}\n`);
    }
    return join(folder, file);
  }
}
