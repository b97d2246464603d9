import { UsageError } from '../../errors.js';
import type { Listing } from '../../graph/cache/cache.js';
import { formatTable, printResult } from '../output.js';
import { openCache } from '../pipelines.js';

const SIZE_UNITS = { '': 1, k: 1e3, m: 1e6, g: 1e9, t: 1e12 };
const AGE_UNITS = { s: 1e3, m: 60e3, h: 3600e3, d: 86_400e3, w: 604_800e3 };
const DEFAULT_AGE = '30d';

function quantity(
  flag: string,
  text: string,
  units: Record<string, number>,
  example: string,
): number {
  const match = /^(\d+(?:\.\d+)?) ?([a-z]?)b?$/.exec(text.toLowerCase());
  if (match && match[2] in units) return Number(match[1]) * units[match[2]];
  throw new UsageError({ cause: `${flag} cannot be "${text}"`, cure: `Write it like ${example}.` });
}

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

function totals(listings: readonly Listing[]): { entries: number; bytes: number } {
  return { entries: listings.length, bytes: listings.reduce((sum, { bytes }) => sum + bytes, 0) };
}

export async function list(options: { cache: string }): Promise<void> {
  const records = openCache(options.cache)
    .list()
    .map(({ key, entry, bytes, lastUsed }) => ({
      key,
      node: entry?.node ?? '',
      stage: entry?.fingerprint.stage ?? '(damaged)',
      bytes,
      lastUsed: lastUsed.toISOString(),
    }));
  await printResult(records, () =>
    formatTable(
      ['key', 'node', 'stage', 'size', 'last used (UTC)'],
      records.map((r) => [
        r.key.slice(0, 12),
        r.node,
        r.stage,
        megabytes(r.bytes),
        r.lastUsed.slice(0, 16).replace('T', ' '),
      ]),
    ),
  );
}

export async function size(options: { cache: string }): Promise<void> {
  const cache = openCache(options.cache);
  const { entries, bytes } = totals(cache.list());
  await printResult([{ folder: cache.root, entries, bytes }], () => [
    `${megabytes(bytes)} in ${entries} entries, in ${cache.root}`,
  ]);
}

export async function prune(options: {
  cache: string;
  olderThan?: string;
  maxSize?: string;
  all?: boolean;
}): Promise<void> {
  const { maxSize, olderThan = maxSize ? undefined : DEFAULT_AGE } = options;
  const oldest = olderThan
    ? Date.now() - quantity('--older-than', olderThan, AGE_UNITS, '12h or 30d')
    : -Infinity;
  let room = maxSize ? quantity('--max-size', maxSize, SIZE_UNITS, '500M or 2G') : Infinity;
  const cache = openCache(options.cache);
  cache.scratch.sweep();
  cache.pruneJobs(options.all ? Infinity : oldest);
  const doomed = cache
    .list()
    .filter(
      ({ entry, bytes, lastUsed }) =>
        options.all || !entry || lastUsed.getTime() < oldest || (room -= bytes) < 0,
    );
  for (const { key } of doomed) cache.remove(key);
  const { entries, bytes } = totals(doomed);
  await printResult([{ removed: entries, bytes }], () => [
    `removed ${entries} entries, ${megabytes(bytes)}`,
  ]);
}
