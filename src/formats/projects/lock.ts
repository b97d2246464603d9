/** The lock file, which remembers what each translation was made from, and whether it is still ours. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { InputError } from '../../errors.js';

const [FORMAT, VERSION] = ['ctxsmt-lock', 1];

const entrySchema = z.object({
  /** Absent for a paragraph, and where the source is the key. */
  key: z.string().optional(),
  /** Absent for a paragraph that only the translation has. */
  source: z.string().optional(),
  /** Of the translation, as it was last seen. */
  sum: z.string(),
  /** Of what stood before a paragraph in the source, unless that was a blank line. */
  before: z.string().optional(),
  /** Absent if a person wrote it. `source` is text that stands in for a translation. */
  by: z.enum(['ctxsmt', 'source']).optional(),
});

const wordingSchema = z.object({
  key: z.string().optional(),
  source: z.string().optional(),
  target: z.string(),
});

const fileSchema = z.object({
  /** Of the source and the translation together, if nothing was left to do in them. */
  sum: z.string().optional(),
  entries: z.array(entrySchema),
  /** What people wrote, and the translation no longer has. */
  earlier: z.array(wordingSchema).default([]),
});

export type Entry = z.output<typeof entrySchema>;
export type Wording = z.output<typeof wordingSchema>;
export type LockedFile = z.output<typeof fileSchema>;
/** By a translation's path from the lock's folder. */
export type Lock = Map<string, LockedFile>;

/** Git may change a file's line ends. */
export const withLineFeeds = (text: string): string => text.replaceAll('\r\n', '\n');

export function sumOf(text: string): string {
  return createHash('sha256').update(withLineFeeds(text)).digest('hex').slice(0, 10);
}

export function parseLock(text: string, file: string): Lock {
  const refusal = (cause: string, cure: string): InputError =>
    new InputError({ file, cause, cure });
  const damaged = refusal(
    /^<{7} /m.test(text) ? 'this lock file has a merge conflict' : 'this lock file is damaged',
    'Take one side, or an earlier version, from git. Without it, all translations count as made by people, from the present source.',
  );
  let data: { format?: unknown; version?: unknown; files?: object } | null;
  try {
    data = JSON.parse(text.replace(/^\ufeff/, '')) as typeof data;
  } catch {
    throw damaged;
  }
  if (data?.format !== FORMAT || !data.files) throw damaged;
  if (data.version !== VERSION)
    throw refusal(
      `this lock file has format version ${String(data.version)}, and this release reads ${VERSION}`,
      'Upgrade ctxsmt.',
    );
  return new Map(
    Object.entries(data.files).map(([name, own]) => {
      const parsed = fileSchema.safeParse(own);
      if (!parsed.success) throw damaged;
      return [name, parsed.data];
    }),
  );
}

/** Each entry has a line to itself, so that git shows and merges changes well. */
export function formatLock(lock: Lock): string {
  const list = (name: string, all: readonly object[]): string =>
    `      "${name}": [${all.map((own) => `\n        ${JSON.stringify(own)}`).join()}\n      ]`;
  const files = [...lock]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, { sum, entries, earlier }]) => {
      const fields = [
        ...(sum ? [`      "sum": "${sum}"`] : []),
        list(
          'entries',
          entries.map((own) => entrySchema.parse(own)),
        ),
        ...(earlier.length > 0
          ? [
              list(
                'earlier',
                earlier.map((own) => wordingSchema.parse(own)),
              ),
            ]
          : []),
      ];
      return `    ${JSON.stringify(name)}: {\n${fields.join(',\n')}\n    }`;
    });
  return `{\n  "format": "${FORMAT}",\n  "version": ${VERSION},\n  "files": {\n${files.join(',\n')}\n  }\n}\n`;
}
