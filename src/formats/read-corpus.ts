import { InputError } from '../errors.js';
import { peek, type Chunks } from '../files/chunks.js';
import { declaredEncoding } from '../files/encodings.js';
import { readContent, unpacked, type Archive } from '../files/unpack.js';
import { HEAD_BYTES, isKnowable, LONGEST_HEAD, startOf } from './corpus/detect.js';
import type { Pairs, Reading } from './corpus/reading.js';
import type { NamedFile } from './projects/pairs.js';
import { readArchive } from './kinds/parallel/archive.js';
import { readParallel, type Side } from './kinds/parallel/parallel.js';
import { formatStarting } from './recognize.js';
import { CORPUS_FORMATS, FORMATS, lineReader, titlesOf } from './registry.js';

async function* readPlain(chunks: Chunks, reading: Reading): Pairs {
  const { head, all } = await peek(chunks, LONGEST_HEAD, isKnowable);
  const start = startOf(head);
  const name =
    CORPUS_FORMATS.find((own) => own === reading.format) ?? formatStarting(start, CORPUS_FORMATS);
  if (!name && start.isXml)
    throw new InputError({
      line: 1,
      cause: `this XML ${start.root ? `starts with <${start.root}>` : 'has no element near its start'}, so it is not ${titlesOf(CORPUS_FORMATS.filter((own) => FORMATS[own].root))}`,
      cure: 'Export it as one of those, or as CSV.',
    });
  const reader = (name && FORMATS[name].reader) ?? lineReader;
  // In a table, a line that names an encoding is only text.
  const declared = reader === lineReader ? undefined : declaredEncoding(head);
  yield* (await reader())(all, { ...reading, encoding: declared ?? reading.encoding });
}

async function* readPacked(archive: Archive, reading: Reading): Pairs {
  if (archive.kind === 'collection') {
    const parts: NamedFile[] = [];
    for (const member of archive.members)
      parts.push({ ...member, head: (await peek(member.read(), HEAD_BYTES)).head });
    return yield* (await import('./several.js')).readSeveral(parts, reading, readOneFile);
  }
  const packed = Object.values(FORMATS).find((format) =>
    archive.members.some(({ name }) => name === format.packed?.[0]),
  )?.packed;
  yield* (packed ? await packed[1]() : readArchive)(archive, reading);
}

function readOneFile(chunks: Chunks, reading: Reading): Pairs {
  return readContent(chunks, {
    plain: (bytes) => readPlain(bytes, reading),
    archive: (archive) => readPacked(archive, reading),
  });
}

/** They are the two sides of one corpus, unless each has both. */
async function* readTwoFiles(first: Chunks, second: Side, reading: Reading): Pairs {
  const { readSeveral, standsAlone } = await import('./several.js');
  const partOf = async (chunks: Chunks, name: string): Promise<NamedFile> => {
    const { head, all } = await peek(unpacked(chunks), HEAD_BYTES);
    return { name, head, read: () => all };
  };
  const parts = [
    await partOf(first, reading.file ?? 'the first file'),
    await partOf(second.chunks, second.origin.file ?? 'the second file'),
  ];
  if (parts.every(standsAlone)) return yield* readSeveral(parts, reading, readOneFile);
  if (!reading.columns.every((column) => column === 1 || column === 2)) {
    throw new InputError({
      cause: `two parallel files have no columns ${reading.columns.join()}`,
      cure: 'Leave `columns` at 1,2, or turn the files round with 2,1.',
    });
  }
  reading.found?.({ format: 'parallel' });
  const order = reading.columns.map((column) => Number(column) - 1);
  yield* readParallel(
    [
      { chunks: parts[0].read(), origin: { file: reading.file } },
      { ...second, chunks: parts[1].read() },
    ],
    order,
    reading,
  );
}

/** The pairs of a corpus in any format, which its content tells, of two parallel files, or of a collection of such. */
export async function* readCorpus(chunks: Chunks, reading: Reading, second?: Side): Pairs {
  try {
    yield* second ? readTwoFiles(chunks, second, reading) : readOneFile(chunks, reading);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { file = reading.file, port = reading.port } = error.problem;
    throw new InputError({ ...error.problem, file, port });
  }
}
