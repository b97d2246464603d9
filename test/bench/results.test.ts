import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXPERIMENTS } from '../../bench/results/experiments.js';
import { tableNamesIn, withTables } from '../../bench/results/pages.js';
import { commitOf, CommitRuns } from '../../bench/results/runs.js';
import { TABLES } from '../../bench/results/tables.js';
import { workspace } from '../support/cli.js';
import { ROOT } from '../support/paths.js';

const runsOf = (results) => ({ resultsOf: () => results, pathOf: () => '' });
const block = (name, text) => `<!-- results: ${name} -->\n\n${text}\n\n<!-- end of results -->`;

test('a page gets its tables anew, and keeps all else', () => {
  const page = (...tables) => `# Title $&\n\n${tables.join('\n\nBetween.\n\n')}\n\nAfter.\n`;
  const written = (name) =>
    block(name, `| ${name} | $1 |\n| --- | --- |\n| 1 | 2 |\n\n_Measured at commit abc._`);
  const tableOf = (name) => [
    [name, '$1'],
    ['1', '2'],
  ];
  expect(withTables(page(block('a', 'old'), block('b', 'old')), tableOf, 'abc')).toBe(
    page(written('a'), written('b')),
  );
});

test('the row in bold is chosen on the dev set, among the systems with tags', () => {
  const compared = { bleu_sd: 0.1, bleu_delta: -0.504, bleu_p: 0.0005 };
  const results = [
    { variant: 'baseline', dev_bleu: 9, bleu: 2.5, bleu_sd: 0 },
    { variant: 'pos', dev_bleu: 2, bleu: 3, ...compared, bleu_delta: 0.5, bleu_p: 0.25 },
    { variant: 'ccg', dev_bleu: 3, bleu: 2, ...compared },
    { variant: 'oracle', dev_bleu: 9, bleu: 9, ...compared },
  ];
  expect(TABLES['tags-bible'](runsOf(results)).slice(0, 4)).toEqual([
    ['variant', 'dev BLEU', 'BLEU', 'SD', 'gain', 'p'],
    ['`baseline`', '9.00', '2.50', '0.00', '', ''],
    ['`pos`', '2.00', '3.00', '0.10', '+0.50', '0.25'],
    ['**`ccg`**', '3.00', '2.00', '0.10', '−0.50', '<0.001'],
  ]);
  expect(() => TABLES['tags-bible'](runsOf(results.slice(0, 1)))).toThrow('no score bleu_delta');
});

test('each table stands once in the docs, with the commit that made it', () => {
  const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
    .filter((path) => path.endsWith('.md'))
    .map((path) => readFileSync(join(ROOT, path), 'utf8'));
  expect(pages.flatMap(tableNamesIn).sort()).toEqual(Object.keys(TABLES).sort());
  expect(pages.join().match(/\|\n\n_Measured at commit [\da-f]{7,}\._/g)).toHaveLength(
    Object.keys(TABLES).length,
  );
});

test('an experiment runs once for each commit, and never on code that is not committed', async () => {
  const w = workspace({
    'bin/ctxsmt.js': `const fs = require('fs'), out = process.argv[process.argv.indexOf('--out') + 1];
fs.mkdirSync(out, { recursive: true });
fs.appendFileSync('calls', process.argv[3] + '\\n');
fs.writeFileSync(out + '/run.json', '{"results": [{"variant": "word"}]}');`,
    'bin/package.json': '{}',
    'README.md': '',
  });
  const root = w.path('.');
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.org', ...args], {
      cwd: root,
    });
  const results = () =>
    new CommitRuns({ root, data: root, out: w.path('out'), cache: '' }, commitOf(root)).resultsOf(
      'hiero',
    );
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'Start');
  expect(results()).toEqual([{ variant: 'word' }]);
  w.write({ 'README.md': 'New text.' });
  git('commit', '-qam', 'Change the text');
  results();
  w.write({ 'bin/package.json': '{ }' });
  expect(results).toThrow(/commit these first.*bin\/package.json/s);
  git('commit', '-qam', 'Change the code');
  results();
  expect(w.read('calls')).toBe(`${EXPERIMENTS.get('hiero')[0]}\n`.repeat(2));
});
