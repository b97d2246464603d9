// Joins the compiled modules into one script for the commands, their threads and their jobs. src/graph/prebuilt.ts says why.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sha256 } from '../dist/graph/cache/fingerprint.js';
import { codeCacheOf, openScript } from '../dist/graph/prebuilt-script.js';
import { licencesOf } from './licences.js';
import { bundlePackages, bundleScript, PACKAGES_FILE } from './prebuild-bundles.js';
import { DIST, ENTRIES, facts, ROOT, WARM_UP } from './prebuild-contents.js';

const OUT = join(DIST, 'prebuilt');
const written = new Set();

/** A run may be reading the file, so one that is the same stays, and another appears whole. */
function write(file, content) {
  const path = join(OUT, file);
  written.add(file);
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) return;
  writeFileSync(`${path}.draft`, content);
  renameSync(`${path}.draft`, path);
}

const main = await bundleScript();
const packages = await bundlePackages(main.deferred);
mkdirSync(OUT, { recursive: true });
// V8 only checks the length of a script against its cache, so the name must change with the text.
const name = `all-${sha256(main.text).slice(0, 12)}.cjs`;
write(name, main.text);
write(PACKAGES_FILE, packages.text);
const outputs = [main, packages].flatMap(({ metafile }) => Object.values(metafile.outputs));
write('LICENCES.txt', `${licencesOf({ outputs }, ROOT)}\n`);

const { script, load } = openScript(pathToFileURL(join(OUT, name)));
for (const [entry, module] of Object.entries(ENTRIES)) {
  // A program would start if it were loaded.
  const names =
    { main: [], job: [], worker: ['default'] }[entry] ?? Object.keys(await load(module));
  write(
    `${entry}.js`,
    `import { openScript } from '../graph/prebuilt-script.js';
const { load } = openScript(new URL('${name}', import.meta.url));
const { ${names.map((own, k) => `${own}: e${k}`).join(', ')} } = await load('${module}');
export { ${names.map((own, k) => `e${k} as ${own}`).join(', ')} };
`,
  );
}

// V8 compiles a function when it is first called, and the cache holds those that have been.
const [{ openPipeline }] = await Promise.all(WARM_UP.map(load));
await openPipeline('quickstart', {}, () => undefined);
if (script.cachedDataRejected === false) written.add(codeCacheOf(name));
else write(codeCacheOf(name), script.createCachedData());

const hashes = Object.entries(facts).map(([file, { hash }]) => [file, hash]);
write('modules.json', JSON.stringify(Object.fromEntries(hashes)));
for (const file of readdirSync(OUT)) if (!written.has(file)) rmSync(join(OUT, file));
