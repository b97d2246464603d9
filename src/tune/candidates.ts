import { Decoder, type System } from '../decode/decoder.js';
import type { Source } from '../decode/feature.js';
import { BLEU_WIDTH, BleuReferences } from '../metrics/bleu.js';
import type { Candidates } from './pool.js';

export interface DevSentence extends Source {
  reference: string[];
}

/** Decodes dev sentences, and keeps only what tuning needs of their n-best lists. */
export function decodeCandidates(
  system: System,
  sentences: readonly DevSentence[],
  nbest: number,
): Candidates[] {
  const decoder = new Decoder(system);
  const tunable = decoder.model.tunable.flatMap((isTunable, k) => (isTunable ? [k] : []));
  return sentences.map((sentence) => {
    const references = new BleuReferences([sentence.reference]);
    const { hypotheses } = decoder.translate(sentence, nbest);
    const values = new Float32Array(hypotheses.length * tunable.length);
    const statistics = new Float32Array(hypotheses.length * BLEU_WIDTH);
    hypotheses.forEach((hypothesis, h) => {
      tunable.forEach(
        (feature, k) => (values[h * tunable.length + k] = hypothesis.values[feature]),
      );
      statistics.set(references.statistics(hypothesis.words), h * BLEU_WIDTH);
    });
    return { values, statistics };
  });
}
