import { Decoder } from '../decode/decoder.js';
import { InputError } from '../errors.js';
import { writeArpa } from '../formats/arpa.js';
import { GLUE_GRAMMAR, writeMosesIni } from '../formats/moses/system.js';
import { writeMosesReordering, writeMosesTable } from '../formats/moses/table-writer.js';
import { toMosesWord } from '../formats/moses/words.js';
import { OpenBundle } from '../graph/bundle/open.js';
import { paramsSchema } from '../graph/stage.js';
import type { SearchSettings } from '../decode/decoder.js';
import { catalog } from '../stages/parts/catalog.js';
import * as types from '../stages/parts/records.js';

/** The files of a Moses system that translates as a model folder does, each as its lines. */
export async function mosesFiles(folder: string): Promise<Map<string, Iterable<string>>> {
  const bundle = await OpenBundle.open(folder, catalog);
  const decode = bundle.step('decode');
  const table = bundle.model(decode?.inputs.table[0], types.ruleTable);
  const lm = bundle.model(decode?.inputs.lm[0], types.lm);
  const lacking = Object.entries({
    'a model without `decode`': !decode || !table || !lm,
    'source context': decode?.inputs.context,
    'target tags': table?.tags,
    'our joint models': decode?.inputs.networks,
    'our class models': decode?.inputs.classModels,
  }).find(([, isThere]) => isThere)?.[0];
  if (!decode || !table || !lm || lacking) {
    throw new InputError({
      file: folder,
      cause: `Moses has no counterpart of ${lacking}`,
      cure: 'Export the variant `baseline`.',
    });
  }

  const limits = paramsSchema(decode.run.definition).parse(
    decode.params,
  ) as unknown as SearchSettings;
  const { model } = new Decoder({
    table,
    lm,
    limits,
    weights: bundle.model(decode.inputs.weights?.at(0), types.weights),
  });
  const weights = Object.fromEntries(model.names.map((name, k) => [name, model.weights[k]]));
  const isChart = 'glue' in weights;
  const system = {
    table: isChart ? 'rule-table' : 'phrase-table',
    lm: 'lm.arpa',
    reordering: table.reordering && !isChart ? 'reordering-table' : undefined,
    glue: isChart
      ? { path: 'glue-grammar', weight: weights.glue - weights.phrasePenalty }
      : undefined,
    weights,
    tableLimit: limits.tableLimit,
    popLimit: limits.popLimit,
    reach: isChart ? (limits.maxSpan ?? table.maxSpan ?? 0) : limits.distortionLimit,
  };
  if (isChart !== (table.maxSpan !== undefined)) {
    throw new InputError({
      file: folder,
      cause: 'Moses cannot search this table in this way',
      cure: 'Let `decode` choose its search.',
    });
  }
  const files = new Map<string, Iterable<string>>([
    [system.table, writeMosesTable(table)],
    [system.lm, writeArpa(lm, toMosesWord)],
  ]);
  if (system.reordering) files.set(system.reordering, writeMosesReordering(table));
  if (system.glue) files.set(system.glue.path, GLUE_GRAMMAR);
  return files.set('moses.ini', writeMosesIni(system));
}
