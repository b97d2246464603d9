/*
 * RxJS is over 200 files, which each thread would load one by one. Its package has the same code as a
 * single file too. Imported before `rxjs`, this makes that file answer for it. Only our own processes
 * and threads do so: a program that uses the library is left alone.
 */
import { existsSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);
const entry = require.resolve('rxjs');
const single = join(entry, '../../bundles/rxjs.umd.js');
if (existsSync(single) && !require.cache[entry]?.loaded) {
  const exports: unknown = require(single);
  Object.assign((require.cache[entry] ??= new Module(entry)), { exports, loaded: true });
}
