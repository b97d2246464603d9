import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../errors.js';
import { prebuilt } from '../prebuilt.js';
import { LIBRARY, OWN_CODE } from '../stage-module.js';
import { sha256, type Fingerprint } from './fingerprint.js';
import type { ModuleFacts } from './module-facts.js';

type CodeKey = Pick<Fingerprint, 'code' | 'platform'>;

const { versions } = prebuilt;
let known: Map<string, ModuleFacts> | undefined;
const keys = new Map<string, Promise<CodeKey>>();

/** The engine's own modules and `limits.js` turn to ICU only to word their messages. */
const WORDING = [new URL('graph/', OWN_CODE).href, new URL('limits.js', OWN_CODE).href];

/** A package that a user's stage borrows is looked for beside us. */
export function installedVersion(name: string, importer: string): string {
  const manifest = [importer, LIBRARY]
    .flatMap((url) => createRequire(url).resolve.paths(name) ?? [])
    .map((folder) => join(folder, name, 'package.json'))
    .find((path) => existsSync(path));
  return manifest
    ? (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version
    : '';
}

/** A package counts by its version. */
function packageKey(name: string, importer: string): string {
  if (!importer.startsWith(OWN_CODE)) return `${name}@${installedVersion(name, importer)}`;
  if (!versions.has(name)) versions.set(name, installedVersion(name, LIBRARY));
  return `${name}@${versions.get(name)}`;
}

/** Some modules and all the files that they import, by URL. */
export async function codeFiles(urls: readonly string[]): Promise<Map<string, ModuleFacts>> {
  const facts = (known ??= new Map(prebuilt.readFacts()));
  const reached = new Set(urls);
  const files = new Map<string, ModuleFacts>();
  for (const url of reached) {
    const own =
      facts.get(url) ?? (await (await import('./module-facts.js')).readFacts(url, LIBRARY));
    facts.set(url, own);
    files.set(url, own);
    for (const imported of own.imports) reached.add(imported);
  }
  return files;
}

async function computeKey(urls: readonly string[]): Promise<CodeKey> {
  const files = [...(await codeFiles(urls))];
  const texts = files.flatMap(([url, { hash, packages }]) => [
    hash,
    ...packages.map((name) => packageKey(name, url)),
  ]);
  const usesUnicode = files.some(
    ([url, own]) => own.usesUnicode && !WORDING.some((start) => url.startsWith(start)),
  );
  const { node, icu = 'none' } = process.versions;
  return {
    code: sha256(texts.join('\n')),
    platform: { Node: node, ...(usesUnicode && { ICU: icu }) },
  };
}

/** The part of a fingerprint that stands for some modules. Where their files lie is no part of it. */
export function codeKey(urls: readonly string[]): Promise<CodeKey> {
  const key = keys.get(urls.join()) ?? computeKey(urls);
  keys.set(urls.join(), key);
  return key;
}

/**
 * A program keeps the modules that it has loaded, and new threads load them afresh. So after an edit,
 * a second run in one program would store the results of the new code under the key of the old.
 */
export async function checkUnedited(urls: readonly string[]): Promise<void> {
  for (const [url, { hash }] of await codeFiles(urls.filter((url) => !url.startsWith(OWN_CODE)))) {
    if (url.startsWith(OWN_CODE) || sha256(readFileSync(new URL(url), 'utf8')) === hash) continue;
    throw new InputError({
      file: fileURLToPath(url),
      cause: 'this file has been edited since the program loaded it',
      cure: 'Start the program again.',
    });
  }
}
