import type { Measure, Shell } from './measure.js';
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
