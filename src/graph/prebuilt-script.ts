import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

/** Gives the exports of one of the script's modules or packages, and runs it if it has not run. */
type Load = (name: string) => Promise<Record<string, unknown>>;

type Start = (require: NodeJS.Require, root: string, importOutside: Load) => { load: Load };

interface Opened {
  script: Script;
  load: Load;
}

/** By path. A thread may come to the script through several of the modules that lead into it. */
const opened = new Map<string, Opened>();

/**
 * Runs the script that `prebuilt.ts` describes. Node 20 has no compile cache for modules, but a plain
 * script can be given one. V8 ignores a cache from another version of itself.
 */
export function openScript(url: URL): Opened {
  const filename = fileURLToPath(url);
  const known = opened.get(filename);
  if (known) return known;
  const cache = `${filename}.cache`;
  const script = new Script(readFileSync(filename, 'latin1'), {
    filename,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  const start = script.runInThisContext() as Start;
  const importOutside: Load = (name) => import(name) as ReturnType<Load>;
  const { load } = start(createRequire(url), new URL('..', url).href, importOutside);
  opened.set(filename, { script, load });
  return { script, load };
}
