import { existsSync, readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import { init, parse } from 'es-module-lexer';
import { OWN_CODE } from '../stage-module.js';
import { sha256 } from './fingerprint.js';

interface Module {
  hash: string;
  /** The URLs of the files that it imports. */
  imports: string[];
}

const modules = new Map<string, Module>();
const versions = new Map<string, string>();

/** An installed package counts by its version. One that a user's stage borrows is looked for beside us. */
function packageVersion(specifier: string, importer: string): string {
  const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
  const manifest = [importer, import.meta.url]
    .flatMap((from) => createRequire(from).resolve.paths(name) ?? [])
    .map((folder) => join(folder, name, 'package.json'))
    .find((path) => versions.has(path) || existsSync(path));
  if (!manifest) return name;
  if (!versions.has(manifest)) {
    versions.set(
      manifest,
      (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version,
    );
  }
  return `${name}@${versions.get(manifest)}`;
}

/** The file that an import means, unless it is a package. */
function fileOf(specifier: string, importer: string): string | undefined {
  if (specifier === 'ctxsmt') return new URL('index.js', OWN_CODE).href;
  return /^(\.{0,2}\/|file:)/.test(specifier) ? new URL(specifier, importer).href : undefined;
}

function readModule(url: string): Module {
  // A dynamic import may name a file that is not there.
  const code = existsSync(new URL(url)) ? readFileSync(new URL(url), 'utf8') : '';
  const specifiers = url.endsWith('.json')
    ? []
    : parse(code)[0].flatMap(({ n }) => (n && !isBuiltin(n) ? [n] : []));
  const packages = specifiers
    .filter((name) => !fileOf(name, url))
    .map((name) => packageVersion(name, url));
  return {
    hash: sha256([code, ...packages].join('\n')),
    imports: specifiers.flatMap((name) => fileOf(name, url) ?? []),
  };
}

/** The hash of a module's text, and of all that it imports. Where the files lie is no part of it. */
export async function codeHash(url: string): Promise<string> {
  await init;
  const reached = new Set([url]);
  const hashes: string[] = [];
  for (const file of reached) {
    const module = modules.get(file) ?? readModule(file);
    modules.set(file, module);
    hashes.push(module.hash);
    for (const imported of module.imports) reached.add(imported);
  }
  return sha256(hashes.join(''));
}
