import { Command, InvalidArgumentError, Option } from 'commander';
import { CORPUS_FORMATS, DOCUMENT_FORMATS, oneOf } from '../formats/registry.js';
import { DEFAULT_CACHE, defaultBudget } from '../graph/run/defaults.js';
import { DEFAULT_LIMITS } from '../server/settings.js';
import { VERSION } from '../version.js';
import { exitOnSignals, fail } from './exit.js';
import { sizeOf } from './quantity.js';

function collect(value: string, values: string[] = []): string[] {
  return [...values, value];
}

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, 1 or more.');
}

function share(text: string): number {
  if (text.trim() !== '' && Number(text) >= 0 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 1, such as 0.7.');
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError('Give a number up to 65535, or 0 for any free port.');
}

const cacheOption = (): Option =>
  new Option('--cache <dir>', 'where results are kept').env('CTXSMT_CACHE').default(DEFAULT_CACHE);
const threadsOption = (): Option =>
  new Option('--threads <n>', 'how many worker threads')
    .env('CTXSMT_THREADS')
    .argParser(count)
    .default(defaultBudget().threads);
const memoryOption = (): Option =>
  new Option('--memory <size>', 'a budget such as 4G, beyond which counts spill to disk')
    .argParser((text) => sizeOf('--memory', text))
    .default(defaultBudget().memory, "the machine's memory");

const minConfidenceOption = (): Option =>
  new Option(
    '--min-confidence <share>',
    'leave segments with less confidence, from 0 to 1, untranslated',
  ).argParser(share);

const program = new Command('ctxsmt')
  .description('Context-aware statistical machine translation.')
  .version(VERSION)
  .option('--debug', 'show stack traces')
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

/** Declares a command. Its module is loaded when it is called, so that no command pays for another's libraries. */
function command(
  parent: Command,
  usage: string,
  description: string,
  example: string,
  load: () => Promise<(...args: never[]) => unknown>,
): Command {
  return parent
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExample:\n  ${example}`)
    .action(async (...args: unknown[]) => {
      const handler = await load();
      await handler(...(args as never[]));
    });
}

function onPipeline(made: Command): Command {
  return made
    .option('--set <name=value>', 'set a var, or a param as node.param (repeatable)', collect)
    .option('--variant <name>', 'only this variant (repeatable)', collect);
}

const encodingOption = (): Option =>
  new Option('--encoding <name>', 'of text that is not Unicode, such as windows-1252');

const glossaryOption = (): Option =>
  new Option('--glossary <file>', 'terms to force, in TSV, CSV or TBX');

/** The options of a command that reads a corpus. */
function corpusOptions(made: Command): void {
  made
    .option(
      '--source <code>',
      'the source language, which picks it from a file that names languages',
    )
    .option('--target <code>', 'the target language')
    .option('--columns <a,b>', 'the columns of source and target, by number or by name')
    .option('--format <name>', `${oneOf(CORPUS_FORMATS)} (default: detected)`)
    .option('--header', "a table's first row is a header (default: detected)")
    .option('--no-header', 'it is a pair')
    .addOption(encodingOption());
}

onPipeline(
  command(
    program,
    'run <pipeline>',
    'Train, tune and score: run a pipeline file or a shipped pipeline.',
    'cat corpus.tsv | ctxsmt run phrase-context --set source=en --set target=nl --out out',
    async () => (await import('./commands/run.js')).run,
  ),
)
  .option('--out <dir>', 'write translations, models and a report here')
  .addOption(cacheOption())
  .addOption(threadsOption())
  .addOption(memoryOption());

onPipeline(
  command(
    program,
    'plan <pipeline>',
    'Say what a run would do, and why.',
    'ctxsmt plan quickstart --set window=3',
    async () => (await import('./commands/plan.js')).plan,
  ),
)
  .addOption(cacheOption())
  // So that a run's command line can be planned by changing one word.
  .addOption(new Option('--out <dir>').hideHelp())
  .addOption(threadsOption().hideHelp())
  .addOption(memoryOption().hideHelp());

onPipeline(
  command(
    program,
    'cat <pipeline> <node>',
    'Print a node, or node.port, as NDJSON. What is not cached runs first.',
    'ctxsmt cat quickstart extract | head',
    async () => (await import('./commands/cat.js')).cat,
  ),
)
  .addOption(
    new Option('--text', "print the field's own format: plain text, i-j links or ARPA").conflicts(
      'raw',
    ),
  )
  .option('--raw', 'print a model whole, as `stage --input` reads it')
  .addOption(cacheOption())
  .addOption(threadsOption())
  .addOption(memoryOption());

onPipeline(
  command(
    program,
    'graph <pipeline>',
    "Print a pipeline's nodes and edges.",
    'ctxsmt graph quickstart --format dot | dot -Tsvg > graph.svg',
    async () => (await import('./commands/graph.js')).graph,
  ),
).addOption(
  new Option('--format <format>', 'yaml is a pipeline file with no includes, loops or conditions')
    .choices(['text', 'dot', 'mermaid', 'yaml'])
    .default('text'),
);

command(
  program,
  'stage [stage]',
  'Run one stage, by name or by path, from standard input to standard output.',
  'cat corpus.tsv | ctxsmt stage tokenize --set source=en | ctxsmt stage align --text',
  async () => (await import('./commands/stage.js')).stage,
)
  .option('--list', 'describe the stage, or every stage')
  .option('--set <param=value>', 'set a param (repeatable)', collect)
  .option('--input <port=file>', 'give a side input (repeatable)', collect)
  .option('--output <port=file>', 'keep an extra output (repeatable)', collect)
  .option('--text', "print the field's own format: plain text, i-j links or ARPA")
  .addOption(threadsOption())
  .addOption(memoryOption());

command(
  program,
  'translate <model> [file]',
  'Translate a file with a model folder, or else standard input line by line.',
  'ctxsmt translate out/best/model messages.pot --out nl.po',
  async () => (await import('./commands/translate.js')).translate,
)
  .option('--out <file>', 'write the translation here, whole or not at all')
  .option('--format <name>', `${oneOf(DOCUMENT_FORMATS)} (default: detected)`)
  .option(
    '--nbest <n>',
    'print a JSON record for each line, with n translations of each sentence',
    count,
  )
  .option(
    '--segments <file>',
    'also write a JSON record for each segment, with its origin and confidence',
  )
  .addOption(minConfidenceOption())
  .option('--alignments', 'add a tab and the i-j links between source and target tokens')
  .option('--split', "translate a line's sentences one by one (the default for raw text)")
  .option('--no-split', 'translate each line as a whole')
  .option(
    '--verbatim',
    'keep tags, placeholders, numbers and punctuation (the default for raw text)',
  )
  .option('--no-verbatim', 'let the model translate those too')
  .option(
    '--accelerators',
    'take &, _ and ~ in a label for accelerators (the default for messages and lines)',
  )
  .option('--no-accelerators', 'take them for text')
  .addOption(glossaryOption())
  .addOption(threadsOption())
  .addOption(memoryOption().hideHelp())
  .addOption(encodingOption());

command(
  program,
  'update <model> <source> <target>',
  'Bring the translation of a file or a folder up to date, and keep all that people wrote.',
  'ctxsmt update out/best/model locales/en locales/nl',
  async () => (await import('./commands/update.js')).update,
)
  .option(
    '--check',
    'write nothing, and exit with 1 if anything is missing, stale or has broken variables',
  )
  .option('--format <name>', 'as for translate (default: detected)')
  .addOption(minConfidenceOption())
  .addOption(glossaryOption())
  .addOption(threadsOption())
  .addOption(memoryOption().hideHelp())
  .addOption(encodingOption());

command(
  program,
  'explain <model> <text>',
  'Show the phrases that a model chose, their rivals, and what context did.',
  'ctxsmt explain out/word/model "I appreciate your help."',
  async () => (await import('./commands/explain.js')).explain,
)
  .option('--json', 'print a JSON record for each sentence')
  .addOption(glossaryOption());

command(
  program,
  'learn <model> [corpus...]',
  'Take in corrected pairs without training again: files in any format, folders or patterns, or else standard input.',
  'ctxsmt learn out/best/model reviewed.tmx',
  async () => (await import('./commands/learn.js')).learn,
)
  .option('--replay', 'print the translation of each source before learning it, and save nothing')
  .addOption(glossaryOption());

command(
  program,
  'serve <models...>',
  "Serve models through LibreTranslate's API and a web page, and learn from corrections.",
  'ctxsmt serve out/best/model --port 5000',
  async () => (await import('./commands/serve.js')).serve,
)
  .option('--port <n>', 'to listen on', port, 5000)
  .option('--host <address>', 'to listen on. Any but loopback needs an API key', '127.0.0.1')
  .addOption(new Option('--api-key <key>', 'that requests must give').env('CTXSMT_API_KEY'))
  .option('--allow-origin <url>', 'of web pages that may use the server (repeatable)', collect)
  .option(
    '--allow-host <name>',
    'by which a server with no key may be called (repeatable)',
    collect,
  )
  .addOption(glossaryOption())
  .addOption(
    new Option('--max-body <size>', 'of a request or a file, in bytes or like 20M')
      .argParser((text) => sizeOf('--max-body', text))
      .default(DEFAULT_LIMITS.body),
  )
  .option('--max-batch <n>', 'texts in a request', count, DEFAULT_LIMITS.batch)
  .option('--max-characters <n>', 'in the texts of a request', count, DEFAULT_LIMITS.characters)
  .option('--max-queue <n>', 'requests that may wait', count, DEFAULT_LIMITS.queue)
  .option('--verbose', 'log each request, without its text')
  .addOption(threadsOption());

command(
  program,
  'trust <model>',
  'Let a model folder that you did not make run the code that it brings. This runs none of it.',
  'ctxsmt trust downloads/model',
  async () => (await import('./commands/trust.js')).trust,
).option('--revoke', 'withdraw the trust');

const corrections = program
  .command('corrections')
  .description('Look after what a model has learnt.')
  .addHelpText('after', '\nExample:\n  ctxsmt corrections list out/best/model');
command(
  corrections,
  'list <model>',
  'List the corrections with their ids, the oldest first.',
  'ctxsmt corrections list out/best/model',
  async () => (await import('./commands/corrections.js')).list,
);
command(
  corrections,
  'remove <model> <ids...>',
  'Withdraw corrections.',
  'ctxsmt corrections remove out/best/model 5f2b8c1e9a7d3046',
  async () => (await import('./commands/corrections.js')).remove,
);
command(
  corrections,
  'export <model>',
  'Print the corrections as TMX.',
  'ctxsmt corrections export out/best/model --out corrections.tmx',
  async () => (await import('./commands/corrections.js')).exportTmx,
).option('--out <file>', 'write them here');

command(
  program,
  'import <file>',
  "Make a model folder of a moses.ini, or print another of Moses's files as NDJSON.",
  'ctxsmt import moses.ini --out model',
  async () => (await import('./commands/import.js')).importFile,
)
  .option('--out <dir>', 'for a moses.ini: the model folder to write')
  .option('--reordering <file>', 'for a phrase table: its reordering table')
  .option('--reordering-type <type>', "that table's type (default: msd-bidirectional-fe)")
  .option('--corpus <file>', 'for i-j links: the sentences that they align, as NDJSON')
  .addOption(threadsOption().hideHelp())
  .addOption(memoryOption().hideHelp());

command(
  program,
  'export <source>',
  "Write a model folder as a Moses system, or print NDJSON records (- for standard input) in Moses's format.",
  'ctxsmt export out/baseline/model --out moses',
  async () => (await import('./commands/export.js')).exportFile,
)
  .option('--out <dir>', "for a model folder: where Moses's files go")
  .option('--reordering', "print a phrase table's reordering table");

command(
  program,
  'score <hypotheses>',
  'Score a file of translations, or - for standard input.',
  'ctxsmt score out/word/test.txt --ref test.nl --lowercase',
  async () => (await import('./commands/score.js')).score,
)
  .requiredOption('--ref <file>', 'a file of references (repeatable)', collect)
  .option('--metrics <names>', 'any of bleu,chrf,chrf++,ter,nist,meteor,wer,per', 'bleu,chrf')
  .option('--no-markup', 'take tags and accelerators out of both sides first')
  .option('--lowercase', 'ignore case (TER, NIST and METEOR do so anyway)')
  .addOption(
    new Option('--tokenize <name>', "BLEU's tokenizer (default: by the language)").choices([
      '13a',
      'intl',
      'zh',
      'char',
      'none',
    ]),
  )
  .addOption(encodingOption())
  .option(
    '--language <code>',
    "the target language, such as nl or zh, for METEOR and BLEU's tokenizer",
    'en',
  );

command(
  program,
  'align <corpus>',
  'Print a line of i-j links for each line of a corpus: a path, two as a.en,a.nl, or - for standard input.',
  'ctxsmt align corpus.tsv --pretokenized',
  async () => (await import('./commands/align.js')).align,
)
  .option('--pretokenized', 'split at white space only')
  .option('--set <param=value>', 'set a param of the align stage (repeatable)', collect)
  .addOption(threadsOption())
  .addOption(memoryOption());

command(
  program,
  'init <corpus...>',
  'Write a pipeline file that fits a corpus: files, folders or patterns, or two parallel files as a.en,a.nl.',
  'ctxsmt init memory.tmx --source en --target nl',
  async () => (await import('./commands/init.js')).init,
)
  .option('--output <file>', 'the file to write', 'pipeline.yaml')
  .option('--pretokenized', 'the text is split into tokens already')
  .option('--force', 'replace the file if it exists');

for (const made of program.commands)
  if (['align', 'init', 'learn'].includes(made.name())) corpusOptions(made);

command(
  program,
  'data [names...]',
  'List the public treebanks, or download them and OPUS corpora by name.',
  'ctxsmt data ud-en-ewt opus/Tatoeba/en-nl --data ~/data',
  async () => (await import('./commands/data.js')).data,
)
  .addOption(
    new Option('--data <dir>', 'the folder of public data sets').env('CTXSMT_DATA').default('data'),
  )
  .option('--opus <pair>', 'list the OPUS corpora of a language pair, such as en-nl')
  .option('--mirror <url>', 'fetch https://HOST/PATH from URL/HOST/PATH')
  .option('--sha256 <hash>', 'the checksum that an OPUS corpus must have')
  .option('--force', 'download again, and replace what is there');

for (const made of program.commands.filter((made) => /^(run|cat|plan)$/.test(made.name()))) {
  const options = [
    new Option('--verbose', 'in a pipe, say when each node starts and ends'),
    new Option('--executor <name>', 'where nodes run').choices(['local', 'slurm']).default('local'),
    new Option('--partition <name>', 'for Slurm jobs'),
    new Option('--account <name>', 'that Slurm charges the jobs to'),
    new Option('--qos <name>', "the Slurm jobs' quality of service"),
    new Option(
      '--sbatch <option>',
      'for each Slurm job, as --sbatch=--constraint=x (repeatable)',
    ).argParser(collect),
    new Option('--cpus <n>', 'for each Slurm job').argParser(count),
    new Option('--time <limit>', 'for each Slurm job: minutes, H:MM:SS or D-H:MM:SS'),
  ];
  for (const option of options) made.addOption(option.hideHelp(made.name() === 'plan'));
}

const cache = program
  .command('cache')
  .description('Look after the cache.')
  .addHelpText('after', '\nExample:\n  ctxsmt cache size');
command(
  cache,
  'list',
  'List the entries, the most recently used first.',
  'ctxsmt cache list',
  async () => (await import('./commands/cache.js')).list,
).addOption(cacheOption());
command(
  cache,
  'size',
  'Say how large the cache is.',
  'ctxsmt cache size',
  async () => (await import('./commands/cache.js')).size,
).addOption(cacheOption());
command(
  cache,
  'prune',
  'Remove entries that no run is using, and what killed runs left.',
  'ctxsmt cache prune --max-size 2G',
  async () => (await import('./commands/cache.js')).prune,
)
  .option('--older-than <age>', 'those unused for this long, such as 12h or 30d (the default: 30d)')
  .option('--max-size <size>', 'the least recently used, down to a size such as 500M')
  .option('--all', 'every entry')
  .addOption(cacheOption());

command(
  program,
  'schema',
  'Print the JSON Schema of pipeline files, for completion in an editor.',
  'ctxsmt schema > pipeline.schema.json',
  async () => (await import('./commands/schema.js')).schema,
);

exitOnSignals();
program.parseAsync().catch((error: unknown) => fail(error, program.opts().debug === true));
