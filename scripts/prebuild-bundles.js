// Has esbuild make the prebuilt script, and a second file with the packages that few commands need.
import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { locales } from 'zod';
import { DIST, inDist, OUTSIDE, ROOT, ROOT_MODULE } from './prebuild-contents.js';

export const PACKAGES_FILE = 'packages.cjs';

/** The parsers of file formats. They would make up a third of the script, which every process must read. */
const DEFERRED =
  /^(parse5|entities|mdast|micromark|plural-forms|jsep|jsonc-parser|csv-parse|fflate|saxes|yauzl)/;
/** An import at run time of anything but one of our own files. */
const OUTSIDE_IMPORT = /\bimport\((?!'\.)/g;

async function bundle(contents, options) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    stdin: { contents, resolveDir: DIST },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    // Some packages' main file is a UMD wrapper, whose imports esbuild cannot follow.
    mainFields: ['module', 'main'],
    external: OUTSIDE,
    minify: true,
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
    write: false,
    ...options,
  });
  return { text: outputFiles[0].text, metafile };
}

export function bundlePackages(names) {
  const getters = [...names].sort().map((name) => `'${name}': () => require('${name}')`);
  return bundle(`module.exports = { ${getters} };`);
}

/** Also gives the names of the packages that it leaves to `bundlePackages`. */
export async function bundleScript() {
  const deferred = new Set();
  function setup(bundler) {
    bundler.onResolve({ filter: DEFERRED }, ({ path }) => ({ path, namespace: 'deferred' }));
    bundler.onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => {
      deferred.add(path);
      return { contents: `module.exports = requireOutside('./${PACKAGES_FILE}')['${path}']();` };
    });
    // zod's messages in other languages are half of its size.
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: Object.keys(locales)
        .map((name) => `export const ${name} = () => requireOutside('zod').locales.${name}();`)
        .join('\n'),
    }));
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(DIST + sep)) return undefined;
      const code = readFileSync(path, 'utf8')
        .replace(OUTSIDE_IMPORT, 'importOutside(')
        .replaceAll('import.meta.url', `(DIST_URL + '${inDist(path)}')`);
      return { contents: code };
    });
  }
  const { text, metafile } = await bundle(ROOT_MODULE, {
    // The build of RxJS for Node is CommonJS, whose modules are slower to start.
    alias: {
      rxjs: join(fileURLToPath(import.meta.resolve('rxjs/package.json')), '../dist/esm/index.js'),
    },
    // Otherwise the text of a String.raw would be left as it is, beyond ASCII too.
    supported: { 'template-literal': false },
    banner: {
      js: "(function (require, DIST_URL, importOutside) { 'use strict'; const module = {}, requireOutside = require;",
    },
    footer: { js: 'return module.exports; })' },
    plugins: [{ name: 'ctxsmt', setup }],
  });
  // It is read as Latin-1, which is quickest. What esbuild leaves unescaped is in comments and patterns.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return { text: text.replace(/[\u0080-\uffff]/g, escaped), metafile, deferred };
}
