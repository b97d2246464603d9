import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeBundle } from '../graph/bundle/write.js';
import { EXPORTS } from '../report/exports.js';
import { renderReport } from '../report/html.js';
import { writeLines } from '../files/draft-file.js';
import { renderAll, styleForFile } from '../stages/render.js';
import type { FinishedRun } from './finished-run.js';
import { gatherReport } from './report-data.js';

/** Writes what `--out` promises. `run.json` comes last, so a folder that has it is complete. */
export async function writeOutFolder(
  folder: string,
  run: FinishedRun,
  set: string[],
): Promise<void> {
  rmSync(join(folder, 'run.json'), { force: true });
  const copies = new Map<string, string>();
  for (const { name, files, model } of run.pipeline.variants) {
    mkdirSync(join(folder, name), { recursive: true });
    for (const [file, output] of files) {
      writeLines(
        join(folder, name, file),
        renderAll(run.read(output), output.type, styleForFile(file)),
      );
    }
    if (model) await writeBundle(join(folder, name, 'model'), copies, model, run.entryOf);
  }
  const record = run.record(set);
  const rows = run.rows();
  for (const { file, render } of EXPORTS) writeLines(join(folder, file), render(rows));
  writeLines(
    join(folder, 'report.html'),
    renderReport(record, rows, gatherReport(run, record, rows)),
  );
  writeLines(join(folder, 'run.json'), [JSON.stringify(record, null, 2)]);
}
