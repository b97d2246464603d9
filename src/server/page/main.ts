import type { Explanation } from '../../translator/explained.js';
import type { Answer } from '../api.js';
import { html } from '../../experiment/report/page/dom.js';
import { evidenceFor, HINT } from './evidence.js';
import { showPhrases } from './phrases.js';

function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

const [source, correction] = ['source', 'correction'].map((id) => byId<HTMLTextAreaElement>(id));
const [key, file] = ['key', 'file'].map((id) => byId<HTMLInputElement>(id));
const [translation, evidence, problem] = ['translation', 'evidence', 'error'].map((id) => byId(id));
const pair = byId<HTMLSelectElement>('pair');
const learn = byId<HTMLButtonElement>('learn');

async function call<T>(route: string, fields?: Record<string, string | File>): Promise<T> {
  const [from, to] = pair.value.split(' ');
  const all = { source: from, target: to, api_key: key.value, ...fields };
  const form = new FormData();
  for (const [name, value] of Object.entries(all)) form.set(name, value);
  // A form would change the line ends of a text.
  const json = { body: JSON.stringify(all), headers: { 'content-type': 'application/json' } };
  const response = await fetch(
    route,
    fields && { method: 'POST', ...(fields.file ? { body: form } : json) },
  ).catch(() => {
    throw new Error('The server cannot be reached. Is it still running?');
  });
  const answer = (await response.json()) as T & Answer<'error'>;
  if (!response.ok) throw new Error(answer.error);
  problem.textContent = '';
  return answer;
}

function attempt(work: () => Promise<void>): void {
  work().catch((error: Error) => (problem.textContent = error.message));
}

/** The text whose translation is on the page. A correction is of that, whatever has been typed since. */
let shown = '';
let lastRequest = 0;

async function translate(): Promise<void> {
  const [q, request] = [source.value, ++lastRequest];
  const { translatedText, sentences } =
    q.trim() === ''
      ? { translatedText: '', sentences: [] }
      : await call<{ translatedText: string; sentences: Explanation[] }>('explain', { q });
  if (request !== lastRequest) return;
  shown = q;
  [source.lang, translation.lang] = pair.value.split(' ');
  correction.lang = translation.lang;
  correction.value = translatedText;
  learn.disabled = translatedText === '';
  const matches = sentences.flatMap((sentence) => evidenceFor(sentence));
  evidence.replaceChildren(html('p', { class: 'quiet' }, HINT), ...matches);
  showPhrases(translation, translatedText, sentences, (...chosen) =>
    evidence.replaceChildren(...evidenceFor(...chosen)),
  );
}

async function correct(): Promise<void> {
  const { terms } = await call<{ terms: Record<'source' | 'target', string>[] }>('suggest', {
    q: shown,
    s: correction.value,
  });
  const changes = terms.map(({ source, target }) =>
    target ? ` “${source}” is now “${target}”.` : ` “${source}” is no longer forced.`,
  );
  byId('learn-status').textContent = `Learnt and saved.${changes.join('')}`;
  await translate();
}

async function translateFile(chosen: File): Promise<void> {
  const status = byId('file-status');
  status.textContent = `Translating ${chosen.name}…`;
  try {
    const { translatedFileUrl } = await call<Answer<'file'>>('translate_file', { file: chosen });
    const href = `download_file/${translatedFileUrl.split('/').pop()}`;
    const link = html('a', { href, download: '' }, `Download the translation of ${chosen.name}`);
    status.replaceChildren(link);
    link.focus();
  } catch (error) {
    status.textContent = '';
    throw error;
  } finally {
    file.value = '';
  }
}

async function start(): Promise<void> {
  const settings = await call<Answer<'settings'>>('frontend/settings');
  for (const { source: from, target: to } of settings.pairs)
    pair.add(new Option(`${from.name} → ${to.name}`, `${from.code} ${to.code}`));
  byId('key-label').hidden = !settings.keyRequired;
  file.accept = settings.supportedFilesFormat.join();

  let timer: number | undefined;
  for (const input of [source, pair, key]) {
    input.addEventListener('input', () => {
      byId('learn-status').textContent = '';
      clearTimeout(timer);
      timer = window.setTimeout(() => attempt(translate), settings.frontendTimeout);
    });
  }
  byId('correct').addEventListener('submit', (event) => {
    event.preventDefault();
    attempt(correct);
  });
  correction.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) learn.click();
  });
  const take = (chosen?: File): void => chosen && attempt(() => translateFile(chosen));
  file.addEventListener('change', () => take(file.files?.[0]));
  for (const name of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', name === 'dragover');
      if (name === 'drop') take(event.dataTransfer.files[0]);
    });
  }
  await translate();
}

attempt(start);
