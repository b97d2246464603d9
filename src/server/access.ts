import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import type { FastifyRequest } from 'fastify';
import { Refusal } from './refusal.js';
import type { ServerSettings } from './settings.js';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, '$1');
  const version = isIP(address);
  if (version === 0) return host.toLowerCase() === 'localhost';
  return LOOPBACK.check(address, version === 6 ? 'ipv6' : 'ipv4');
}

function urlOf(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/**
 * A browser lets any page post a form to any address, and says whose page it is in `Origin`. A page can
 * also have its own name point at this machine (DNS rebinding), and then only `Host` gives it away.
 * A server with a key answers to any name, since such a page does not have the key.
 */
export function checkCaller(
  { headers }: FastifyRequest,
  { apiKey, origins, hosts }: ServerSettings,
): void {
  const { host = '', origin } = headers;
  const name = /^[\w.:[\]-]+$/.test(host) ? urlOf(`http://${host}`)?.hostname : undefined;
  if (name === undefined) throw new Refusal(400, 'The Host header is missing or is no host name.');
  if (!apiKey && !isLoopback(name) && !hosts.includes(name))
    throw new Refusal(
      403,
      `This server does not answer to the name ${name}. Call it as localhost, or start it with --allow-host ${name}.`,
    );
  if (origin === undefined || origins.includes(origin)) return;
  const page = urlOf(origin);
  if (!page || page.host !== urlOf(`${page.protocol}//${host}`)?.host)
    throw new Refusal(
      403,
      `Pages from ${origin} may not use this server. To allow them, start it with --allow-origin.`,
    );
}

export function checkKey(given: string | undefined | null, { apiKey }: ServerSettings): void {
  if (!apiKey) return;
  if (!given) throw new Refusal(403, 'This server needs an API key. Give it as api_key.');
  const digestOf = (key: string): Buffer => createHash('sha256').update(key).digest();
  if (!timingSafeEqual(digestOf(given), digestOf(apiKey)))
    throw new Refusal(403, 'This API key is wrong.');
}
