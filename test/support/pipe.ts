import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { from, lastValueFrom, toArray } from 'rxjs';
import { ROOT } from './paths.js';

export function through(records, ...operators): Promise<any[]> {
  return lastValueFrom((from(records) as any).pipe(...operators, toArray()));
}

export async function only(records, ...operators) {
  const [record] = await through(records, ...operators);
  return record;
}

/** Sentences from lines of `source tokens<TAB>target tokens`. */
export function sentencesOf(...lines) {
  return lines.map((line, s) => {
    const [source, target] = line.split('\t').map((side) => side.split(' ').filter(Boolean));
    return { id: s + 1, source, target };
  });
}

/** Collects what a stage sends to its runtime. */
export function listener() {
  const heard: any = { notes: [] };
  const runtime = {
    emit: (port, record) => (heard[port] ??= []).push(record),
    note: (message) => heard.notes.push(message),
  };
  return { heard, runtime };
}

export const CORPUS = join(ROOT, 'fixtures/quickstart.en-nl.tsv');

export function corpusLines() {
  return readFileSync(CORPUS, 'utf8').trimEnd().split('\n');
}
