import { InputError, withPlace } from '../errors.js';
import { linesOf } from './lines.js';

/** A file called KIND.NAME.LANG, as WMT names its outputs and references. */
export interface SystemFile {
  file: string;
  name: string;
  language: string;
  lines: string[];
}

const FILE_NAME = /^\w+\.(?:(.+?)\.)??([A-Za-z]{2,8}(?:[-_]\w+)*)(?:\.gz)?$/;

function linesIn(member: string, base64: string, port: string): string[] {
  try {
    return Array.from(linesOf([Buffer.from(base64, 'base64')]), ({ text }) => text);
  } catch (error) {
    throw withPlace(error, { port, member });
  }
}

/** Fails unless the file has `count` lines, as `other` does. */
export function checkLineCount(
  { file, lines }: SystemFile,
  count: number,
  other: string,
  port: string,
): void {
  if (lines.length === count) return;
  throw new InputError({
    port,
    member: file,
    cause: `this file has ${lines.length} lines, and ${other} has ${count}`,
    cure: 'Give every file one line for each segment. A segment without a translation is a blank line.',
  });
}

/** The files of one kind, `hyp` or `ref`, which must agree in their language and their number of lines. */
export function readSystemFiles(
  folder: readonly { name: string; base64: string }[],
  { kind, language, port }: { kind: string; language?: string; port: string },
): SystemFile[] {
  const refuse = (cause: string, cure: string, member?: string): never => {
    throw new InputError({ port, member, cause, cure });
  };
  const files: SystemFile[] = [];
  for (const { name: file, base64 } of folder) {
    if (!file.startsWith(`${kind}.`)) continue;
    const [, name = kind, ending] =
      FILE_NAME.exec(file) ??
      refuse(`this is not named ${kind}.NAME.LANG`, 'Rename it, or move it away.', file);
    if (language && ending !== language) continue;
    const twin = files.find((other) => other.name === name || other.language !== ending);
    if (twin) {
      refuse(
        `this and ${twin.file} ${twin.language === ending ? 'have one name' : 'end in different languages'}`,
        twin.language === ending
          ? 'Rename one, or move it away.'
          : 'Move one away, or choose the language: --set target=LANG.',
        file,
      );
    }
    files.push({ file, name, language: ending, lines: linesIn(file, base64, port) });
  }
  if (files.length === 0)
    refuse(
      `there are no files named ${kind}.NAME.${language ?? 'LANG'}`,
      'Check the folder and the language.',
    );
  const count = ({ lines }: SystemFile): number =>
    files.filter((file) => file.lines.length === lines.length).length;
  const usual = files.reduce((a, b) => (count(b) > count(a) ? b : a));
  for (const file of files) checkLineCount(file, usual.lines.length, usual.file, port);
  if (usual.lines.length === 0)
    refuse('this file is empty', 'Give a line for each segment.', usual.file);
  return files;
}
