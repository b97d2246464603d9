// Trains, tunes and scores a system with source context, with RxJS alone: no pipeline file and no cache.
//   node examples/train-and-translate.mjs fixtures/quickstart.en-nl.tsv "We need your help."
import { createReadStream } from 'node:fs';
import * as smt from 'ctxsmt';
import { from, of, shareReplay } from 'rxjs';

const [corpus, text] = process.argv.slice(2);
const tokenize = () => smt.tokenize({ source: 'en', target: 'nl' });

// `outputsOf` gives all the outputs of a stage. `shareReplay` keeps work from being done twice.
const pairs = smt.outputsOf(from(createReadStream(corpus)).pipe(smt.read()), smt.split());
const train$ = pairs.out.pipe(tokenize(), smt.clean(), shareReplay());
const { out: table, occurrences } = smt.outputsOf(train$.pipe(smt.align()), smt.extract());
const lm = train$.pipe(smt.lm(), shareReplay());
const casing = train$.pipe(smt.casing(), shareReplay());

// A side input may be an Observable: the stage waits for it. Here the context is the nearby words.
const contextsOf = (sentences$) =>
  sentences$.pipe(smt.featurize({}, { layers: [sentences$.pipe(smt.words())] }));
const memorize = smt.memorize({}, { contexts: contextsOf(train$), table });
const instances = occurrences.pipe(memorize, shareReplay());
const modelsFor = (sentences$) => {
  const classify = smt.classify({}, { contexts: contextsOf(sentences$), instances, table });
  return { table, lm, context: sentences$.pipe(classify) };
};

const dev$ = pairs.dev.pipe(tokenize());
const weights = dev$.pipe(smt.tune({}, modelsFor(dev$)), shareReplay());

const translate = (sentences) =>
  sentences.pipe(
    smt.decode({}, { ...modelsFor(sentences), weights }),
    smt.detokenize({ target: 'nl' }, { casing, sentences }),
  );

translate(pairs.test.pipe(tokenize()))
  .pipe(smt.score({ metrics: ['bleu'] }, { references: [pairs.test] }))
  .subscribe(({ scores }) => console.log(`BLEU ${scores.bleu.toFixed(1)}`));
translate(of(text).pipe(tokenize())).subscribe((translation) => console.log(translation.text));
