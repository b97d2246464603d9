import { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeBundle } from '../graph/bundle/write.js';
import { renderReport } from '../report/html.js';
import { mostTelling } from '../report/results.js';
import type { FinishedRun } from './finished-run.js';
import { LineBatcher } from './output.js';
import { renderAll, styleForFile } from './render.js';

const SAMPLES_IN_REPORT = 50;

/** The file is replaced whole, or not at all. */
export function writeLines(path: string, lines: Iterable<string>): void {
  const draft = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(draft, '');
    const batcher = new LineBatcher((text) => appendFileSync(draft, text));
    for (const line of lines) batcher.write(line);
    batcher.flush();
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Writes what `--out` promises. `run.json` comes last, so a folder that has it is complete. */
export function writeOutFolder(folder: string, run: FinishedRun, set: string[]): void {
  rmSync(join(folder, 'run.json'), { force: true });
  for (const { name, files, model } of run.pipeline.variants) {
    mkdirSync(join(folder, name), { recursive: true });
    for (const [file, output] of files) {
      writeLines(
        join(folder, name, file),
        renderAll(run.read(output), output.type, styleForFile(file)),
      );
    }
    if (model) writeBundle(join(folder, name, 'model'), model, run.entryOf);
  }
  const record = run.record(set);
  writeLines(join(folder, 'report.html'), [
    renderReport(record, run.rows(), mostTelling(run.samples(), SAMPLES_IN_REPORT)),
  ]);
  writeLines(join(folder, 'run.json'), [JSON.stringify(record, null, 2)]);
}
