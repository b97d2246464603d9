import { labelOf } from '../../graph/run/input-files.js';
import { Threads, type Budget } from '../../graph/run/threads.js';
import { grouped } from '../../limits.js';
import { Translator } from '../../translator/translator.js';
import type { Finding } from '../../translator/update/file.js';
import { update as updateProject, type UpdateOptions } from '../../translator/update/update.js';
import { Answerer } from '../answers.js';
import { printLines, tell } from '../output.js';
import { Progress } from '../progress.js';
import { printable } from '../../terminal.js';

interface Options
  extends Pick<UpdateOptions, 'check' | 'format' | 'encoding' | 'minConfidence'>, Budget {
  glossary?: string;
}

/** After an update, only so many of the findings are shown. */
const MOST_SHOWN = 10;

function describe({ file, name, kind, cause }: Finding): string {
  const start = name && ` ${JSON.stringify(name.replace(/(?<=^.{60}).+/su, '…'))}`;
  return printable(`${file}: ${kind}${start}${cause ? `: ${cause}` : ''}`);
}

export async function update(
  folder: string,
  source: string,
  target: string,
  options: Options,
): Promise<void> {
  const model = await Translator.open(folder, { glossary: options.glossary, note: tell });
  // Other threads would read the corrections without a word about a damaged one.
  model.corrections();
  const [threads, progress, task] = [
    new Threads(options, 1),
    await Progress.start(),
    { id: target },
  ];
  progress.started(task);
  const { kept, matched, translated, left, written, findings } = await updateProject(
    model,
    source,
    target,
    {
      ...options,
      through: (own) => new Answerer(own, threads),
      progress: (done, total) => progress.progressed(task, done, total, 'segments'),
      warn: (message, file) => progress.warned(file ? `${labelOf(file)}: ${message}` : message),
    },
  ).finally(() => {
    progress.stop();
    return threads.close();
  });
  if (options.check) {
    await printLines(findings.map(describe));
    const count = (wanted: Finding['kind']): string =>
      `${grouped(findings.filter(({ kind }) => kind === wanted).length)} ${wanted}`;
    tell(
      findings.length > 0
        ? `${count('missing')}, ${count('stale')}, ${count('broken')}`
        : `all ${grouped(kept)} are up to date`,
    );
    if (findings.length > 0) process.exitCode = 1;
    return;
  }
  for (const finding of findings.slice(0, MOST_SHOWN)) tell(describe(finding));
  if (findings.length > MOST_SHOWN)
    tell(`and ${grouped(findings.length - MOST_SHOWN)} more, which --check lists`);
  tell(
    `${grouped(kept)} kept, ${grouped(matched)} matched, ${grouped(translated)} translated, ${grouped(left)} left; ${grouped(written.length)} file(s) written`,
  );
}
