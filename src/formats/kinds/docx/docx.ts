/** Word's `.docx`: a zip file, of which the body, the headers, the footers, the notes and the comments are translated. */
import { strFromU8, strToU8, unzipSync, zipSync, type Unzipped } from 'fflate';
import { usualSpelling } from '../../../core/text/language-codes.js';
import { InputError } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { edited, type Adapter, type Edit, type Job, type Opened } from '../../rewriting/adapter.js';
import { childOf, parseXml, type XmlElement } from '../../xml/tree.js';
import { Paragraph } from './paragraph.js';

const PART = /^word\/(?:document\d*|header\d*|footer\d*|footnotes|endnotes|comments|styles)\.xml$/;
/** No XML can have it, so it parts the members in the one text that stands for the file. */
const BETWEEN = '\0';

function membersOf(bytes: Buffer): Unzipped {
  let room = Math.min(
    LIMITS.wholeFile,
    Math.max(LIMITS.unpackFreely, LIMITS.unpackRatio * bytes.length),
  );
  try {
    return unzipSync(bytes, {
      filter({ originalSize }) {
        if ((room -= originalSize) < 0)
          throw new Error('it unpacks to far more than any document does');
        return true;
      },
    });
  } catch (error) {
    throw new InputError({
      cause: `this cannot be read as a Word file: ${(error as Error).message}`,
      cure: 'Save it again as .docx, without a password.',
    });
  }
}

function open(bytes: Buffer): Opened {
  const members = membersOf(bytes);
  const isBody = (name: string): number => Number(name.startsWith('word/document'));
  const names = Object.keys(members)
    .filter((name) => PART.test(name))
    .sort((a, b) => isBody(b) - isBody(a));
  if (!names.some(isBody))
    throw new InputError({
      cause: 'this zip file holds no Word document',
      cure: 'Save it again as .docx.',
    });
  return {
    text: names.map((name) => strFromU8(members[name])).join(BETWEEN),
    write(text) {
      const parts = text.split(BETWEEN).map((part, k) => [names[k], strToU8(part)] as const);
      // With a fixed time, the same translation is the same bytes.
      return Buffer.from(
        zipSync({ ...members, ...Object.fromEntries(parts) }, { mtime: '1980-01-02T00:00' }),
      );
    },
  };
}

function rewritePart(text: string, job: Job): string {
  function editsIn(element: XmlElement): Edit[] {
    if (element.name !== 'p') return element.children.flatMap(editsIn);
    const content = new Paragraph(text, element, markupOf).translate(job);
    return content === undefined
      ? []
      : [[childOf(element, 'pPr')?.end ?? element.from, element.to, content]];
  }
  function markupOf(element: XmlElement): string {
    const { start, end, name } = element;
    // Text that was deleted with tracked changes stays as it was.
    const edits = name === 'del' || name === 'moveFrom' ? [] : editsIn(element);
    return edited(
      text.slice(start, end),
      edits.map(([from, to, own]) => [from - start, to - start, own]),
    );
  }
  const translated = edited(text, editsIn(parseXml(text)));
  const { target } = job.languages;
  // Word checks the spelling in this language.
  return target === 'und'
    ? translated
    : translated.replace(/(?<=<w:lang\b[^<>]*\sw:val=")[\w-]+/g, usualSpelling(target));
}

export const docx: Adapter = {
  open,
  rewrite: (text, job) =>
    text
      .split(BETWEEN)
      .map((part) => rewritePart(part, job))
      .join(BETWEEN),
  hasCodes: true,
};
