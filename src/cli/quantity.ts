import { UsageError } from '../errors.js';
import { bytesIn } from '../graph/size.js';

const MILLISECONDS = new Map(
  Object.entries({ s: 1e3, m: 60e3, h: 3600e3, d: 86_400e3, w: 604_800e3 }),
);

function checked(value: number, flag: string, text: string, example: string): number {
  if (!Number.isNaN(value)) return value;
  throw new UsageError({ cause: `${flag} cannot be "${text}"`, cure: `Write it like ${example}.` });
}

/** In bytes. */
export function sizeOf(flag: string, text: string): number {
  return checked(bytesIn(text, 1000), flag, text, '500M or 2G');
}

/** In milliseconds. */
export function ageOf(flag: string, text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([a-z])$/.exec(text.toLowerCase()) ?? [];
  return checked(Number(amount) * (MILLISECONDS.get(unit) ?? NaN), flag, text, '12h or 30d');
}
