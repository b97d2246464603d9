import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';

const CHROMIUM = process.env.PATH.split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/** These keep Chromium itself off the network. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export function dataOf(html) {
  return JSON.parse(/ id="data">(.*?)<\/script>/s.exec(html)[1]);
}

/** What a report holds of a variant's sentences, unpacked. */
export function partsOf(html, variant) {
  const { variants, blobs } = dataOf(html);
  const unpack = (blob) => JSON.parse(gunzipSync(Buffer.from(blobs[blob], 'base64')).toString());
  const { parts } = variants.find(({ name }) => name === variant);
  return Object.fromEntries(parts.map(({ part, blob }) => [part, unpack(blob)]));
}

let browser;

/** The tests of a file share one browser. Call this once, and it is closed after them. */
export function sharingBrowser() {
  afterAll(async () => {
    await browser?.close();
    browser = undefined;
  });
}

/** A test of the page whose path or URL `prepare` gives. It also fails on any request to another place, and on any dialog or console message. */
export function pageTest(name, prepare, body) {
  test(name, async ({ skip, onTestFinished }) => {
    skip(!CHROMIUM && !process.env.CTXSMT_REQUIRE_CHROMIUM, 'needs chromium on the PATH');
    expect(CHROMIUM, 'chromium is required, and is not on the PATH').toBeDefined();
    const place = await prepare();
    const url = place.startsWith('http') ? `${place}/` : pathToFileURL(place).href;
    const { chromium } = await import('playwright-core');
    browser ??= await chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const events = [];
    page.on('request', (request) => request.url().startsWith(url) || events.push(request.url()));
    page.on('console', (message) => events.push(message.text()));
    page.on('pageerror', (error) => events.push(error.message));
    page.on('dialog', (dialog) => {
      events.push(dialog.message());
      return dialog.dismiss();
    });
    await page.goto(url);
    await body(page);
    expect(events).toEqual([]);
  });
}
