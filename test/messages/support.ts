import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { faultOf } from '../../src/core/segments/check.js';
import { asItIs } from '../../src/core/segments/segment.js';
import { readSyntax, SYNTAXES } from '../../src/core/segments/syntaxes/registry.js';
import { translateDocument } from '../../src/translator/documents.js';
import { translateWith } from '../support/segments.js';

/** Translates a file with a function in place of the search. Its answer is checked and localised as a model's is. */
export function through(search, content, format, target = 'nl', options = {}): Promise<any> {
  const translate = (segment) => {
    const { source, syntax } = segment;
    const text = search(source, segment);
    const own = SYNTAXES.get(readSyntax(source, syntax)?.name);
    return {
      ...asItIs(segment),
      translation: own?.localize?.(text, target, source) ?? text,
      problem: faultOf(source, text, syntax, target),
    };
  };
  const model: any = {
    languages: { source: 'en', target },
    knowsContexts: true,
    translateSegments: (segments) => segments.map(translate),
  };
  return translateDocument(model, content, { format, ...options });
}

export const same = (text) => text;

const isWord = (token, i, { marks }) =>
  /^\p{L}/u.test(token) && !marks.placeholders.some(({ at }) => at === i);

export const shouting = (text, { syntax }) =>
  translateWith(
    (tokens, layout) =>
      tokens.map((token, i) => [isWord(token, i, layout) ? token.toUpperCase() : token, i]),
    text,
    { syntax },
  );

/** A search that shuffles a sentence's words and placeholders, and gives some of `words` for its words. */
export function searching(words, seed) {
  const draws = fc.sample(fc.noBias(fc.nat(999)), { seed, numRuns: 101 });
  let used = 0;
  const draw = () => draws[used++ % draws.length];
  const turn = (tokens, layout) =>
    tokens
      .map((token, i) => [
        draw(),
        isWord(token, i, layout) ? words[draw() % words.length] : token,
        i,
      ])
      .sort((a, b) => a[0] - b[0])
      .map(([, word, i]) => [word, i]);
  return (text, { syntax }) => translateWith(turn, text, { syntax });
}

export const HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n';

export function entry(flags, msgid, plural?, msgstr = '', context?) {
  const field = (name, text) => (text === undefined ? '' : `${name} ${JSON.stringify(text)}\n`);
  const forms = plural ? field('msgstr[0]', '') + field('msgstr[1]', '') : field('msgstr', msgstr);
  return `${flags && `#, ${flags}\n`}${field('msgctxt', context)}${field('msgid', msgid)}${field('msgid_plural', plural)}${forms}\n`;
}

/** What `msgfmt` has against a catalogue, with the lines that it means. */
export function complaintsOf(catalogue, ...options) {
  const { status, stderr } = spawnSync('msgfmt', ['-c', '-f', ...options, '-o', '/dev/null', '-'], {
    input: catalogue,
    encoding: 'utf8',
  });
  const lines = catalogue.split('\n');
  const withLines = (line) => {
    const at = Number(/:(\d+):/.exec(line)?.[1] ?? 0);
    return [line, ...lines.slice(Math.max(0, at - 4), at)].join(' ');
  };
  const errors = stderr.split('\n').filter((line) => line && !line.includes('warning'));
  return status === 0 ? [] : errors.map(withLines);
}
