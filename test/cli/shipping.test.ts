import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Translator } from '../../dist/index.js';
import { COMMON_CACHE, Workspace } from '../support/cli.js';
import { SHARED } from '../support/paths.js';
import { corpusLines } from '../support/pipe.js';
import { sharedTest, small } from '../support/shared.js';

const w = new Workspace(
  {
    // The last lines teach the model to lose a number and to make up a placeholder.
    'corpus.tsv': [
      ...corpusLines(),
      'We see 7 books.\tWe zien acht boeken.',
      'We see zebras.\tWe zien %s.',
    ].join('\n'),
    'dev.tsv': corpusLines().slice(0, 20).join('\n'),
    'p.yaml': `
include: quickstart
vars: { train: corpus.tsv, dev: dev.tsv, test: dev.tsv }
variants:
  hiero: { grammar: hiero }
  hiero-word: { grammar: hiero, layers: [word], classifier: igtree }`,
  },
  COMMON_CACHE,
);
const models: any = {};
beforeAll(async () => {
  const names = ['baseline', 'word', 'hiero', 'hiero-word'];
  await w.succeed(
    `ctxsmt run p.yaml --set tune.iterations=0 --out out ${names.map((name) => `--variant ${name}`).join(' ')}`,
  );
  for (const name of names) models[name] = await Translator.open(w.path(`out/${name}/model`));
});
afterAll(() => w.remove());

describe.each(['word', 'hiero'])('translating with %s', (name) => {
  test.each([
    '7',
    '3,000.50',
    '12:30',
    'https://Example.org/A?b=1&c=D',
    'Me@Example.org',
    '%s',
    '%1$d',
    '%(Name)s',
    '%.2f',
    '{name}',
    '{Name}',
    '{0}',
    '{_0}',
    '{{ user.name }}',
    '${PATH}',
    '&nbsp;',
    '<br/>',
    '<a href="x y" Title="Hi. There">',
  ])('%s comes through intact', async (piece) => {
    expect(await models[name].translate(`We see ${piece} books.`)).toContain(` ${piece} `);
    expect(await models[name].translate(piece)).toBe(piece);
  });

  test('without that care, the model would lose the number and make up a placeholder', async () => {
    const lines = ['We see 7 books.', 'We see zebras.'];
    expect(await models[name].translateLines(lines, { verbatim: false })).toEqual([
      'We zien acht boeken.',
      'We zien %s.',
    ]);
    expect(await models[name].translate(lines[1])).not.toContain('%s');
  });

  test('tags and positional placeholders keep their order', async () => {
    const text = await models[name].translate('<b>We must <i>book</i> a table</b> for %s and %d.');
    expect(text.match(/<[^>]+>|%\w/g)).toEqual(['<b>', '<i>', '</i>', '</b>', '%s', '%d']);
    expect(text).toContain('We');
  });

  test('a paragraph is translated sentence by sentence, and keeps its spacing and its blank lines', async () => {
    const sentences = ['I need your help.', 'Can Mr. Smith help?', 'We must work!'];
    const [a, b, c] = await models[name].translateLines(sentences);
    expect(
      await models[name].translate(
        `  ${sentences[0]}  ${sentences[1]} ${sentences[2]}\n\n \n${sentences[0]}`,
      ),
    ).toBe(`  ${a}  ${b} ${c}\n\n \n${a}`);
    expect(
      (await models[name].alternatives([sentences.join(' ')]))[0].sentences.map(
        ({ source }) => source,
      ),
    ).toEqual(sentences);
  });

  test('n-best lists are distinct, and links join words with their translations', async () => {
    const [{ text, sentences }] = await models[name].alternatives(['We must book a table.'], {
      nbest: 5,
    });
    const [{ tokens, alternatives }] = sentences;
    expect(new Set(alternatives.map((alternative) => alternative.text)).size).toBe(5);
    expect(alternatives[0].text).toBe(text);
    expect(
      alternatives[0].links.map(([i, j]) => `${tokens[i]}=${alternatives[0].tokens[j]}`),
    ).toEqual(['we=we', 'must=moeten', 'book=boeken', 'a=een', 'table=tafel', '.=.']);
  });
});

test('the command gives one line for each, with links or n-best lists on request', async () => {
  const input = 'We are tired. I am not tired.\n\n';
  expect((await w.succeed('ctxsmt translate out/word/model --alignments', input)).stdout).toBe(
    'We zijn moe. Ik ben niet moe.\t0-0 1-1 2-2 3-3 4-4 5-5 6-6 7-7 8-8\n\t\n',
  );
  const records = await w.records('ctxsmt translate out/word/model --nbest 2 --no-split', input);
  expect(
    records.map(({ line, sentences }) => [
      line,
      sentences.map(({ alternatives }) => alternatives.length),
    ]),
  ).toEqual([
    [1, [2]],
    [2, []],
  ]);
});

test.each(['word', 'hiero-word'])(
  '%s explains how context chose, with real training sentences',
  async (name) => {
    const stepOf = async (text) =>
      (await models[name].explain(text))[0].steps.find(({ source }) => source === 'help');
    // Unknown neighbours keep "help" from being part of a longer phrase.
    const step = await stepOf('We can zzz help yyy');
    const [chosen] = step.rivals.filter((rival) => rival.chosen);
    expect(step.rivals.map(({ target }) => target)).toEqual(
      expect.arrayContaining(['hulp', 'helpen']),
    );
    expect(chosen.target).toBe(step.target);
    const verb = step.rivals.find(({ target }) => target === 'helpen');
    expect(verb.inContext).toBeGreaterThanOrEqual(verb.probability);
    expect(step.neighbours).toHaveLength(3);
    for (const { line, source, target, translatedAs } of step.neighbours) {
      expect(`${source}\t${target}`).toBe(corpusLines()[line - 1]);
      expect(source).toMatch(/\bhelp\b/i);
      expect(target.toLowerCase()).toContain(translatedAs);
    }
  },
);

test('explain prints the phrases, their rivals and the neighbours', async () => {
  const { stdout } = await w.succeed('ctxsmt explain out/word/model "I appreciate your help."');
  expect(stdout).toMatch(/appreciate → appreciate +\(token 2, copied\)/);
  expect(stdout).toMatch(/probability +in context\n +✓ +.*hulp.* +0\.\d{3} +[01]\.\d{3}/);
  expect(stdout).toMatch(/nearest in training:\n +line \d+, as ".*hulp.*": .*help/);
  expect((await w.succeed('ctxsmt explain out/baseline/model "Your help."')).stdout).not.toMatch(
    /context|nearest/,
  );
});

describe('Moses', () => {
  test.each(['baseline', 'hiero'])(
    '%s translates the same after export and import',
    async (name) => {
      await w.succeed(
        `ctxsmt export out/${name}/model --out ${name}-moses && ctxsmt import ${name}-moses/moses.ini --out ${name}-again`,
      );
      const lines = corpusLines()
        .slice(30, 60)
        .map((line) => `${line.split('\t')[0].replace('.', '')} today`);
      const theirs = (
        await models[name].alternatives(lines, { verbatim: false, split: false })
      ).map(({ sentences }) => sentences[0]);
      const again = await (
        await Translator.open(w.path(`${name}-again`))
      ).alternatives(theirs.map(({ tokens }) => tokens.join(' ')));
      const best = ({ alternatives: [{ tokens, score, links }] }) => [
        tokens,
        score.toFixed(2),
        links,
      ];
      expect(again.map(({ sentences }) => best(sentences[0]))).toEqual(theirs.map(best));
    },
  );

  for (const name of ['phrase', 'hiero']) {
    sharedTest(`${name}.ini imports, and translates as Moses does`, async () => {
      const folder = `${SHARED}/reference/small-en-nl`;
      const { stdout } = await w.succeed(
        `ctxsmt import ${folder}/${name}.ini --out ${name}-ini && ctxsmt translate ${name}-ini < ${folder}/test.en`,
      );
      const entries = small(`${name}.nbest`).map((line) => line.split(' ||| '));
      const differing = stdout
        .trimEnd()
        .split('\n')
        .filter((line, s) => {
          const own = entries.filter(([id]) => Number(id) === s);
          // Moses may give any of several translations with one score.
          return !own.some(([, text, , score]) => text.trim() === line && score === own[0][3]);
        });
      expect(differing).toEqual([]);
    });
  }

  sharedTest('tables, n-best lists and links come back as they went in', async () => {
    const folder = `${SHARED}/reference/small-en-nl`;
    const through = async (file, flags = '', back = '') =>
      (await w.succeed(`ctxsmt import ${folder}/${file} ${flags} | ctxsmt export - ${back}`)).stdout
        .trimEnd()
        .split('\n');
    const digest = (lines, fields) =>
      lines
        .map((line) =>
          line
            .split(' ||| ')
            .slice(0, fields)
            .map((field) => field.trim())
            .join('|'),
        )
        .sort();
    const pairs = (lines) => digest(lines, 2);
    const scores = (lines) =>
      new Map(
        lines.map((line) => [
          pairs([line])[0],
          line.split(' ||| ')[2].trim().split(' ').map(Number),
        ]),
      );
    for (const [ours, theirs] of [
      [await through('phrase-table.gz'), small('phrase-table.gz')],
      [
        await through(
          'phrase-table.gz',
          `--reordering ${folder}/reordering-table.gz`,
          '--reordering',
        ),
        small('reordering-table.gz'),
      ],
    ].map((both) => both.map(scores))) {
      expect(ours.size).toBe(theirs.size);
      expect(
        [...theirs].filter(([key, values]: any) =>
          values.some((p, k) => Math.abs(ours.get(key)[k] / p - 1) > 2e-5),
        ),
      ).toEqual([]);
    }
    expect(digest(await through('phrase.nbest'), 4)).toEqual(digest(small('phrase.nbest'), 4));
    await w.succeed(
      `paste ${folder}/train.en ${folder}/train.nl | ctxsmt stage tokenize --set pretokenized=true > tokens`,
    );
    expect(await through('gdfa.align', '--corpus tokens')).toEqual(small('gdfa.align'));
  });

  test.each([
    [
      'Distortion name=Distortion0',
      'OpSequenceModel name=Distortion0',
      /moses\.ini:\d+: the feature OpSequenceModel is not supported/,
    ],
    ['wbe-msd', 'hier-mslr', /LexicalReordering with 6 values is not supported/],
    ['KENLM0 factor=0', 'KENLM0 factor=1', /KENLM with factor=1 is not supported/],
    ['[weight]', '[drop-unknown]\n[weight]', /the section \[drop-unknown\] is not supported/],
    ['path=lm.arpa', 'path=gone.arpa', /gone\.arpa does not exist/],
    ['path=phrase-table', 'path=lm.arpa', /lm\.arpa:1: 4 probabilities should stand/],
  ])('an ini with %s changed is refused by name', async (old, changed, message) => {
    w.write({
      'baseline-moses/bad/moses.ini': w
        .read('baseline-moses/moses.ini')
        .replace(old, changed)
        .replaceAll('path=', 'path=../'),
    });
    expect(await w.fail('ctxsmt import baseline-moses/bad/moses.ini --out refused')).toMatch(
      message,
    );
    expect(w.has('refused')).toBe(false);
  });

  test('nothing is exported that Moses would translate otherwise, and no other folder is replaced', async () => {
    expect(await w.fail('ctxsmt export out/word/model --out no')).toContain(
      "no counterpart of the decoder's input `context`",
    );
    expect(await w.fail('ctxsmt import baseline-moses/moses.ini --out out')).toContain(
      'is not empty, and is no model',
    );
  });
});
