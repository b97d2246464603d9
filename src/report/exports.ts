import { scoreNames, tableOf, type Row } from './results.js';

function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ');
}

function markdownText(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>|~&$]/g, '\\$&');
}

/** A table in GitHub's Markdown. */
export function toMarkdown(rows: readonly Row[]): string[] {
  const { header, cells } = tableOf(rows, { intervals: true });
  return [
    header.map(markdownText),
    header.map((_, column) => (column === 0 ? ':--' : '--:')),
    ...cells.map(([variant, ...figures]) => [markdownText(variant), ...figures]),
  ].map((line) => `| ${line.join(' | ')} |`);
}

/** A spreadsheet runs a cell that starts like a formula, quoted or not, unless an apostrophe comes first. */
function csvText(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The columns have the names and the precision of the NDJSON rows, since a program will read them. */
export function toCsv(rows: readonly Row[]): string[] {
  const names = scoreNames(rows);
  return [
    ['variant', ...names].map(csvText),
    ...rows.map(({ variant, scores }) => [csvText(variant), ...names.map((name) => scores[name])]),
  ].map((line) => line.join(','));
}

const LATEX_NAMES: Partial<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '|': '\\textbar{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  Δ: '$\\Delta$',
  // At the start of a row, these two would be read as arguments of the \\ before them.
  '[': '{[}',
  '*': '{*}',
};

function latexText(text: string): string {
  return oneLine(text)
    .replace(/[\\~^|<>Δ[*&%$#_{}]/g, (sign) => LATEX_NAMES[sign] ?? `\\${sign}`)
    .replace(/-(?=-)/g, '-{}');
}

/** A `tabular` that needs no package. Figures are set as mathematics, for a true minus sign. */
export function toLatex(rows: readonly Row[]): string[] {
  const { header, cells } = tableOf(rows, { intervals: true });
  const line = (texts: string[]): string => `${texts.join(' & ')} \\\\`;
  return [
    `\\begin{tabular}{l${'r'.repeat(header.length - 1)}}`,
    '\\hline',
    line(header.map(latexText)),
    '\\hline',
    ...cells.map(([variant, ...figures]) =>
      line([latexText(variant), ...figures.map((figure) => figure && `$${figure}$`)]),
    ),
    '\\hline',
    '\\end{tabular}',
  ];
}

export const EXPORTS = [
  { label: 'Markdown', file: 'results.md', render: toMarkdown },
  { label: 'CSV', file: 'results.csv', render: toCsv },
  { label: 'LaTeX', file: 'results.tex', render: toLatex },
];
