/** A shorter stem is shared by chance too often. */
const SHORTEST_STEM = 4;

/** Whether two words look like forms of one: they differ only in a short ending. */
export function areKin(a: string, b: string): boolean {
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return a === b || (shared >= SHORTEST_STEM && Math.max(a.length, b.length) - shared <= 2);
}

/** Whether a word is a form of another, or a compound with it. */
export function holdsWord(word: string, part: string): boolean {
  return areKin(word, part) || (part.length >= SHORTEST_STEM && word.includes(part));
}

/** A wider test than `areKin`, for two translations of one word, which seldom start alike by chance. */
export function areForms(a: string, b: string): boolean {
  const stem = Math.max(SHORTEST_STEM - 1, Math.max(a.length, b.length) - 2);
  return a === b || (Math.min(a.length, b.length) >= stem && a.startsWith(b.slice(0, stem)));
}
