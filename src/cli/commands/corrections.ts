import { writeTmx } from '../../formats/kinds/tmx.js';
import { findBundle } from '../../graph/bundle/find.js';
import { readManifest } from '../../graph/bundle/open.js';
import { grouped } from '../../limits.js';
import { CorrectionLog } from '../../formats/correction-log.js';
import { writeOutput } from '../../translator/own-files.js';
import { languagesOf } from '../../translator/roles.js';
import { printable } from '../../terminal.js';
import { describeTerm } from '../model-notes.js';
import { printLines, printResult, tell } from '../output.js';

/** The models themselves are not read, so the corrections of a damaged folder can still be saved. */
function openLog(path: string): { log: CorrectionLog; languages: ReturnType<typeof languagesOf> } {
  const folder = findBundle(path);
  const languages = languagesOf(
    readManifest(folder).steps.find(({ stage }) => stage === 'tokenize'),
  );
  const log = new CorrectionLog(folder, { warn: (message) => tell(`warning: ${message}`) });
  return { log, languages };
}

export async function list(folder: string): Promise<void> {
  const { log } = openLog(folder);
  const [corrections, unfinished] = [log.list(), log.unfinished()];
  if (unfinished.length > 0)
    tell(
      `warning: the \`learn\` of ${unfinished[0].time} has not finished, so none of its pairs is in force\n  If it was cut off, run it again.`,
    );
  if (corrections.length === 0) return tell('this model has no corrections');
  await printResult(corrections, () =>
    corrections.flatMap(({ id, time, source, target, terms = [] }) =>
      [
        `${id}  ${time}`,
        `  ${source}`,
        `  ${target}`,
        ...terms.map((term) => `  ${describeTerm(term)}`),
      ].map(printable),
    ),
  );
}

export async function remove(folder: string, ids: string[]): Promise<void> {
  const distinct = [...new Set(ids)];
  await openLog(folder).log.remove(distinct);
  tell(`removed ${grouped(distinct.length)} correction(s)`);
}

export async function exportTmx(folder: string, { out }: { out?: string }): Promise<void> {
  const { log, languages } = openLog(folder);
  const lines = writeTmx(log.list(), languages);
  if (out === undefined || out === '-') return printLines(lines);
  await writeOutput(out, (file) => file.writeAll(lines));
  if (/\.(?:[ct]sv|po|xlf|xliff|xlsx|(?:nd)?json)$/i.test(out))
    tell(`warning: ${out} is written as TMX, whatever its name says`);
}
