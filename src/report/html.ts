import { readFileSync } from 'node:fs';
import type { ReportData } from './data.js';
import { tableOf, type Row } from './results.js';
import type { RunRecord } from './run-record.js';

/** The browser itself then refuses any request. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, text: string): string {
  return `<${name}>${escape(text)}</${name}>`;
}

/** With no `<` in it, nothing can end the script element or open a comment there. */
function inertJson(data: ReportData): string {
  return JSON.stringify(data).replaceAll('<', '\\u003c');
}

/** What `npm run build` makes of the folder `page/`. */
function bundled(name: string): string {
  return readFileSync(new URL(`page/${name}`, import.meta.url), 'utf8');
}

/** The table is plain HTML, so that it shows even where scripts are not allowed. */
function results(rows: readonly Row[]): string[] {
  const { header, cells, notes } = tableOf(rows, { intervals: true });
  const line = (cell: string, texts: readonly string[]): string =>
    `<tr>${texts.map((text) => element(cell, text)).join('')}</tr>`;
  return [
    '<section id="results"><h2>Results</h2>',
    '<div class="scroll"><table class="figures">',
    line('th', header),
    ...cells.map((texts) => line('td', texts)),
    '</table></div>',
    ...(notes.length > 0
      ? [
          '<details><summary>Signatures</summary>',
          ...notes.map((note) => element('small', note)),
          '</details>',
        ]
      : []),
    '</section>',
  ];
}

/** The lines of one page that needs no network. Its script draws the charts and lists the sentences. */
export function renderReport(run: RunRecord, rows: readonly Row[], data: ReportData): string[] {
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    element('title', `ctxsmt: ${run.pipeline}`),
    `<style>${bundled('style.css')}</style>`,
    `<header>${element('h1', run.pipeline)}<nav></nav></header>`,
    '<main>',
    element('p', run.description ?? ''),
    ...run.set.map((setting) => element('code', `--set ${setting}`)),
    ...results(rows),
    '<noscript>The charts and the sentences need JavaScript.</noscript>',
    '</main>',
    `<script type="application/json" id="data">${inertJson(data)}</script>`,
    `<script type="module">${bundled('main.js')}</script>`,
    '</html>',
  ];
}
