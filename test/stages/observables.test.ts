import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import {
  concat,
  defer,
  EMPTY,
  firstValueFrom,
  from,
  lastValueFrom,
  NEVER,
  of,
  share,
  Subject,
  throwError,
  toArray,
} from 'rxjs';
import { expect, test } from 'vitest';
import {
  align,
  clean,
  decode,
  defineStage,
  extract,
  featurize,
  lm,
  model,
  outputsOf,
  runPipeline,
  types,
  split,
  tokenize,
  words,
} from '../../src/index.js';
import { ndjson, until, workspace } from '../support/cli.js';
import { ROOT } from '../support/paths.js';
import { corpusLines, listener, only, sentencesOf, through } from '../support/pipe.js';
import { TOY_FILES } from '../support/toy-pipeline.js';

const all = (source) => lastValueFrom(source.pipe(toArray()));
const sentences = sentencesOf('a b\tx y', 'b\ty', 'a\tx');

test('a side input gives the same as a value, a promise, an Observable or a stream', async () => {
  const layer = await through(sentences, words());
  const expected = await through(sentences, featurize({}, { layers: [layer] }));
  const forms: any[] = [
    [from(layer)],
    [Promise.resolve(layer)],
    [Readable.from(layer)],
    Promise.resolve([layer]),
  ];
  for (const layers of forms)
    expect(await through(sentences, featurize({}, { layers }))).toEqual(expected);

  const [table$, lm$] = [from(sentences).pipe(align(), extract()), from(sentences).pipe(lm())];
  const system = { table: await lastValueFrom(table$), lm: await lastValueFrom(lm$) };
  expect(await through(sentences, decode({}, { table: table$, lm: lastValueFrom(lm$) }))).toEqual(
    await through(sentences, decode({}, system)),
  );
});

test('no record of a hot input is lost while a side input is on its way, even one made from that input', async () => {
  const hot = new Subject<any>();
  const shared = hot.pipe(share());
  const result = all(shared.pipe(featurize({}, { layers: [shared.pipe(words())] })));
  sentences.forEach((sentence) => hot.next(sentence));
  hot.complete();
  expect(((await result) as any[]).map(({ id }) => id)).toEqual([1, 2, 3]);
});

test('an input that goes on after the side inputs have come is answered record by record', async () => {
  const [hot, ids] = [new Subject<any>(), []];
  const layers = [Promise.resolve(await through(sentences, words()))];
  hot.pipe(featurize({}, { layers })).subscribe(({ id }) => ids.push(id));
  hot.next(sentences[0]);
  await until(() => ids.length > 0);
  hot.next(sentences[1]);
  expect(ids).toEqual([1, 2]);
});

test('an error in any input reaches the subscriber, and so does a model that never came', async () => {
  const broken = throwError(() => new Error('broken'));
  await expect(all(NEVER.pipe(featurize({}, { layers: [broken] })))).rejects.toThrow('broken');
  await expect(
    all(concat(of(sentences[0]), broken).pipe(featurize({}, { layers: [NEVER] }))),
  ).rejects.toThrow('broken');
  await expect(
    through(sentences, decode({}, { table: EMPTY, lm: await only(sentences, lm()) })),
  ).rejects.toThrow('the input `table` ended without a model');
});

test('extra outputs are Observables of one run, whenever they are subscribed to', async () => {
  const pairs = corpusLines().map((line, id) => ({
    id,
    source: line.split('\t')[0],
    target: line.split('\t')[1],
  }));
  const { heard, runtime } = listener();
  const kept = await through(pairs, split({}, {}, runtime));
  let runs = 0;
  const outputs = outputsOf(
    defer(() => (runs++, from(pairs))),
    split(),
  );
  expect(runs).toBe(0);
  expect([await all(outputs.test), await all(outputs.out), await all(outputs.dev), runs]).toEqual([
    heard.test,
    kept,
    heard.dev,
    1,
  ]);
  const { dropped } = outputsOf(of('a\t').pipe(tokenize()), clean());
  expect(await firstValueFrom(dropped)).toMatchObject({ reason: 'empty target' });
});

/** A folder in which the package is installed. */
function withPackage(files = {}) {
  const w = workspace(files);
  mkdirSync(w.path('node_modules'));
  symlinkSync(ROOT, w.path('node_modules/ctxsmt'));
  for (const name of ['rxjs', 'zod', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), w.path(`node_modules/${name}`));
  return w;
}

test('the types know what each stage needs and gives', async () => {
  const w = withPackage({
    'types.mts': `import { align, decode, defineFeature, extract, featurize, lm, outputsOf, types, words } from 'ctxsmt';
import { count, map, pipe, type Observable } from 'rxjs';
declare const sentences: Observable<types.Sentence>;
const { out, occurrences } = outputsOf(sentences.pipe(align()), extract());
const table: Observable<types.RuleTable> = out;
export const found: Observable<types.Occurrences> = occurrences;
declare const model: Promise<types.LanguageModel>;
const mine = defineFeature({
  name: 'mine', summary: '', input: { name: 'sentences', type: types.sentences },
  train: () => pipe(count(), map((size) => ({ size }))),
  feature: ({ size }) => ({ weights: { mine: 1 }, scoreRule: (_, tally) => tally.add(0, size) }),
});
decode({}, { table, lm: model, features: [sentences.pipe(mine())] });
featurize({}, { layers: [sentences.pipe(words())] });
lm();
// @ts-expect-error: it needs a table and a language model
decode();
// @ts-expect-error: the same
decode({ nbest: 2 });
// @ts-expect-error: it lacks the language model
decode({}, { table });
// @ts-expect-error: they are swapped
decode({}, { table: model, lm: table });
// @ts-expect-error: there is no such output
outputsOf(sentences, lm()).occurrences;
`,
  });
  const { status, stdout } = await w.start(
    `"$NODE" ${ROOT}/node_modules/typescript/bin/tsc --noEmit --strict --skipLibCheck --module nodenext --types node types.mts`,
  ).done;
  expect([status, stdout]).toEqual([0, '']);
});

test('the example that uses pipe() alone trains a system in which context settles "help"', async () => {
  const { stdout } = await workspace().succeed(
    `"$NODE" ${ROOT}/examples/train-and-translate.mjs ${ROOT}/fixtures/quickstart.en-nl.tsv "I need your help."`,
  );
  expect(stdout).toContain('Ik heb je hulp nodig.\n');
  expect(Number(/BLEU (.*)/.exec(stdout)[1])).toBeGreaterThan(60);
});

test('the example that runs a pipeline sees every node, and shares its cache with the command', async () => {
  const w = workspace();
  const { stdout } = await w.succeed(`"$NODE" ${ROOT}/examples/run-pipeline.mjs minimal`);
  expect(stdout).toMatch(/^\[1\/(\d+)\] train-file: ran\n.*\[\1\/\1\]/s);
  const command = await w.succeed('ctxsmt run minimal --set window=1');
  expect(command.stderr).toContain('0 nodes ran');
  expect(stdout.match(/^\w+: BLEU .*/gm)).toEqual(
    ndjson(command.stdout).map(({ variant, bleu }) => `${variant}: BLEU ${bleu}`),
  );
  expect(w.has('out/ccg/test.txt')).toBe(true);
  expect(await w.fail(`"$NODE" ${ROOT}/examples/run-pipeline.mjs minimall`)).toContain(
    'Did you mean `minimal`',
  );
});

test('unsubscribing stops a run, keeps the finished nodes, and lets the program end', async () => {
  const w = withPackage({
    ...TOY_FILES,
    'stop.js': `import { runPipeline } from 'ctxsmt'; import { takeWhile } from 'rxjs';
runPipeline('toy.yaml', { set: { 'two.gate': 'never' } }).pipe(takeWhile(({ type, node }) => type !== 'started' || node !== 'two')).subscribe();`,
  });
  await w.succeed('"$NODE" stop.js');
  expect([
    w.list('cache/entries-1').length,
    w.list('cache/scratch'),
    w.list('cache/locks'),
  ]).toEqual([2, [], []]);
});

test('a second run in one program refuses a stage that was edited meanwhile, and stores nothing wrong', async () => {
  const w = withPackage({
    ...TOY_FILES,
    'twice.js': `import { writeFileSync } from 'node:fs'; import { runPipeline } from 'ctxsmt'; import { lastValueFrom } from 'rxjs';
await lastValueFrom(runPipeline('toy.yaml'));
writeFileSync('join.js', 'export const join = (a, b) => b + a;');
await lastValueFrom(runPipeline('toy.yaml', { set: { first: 'x' } })).catch((error) => console.log(error.message));`,
  });
  expect((await w.succeed('"$NODE" twice.js')).stdout).toMatch(
    /join\.js: this file has been edited/,
  );
  expect(w.list('cache/entries-1')).toHaveLength(3);
});

test('the mistakes that TypeScript would find are named in JavaScript too', async () => {
  const system = {
    table: await only(sentences, align(), extract()),
    lm: await only(sentences, lm()),
  };
  expect(() => decode({}, { ...system, weigths: {} } as any)).toThrow('Did you mean `weights`');
  expect(
    await through(sentences, decode({}, { ...system, contexts: [], casing: {} } as any)),
  ).toHaveLength(3);
  expect(() => featurize({}, { layers: of() } as any)).toThrow('`layers` takes a list of layer');
  await expect(only(sentences, extract())).rejects.toThrow(/extract takes aligned.*`links`/);
  const misnamed: any = {
    name: 'x',
    input: { name: 'in', type: types.layer },
    output: types.layer,
    sideInputs: { lm: model(undefined) },
  };
  expect(() => defineStage(misnamed)).toThrow('x: the input `lm` has no record type');
  await expect(all(runPipeline('minimal', { variant: 'ccg' } as any))).rejects.toThrow(
    'Did you mean `variants`',
  );
  await expect(all(runPipeline('minimal', { threads: 0 }))).rejects.toThrow('option `threads`');
});
