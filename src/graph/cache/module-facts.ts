import { existsSync, readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { init, parse } from 'es-module-lexer';
import { sha256 } from './fingerprint.js';

/** What the text of one module says that matters to a cache key. */
export interface ModuleFacts {
  hash: string;
  /** The URLs of the files that it imports. */
  imports: string[];
  packages: string[];
  /** Its results may follow ICU's tables of Unicode, which change with their version. */
  usesUnicode: boolean;
}

const UNICODE = /\bIntl\.|\\[pP]\{|\.(normalize|localeCompare|to(Locale)?(Lower|Upper)Case)\(/;

interface Import {
  specifier: string;
  /** The names between braces, as `[theirs, ours]`. Undefined if it may reach any export. */
  names?: string[][];
}

function importsOf(code: string): Import[] {
  return parse(code)[0].flatMap(({ n: specifier, ss, se }) => {
    const statement = code.slice(ss, se);
    const star = /^export \* as (\w+)/.exec(statement)?.[1];
    const list = /^(?:import|export)\s*\{([\w\s,$]*)\}/.exec(statement)?.[1];
    const names = star
      ? [['*', star]]
      : list?.split(',').flatMap((item) => (item.trim() ? [item.trim().split(/\s+as\s+/)] : []));
    return specifier ? [{ specifier, names }] : [];
  });
}

/** What CommonJS code requires by a literal name, with files resolved as `require` does. */
function requiresOf(code: string, url: string): Import[] {
  return [...code.matchAll(/\brequire\(\s*(['"])([^'"]+)\1\s*\)/g)].flatMap(([, , name]) => {
    try {
      const isFile = name.startsWith('.');
      return { specifier: isFile ? pathToFileURL(createRequire(url).resolve(name)).href : name };
    } catch {
      return [];
    }
  });
}

/** The library's index only hands on what others export. So whoever takes some names from it depends on their modules alone. */
function modulesBehind(index: string, names: Import['names']): string[] {
  if (!names) return [index];
  const exported = importsOf(readFileSync(new URL(index), 'utf8'));
  return names.map(([name]) => {
    const from = exported.find(({ names: own }) => own?.some((pair) => pair.at(-1) === name));
    return from ? new URL(from.specifier, index).href : index;
  });
}

/** `index` is the URL that the package name `ctxsmt` stands for. */
export async function readFacts(url: string, index: string): Promise<ModuleFacts> {
  await init;
  const code = readFileSync(new URL(url), 'utf8');
  const all = url.endsWith('.json') ? [] : [...importsOf(code), ...requiresOf(code, url)];
  const [imports, packages] = [[], []] as string[][];
  for (const { specifier, names } of all) {
    if (specifier === 'ctxsmt') imports.push(...modulesBehind(index, names));
    else if (/^(\.{0,2}\/|file:)/.test(specifier)) imports.push(new URL(specifier, url).href);
    else if (!isBuiltin(specifier)) packages.push(/^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? '');
  }
  return {
    hash: sha256(code),
    // A dynamic import may name a file that is not there.
    imports: imports.filter((file) => existsSync(new URL(file))),
    packages,
    usesUnicode: UNICODE.test(code),
  };
}
