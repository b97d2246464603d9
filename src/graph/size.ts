export const SIZE = /^(\d+(?:\.\d+)?) ?(?:([KMGT])(?:i?B)?|B?)$/i;

/** The bytes in a size such as 500M or 2.5GB, or NaN if it is none. Slurm's `kilo` is 1024. */
export function bytesIn(size: string, kilo: 1000 | 1024): number {
  const [, amount = NaN, unit = ' '] = SIZE.exec(size) ?? [];
  return Number(amount) * kilo ** ' KMGT'.indexOf(unit.toUpperCase());
}
