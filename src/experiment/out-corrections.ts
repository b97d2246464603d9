/** A model that was trained on corrections also gets them as corrections, or they would rank no higher than any other training pair. */
import { join } from 'node:path';
import { CorrectionLog } from '../formats/correction-log.js';
import type { Correction } from '../formats/corrections.js';
import { isWhole, newCorrections, oldestFirst, problemOf } from '../formats/lessons.js';
import { readCorpus } from '../formats/read-corpus.js';
import type { Variant } from '../graph/pipeline/graph.js';
import { labelOf, readFiles } from '../graph/run/input-files.js';
import { statusOf } from '../files/status.js';
import { grouped } from '../limits.js';
import { tokenize } from '../stages/text/tokenize.js';
import { MODEL_FOLDER } from './out-ledger.js';

async function correctionsIn(paths: readonly string[], { nodes }: Variant): Promise<Correction[]> {
  const tokenizer = [...nodes.values()].find(
    ({ stage }) => stage.definition.name === tokenize.definition.name,
  );
  const languages = [tokenizer?.params.source, tokenizer?.params.target].map((code) =>
    typeof code === 'string' && code !== 'und' ? code : undefined,
  );
  // The run has said already what there is to say of these files.
  const reading = {
    file: labelOf(paths[0]),
    columns: [1, 2],
    languages,
    asWritten: true,
    note: () => undefined,
  };
  const batches = [];
  for await (const batch of readCorpus(readFiles(paths), reading)) batches.push(batch);
  const pairs = oldestFirst(batches.flat().filter(isWhole));
  const sound = pairs.filter((pair) => pair.correction ?? !problemOf(pair));
  const made = newCorrections(sound.filter(({ correction }) => !correction)).reverse();
  return sound.flatMap(({ correction }) => correction ?? made.pop() ?? []);
}

/** What a folder has learnt by itself stays in force, so only sources that it has no correction of are added. */
export async function passCorrectionsOn(
  folder: string,
  variants: readonly Variant[],
  note: (message: string) => void,
): Promise<void> {
  for (const variant of variants) {
    const paths = variant.model?.corrections;
    if (!paths) continue;
    if (!paths.every((path) => statusOf(path)?.isFile())) {
      note(
        `warning: piped corrections cannot be read twice, so give them to ${variant.name} with \`ctxsmt learn\``,
      );
      continue;
    }
    const log = new CorrectionLog(join(folder, variant.name, MODEL_FOLDER));
    const keyOf = ({ context, source }: Correction): string =>
      JSON.stringify([context, source.trim()]);
    const own = new Set(log.list().map(keyOf));
    const added = await log.add(
      (await correctionsIn(paths, variant)).filter((one) => !own.has(keyOf(one))),
    );
    if (added.length > 0)
      note(`${variant.name}: the model keeps ${grouped(added.length)} correction(s)`);
  }
}
