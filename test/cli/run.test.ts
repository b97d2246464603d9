import { appendFileSync, cpSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ndjson, until, Workspace } from '../support/cli.js';
import { CORPUS, corpusLines } from '../support/pipe.js';
import { partsOf } from '../support/report.js';

const ARGS = 'quickstart --variant baseline --variant word';
const w = new Workspace();
let first;
beforeAll(async () => (first = await w.succeed(`ctxsmt run ${ARGS} --out out --threads 2`)));
afterAll(() => w.remove());

const stagesThatRan = (out) =>
  new Set(
    JSON.parse(w.read(`${out}/run.json`))
      .nodes.filter(({ status }) => status === 'ran')
      .map(({ stage }) => stage),
  );

test('in a pipe, run prints a record for each variant, whose BLEU is that of its test.txt', async () => {
  const rows = ndjson(first.stdout);
  expect(rows.map(({ variant }) => variant)).toEqual(['baseline', 'word']);
  for (const { variant, bleu, bleu_low, bleu_high, chrf, cased_bleu } of rows) {
    const score = `ctxsmt score out/${variant}/test.txt --ref <(cut -f2 out/${variant}/test.tsv)`;
    expect(await w.records(`${score} --lowercase`)).toMatchObject([{ bleu, chrf }]);
    expect(await w.records(score)).toMatchObject([{ bleu: cased_bleu }]);
    expect(bleu).toBeGreaterThan(50);
    expect(bleu_low).toBeLessThan(bleu);
    expect(bleu_high).toBeGreaterThan(bleu);
  }
  expect(first.stderr).toMatch(/^source +\S.*\nreference +\S.*\nbaseline +\S/m);
  expect(first.stderr).not.toContain('\x1b');
});

test('in a pipe, progress is a few lines unless --verbose asks for each node', async () => {
  const progressOf = ({ stderr }) => stderr.split('\n\n')[0].split('\n');
  // A busy machine adds a line now and then on where the run stands.
  expect(progressOf(first).filter((line) => !line.includes('nodes are done'))).toEqual([
    'note    corpus: held out 70 pairs for dev and 70 pairs for test',
    expect.stringMatching(/^\d+ nodes ran and \d+ were cached/),
  ]);
  const verbose = await w.succeed('ctxsmt cat quickstart lm --set lm.order=2 --verbose');
  expect(verbose.stderr).toMatch(/^running lm\nran +lm /m);
});

test('on a terminal, it shows live progress and prints a table', async () => {
  const { stdout } = await w.succeed(
    `TERM=xterm script -qec 'stty cols 100 rows 40; "$NODE" "$BIN" run ${ARGS} --set seed=2' /dev/null`,
  );
  expect(stdout).toMatch(/running \S+tune +\d+% +\d+ sentences\/s +[\d.]+ s left/);
  expect(stdout).toMatch(
    /variant +BLEU .* chrF.*\n─.*\nbaseline +\d+\.\d\d .*\r?\nword +\d+\.\d\d /s,
  );
});

test('the same command again is all cached', async () => {
  expect((await w.succeed(`ctxsmt run ${ARGS} --out again`)).stdout).toBe(first.stdout);
  expect(stagesThatRan('again')).toEqual(new Set());
});

test('another window leaves tokenize, align, extract and lm cached', async () => {
  const plan = await w.records(`ctxsmt plan ${ARGS} --set window=3`);
  expect(plan.find(({ id }) => id.endsWith('train-features')).why).toBe('param `window` 2 → 3');
  await w.succeed(`ctxsmt run ${ARGS} --set window=3 --out wider`);
  const ran = stagesThatRan('wider');
  expect(
    ['tokenize', 'align', 'extract', 'lm', 'featurize', 'classify'].map((stage) => ran.has(stage)),
  ).toEqual([false, false, false, false, true, true]);
  expect(w.statuses('wider')['baseline/tune']).toBe('cached');
});

test.each(['mira', 'mert'])(
  'one thread and three give the same bytes in every node, with %s',
  async (tuner) => {
    const digests = async (threads) => {
      // The second tuner finds the other nodes made, by the same number of threads.
      const cache = `threads${threads}`;
      await w.succeed(
        `ctxsmt run ${ARGS} --set tuner=${tuner} --set tune.iterations=3 --threads ${threads} --cache ${cache}`,
      );
      return w
        .list(`${cache}/entries-1`)
        .map((key) => [
          key,
          JSON.parse(w.read(`${cache}/entries-1/${key}/manifest.json`)).manifest.outputs,
        ]);
    };
    expect(await digests(1)).toEqual(await digests(3));
  },
);

test('a model folder translates as the run did, after a move and with no cache', async () => {
  cpSync(w.path('out/word/model'), w.path('elsewhere/model'), { recursive: true });
  const { stdout } = await w.succeed(
    'cd elsewhere; cut -f1 ../out/word/test.tsv | ctxsmt translate model',
  );
  expect(stdout).toBe(w.read('out/word/test.txt'));
  expect(w.list('elsewhere')).toEqual(['model']);
});

test('translate answers each line as it comes, and keeps blank lines', async () => {
  const { child, seen, done } = w.launch('translate out/word/model', null);
  child.stdin.write('We can help Zoë.\n');
  await until(() => seen.stdout !== '');
  child.stdin.end('\nI need your help.');
  expect((await done).stdout).toMatch(
    /^We kunnen (Zoë helpen|helpen Zoë)\.\n\nIk heb je hulp nodig\.\n$/,
  );
});

test('a model folder that is damaged, newer or missing is refused', async () => {
  cpSync(w.path('out/baseline/model'), w.path('bad'), { recursive: true });
  appendFileSync(w.path('bad/lm.out.ndjson'), ' ');
  expect(await w.fail('ctxsmt translate bad')).toContain('lm.out.ndjson fails its checksum');
  w.write({ 'bad/model.json': '{ "version": 99 }' });
  expect(await w.fail('ctxsmt translate bad')).toMatch(/version 99.*Upgrade/s);
  expect(await w.fail('ctxsmt translate out')).toMatch(/out\/baseline\/model\s+out\/word\/model/);
});

test('odd words are ordinary words from corpus to report, and test.txt keeps its lines', async () => {
  const odd = ['|', '|||', '[X]', '<s>', '</s>', '<unk>', '__proto__', 'constructor', '<script>'];
  w.write({
    'odd.tsv': [
      ...corpusLines(),
      ...odd.flatMap((word) => [`${word}\t${word}`, `We see ${word}\tWe zien ${word}`]),
      'Lonely\t',
    ].join('\n'),
    'odd-test.tsv': `${odd.map((word) => `We see ${word}\tWe zien ${word}`).join('\n')}\n\nWe see\tWe zien\n`,
  });
  const { stderr } = await w.succeed(
    'ctxsmt run phrase-context --variant word --set test=odd-test.tsv --set tune.iterations=0 --out odd < odd.tsv',
  );
  expect(w.read('odd/word/test.txt')).toBe(
    `${odd.map((word) => `We zien ${word}`).join('\n')}\n\nWe zien\n`,
  );
  expect(stderr).toMatch(/dropped 1 of \d+ pairs: empty target/);
  expect(ndjson(w.read('odd/word/dropped.ndjson'))).toMatchObject([{ source: 'Lonely' }]);
  const page = w.read('odd/report.html');
  expect(partsOf(page, 'word').translations.map(({ text }) => text)).toContain('We zien <script>');
  expect(page.match(/<\/?script[^>]*>/gi)).toEqual([
    '<script type="application/json" id="data">',
    '</script>',
    '<script type="module">',
    '</script>',
  ]);
});

test('columns turns the corpus round, and five lines are enough', async () => {
  await w.succeed(
    `head -5 ${CORPUS} | ctxsmt run phrase-context --variant word --set columns=2,1 --out five`,
  );
  const [dutch, english] = w.read('five/word/test.tsv').trim().split('\t');
  expect(corpusLines()).toContain(`${english}\t${dutch}`);
});

test('cat prints any node as readable records, models too', async () => {
  const cat = (node) => w.records(`ctxsmt cat quickstart ${node}`);
  expect(await cat('extract')).toContainEqual(
    expect.objectContaining({ source: ['help'], target: ['hulp'], links: [[0, 0]] }),
  );
  expect(await cat('lm')).toContainEqual(expect.objectContaining({ words: ['<s>', 'ik'] }));
  expect(await cat('align.model')).toContainEqual(
    expect.objectContaining({ source: 'help', target: 'hulp' }),
  );
  expect(await cat('casing')).toContainEqual({ form: 'Utrecht' });
  expect(await cat('word/memory')).toContainEqual({
    feature: 'word-1',
    gainRatio: expect.any(Number),
  });
  expect(Object.keys((await cat('word/tune'))[0])).toContain('context.word.left');
  expect(await w.fail('ctxsmt cat quickstart extrct')).toContain('Did you mean `extract`');
});

test('alignments and a language model made elsewhere give the same system', async () => {
  w.write({
    'own.yaml': `
include: phrase-context
vars: { train: ${CORPUS}, dev: d.tsv, test: d.tsv }
variants:
  loaded: { align.stage: align-load, align.inputs.links: { file: links.txt }, tune.inputs.lm: arpa, test-decode.inputs.lm: arpa }
nodes:
  arpa: { stage: lm-load, inputs: { arpa: { file: lm.arpa.gz } } }
`,
    'd.tsv': 'We can help Anna today.\tWe kunnen Anna vandaag helpen.\n',
  });
  await w.succeed(
    'ctxsmt cat own.yaml align --text > links.txt && ctxsmt cat own.yaml lm --text | gzip > lm.arpa.gz',
  );
  await w.succeed('ctxsmt run own.yaml --variant baseline --variant loaded --out own');
  expect(w.statuses('own')).toMatchObject({ 'loaded/align': 'ran', arpa: 'ran' });
  expect(
    [w.statuses('own')['baseline/extract'], w.statuses('own')['loaded/extract']].sort(),
  ).toEqual(['cached', 'ran']);
  expect(w.read('own/loaded/test.txt')).toBe(w.read('own/baseline/test.txt'));
});
