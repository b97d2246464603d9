import { median, type Measure, type Shell } from './measure.js';
import type { MosesRunner } from './moses.js';

/** What a benchmark works with. The shell's folder has train.tsv, dev.tsv and test.tsv. */
export interface Bench {
  shell: Shell;
  /** Missing if Moses or fast_align was not given. */
  moses?: MosesRunner;
}

export interface Side extends Measure {
  quality?: string;
}

export interface Row {
  work: string;
  ours: Side;
  peer?: string;
  /** Missing if the peer is. */
  theirs?: Side;
}

/** One row for each kind of work, with each side's median run. */
export function medianRows(rows: readonly Row[]): Row[] {
  return [...new Set(rows.map(({ work }) => work))].map((work) => {
    const runs = rows.filter((row) => row.work === work);
    const theirs = runs.flatMap((run) => run.theirs ?? []);
    return {
      ...runs[0],
      ours: median(runs.map(({ ours }) => ours)),
      theirs: theirs.length > 0 ? median(theirs) : undefined,
    };
  });
}

export const HEADER = [
  'work',
  'seconds',
  'MB',
  'quality',
  'peer',
  'seconds',
  'MB',
  'quality',
  'times faster',
];

export function cellsOf({ work, ours, peer = '', theirs }: Row): string[] {
  const cells = ({ seconds, megabytes, quality = '' }: Side): string[] => [
    seconds.toFixed(2),
    megabytes.toFixed(0),
    quality,
  ];
  return [
    work,
    ...cells(ours),
    theirs || !peer ? peer : `${peer} is missing`,
    ...(theirs ? [...cells(theirs), (theirs.seconds / ours.seconds).toFixed(2)] : ['', '', '', '']),
  ];
}

/** The options of a shipped pipeline for the corpus in the folder. */
export const CORPUS = `--set source=$SOURCE --set target=$TARGET --set train=train.tsv --set dev=dev.tsv \\
  --set test=test.tsv --set metrics=bleu --threads $THREADS`;
