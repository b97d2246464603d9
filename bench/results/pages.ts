import type { Table } from './columns.js';

/** From a table's opening comment to its closing one. */
const BLOCK = /^<!-- results: (\S+) -->$.*?^<!-- end of results -->$/gms;

export function tableNamesIn(page: string): string[] {
  return Array.from(page.matchAll(BLOCK), ([, name]) => name);
}

function markdownOf([header, ...rows]: Table): string {
  return [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** The page with each of its tables written anew. All other text stays as it is. */
export function withTables(page: string, tableOf: (name: string) => Table, commit: string): string {
  return page.replace(BLOCK, (_, name: string) =>
    [
      `<!-- results: ${name} -->`,
      markdownOf(tableOf(name)),
      `_Measured at commit ${commit}._`,
      '<!-- end of results -->',
    ].join('\n\n'),
  );
}
