import type { FastifyInstance, FastifyReply } from 'fastify';
import pLimit from 'p-limit';
import type { TranslatedSegment } from '../core/segments/segment.js';
import { grouped } from '../limits.js';
import { readable } from '../translator/documents.js';
import { checkKey } from './access.js';
import { ANSWERS, described, REQUESTS, type Answer, type Request } from './api.js';
import { readDocument, textOf, translateDocument } from './documents.js';
import { AUTO, type Choice } from './languages.js';
import { Refusal } from './refusal.js';
import type { Service } from './service.js';

/** This comes before the request is validated, which would take seconds for a million items. */
function checkBatch(body: unknown, { settings: { limits } }: Service): void {
  const { q } = body as { q?: unknown };
  if (Array.isArray(q) && q.length > limits.batch)
    throw new Refusal(
      400,
      `This request has ${grouped(q.length)} texts, and the batch limit is ${grouped(limits.batch)}.`,
    );
}

function checkSize(texts: readonly string[], { settings: { limits } }: Service): void {
  const length = texts.reduce((sum, text) => sum + text.length, 0);
  if (length > limits.characters)
    throw new Refusal(
      400,
      `This request has ${grouped(length)} characters, and the limit is ${grouped(limits.characters)}.`,
    );
}

/** Weblate tries its settings with this request, and refuses them on any error, whatever languages it will be used for. */
function isWeblateProbe({ q, source, target }: Request<'translate'>): boolean {
  return source === 'en' && target === 'de' && Array.isArray(q) && q.join('\n') === 'test';
}

/** A request has one job for each thread in hand, so that a long list gets no more turns than one text. */
function inTurn<T, R>(
  { pool }: Service,
  items: readonly T[],
  work: (item: T, k: number) => Promise<R>,
): Promise<R[]> {
  const limit = pLimit(pool.count);
  return Promise.all(items.map((item, k) => limit(work, item, k)));
}

interface Translated {
  choices: Choice[];
  translations: string[];
}

async function translatePlain(
  { pairs, pool }: Service,
  texts: string[],
  { source, target }: Request<'translate'>,
  signal: AbortSignal,
): Promise<Translated> {
  const choices = await pairs.chooseEach(source, target, texts, signal);
  const translations = [...texts];
  for (const model of new Set(choices.flatMap((choice) => choice.model ?? []))) {
    const places = [...texts.keys()].filter((k) => choices[k].model === model);
    const own = await pool.translate(
      model,
      places.map((k) => texts[k]),
      signal,
    );
    places.forEach((place, k) => (translations[place] = own[k]));
  }
  return { choices, translations };
}

async function translateHtml(
  service: Service,
  texts: string[],
  { source, target }: Request<'translate'>,
  signal: AbortSignal,
): Promise<Translated> {
  const likeliest = service.pairs.modelFor(source, target);
  const documents = await inTurn(service, texts, (content) =>
    readDocument(service, { content, format: 'html' }, likeliest, signal),
  );
  const choices = await service.pairs.chooseEach(source, target, documents.map(textOf), signal);
  const translations = await inTurn(service, choices, async ({ model }, k) =>
    model === undefined
      ? texts[k]
      : ((await translateDocument(service, documents[k], model, signal)) as string),
  );
  return { choices, translations };
}

async function translate(
  service: Service,
  request: Request<'translate'>,
  signal: AbortSignal,
): Promise<Answer<'translate'>> {
  const { pairs, pool } = service;
  const { q, source, target, format, alternatives: count } = request;
  const texts = [q].flat();
  checkSize(texts, service);
  if (pairs.find(source, target) === undefined && (source === target || isWeblateProbe(request)))
    return { translatedText: q };
  const isHtml = format === 'html';
  const { choices, translations } = await (isHtml ? translateHtml : translatePlain)(
    service,
    texts,
    request,
    signal,
  );
  const others = async ({ model }: Choice, k: number): Promise<string[]> =>
    isHtml || model === undefined
      ? []
      : pool.run('alternatives', model, { text: texts[k], count }, signal);
  const shaped = <T>(all: T[]): T | T[] => (Array.isArray(q) ? all : all[0]);
  async function segmentsOf({ model }: Choice, k: number): Promise<TranslatedSegment[]> {
    if (model === undefined) return [];
    const { batches } = isHtml
      ? await readDocument(service, { content: texts[k], format: 'html' }, model, signal)
      : { batches: [{ segments: texts[k].split('\n').map((line) => ({ source: line })) }] };
    return (await pool.run('batches', model, batches, signal)).flat().map(readable);
  }
  return {
    translatedText: shaped(translations),
    ...(request.segments && { segments: shaped(await inTurn(service, choices, segmentsOf)) }),
    ...(source === AUTO && {
      detectedLanguage: shaped(choices.flatMap(({ detected }) => detected ?? [])),
    }),
    ...(count > 0 && { alternatives: shaped(await inTurn(service, choices, others)) }),
  };
}

/** The routes that take text. */
export function addTextRoutes(app: FastifyInstance, service: Service): void {
  const { models, pairs, pool, settings } = service;
  function post<Name extends 'translate' | 'detect' | 'suggest' | 'explain'>(
    name: Name,
    summary: string,
    answer: (
      request: Request<Name>,
      signal: AbortSignal,
      reply: FastifyReply,
    ) => Promise<object | string>,
  ): void {
    app.post(
      `/${name}`,
      {
        schema: described(summary, ANSWERS[name], REQUESTS[name]),
        preValidation({ body }, _, done) {
          checkBatch(body, service);
          done();
        },
      },
      ({ body }, reply) => {
        const request = body as Request<Name>;
        checkKey(request.api_key, settings);
        return pool.admit(reply, (signal) => answer(request, signal, reply));
      },
    );
  }

  post('translate', 'Translate text or HTML.', (request, signal) =>
    translate(service, request, signal),
  );
  post('detect', 'Tell which language a text is in, whether it is served or not.', ({ q }) =>
    Promise.resolve(pairs.name(q)),
  );
  post(
    'suggest',
    'Learn a better translation. It is on the disk before the answer is sent.',
    async ({ q, s, source, target }, signal) => {
      for (const text of [q, s]) checkSize([text], service);
      const { model } = pairs.choose(source, target, q);
      if (model === undefined)
        throw new Refusal(
          400,
          `This text seems to be in ${target} already. If it is not, give its language as source.`,
        );
      const lesson = { source: q, target: s };
      const changed = await pool.run('terms', model, lesson, signal);
      const [{ id, terms = [] }] = await models[model].learnAll([{ ...lesson, terms: changed }]);
      return { success: true, id, terms };
    },
  );
  post(
    'explain',
    'Translate text, and give the evidence for each phrase.',
    async ({ q, source, target }, signal, reply) => {
      checkSize([q], service);
      const { model } = pairs.choose(source, target, q);
      if (model === undefined) return { translatedText: q, sentences: [] };
      const json = await pool.run('explain', model, q, signal);
      reply.type('application/json; charset=utf-8');
      return json;
    },
  );
}
