import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { ROOT } from '../support/paths.js';
import { CORPUS, corpusLines } from '../support/pipe.js';

const page = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');
const withExamples = readdirSync(join(ROOT, 'docs')).filter(
  (name) => name.endsWith('.md') && page(name).includes('```sh\n'),
);

// A block that starts with a file's name in a comment is that file. Blocks marked `sh` are run, and those marked `bash` need public data.
test.each(withExamples)('the examples of docs/%s run', async (name) => {
  const tags = corpusLines().map((line) =>
    line.split('\t')[0].replace(/\S+/g, (word) => `${word}|X|${word.length}`),
  );
  const w = workspace({ 'corpus.tags': tags.join('\n') });
  cpSync(CORPUS, w.path('corpus.tsv'));
  mkdirSync(w.path('node_modules'));
  symlinkSync(ROOT, w.path('node_modules/ctxsmt'));
  symlinkSync(join(ROOT, 'node_modules/rxjs'), w.path('node_modules/rxjs'));
  for (const [, language, code] of page(name).matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    const file = /^(?:#|\/\/) (\S+\.\w+)\n/.exec(code)?.[1];
    if (file) w.write({ [file]: code });
    else if (language === 'sh') expect((await w.succeed(`set -e\n${code}`)).stdout).not.toBe('');
  }
});

test('docs/stages.md lists what the stages say of themselves', async () => {
  const { stdout } = await workspace().succeed('ctxsmt stage --list');
  expect(page('stages.md').slice(page('stages.md').indexOf('## ')).trim()).toBe(stdout.trim());
});
