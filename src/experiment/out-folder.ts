import { mkdirSync, readFileSync, rmdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeLines } from '../files/draft-file.js';
import { rename } from '../files/rename.js';
import { contentsOf, swapFolder } from '../files/swap-folder.js';
import { writeBundle } from '../graph/bundle/write.js';
import { sha256 } from '../graph/cache/fingerprint.js';
import { Scratch } from '../graph/cache/scratch.js';
import { EXPORTS } from '../report/exports.js';
import { renderReport } from '../report/html.js';
import type { RunRecord, WrittenFiles } from '../report/run-record.js';
import { renderAll, styleForFile } from '../stages/render.js';
import type { FinishedRun } from './finished-run.js';
import { checkReplaceable, plannedFiles } from './out-check.js';
import {
  MODEL_FOLDER,
  MODEL_MANIFEST,
  OutLedger,
  REPORT_FILE,
  RUN_FILE,
  TOP_FILES,
} from './out-ledger.js';
import { gatherReport } from './report-data.js';

const DRAFTS = '.ctxsmt-drafts';

/** A model's manifest has the checksums of its other files, which are written anew if they are damaged. */
function checksumsOf(folder: string, files: readonly string[]): WrittenFiles {
  return Object.fromEntries(
    files.map((file) => [
      file,
      file.startsWith(`${MODEL_FOLDER}/`) && file !== MODEL_MANIFEST
        ? null
        : sha256(readFileSync(join(folder, file))),
    ]),
  );
}

/** All of the run's output but run.json. */
async function writeDrafts(
  draft: string,
  folder: string,
  run: FinishedRun,
  record: RunRecord,
): Promise<void> {
  const copies = new Map<string, string>();
  for (const { name, files, model } of run.pipeline.variants) {
    mkdirSync(join(draft, name));
    for (const [file, output] of files)
      writeLines(
        join(draft, name, file),
        renderAll(run.read(output), output.type, styleForFile(file)),
      );
    const [to, earlier] = [draft, folder].map((root) => join(root, name, MODEL_FOLDER));
    if (model) await writeBundle(to, earlier, copies, model, run.entryOf);
  }
  const rows = run.rows();
  for (const { file, render } of EXPORTS) writeLines(join(draft, file), render(rows));
  writeLines(join(draft, REPORT_FILE), renderReport(record, rows, gatherReport(run, record, rows)));
}

/** Nothing here needs room on the disk once run.json is drafted, and nothing is replaced before that. */
function publish(
  draft: string,
  folder: string,
  { pipeline: { variants } }: FinishedRun,
  record: RunRecord,
): void {
  // The folder may have changed while the run took its time.
  const ledger = new OutLedger(folder);
  checkReplaceable(folder, variants, ledger);
  const origin = { pipeline: record.pipeline, set: record.set, finished: new Date().toISOString() };
  const folders = new Map(ledger.folders);
  for (const { name } of variants)
    folders.set(name, {
      ...origin,
      files: checksumsOf(join(draft, name), contentsOf(join(draft, name))),
    });
  const files = checksumsOf(
    draft,
    TOP_FILES.filter((file) => file !== RUN_FILE),
  );
  const stored: RunRecord = {
    ...record,
    finished: origin.finished,
    folders: Object.fromEntries(folders),
    files,
  };
  writeLines(join(draft, RUN_FILE), [JSON.stringify(stored, null, 2)]);

  for (const variant of variants) {
    const owners = [...ledger.ownersIn(variant.name, plannedFiles(variant))];
    const ours = owners.flatMap(([file, owner]) => (owner === 'ours' ? file : []));
    swapFolder(join(folder, variant.name), join(draft, variant.name), new Set(ours));
  }
  for (const file of TOP_FILES) rename(join(draft, file), join(folder, file));
}

/** Writes what `--out` promises. All of it is drafted first, so a failure leaves the earlier run's output as it was. */
export async function writeOutFolder(path: string, run: FinishedRun, set: string[]): Promise<void> {
  const folder = resolve(path);
  const scratch = new Scratch(join(folder, DRAFTS));
  scratch.sweep();
  try {
    const [draft, record] = [scratch.make(), run.record(set)];
    await writeDrafts(draft, folder, run, record);
    publish(draft, folder, run, record);
  } finally {
    scratch.remove();
    try {
      rmdirSync(join(folder, DRAFTS));
    } catch {
      // Another run has its drafts there.
    }
  }
}
