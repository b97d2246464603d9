import { existsSync, readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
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

/** What CommonJS code requires by a literal name, with files resolved as `require` does. */
function required(code: string, url: string): string[] {
  return [...code.matchAll(/\brequire\(\s*(['"])([^'"]+)\1\s*\)/g)].flatMap(([, , name]) => {
    try {
      return name.startsWith('.') ? pathToFileURL(createRequire(url).resolve(name)).href : name;
    } catch {
      return [];
    }
  });
}

function readModule(url: string): Module {
  const code = readFileSync(new URL(url), 'utf8');
  const named = url.endsWith('.json')
    ? []
    : [...parse(code)[0].flatMap(({ n }) => n ?? []), ...required(code, url)];
  const specifiers = named.filter((name) => !isBuiltin(name));
  const packages = specifiers
    .filter((name) => !fileOf(name, url))
    .map((name) => packageVersion(name, url));
  return {
    hash: sha256([code, ...packages].join('\n')),
    // A dynamic import may name a file that is not there.
    imports: specifiers
      .flatMap((name) => fileOf(name, url) ?? [])
      .filter((file) => modules.has(file) || existsSync(new URL(file))),
  };
}

/** The URLs of a module and of all the files that it imports, each with its hash. */
export async function codeFiles(url: string): Promise<Map<string, string>> {
  await init;
  const reached = new Set([url]);
  const hashes = new Map<string, string>();
  for (const file of reached) {
    const module = modules.get(file) ?? readModule(file);
    modules.set(file, module);
    hashes.set(file, module.hash);
    for (const imported of module.imports) reached.add(imported);
  }
  return hashes;
}

/** The hash of a module's text, and of all that it imports. Where the files lie is no part of it. */
export async function codeHash(url: string): Promise<string> {
  return sha256([...(await codeFiles(url)).values()].join(''));
}
