/** Times learning and serving with a copy of a model folder. The peer of the server is `ctxsmt translate`. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { Translator } from 'ctxsmt';

const USAGE = `npm run bench:learning -- MODEL --data DIR [--requests 100000] [latency] [bulk] [update] [opening] [load]
  MODEL   a model folder that translates English to Dutch. It is copied, and stays as it is
  --data  the folder of public data sets`;
const BIN = join(import.meta.dirname, '../../bin/ctxsmt.js');
const CLIENTS = 32;
/** One request in so many is a correction. */
const CORRECTING = 50;
const MANY_CORRECTIONS = 100_000;

const { values: options, positionals } = parseArgs({
  options: { data: { type: 'string' }, requests: { type: 'string', default: '100000' } },
  allowPositionals: true,
});
const [original, ...chosen] = positionals;
if (!original || !options.data) {
  console.error(USAGE);
  process.exit(2);
}

function pairsOf(file: string): { source: string; target: string }[] {
  const bytes = readFileSync(join(options.data ?? '', 'tatoeba-en-nl', file));
  const lines = (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().trimEnd().split('\n');
  return lines.map((line) => line.split('\t')).map(([source, target]) => ({ source, target }));
}

const [dev, test] = [pairsOf('dev.tsv'), pairsOf('test.tsv')];
const median = (all: number[]): number => all.toSorted((a, b) => a - b)[all.length >> 1];
const report = (work: string, result: string): void => console.log(`| ${work} | ${result} |`);

async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

function translate(folder: string, lines: readonly string[]): Promise<number> {
  const input = lines.join('\n');
  return millisecondsOf(() =>
    execFileSync(process.execPath, [BIN, 'translate', folder], { input, maxBuffer: 2 ** 30 }),
  );
}

/** A translator's loop: one sentence, and then its correction. */
async function latency(folder: string): Promise<void> {
  const model = await Translator.open(folder);
  const [translating, learning]: number[][] = [[], []];
  for (const { source, target } of dev) {
    translating.push(await millisecondsOf(() => model.translate(source)));
    learning.push(await millisecondsOf(() => model.learn(source, target)));
  }
  report('learning one pair, at the median', `${median(learning).toFixed(1)} ms`);
  report('translating one sentence, at the median', `${median(translating).toFixed(1)} ms`);
}

/** Approved text: the time to learn it, and what it costs `translate`, in turns with the model that has none. */
async function bulk(folder: string): Promise<void> {
  const learn = (pairs: typeof test): Promise<number> => {
    const input = pairs.map(({ source, target }) => `${source}\t${target}`).join('\n');
    return millisecondsOf(() =>
      execFileSync(process.execPath, [BIN, 'learn', folder], { input, stdio: 'pipe' }),
    );
  };
  report('`learn` of 1,000 pairs', `${((await learn(test.slice(0, 1000))) / 1000).toFixed(1)} s`);
  await learn(test.slice(1000));
  const [lines, ratios] = [dev.map(({ source }) => source), new Array<number>()];
  while (ratios.length < 5)
    ratios.push((await translate(original, lines)) / (await translate(folder, lines)));
  report(
    '`translate` with 2,000 corrections',
    `${Math.round(100 * median(ratios))}% of its speed with none`,
  );
}

/** A project of 200 files that people have translated, in which one string changes. */
async function update(folder: string): Promise<void> {
  const train = pairsOf('train.tsv.gz');
  const writers = {
    json: (texts: string[]) => JSON.stringify({ ...texts }, null, 2),
    md: (texts: string[]) => texts.join('\n\n'),
  };
  for (const [ending, write] of Object.entries(writers)) {
    const sides = (['source', 'target'] as const).map((side) => {
      const path = join(folder, `${ending}-${side}`);
      mkdirSync(path);
      for (let k = 0; k < 200; k++)
        writeFileSync(
          join(path, `${k}.${ending}`),
          write(train.slice(50 * k, 50 * k + 50).map((pair) => pair[side])),
        );
      return path;
    });
    const run = (): Promise<number> =>
      millisecondsOf(() =>
        execFileSync(process.execPath, [BIN, 'update', folder, ...sides], { stdio: 'pipe' }),
      );
    await run();
    const more: number[] = [];
    for (const { source } of test.slice(0, 3)) {
      writeFileSync(
        join(sides[0], `0.${ending}`),
        write([source, ...train.slice(1, 50).map((pair) => pair.source)]),
      );
      more.push((await run()) - (await translate(folder, [source])));
    }
    report(
      `\`update\` of one string in 200 .${ending} files`,
      `${(median(more) / 1000).toFixed(1)} s more than \`translate\``,
    );
  }
}

/** Up to the first translation, since the corrections are only indexed for that. */
async function opening(folder: string): Promise<void> {
  const first = async (): Promise<number> =>
    median([
      await translate(folder, [test[0].source]),
      await translate(folder, [test[1].source]),
      await translate(folder, [test[2].source]),
    ]);
  const before = await first();
  const train = pairsOf('train.tsv.gz');
  const many = Array.from({ length: MANY_CORRECTIONS }, (_, k) => {
    const [{ source, target }, ending] = [
      train[k % train.length],
      k < train.length ? '' : ` (${k})`,
    ];
    return { source: source + ending, target: target + ending };
  });
  await (await Translator.open(folder)).learnAll(many);
  report(
    'the first translation with 100,000 corrections',
    `${(((await first()) - before) / 1000).toFixed(2)} s more`,
  );
}

async function load(folder: string): Promise<void> {
  const server = spawn(process.execPath, [BIN, 'serve', folder, '--port', '0'], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let log = '';
  server.stderr.on('data', (chunk: Buffer) => (log += chunk.toString()));
  while (!/listening on \S+\n/.test(log)) await once(server.stderr, 'data');
  const url = /listening on (\S+)/.exec(log)?.[1];
  const agent = new Agent({ keepAlive: true });
  const post = (route: string, fields: object): Promise<string> =>
    new Promise((resolve, reject) => {
      const headers = { 'content-type': 'application/json' };
      request(`${url}/${route}`, { method: 'POST', agent, headers }, (response) => {
        readAll(response).then(response.statusCode === 200 ? resolve : reject, reject);
      })
        .on('error', reject)
        .end(JSON.stringify({ source: 'en', target: 'nl', ...fields }));
    });
  const megabytes = (): number =>
    Math.round(
      Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))?.[1]) / 1024,
    );

  const total = Number(options.requests);
  const [acknowledged, memory] = [[] as string[], [] as number[]];
  let [next, errors] = [0, 0];
  async function client(): Promise<void> {
    for (let k; (k = next++) < total;) {
      if ((k + 1) % (total / 10) === 0) memory.push(megabytes());
      const { source: q, target: s } = dev[Math.floor(k / CORRECTING) % dev.length];
      try {
        if (k % CORRECTING > 0) await post('translate', { q: test[k % test.length].source });
        else acknowledged.push((JSON.parse(await post('suggest', { q, s })) as { id: string }).id);
      } catch {
        errors++;
      }
    }
  }
  const served =
    total / (await millisecondsOf(() => Promise.all(Array.from({ length: CLIENTS }, client))));
  agent.destroy();
  server.kill('SIGTERM');
  await once(server, 'exit');

  const saved = new Set((await Translator.open(folder)).corrections().map(({ id }) => id));
  const lines = Array.from({ length: total / 10 }, (_, k) => test[k % test.length].source);
  const rateOf = async (model: string): Promise<number> =>
    lines.length / ((await translate(model, lines)) - (await translate(model, lines.slice(0, 1))));
  const share = (rate: number): string =>
    `${Math.round((100 * served) / rate)}% of ${Math.round(1000 * rate)} a second`;
  report(
    `${CLIENTS} clients, ${total} requests`,
    `${Math.round(1000 * served)} a second, ${errors} errors`,
  );
  report(
    'corrections that were lost',
    `${acknowledged.filter((id) => !saved.has(id)).length} of ${acknowledged.length}`,
  );
  report('memory after each tenth', `${memory.join(', ')} MB`);
  report('beside `translate` with those corrections', share(await rateOf(folder)));
  report('beside `translate` with none', share(await rateOf(original)));
}

console.log(`${cpus()[0].model}, Node ${process.version}\n`);
for (const [name, benchmark] of Object.entries({ latency, bulk, update, opening, load })) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const folder = mkdtempSync(join(tmpdir(), 'ctxsmt-bench-'));
  cpSync(original, folder, { recursive: true });
  await benchmark(folder).finally(() => rmSync(folder, { recursive: true }));
}
