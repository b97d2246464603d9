import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { lineEndOf } from './adapter.js';

/** Most pages have no front matter, and the library is large. */
export const yamlLibrary = (): typeof Yaml => createRequire(import.meta.url)('yaml') as typeof Yaml;

/** A text in the style of another scalar, as far as that style can hold it. */
export function spelledInYaml(
  text: string,
  type: Yaml.Scalar.Type | undefined,
  original: string,
): string {
  if ((type === 'BLOCK_FOLDED' || type === 'BLOCK_LITERAL') && !/[^\P{Cc}\n\t]/u.test(text)) {
    const [, head, indent, tail] = /^(.*\s*[\r\n]( *))(?:[^]*\S)?(\s*)$/.exec(original) ?? [];
    // A folded block needs an empty line for each line end.
    const lines = text.trim().replace(/\n+/g, type === 'BLOCK_FOLDED' ? '$&\n' : '$&');
    return (
      head + lines.replace(/\n(?!\n)/g, `\n${indent}`).replaceAll('\n', lineEndOf(original)) + tail
    );
  }
  // Rails, Jekyll and MkDocs read YAML 1.1, in which more words need quotes. A comma or a bracket would end an item in a list on one line.
  const written = yamlLibrary()
    .stringify(text, { version: '1.1', lineWidth: 0, defaultStringType: type })
    .trimEnd();
  const isUnsafe =
    /^[|>:]|[\n\t]/.test(written) ||
    (written === text && /[,[\]{}]/.test(text) && !/[,[\]{}]/.test(original));
  return type === 'QUOTE_DOUBLE' || isUnsafe ? JSON.stringify(text) : written;
}
