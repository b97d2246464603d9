/** A word alignment: pairs of a source position and a target position, counted from 0. */
export type Links = [source: number, target: number][];

/** In a one-way alignment, the position given to a word that comes from no word. */
export const UNALIGNED = -1;
