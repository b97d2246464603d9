import type { FastifyInstance } from 'fastify';
import { grouped } from '../limits.js';
import { checkKey } from './access.js';
import { ANSWERS, described, REQUESTS, type Answer, type Request } from './api.js';
import { AUTO } from './languages.js';
import { Refusal } from './refusal.js';
import type { Service } from './service.js';

function checkSize(texts: readonly string[], { settings: { limits } }: Service): void {
  if (texts.length > limits.batch)
    throw new Refusal(
      400,
      `This request has ${grouped(texts.length)} texts, and the batch limit is ${grouped(limits.batch)}.`,
    );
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

async function translate(
  service: Service,
  request: Request<'translate'>,
): Promise<Answer<'translate'>> {
  const { pairs, pool } = service;
  const { q, source, target, format, alternatives: count } = request;
  const texts = [q].flat();
  checkSize(texts, service);
  if (pairs.find(source, target) === undefined && (source === target || isWeblateProbe(request)))
    return { translatedText: q };
  const choices =
    source === AUTO ? texts.map((text) => pairs.choose(source, target, text)) : undefined;
  const { model: common } = choices?.at(0) ?? pairs.choose(source, target, '');
  const models = texts.map((_, k) => choices?.[k].model ?? common);
  const isHtml = format === 'html';
  const translations = await Promise.all(
    texts.map(async (text, k) =>
      isHtml ? pool.run('html', models[k], text) : (await pool.run('texts', models[k], [text]))[0],
    ),
  );
  const others = async (text: string, k: number): Promise<string[]> =>
    isHtml ? [] : pool.run('alternatives', models[k], { text, count });
  const shaped = <T>(all: T[]): T | T[] => (Array.isArray(q) ? all : all[0]);
  return {
    translatedText: shaped(translations),
    ...(choices && { detectedLanguage: shaped(choices.flatMap(({ detected }) => detected ?? [])) }),
    ...(count > 0 && { alternatives: shaped(await Promise.all(texts.map(others))) }),
  };
}

/** The routes that take text. */
export function addTextRoutes(app: FastifyInstance, service: Service): void {
  const { models, pairs, pool, settings } = service;
  function post<Name extends 'translate' | 'detect' | 'suggest' | 'explain'>(
    name: Name,
    summary: string,
    answer: (request: Request<Name>) => Promise<object>,
  ): void {
    app.post(
      `/${name}`,
      { schema: described(summary, ANSWERS[name], REQUESTS[name]) },
      ({ body }) => {
        const request = body as Request<Name>;
        checkKey(request.api_key, settings);
        return pool.admit(() => answer(request));
      },
    );
  }

  post('translate', 'Translate text or HTML.', (request) => translate(service, request));
  post('detect', "Tell which of the server's languages a text is in.", ({ q }) =>
    Promise.resolve(pairs.detect(q)),
  );
  post(
    'suggest',
    'Learn a better translation. It is on the disk before the answer is sent.',
    async ({ q, s, source, target }) => {
      for (const text of [q, s]) checkSize([text], service);
      const { id } = await models[pairs.choose(source, target, q).model].learn(q, s);
      return { success: true, id };
    },
  );
  post(
    'explain',
    'Translate text, and give the evidence for each phrase.',
    ({ q, source, target }) => {
      checkSize([q], service);
      return pool.run('explain', pairs.choose(source, target, q).model, q);
    },
  );
}
