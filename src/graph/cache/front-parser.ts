/** The fields of a line of JSON before a position. Undefined unless that is between two fields of the outermost object. */
function fieldsBefore(line: string, end: number): object | undefined {
  try {
    return JSON.parse(`${line.slice(0, end)}}`) as object;
  } catch {
    return undefined;
  }
}

/**
 * Makes a function that parses a record only as far as its last wanted field, which can save half of the time.
 * The first record shows which field comes after that. For a line that cannot be cut there, it gives undefined.
 */
export function frontParser(wanted: readonly string[]): (line: string) => object | undefined {
  /** The text with which the first unwanted field begins, or nothing if there is no such field. */
  let cut: string | undefined;
  return (line) => {
    if (cut === undefined) {
      const fields = Object.keys(fieldsBefore(line, line.length - 1) ?? {});
      const next = fields.at(fields.findLastIndex((field) => wanted.includes(field)) + 1);
      const hasAll = wanted.every((field) => fields.includes(field));
      cut = hasAll && next !== undefined ? `,${JSON.stringify(next)}:` : '';
    }
    const end = cut ? line.indexOf(cut) : -1;
    const front = end < 0 ? undefined : fieldsBefore(line, end);
    return front && wanted.every((field) => field in front) ? front : undefined;
  };
}
