import { UsageError } from '../errors.js';

const SIZE_UNITS = { '': 1, k: 1e3, m: 1e6, g: 1e9, t: 1e12 };
const AGE_UNITS = { s: 1e3, m: 60e3, h: 3600e3, d: 86_400e3, w: 604_800e3 };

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

/** In bytes. */
export function sizeOf(flag: string, text: string): number {
  return quantity(flag, text, SIZE_UNITS, '500M or 2G');
}

/** In milliseconds. */
export function ageOf(flag: string, text: string): number {
  return quantity(flag, text, AGE_UNITS, '12h or 30d');
}
