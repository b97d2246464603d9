import { expect, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { CORPUS } from '../support/pipe.js';
import { TOY_FILES } from '../support/toy-pipeline.js';

test('stages chain as Unix filters, from a corpus to a translation', async () => {
  const w = workspace();
  await w.succeed(
    `cat ${CORPUS} | ctxsmt stage tokenize --set source=en | tee tokens | ctxsmt stage align --output model=aligner | ctxsmt stage extract > table`,
  );
  await w.succeed('ctxsmt stage lm --set order=3 --text < tokens | ctxsmt stage lm-load > lm');
  const translate =
    'ctxsmt stage tokenize | ctxsmt stage decode --input table=table --input lm=lm | ctxsmt stage detokenize --text';
  expect((await w.succeed(translate, 'We need your help.\n')).stdout).toBe(
    'we hebben je hulp nodig.\n',
  );
  const align = 'ctxsmt stage tokenize | ctxsmt stage align --input model=aligner --text';
  expect(
    (await w.succeed(align, '{"id":1,"source":"your help","target":"je hulp"}\n')).stdout,
  ).toBe('0-0 1-1\n');
  expect(await w.fail('ctxsmt stage decode --input table=lm --input lm=lm < tokens')).toContain(
    'lm:1: a stored rule-table model should stand here',
  );
});

test("a user's own stage is a filter too", async () => {
  expect(
    (await workspace(TOY_FILES).succeed('ctxsmt stage ./suffix.js --set text=? --text < in.tsv'))
      .stdout,
  ).toBe('a?\tx\nb?\ty\n');
});

test('align prints a line for each line, blank and one-sided ones too', async () => {
  const w = workspace();
  const { stdout } = await w.succeed(
    `(echo; printf 'your help\\t\\nyour help ||| je hulp\\n'; cat ${CORPUS}) | ctxsmt align - --pretokenized`,
  );
  expect(stdout.split('\n').slice(0, 3)).toEqual(['', '', '0-0 1-1']);
  expect(stdout.split('\n')).toHaveLength(3 + 699 + 1);
});

test('graph prints the nodes and edges', async () => {
  const w = workspace(TOY_FILES);
  expect((await w.succeed('ctxsmt graph toy.yaml')).stdout).toMatch(/^two +suffix +one$/m);
  expect((await w.succeed('ctxsmt graph toy.yaml --format dot')).stdout).toMatch(
    /n2 \[label="one \(suffix\)"\].*n1 -> n2/s,
  );
  expect((await w.succeed('ctxsmt graph toy.yaml --format mermaid')).stdout).toContain('n2 --> n3');
});

test("the JSON Schema knows each stage's params", async () => {
  const schema = JSON.parse((await workspace().succeed('ctxsmt schema')).stdout);
  const node = JSON.stringify(schema.properties.nodes);
  expect(node).toMatch(/"const":"lm".*?"params":\{"properties":\{"order":/);
});

test.each([
  ['ctxsmt', 2, 'Usage:'],
  ['ctxsmt rnu', 2, 'Did you mean run'],
  ['ctxsmt run', 2, 'missing required argument'],
  ['ctxsmt run quickstart --threads 0', 2, 'whole number'],
  ['ctxsmt run quickstart --set window', 2, 'name=value'],
  ['ctxsmt score in.tsv', 2, '--ref'],
  ['ctxsmt score in.tsv --ref in.tsv --metrics blue', 2, 'Did you mean `bleu`'],
  ['ctxsmt stage decode', 2, '--input table=FILE'],
  ['ctxsmt run quickstart --set windw=3', 2, 'Did you mean `window`'],
  ["ctxsmt run quickstart --variant baseline --set dev=<(printf 'a\\t\\n')", 1, 'no references'],
  [
    "ctxsmt run quickstart --variant baseline --set tune.iterations=0 --set test=<(printf 'a\\t\\n')",
    1,
    'no references',
  ],
  ['ctxsmt run quikstart', 1, 'Did you mean `quickstart`'],
  ['ctxsmt run quickstart --variant wrod', 2, 'Did you mean `word`'],
  ['ctxsmt run quickstart --set dev=none.tsv', 1, '--set dev=none.tsv: none.tsv does not exist'],
  ['ctxsmt run quickstart --set train=', 1, 'the var `train` has no value'],
  ['ctxsmt run quickstart --set train=join.js', 1, 'join.js:1: column 2 is needed'],
  ['ctxsmt run quickstart --out in.tsv', 1, 'in.tsv'],
  ['ctxsmt run phrase-context --variant baseline', 1, 'Give a longer corpus'],
  [
    "printf 'a\\tb\\nc' | ctxsmt run phrase-context --variant baseline",
    1,
    'standard input:2: column 2',
  ],
  [
    'gzip < in.tsv | head -c 20 | ctxsmt run toy.yaml --set input=-',
    1,
    'standard input: this gzip file is damaged',
  ],
  ['ctxsmt score in.tsv --ref join.js', 1, 'in.tsv has 2 lines, and join.js has 1'],
  ['ctxsmt stage lm < in.tsv', 1, 'standard input:1: this is not JSON'],
  [
    `echo '{"id":1,"source":"a"}' | ctxsmt stage lm`,
    1,
    'standard input:1: this is not a record of sentences',
  ],
  ["printf 'a\\n\\xff\\n' | ctxsmt stage tokenize", 1, 'standard input:2: this line is not UTF-8'],
  ['ctxsmt align join.js', 1, 'join.js:1: column 2'],
  ['ctxsmt stage tokenize < in.tsv > /dev/full', 1, 'no space left'],
])('%s ends with status %i and says why', async (script, status, message) => {
  expect(await workspace(TOY_FILES).fail(script, status)).toContain(message);
});
