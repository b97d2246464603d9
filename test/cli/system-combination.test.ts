import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMON_CACHE, ndjson, workspace } from '../support/cli.js';
import { ROOT, SHARED } from '../support/paths.js';
import { sharedTest } from '../support/shared.js';

const RUN = 'ctxsmt run system-combination --threads 1 --set metrics=bleu';
const TREES = `--set trees=${join(ROOT, 'fixtures/quickstart.en.ptb')} --set plain=null`;
const linesOf = (text) => text.replace(/\n$/, '').split('\n');
const bleus = (rows) => Object.fromEntries(rows.map(({ variant, bleu }) => [variant, bleu]));

function withSystems(files = {}) {
  const w = workspace();
  cpSync(join(ROOT, 'fixtures/systems'), w.path('systems'), { recursive: true });
  w.write(files);
  return w;
}

test("it gives the paper's rows, and reruns only if the folder's content changes", async () => {
  const w = withSystems({
    'more.txt': 'The cat drinks water.\n\nWe see the train.\n',
    'parses.ptb': '(S (NP (PRP We)) (VP (VBP want) (VP (VB buy) (NP (JJ new) (NN car)))) (. .))',
  });
  const run = `${RUN} ${TREES} --set monolingual=more.txt --set parses=parses.ptb --set parsed=parses.ptb --out out`;
  const { stdout, stderr } = await w.succeed(`${run} --set systems=systems`);
  const bleu = bleus(ndjson(stdout));
  expect(Object.keys(bleu).join(' ')).toBe(
    'best-single baseline sdlm1 sdlm2 sdlm3 sdlm4 sdlm5 sdlm3+4+5 best oracle',
  );
  expect(stderr).toMatch(/47 hypotheses have no tree in `parses`/);
  // In every segment some system has the reference.
  expect(bleu.oracle).toBe(100);
  expect(bleu.baseline).toBeGreaterThan(bleu['best-single']);
  expect(bleu.best).toBeGreaterThan(bleu['best-single']);
  expect(Object.keys(JSON.parse(w.read('out/sdlm3+4+5/weights.model')).data).join(' ')).toBe(
    'consensus.ter fluency length sdlm3 sdlm4 sdlm5',
  );

  const eventsListed = async (sets) =>
    (
      await w.succeed(
        `ctxsmt cat system-combination sdlm1/sdlm-model ${TREES} --set systems=systems ${sets}`,
      )
    ).stdout.length;
  expect(await eventsListed('')).toBeGreaterThan(await eventsListed('--set trainOnOutputs=false'));

  const references = ['A', 'B']
    .map((name) => `--ref <(tail -n 12 systems/ref.${name}.en)`)
    .join(' ');
  const [scored] = await w.records(
    `ctxsmt score out/best-single/test.txt ${references} --metrics bleu`,
  );
  expect(scored.bleu).toBeCloseTo(bleu['best-single'], 3);
  expect(linesOf(w.read('out/best/test.txt'))).toEqual(
    ndjson(w.read('out/best/choices.ndjson')).map(
      ({ id, hypotheses: [{ system }] }) => linesOf(w.read(`systems/hyp.${system}.en`))[id - 1],
    ),
  );

  await w.succeed(
    `mv systems moved; touch moved/notes.txt; gzip < moved/ref.A.en > packed; mv packed moved/ref.A.en; ${run} --set systems=moved`,
  );
  expect(Object.values(w.statuses())).not.toContain('ran');
  // The references of the test part decide nothing.
  const chosen = w.read('out/best/test.txt');
  await w.succeed(`sed -i '9,$s/ / x /' moved/ref.B.en; ${run} --set systems=moved --variant best`);
  expect(w.statuses()).toMatchObject({ outputs: 'cached', references: 'ran' });
  expect(w.read('out/best/test.txt')).toBe(chosen);
});

test('without references it selects with earlier weights, or else by consensus', async () => {
  const w = withSystems();
  const { stderr } = await w.succeed(`${RUN} --set systems=systems --out first`);
  expect(stderr).toMatch(/skipping baseline, sdlm1.*gum-en/s);
  await w.succeed('mkdir new; for f in systems/hyp.*; do tail -n 12 $f > new/${f#*/}; done');

  const again = `${RUN} --set systems=new --set tuned=first/best`;
  await w.succeed(`${again} --variant best --out second`);
  expect(w.read('second/best/test.txt')).toBe(w.read('first/best/test.txt'));
  expect(await w.fail(`${again} ${TREES} --variant baseline`)).toMatch(
    /weights.model: these weights are for agreement/,
  );

  const untuned = await w.succeed(`${RUN} --set systems=new ${TREES} --out third`);
  expect(untuned.stderr).toMatch(/no references, so consensus alone selects/);
  expect(ndjson(untuned.stdout).filter((row) => 'bleu' in row)).toEqual([]);
  // Two systems agree on each reference, and no two on an error.
  for (const variant of ['best', 'sdlm1'])
    expect(linesOf(w.read(`third/${variant}/test.txt`))).toEqual(
      linesOf(w.read('systems/ref.A.en')).slice(8),
    );

  expect(await w.fail(`rm new/hyp.cedar.en; ${again} --variant best`)).toMatch(
    /no translation by the system cedar/,
  );
});

test('one system, blank lines and odd spacing come through as they are', async () => {
  const w = workspace({
    's/hyp.v1.2.de': 'Ja.\r\n\r\n\r\n Zwei  Wörter\t( ! \r\n\r\n',
    's/ref.de': 'Ja.\nNein.\nDoch.\nZwei Wörter!\nSo.',
  });
  await w.succeed(`${RUN} --set systems=s --variant best --out out`);
  expect(w.read('out/best/test.txt')).toBe('\n Zwei  Wörter\t( ! \n\n');
});

test.each([
  ['', '', /a folder is needed, and the var `systems` has no value/],
  ['', '--set systems=nowhere', /nowhere does not exist/],
  ['', '--set systems=systems/ref.A.en', /ref.A.en is not a folder/],
  ['rm systems/hyp.*;', '--set systems=systems', /systems has no files named hyp\.\*/],
  [
    'echo more >> systems/hyp.alder.en;',
    '--set systems=systems',
    /systems\/hyp.alder.en: this file has 21 lines, and hyp.birch.en has 20/,
  ],
  [
    'sed -i 1d systems/ref.*;',
    '--set systems=systems',
    /systems\/ref.A.en: this file has 19 lines, and each system has 20/,
  ],
  ['cp systems/hyp.alder.{en,de};', '--set systems=systems', /different languages.*--set target=/s],
  [
    "printf 'caf\\xe9 au lait\\n' >> systems/hyp.cedar.en;",
    '--set systems=systems',
    /systems\/hyp.cedar.en:21: this line is not UTF-8/,
  ],
])('a bad folder is explained: %s %s', async (before, options, message) => {
  expect(await withSystems().fail(`${before} ${RUN} --variant best-single ${options}`)).toMatch(
    message,
  );
});

sharedTest('on WMT22 Russian to English, best gains what the docs promise', async () => {
  const systems = join(SHARED, 'data/wmt22-ru-en');
  const bleu = bleus(
    await workspace({}, COMMON_CACHE).records(
      `${RUN} --set systems=${systems} --variant best-single --variant best`,
    ),
  );
  expect(bleu.best - bleu['best-single']).toBeGreaterThan(1.2);
});
