const ESCAPES = new Map([
  ['|', '&#124;'],
  ['[', '&#91;'],
  [']', '&#93;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
]);

/** A word without the characters that Moses's files reserve. One that came from such a file stays as it is. */
export function toMosesWord(word: string): string {
  return word.replace(/[|[\]<>]/g, (character) => ESCAPES.get(character) ?? character);
}

export function fieldsOf(line: string): string[] {
  return line.split('|||').map((field) => field.trim());
}

export function wordsOf(field: string): string[] {
  return field.split(/[ \t]+/).filter(Boolean);
}
