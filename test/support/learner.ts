import { cpSync, mkdtempSync } from 'node:fs';
import { afterAll, beforeAll } from 'vitest';
import { COMMON_CACHE, until, Workspace } from './cli.js';

export const TRAIN = 'ctxsmt run quickstart --variant baseline --set tune.iterations=1';

/** A workspace for a whole file, with a small model that uses its training pairs as matches. `copy` gives a folder of it with no corrections. */
export function learner() {
  const w = new Workspace({}, COMMON_CACHE);
  beforeAll(() => w.succeed(`${TRAIN} --set translationMemory=true --out out`));
  afterAll(() => w.remove());
  function copy() {
    const folder = mkdtempSync(w.path('model-'));
    cpSync(w.path('out/baseline/model'), folder, { recursive: true });
    return folder;
  }
  return { w, copy };
}

/** Starts a server on a free port of loopback. It ends with the workspace. */
export async function serve(w, args) {
  const server = w.launch(`serve ${args} --port 0`);
  const urlOf = () => /listening on (\S+)\n/.exec(server.seen.stderr)?.[1];
  await until(() => urlOf() ?? server.child.exitCode !== null);
  const url = urlOf();
  if (!url) throw new Error(server.seen.stderr);
  async function post(route, body, headers = {}) {
    const isJson = !(body instanceof FormData || body instanceof URLSearchParams);
    const response = await fetch(`${url}/${route}`, {
      method: 'POST',
      body: isJson ? JSON.stringify(body) : body,
      headers: { ...(isJson && { 'content-type': 'application/json' }), ...headers },
    });
    return { status: response.status, body: (await response.json()) as any };
  }
  const get = async (route) => (await fetch(`${url}/${route}`)).json() as any;
  return { ...server, url, post, get };
}
