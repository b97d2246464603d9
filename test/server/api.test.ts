import { request } from 'node:http';
import { Translate } from 'translate';
import { beforeAll, expect, test } from 'vitest';
import { Translator } from '../../src/index.js';
import { until } from '../support/cli.js';
import { learner, serve, TRAIN } from '../support/learner.js';
import { corpusLines } from '../support/pipe.js';

const { w, copy } = learner();
const PAIR = { source: 'en', target: 'nl' };
const FRIEND = 'https://cat.example.org';
let [folder, server]: any[] = [];

beforeAll(async () => {
  await w.succeed(
    `${TRAIN} --set source=nl --set target=en --set columns=2,1 --out back && mv back/baseline/model b`,
  );
  w.write({ 'terms.tsv': 'en\tnl\nzork\tGrue\n' });
  folder = copy();
  server = await serve(
    w,
    `${folder} b --glossary terms.tsv --allow-origin ${FRIEND}/ --max-body 200k --max-batch 30 --verbose`,
  );
});

/** `fetch` does not let its caller set Host. */
function withHeaders(url, path, headers, method = 'GET') {
  return new Promise<any>((resolve, reject) =>
    request(`${url}/${path}`, { method, headers }, (response) => resolve(response.resume()))
      .on('error', reject)
      .end(),
  );
}

test('the npm package `translate` can use it', async () => {
  const translate = (Translate as any)({ engine: 'libre', url: `${server.url}/translate` });
  expect([translate.engine, translate.url]).toEqual(['libre', `${server.url}/translate`]);
  expect(await translate('I am not tired.', { from: 'en', to: 'nl' })).toBe('Ik ben niet moe.');
  expect(await translate('Ik zie een grue.', { from: 'nl', to: 'en' })).toContain('zork');
  await expect(translate('Hello', { from: 'en', to: 'fr' })).rejects.toThrow(
    'en to fr is not supported. This server translates en to nl, nl to en.',
  );
});

test('it answers as Weblate, Mastodon and a form expect', async () => {
  const { post, get } = server;
  expect(
    (await post('translate', { q: ['test'], source: 'en', target: 'de', api_key: '' })).body,
  ).toEqual({ translatedText: ['test'] });
  const { body: weblate } = await post('translate', {
    q: ['I need [X7X]your help[X19X].', ''],
    source: 'en-US',
    target: 'nl',
    api_key: '',
  });
  expect(weblate).toEqual({
    translatedText: [expect.stringMatching(/^Ik .*\[X7X\].*hulp.*\[X19X\]/), ''],
  });

  const { body: mastodon } = await post('translate', {
    q: ['<p>I am not <a href="/x?a=1&amp;b">tired</a>.</p>'],
    source: 'auto',
    target: 'nl',
    format: 'html',
  });
  expect(mastodon).toEqual({
    translatedText: ['<p>Ik ben niet <a href="/x?a=1&amp;b">moe</a>.</p>'],
    detectedLanguage: [{ language: 'en', confidence: expect.any(Number) }],
  });
  expect(await get('languages')).toEqual([
    { code: 'en', name: 'English', targets: ['nl'] },
    { code: 'nl', name: 'Dutch', targets: ['en'] },
  ]);

  const { body: form } = await post(
    'translate',
    new URLSearchParams({ q: 'We see the house. It is big.', ...PAIR, alternatives: '2' }),
  );
  expect(new Set([form.translatedText, ...form.alternatives]).size).toBe(3);
  expect(
    (await post('detect', { q: 'Ik heb vandaag geen tijd voor een lange wandeling.' })).body[0]
      .language,
  ).toBe('nl');
  expect(await get('frontend/settings')).toMatchObject({
    keyRequired: false,
    suggestions: true,
    language: { source: { code: 'en' } },
  });
});

test('its OpenAPI description has every route, with what it takes', async () => {
  const { paths } = await server.get('openapi.json');
  expect(Object.keys(paths).sort().join(' ')).toBe(
    '/detect /download_file/{name} /explain /frontend/settings /health /languages /suggest /translate /translate_file',
  );
  expect(paths['/suggest'].post.requestBody.content['application/json'].schema.required).toEqual([
    'q',
    's',
    'source',
    'target',
  ]);
});

test('a file comes back translated, under a name that is safe', async () => {
  const upload = (name, content, pair = PAIR) => {
    const form = new FormData();
    form.set('file', new Blob([content]), name);
    for (const [field, value] of Object.entries(pair)) form.set(field, value);
    return server.post('translate_file', form);
  };
  const { body } = await upload('../é <b>.md', '# I am not **tired**.\n');
  const response = await fetch(body.translatedFileUrl);
  expect(await response.text()).toBe('# Ik ben niet **moe**.\n');
  expect(response.headers.get('content-disposition')).toBe(
    `attachment; filename="___b_.nl.md"; filename*=UTF-8''%C3%A9__b_.nl.md`,
  );
  expect(await upload('a.json', '{"a": ')).toMatchObject({
    status: 400,
    body: { error: expect.stringMatching(/^a.json:1/) },
  });
  // A name that begins as a model folder's does is still the client's, who has no options to give.
  expect(await upload('backup.pptx', 'a', { source: 'nl', target: 'en' })).toEqual({
    status: 400,
    body: {
      error:
        "backup.pptx: files of this kind cannot be translated. Convert it to XLIFF with Okapi's `tikal -x`.",
    },
  });
  expect((await upload('a.txt', Buffer.from('The café is old.', 'latin1'))).status).toBe(200);
  expect((await upload('a.txt', 'a'.repeat(300_000))).status).toBe(413);
  expect((await fetch(`${server.url}/download_file/..%2Fmodel.json`)).status).toBe(404);
});

test.each([
  ['translate', { ...PAIR }, 400, 'parameter q: it is missing'],
  ['translate', { ...PAIR, q: [1] }, 400, 'parameter q'],
  ['translate', { ...PAIR, q: 'a', format: 'pdf' }, 400, 'parameter format'],
  ['translate', 'text', 400, 'a JSON object or a form'],
  ['translate', { ...PAIR, q: Array(31).fill('a') }, 400, '31 texts, and the batch limit is 30'],
  ['translate', { ...PAIR, q: 'a'.repeat(100_001) }, 400, 'the limit is 100,000'],
  ['translate', { ...PAIR, q: 'a'.repeat(300_000) }, 413, 'the limit on its size'],
  ['suggest', { ...PAIR, q: 'a', s: ' ' }, 400, 'the target of a correction is empty'],
  ['translate_file', { ...PAIR, file: '/etc/hostname' }, 400, 'expected a file'],
  ['nothing', {}, 404, 'no such route'],
])('bad request %# to %s is refused with its cause', async (route, body, status, cause) => {
  expect(await server.post(route, body)).toEqual({
    status,
    body: { error: expect.stringContaining(cause) },
  });
});

test('a page from another origin can neither teach it nor read from it, unless it is allowed', async () => {
  const lesson = new URLSearchParams({ ...PAIR, q: 'Origin', s: 'Oorsprong' });
  for (const origin of ['https://evil.example', 'null', server.url.replace(/\d+$/, '1')])
    expect((await server.post('suggest', lesson, { origin })).status, origin).toBe(403);
  expect((await Translator.open(folder)).corrections().map(({ source }) => source)).not.toContain(
    'Origin',
  );
  for (const origin of [server.url, FRIEND])
    expect((await server.post('suggest', lesson, { origin })).status).toBe(200);

  const status = async (headers) =>
    (await withHeaders(server.url, 'languages', headers)).statusCode;
  expect(await status({ host: 'evil.example:5000', origin: 'http://evil.example:5000' })).toBe(403);
  expect(await status({ host: '127.0.0.1.evil.example' })).toBe(403);
  expect(await status({ host: 'localhost:5000' })).toBe(200);
  const preflight = await withHeaders(
    server.url,
    'translate',
    { origin: FRIEND, 'access-control-request-method': 'POST' },
    'OPTIONS',
  );
  expect(preflight.headers['access-control-allow-origin']).toBe(FRIEND);
});

test('clients at once get their own answers, each correction holds for the next request, and no text is logged', async () => {
  const sources = corpusLines()
    .slice(0, 16)
    .map((line) => line.split('\t')[0].replace(/^\w+/, 'Now $&'));
  await Promise.all(
    sources.map(async (q, k) => {
      const s = `Geheim ${'x'.repeat(k + 1)}`;
      expect((await server.post('suggest', { ...PAIR, q, s })).body.success).toBe(true);
      expect(
        (await server.post('translate', { ...PAIR, q: [q, `${k + 2}`] })).body.translatedText,
      ).toEqual([s, `${k + 2}`]);
    }),
  );
  expect(server.seen.stderr).toContain('POST /suggest 200');
  expect(server.seen.stderr).not.toMatch(/Geheim|Now /);
});

test('a server with a key refuses others, sheds load, answers /health meanwhile, and finishes its work on SIGTERM', async () => {
  expect(await w.fail(`ctxsmt serve ${folder} --host 0.0.0.0`, 2)).toContain('needs an API key');
  expect(await w.fail(`ctxsmt serve ${folder} --allow-origin '*'`, 2)).toContain(
    'is not an origin',
  );
  expect(await w.fail(`ctxsmt serve ${folder} out`)).toContain('one model for each pair');
  const { post, get, child, done } = await serve(w, `${copy()} --api-key sesame --max-queue 1`);
  for (const api_key of [undefined, 'wrong'])
    for (const route of ['translate', 'suggest', 'detect', 'explain'])
      expect((await post(route, { ...PAIR, q: 'a', s: 'b', api_key })).status).toBe(403);

  const q = corpusLines()
    .map((line) => `Now ${line.split('\t')[0]}`)
    .join('\n');
  const answers = [];
  const requests = [0, 1, 2].map(async () =>
    answers.push(await post('translate', { ...PAIR, q, api_key: 'sesame' })),
  );
  await until(() => answers.length > 0, 2);
  expect(await get('health')).toEqual({ status: 'ok' });
  expect(answers).toEqual([
    { status: 429, body: { error: expect.stringContaining('The queue is full') } },
  ]);
  child.kill('SIGTERM');
  await Promise.all(requests);
  expect(answers.map(({ status }) => status)).toEqual([429, 200, 200]);
  expect((await done).status).toBe(0);
});

test('parameters may come in the query string, which passes the same guards and is never logged', async () => {
  const { url, post, seen } = await serve(w, `${copy()} --api-key sesame --verbose`);
  const path = (fields) =>
    `translate?${new URLSearchParams({ ...PAIR, q: 'I am not tired.', api_key: 'sesame', ...fields })}`;
  for (const type of [undefined, 'application/json', 'application/x-www-form-urlencoded']) {
    const headers = type && { 'content-type': type };
    const response = await fetch(`${url}/${path({})}`, { method: 'POST', headers });
    expect(await response.json()).toEqual({ translatedText: 'Ik ben niet moe.' });
  }
  expect((await post(path({}), { q: '7' })).body).toEqual({ translatedText: '7' });
  const status = async (base, own, headers = {}) =>
    (await withHeaders(base, own, headers, 'POST')).statusCode;
  expect(await status(url, path({ q: 'é'.repeat(20_000) }))).toBe(200);
  expect(await status(url, path({ api_key: 'wrong' }))).toBe(403);
  expect(await status(url, path({}), { origin: 'https://evil.example' })).toBe(403);
  expect(await status(server.url, path({}), { host: 'evil.example' })).toBe(403);
  expect(await status(url, `no-${path({})}`)).toBe(404);
  await until(() => seen.stderr.includes('404'));
  expect(seen.stderr).not.toMatch(/sesame|wrong|tired/);
});
