import type { VocabularyData } from '../../text/vocabulary.js';
import { Attention } from '../layers/attention.js';
import { dropout, embed, linear, normalize, rectify, sideBySide } from '../layers/basic.js';
import { Recurrence } from '../layers/recurrence.js';
import { rowAt } from '../math/machine.js';
import type { Outcomes } from '../outcomes.js';
import type { Parameters, Table, Weights } from '../parameters.js';
import type { Tape, Tensor } from '../tape.js';
import type { Passage } from './passage.js';

/** The translation from left to right, the same from right to left, or the source given the translation. */
export const DIRECTIONS = ['forward', 'backward', 'inverse'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** No longer sentence is learnt from, or scored. */
export const LONGEST = 200;

export interface Dimensions {
  /** The length of a word's vector, and of every state. */
  width: number;
  /** How many rows each table has. */
  rows: Record<'source' | 'tags' | 'target', number>;
}

/** A trained encoder-decoder. Its source is the side that it is given, and its target the side that it predicts. */
export interface EncoderDecoderData extends Dimensions, Outcomes {
  direction: Direction;
  /** The layers whose tags it takes beside the source words. */
  layers: string[];
  words: Record<'source' | 'target', VocabularyData>;
  factors: Record<'source' | 'tags' | 'target', VocabularyData>;
  parameters: Float32Array;
}

const HEADS = 2;
const SPREAD = 0.1;
const TABLE_RATE = 0.045;
/** A word's vector is short, as the output layer needs it. As an input it is made this much longer. */
const INPUT_SCALE = 6;
const POSITION_SCALE = 0.5;

/**
 * An attentional encoder-decoder (Bahdanau et al. 2015), with its layers stacked as in Chen et al. (2018):
 * each adds to a running vector for each word. The encoder is a recurrent layer in each direction. The
 * decoder is twice a recurrent layer and attention, and then a feed-forward layer. The target words have
 * the same vectors as inputs and as outputs (Press and Wolf 2017).
 */
export class EncoderDecoder {
  readonly target: Table;
  readonly source: Table;
  readonly tags: Table;
  private readonly forwards: Recurrence;
  private readonly backwards: Recurrence;
  private readonly decoder: [Recurrence, Attention][];
  private readonly feedForward: [Weights, Weights, Weights];
  private readonly positions: number;

  constructor(parameters: Parameters, { width, rows }: Dimensions) {
    const { machine } = parameters;
    [this.source, this.tags, this.target] = [rows.source, rows.tags, rows.target].map((count) =>
      parameters.table(count, width, SPREAD, TABLE_RATE),
    );
    this.forwards = new Recurrence(parameters, width, width / 2);
    this.backwards = new Recurrence(parameters, width, width / 2);
    this.decoder = [1, 2].map(() => [
      new Recurrence(parameters, width, width),
      new Attention(parameters, width, HEADS),
    ]);
    this.feedForward = [
      parameters.weights(width, 2 * width),
      parameters.weights(1, 2 * width, 0),
      parameters.weights(2 * width, width),
    ];
    this.positions = machine.load(sinusoids(LONGEST + 1, width));
  }

  /** The state after each prefix. `guidance` is for training. */
  apply(tape: Tape, passage: Passage, guidance = 0): Tensor {
    const source = this.encode(tape, passage);
    const { prefixes, growth, outlooks } = passage;
    const y = this.placed(tape, growth.depths);
    prefixes.forEach((factors, row) => embed(tape, y, row, this.target, factors, INPUT_SCALE));
    let x = dropout(tape, y);
    for (const [recurrence, attention] of this.decoder) {
      x = dropout(tape, recurrence.apply(tape, normalize(tape, x), growth), x);
      x = dropout(tape, attention.apply(tape, normalize(tape, x), source, outlooks, guidance), x);
    }
    const [up, bias, down] = this.feedForward;
    const hidden = rectify(tape, linear(tape, normalize(tape, x), up, bias));
    return normalize(tape, dropout(tape, linear(tape, hidden, down), x));
  }

  private encode(tape: Tape, { words, forwards, backwards }: Passage): Tensor {
    const y = this.placed(tape, forwards.depths);
    words.forEach(({ factors, tags }, row) => {
      embed(tape, y, row, this.source, factors, INPUT_SCALE);
      if (tags.length > 0) embed(tape, y, row, this.tags, tags, INPUT_SCALE / 2);
    });
    const x = dropout(tape, y);
    const inputs = normalize(tape, x);
    const states = sideBySide(
      tape,
      this.forwards.apply(tape, inputs, forwards),
      this.backwards.apply(tape, inputs, backwards),
    );
    return normalize(tape, dropout(tape, states, x));
  }

  /** A tensor whose rows start as the signals of these positions. */
  private placed(tape: Tape, positions: readonly number[]): Tensor {
    const { columns } = this.target;
    const y = tape.tensor(positions.length, columns);
    positions.forEach((position, row) =>
      tape.machine.kernels.scale(
        rowAt(y, row),
        POSITION_SCALE,
        this.positions + position * columns,
        columns,
      ),
    );
    return y;
  }
}

/** For each position, waves of falling frequency (Vaswani et al. 2017). */
function sinusoids(positions: number, width: number): Float32Array {
  return Float32Array.from({ length: positions * width }, (_, at) => {
    const [position, k] = [Math.floor(at / width), at % width];
    const angle = position / 1000 ** ((k - (k % 2)) / width);
    return k % 2 === 0 ? Math.sin(angle) : Math.cos(angle);
  });
}
