import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { test } from 'vitest';
import { hasShared, SHARED } from './paths.js';

/** A test that reads ../shared, and says so if it is skipped. */
export function sharedTest(name, body) {
  test(name, ({ skip }) => {
    skip(!hasShared, 'needs ../shared');
    return body();
  });
}

export function sharedBytes(path) {
  const bytes = readFileSync(join(SHARED, path));
  return path.endsWith('.gz') ? gunzipSync(bytes) : bytes;
}

export function sharedLines(path) {
  return sharedBytes(path).toString().replace(/\n$/, '').split('\n');
}

/** A file of the small reference model. */
export function small(name) {
  return sharedLines(`reference/small-en-nl/${name}`);
}

export function linksOf(line) {
  return line
    .split(' ')
    .filter(Boolean)
    .map((link) => link.split('-').map(Number));
}

/** The reference corpus with its symmetrised alignment. */
export function smallCorpus() {
  const [targets, links] = [small('train.nl'), small('gdfa.align')];
  return small('train.en').map((line, s) => ({
    id: s + 1,
    source: line.split(' '),
    target: targets[s].split(' '),
    links: linksOf(links[s]),
  }));
}
