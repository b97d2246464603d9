import type { System } from '../decode/decoder.js';
import type { Source } from '../decode/feature.js';
import { keptDecoder } from '../decode/kept-decoders.js';
import { BLEU_WIDTH, BleuReferences } from '../metrics/bleu.js';
import type { Candidates } from './pool.js';

export interface DevSentence extends Source {
  reference: string[];
}

/** Decodes dev sentences, and keeps only what tuning needs of their n-best lists. `name` stands for the system. */
export function decodeCandidates(
  name: string,
  system: System,
  sentences: readonly DevSentence[],
  nbest: number,
): Candidates[] {
  const decoder = keptDecoder(name, system);
  const { model, output } = decoder;
  const tunable = model.tunable.flatMap((isTunable, k) => (isTunable ? [k] : []));
  return sentences.map((sentence) => {
    const references = new BleuReferences([sentence.reference]);
    const ids = new Map<number, number>();
    function idOf(symbol: number): number {
      let id = ids.get(symbol);
      if (id === undefined) ids.set(symbol, (id = references.idOf(output.word(symbol))));
      return id;
    }
    const hypotheses = decoder.derive(sentence, nbest);
    const values = new Float32Array(hypotheses.length * tunable.length);
    const statistics = new Float32Array(hypotheses.length * BLEU_WIDTH);
    hypotheses.forEach((hypothesis, h) => {
      const all = model.valuesOf(hypothesis);
      for (let k = 0; k < tunable.length; k++) values[h * tunable.length + k] = all[tunable[k]];
      const counts = references.statisticsOfIds(hypothesis.words.map(idOf));
      for (let k = 0; k < BLEU_WIDTH; k++) statistics[h * BLEU_WIDTH + k] = counts[k];
    });
    return { values, statistics };
  });
}
