import type { types } from 'ctxsmt';
import { CORPUS, type Bench, type Row, type Side } from './rows.js';

const PIPELINE = `phrase-context ${CORPUS} --variant baseline --cache phrase-cache`;

/** Our tuned model as Moses2 is quickest with it: a probing table that holds the reordering scores too, and a binary language model. */
const CONVERT = `
  "$CTXSMT" export out/baseline/model --out exported
  "$CTXSMT" cat ${PIPELINE} test-tokens --text | cut -f1 |
    sed 's/&/\\&amp;/g; s/|/\\&#124;/g; s/</\\&lt;/g; s/>/\\&gt;/g; s/\\[/\\&#91;/g; s/]/\\&#93;/g' > exported/test
  cd exported
  awk -F' [|][|][|] ' '{ print "||| ||| {{LexRO " $3 "}}" }' reordering-table | paste -d' ' phrase-table - | LC_ALL=C sort > joined
  "$MOSES/bin/CreateProbingPT" --num-scores 4 --num-lex-scores 6 --log-prob --input-pt joined --output-dir probing
  "$MOSES/bin/build_binary" lm.arpa lm.binary
  sed 's/^PhraseDictionaryMemory name/ProbingPT name/; s/path=phrase-table/path=probing/; s/path=reordering-table/property-index=0/; s/lm.arpa/lm.binary/' moses.ini > moses2.ini`;

function meanScore(scores: readonly number[]): string {
  return `score ${(scores.reduce((sum, score) => sum + score) / scores.length).toFixed(4)}`;
}

/** Both decoders search one model, so their scores compare. */
export function* decode({ shell, moses }: Bench): Generator<Row> {
  shell.measure(`"$CTXSMT" run ${PIPELINE} --out out`);
  if (moses) shell.measure(CONVERT);
  for (const popLimit of [100, 400]) {
    // A param that changes nothing here keeps the node out of the cache.
    const measure = shell.measure(
      `"$CTXSMT" cat ${PIPELINE} test-decode --set test-decode.popLimit=${popLimit} --set test-decode.maxSpan=1 > nbest`,
    );
    const lists = shell.measure('cat nbest').stdout.trimEnd().split('\n');
    const quality = meanScore(
      lists.map((line) => (JSON.parse(line) as types.NBest).hypotheses[0].score),
    );
    const peer =
      moses &&
      shell.measure(
        `cd exported; "$MOSES/bin/moses2" -f moses2.ini -threads $THREADS -cube-pruning-pop-limit ${popLimit} -output-hypo-score < test`,
      );
    const theirs = peer && {
      ...peer,
      quality: meanScore(peer.stdout.trimEnd().split('\n').map(parseFloat)),
    };
    yield {
      work: `phrase decoding, pop limit ${popLimit}`,
      ours: { ...measure, quality },
      peer: 'Moses2',
      theirs,
    };
  }
}

/** The same 20,000 words of the test set, cut into sentences of each length. If time grows in proportion to length, the rows are equal. */
export function* lengths({ shell }: Bench): Generator<Row> {
  const decodeIn = (words: number): Side => {
    shell.measure(
      `cut -f1 test.tsv | tr ' ' '\\n' | awk 'NR <= 20000 { printf "%s%s", $0, NR % ${words} ? " " : "\\tx\\n" }' > cut.tsv`,
    );
    const command = (node: string): string =>
      `"$CTXSMT" cat ${PIPELINE} --set test=cut.tsv ${node} > node`;
    for (const node of ['test-tokens', 'tune']) shell.measure(command(node));
    return shell.measure(command('test-decode'));
  };
  const theirs = decodeIn(10);
  for (const words of [25, 50, 100, 200])
    yield {
      work: `decoding sentences of ${words} words`,
      ours: decodeIn(words),
      peer: 'those of 10 words',
      theirs,
    };
}
