import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Measure {
  seconds: number;
  /** The peak of the largest single process. */
  megabytes: number;
  stdout: string;
}

/** Runs lines of bash in a folder. Paths reach them as environment variables, so they need no quoting. */
export class Shell {
  constructor(
    readonly folder: string,
    private readonly variables: Record<string, string>,
  ) {}

  /** Needs GNU time, which knows the memory of a process that has ended. */
  measure(script: string): Measure {
    const start = performance.now();
    // Standard error goes to a file: Moses's scripts open /dev/stderr, which fails on Node's sockets.
    const { status, stdout, error } = spawnSync(
      'time',
      ['-f', '%M', '-o', 'peak', 'bash', '-euo', 'pipefail', '-c', `exec 2> log; ${script}`],
      {
        cwd: this.folder,
        env: { ...process.env, ...this.variables },
        encoding: 'utf8',
        maxBuffer: 1 << 30,
      },
    );
    const seconds = (performance.now() - start) / 1000;
    if (error) throw new Error(`cannot run GNU time (Debian's package "time"): ${error.message}`);
    if (status !== 0)
      throw new Error(
        `this failed:\n${script}\n${readFileSync(join(this.folder, 'log'), 'utf8').slice(-2000)}`,
      );
    return {
      seconds,
      megabytes: Number(readFileSync(join(this.folder, 'peak'), 'utf8')) / 1024,
      stdout,
    };
  }

  /** For work that is over too soon to be timed once. The scripts take turns, so that all meet the same load. */
  medians(...scripts: string[]): Measure[] {
    const rounds = Array.from({ length: 15 }, () => scripts.map((script) => this.measure(script)));
    return scripts.map((_, k) => median(rounds.map((round) => round[k])));
  }
}

/** The one whose time is the median. */
export function median<M extends Measure>(measures: readonly M[]): M {
  return measures.toSorted((a, b) => a.seconds - b.seconds)[measures.length >> 1];
}

export function total(measures: readonly Measure[]): Measure {
  return {
    seconds: measures.reduce((sum, { seconds }) => sum + seconds, 0),
    megabytes: Math.max(...measures.map(({ megabytes }) => megabytes)),
    stdout: '',
  };
}
