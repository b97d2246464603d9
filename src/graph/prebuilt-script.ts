import { existsSync, readFileSync, statSync } from 'node:fs';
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
 * The file of a script's compiled code for this very build of Node, which the size of its program tells
 * from others of its version. V8 takes the code of any Node with the same major version, and may then crash.
 */
export function codeCacheOf(script: string): string {
  const size = statSync(process.execPath, { throwIfNoEntry: false })?.size;
  return `${script}.${process.version}-${process.arch}-${size}.cache`;
}

/** Runs the script that `prebuilt.ts` describes. Node 20 has no compile cache for modules, but a plain script can be given one. */
export function openScript(url: URL): Opened {
  const filename = fileURLToPath(url);
  const known = opened.get(filename);
  if (known) return known;
  const cache = codeCacheOf(filename);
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
