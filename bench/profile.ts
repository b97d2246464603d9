import { readdirSync, readFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { join } from 'node:path';

/** The files whose time counts, with the built-in functions that they call. Loading a model's arrays is not NDJSON. */
const PARTS = { NDJSON: /record-(reader|writer)\.js$/, RxJS: /node_modules\/rxjs\// };
const BLOBS = /model-codec\.js$/;

/** The share of all threads' working time that went to each part, from a folder of V8's CPU profiles. */
export function plumbingShare(folder: string): Record<keyof typeof PARTS, number> {
  const times = { NDJSON: 0, RxJS: 0, all: 0 };
  for (const file of readdirSync(folder)) {
    const {
      nodes,
      samples = [],
      timeDeltas = [],
    } = JSON.parse(readFileSync(join(folder, file), 'utf8')) as Profiler.Profile;
    const byId = new Map(nodes.map((node) => [node.id, node]));
    const parents = new Map(
      nodes.flatMap((node) => (node.children ?? []).map((child) => [child, node])),
    );
    samples.forEach((id, k) => {
      if (byId.get(id)?.callFrame.functionName === '(idle)') return;
      const files: string[] = [];
      for (let node = byId.get(id); node; node = parents.get(node.id))
        if (node.callFrame.url.startsWith('file:')) files.push(node.callFrame.url);
      times.all += timeDeltas[k];
      if (files.length === 0 || files.some((url) => BLOBS.test(url))) return;
      if (PARTS.NDJSON.test(files[0])) times.NDJSON += timeDeltas[k];
      if (PARTS.RxJS.test(files[0])) times.RxJS += timeDeltas[k];
    });
  }
  return { NDJSON: times.NDJSON / times.all, RxJS: times.RxJS / times.all };
}
