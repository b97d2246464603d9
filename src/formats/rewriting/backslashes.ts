const MEANINGS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Reads `\u` and the control characters that a format has `letters` for. Any other character stands for itself. */
export function unescaped(text: string, letters: string): string {
  return text.replace(
    /\\(?:[uU]([\da-fA-F]{4})|([^]))/g,
    (_, digits?: string, sign: string = '') =>
      digits
        ? String.fromCharCode(parseInt(digits, 16))
        : letters.includes(sign)
          ? MEANINGS[sign]
          : sign,
  );
}

export function unicodeEscape(character: string): string {
  return character.replace(
    /[^]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
