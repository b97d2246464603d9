import { tableOf, type Row, type Sample } from './results.js';
import type { RunRecord } from './run-record.js';

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.25rem 1.5rem 0.25rem 0; border-bottom: 1px solid #8884; text-align: left; vertical-align: top }
small { display: block; opacity: 0.7 }`;

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, text: string): string {
  return `<${name}>${escape(text)}</${name}>`;
}

function table(header: readonly string[], rows: readonly string[][]): string {
  const line = (cell: string, cells: readonly string[]): string =>
    `<tr>${cells.map((text) => element(cell, text)).join('')}</tr>`;
  return `<table>\n${[line('th', header), ...rows.map((row) => line('td', row))].join('\n')}\n</table>`;
}

/** One page that needs no network: the results, some translations, and what each node did. */
export function renderReport(
  run: RunRecord,
  rows: readonly Row[],
  samples: readonly Sample[],
): string {
  const { header, cells, notes } = tableOf(rows);
  const translations = samples.map(({ source, reference, translations }) => [
    source,
    reference ?? '',
    ...translations.map(([, text]) => text),
  ]);
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width">',
    element('title', `ctxsmt: ${run.pipeline}`),
    `<style>${STYLE}</style>`,
    element('h1', run.pipeline),
    element('p', run.description ?? ''),
    element('h2', 'Results'),
    table(header, cells),
    ...notes.map((note) => element('small', note)),
    ...(samples.length > 0
      ? [
          element('h2', 'Translations'),
          table(
            ['source', 'reference', ...samples[0].translations.map(([variant]) => variant)],
            translations,
          ),
        ]
      : []),
    element('h2', 'Nodes'),
    table(
      ['node', 'stage', 'status', 'seconds', 'notes'],
      run.nodes.map(({ id, stage, status, seconds, notes }) => [
        id,
        stage,
        status,
        seconds.toFixed(1),
        notes.join('; '),
      ]),
    ),
    '</html>\n',
  ].join('\n');
}
