import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMON_CACHE, workspace } from '../support/cli.js';
import { ROOT } from '../support/paths.js';
import { CORPUS, corpusLines } from '../support/pipe.js';

const page = (name) => readFileSync(join(ROOT, name), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const withExamples = pages.filter((name) => page(name).includes('```sh\n'));

// A block that starts with a file's name in a comment is that file. Blocks marked `sh` are run, and those marked `bash` need public data.
// The README's two `npm ci` lines are left to .ci/run and the package tests.
test.each(withExamples)('the examples of %s run', async (name) => {
  const tags = corpusLines().map((line) =>
    line.split('\t')[0].replace(/\S+/g, (word) => `${word}|X|${word.length}`),
  );
  const w = workspace({ 'corpus.tags': tags.join('\n') }, COMMON_CACHE);
  cpSync(CORPUS, w.path('corpus.tsv'));
  for (const folder of ['fixtures', 'examples'])
    cpSync(join(ROOT, folder), w.path(folder), { recursive: true });
  mkdirSync(w.path('node_modules'));
  symlinkSync(ROOT, w.path('node_modules/ctxsmt'));
  symlinkSync(join(ROOT, 'node_modules/rxjs'), w.path('node_modules/rxjs'));
  for (const [, language, code] of page(name).matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    const file = /^(?:#|\/\/|<!--) (\S+\.\w+)(?: -->)?\n/.exec(code)?.[1];
    if (file) w.write({ [file]: code });
    else if (language === 'sh' && !code.startsWith('npm ci'))
      expect((await w.succeed(`set -e\n${code}`)).stdout).not.toBe('');
  }
});

test('docs/stages.md lists what the stages say of themselves', async () => {
  const { stdout } = await workspace().succeed('ctxsmt stage --list');
  const text = page('docs/stages.md');
  expect(text.slice(text.indexOf('## ')).trim()).toBe(stdout.trim());
});

test.each(pages)('the links of %s lead to a file and a heading', (name) => {
  for (const [, file, anchor] of page(name).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
    const text = page(file ? join(dirname(name), file) : name);
    const anchors = [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
    expect(anchor ? anchors : [undefined], file).toContain(anchor);
  }
});
