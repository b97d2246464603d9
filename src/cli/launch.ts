/** Starts the command from the prebuilt script, unless a module has been changed since the build, or stack traces are wanted. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const DIST = join(import.meta.dirname, '..');

async function isPrebuiltCurrent(): Promise<boolean> {
  const list = join(DIST, 'prebuilt/modules.json');
  const built = statSync(list, { throwIfNoEntry: false })?.mtimeMs;
  if (built === undefined) return false;
  const hashes = JSON.parse(readFileSync(list, 'utf8')) as Record<string, string>;
  for (const [file, hash] of Object.entries(hashes)) {
    const path = join(DIST, file);
    if (statSync(path).mtimeMs <= built) continue;
    // A copy or an installation has new times and the old content.
    const { sha256 } = await import('../graph/cache/fingerprint.js');
    if (sha256(readFileSync(path)) !== hash) return false;
  }
  return true;
}

const isPrebuilt = !process.argv.includes('--debug') && (await isPrebuiltCurrent());
await import(isPrebuilt ? '../prebuilt/main.js' : './main.js');
