import { text as readAll } from 'node:stream/consumers';
import { beforeAll, expect } from 'vitest';
import { learner, serve } from '../support/learner.js';
import { pageTest, sharingBrowser } from '../support/report.js';

const { w, copy } = learner();
let server;
beforeAll(async () => (server = await serve(w, copy())));
sharingBrowser();

const textOf = (page, selector) =>
  expect.poll(() => page.textContent(selector), { timeout: 60_000 });

pageTest(
  'by keyboard alone: type, look at the evidence, correct, and see the next sentence change',
  () => server.url,
  async (page) => {
    const { keyboard } = page;
    await page.waitForSelector('#pair option', { state: 'attached' });
    await keyboard.type('My sister needs a bike.');
    await textOf(page, '#translation').toBe('Mijn zus heeft een fiets nodig.');
    for (const key of ['Tab', 'Tab']) await keyboard.press(key);
    expect(await page.textContent('#evidence')).toMatch(/^my.* → mijn|100% match/);
    await keyboard.press('Tab');
    await keyboard.press('Control+A');
    await keyboard.type('Mijn zus heeft een rijwiel nodig.');
    await keyboard.press('Control+Enter');
    await textOf(page, '#translation').toBe('Mijn zus heeft een rijwiel nodig.');

    await page.fill('#source', 'We see the old bike in Amsterdam.');
    await textOf(page, '#translation').toMatch(/^We.*rijwiel/);
    await page.hover('.phrase:has-text("rijwiel")');
    expect(await page.textContent('#evidence')).toMatch(
      /as in a correction.*Seen inMy sister needs a bike/,
    );
    await page.focus('.phrase >> nth=0');
    expect(await page.textContent('#evidence')).toMatch(/Alternatives.*%.*training line \d+/);
    await keyboard.press('ArrowRight');
    expect(await page.textContent('.phrase[aria-current]')).toBe(
      await page.textContent('.phrase >> nth=1'),
    );
  },
);

pageTest(
  'on a phone, markup stays text and a dropped file is translated',
  () => server.url,
  async (page) => {
    await page.setViewportSize({ width: 340, height: 640 });
    await page.waitForSelector('#pair option', { state: 'attached' });
    const attack = `<img src="/x" onerror="alert(1)"><script>alert(2)</script>${'w'.repeat(200)}`;
    await page.fill('#source', `I see ${attack}`);
    await textOf(page, '#translation').toContain('<img src="/x" onerror="alert(1)">');
    await page.fill('#correction', `Kijk ${attack}`);
    await page.click('#learn');
    await textOf(page, '#translation').toBe(`Kijk ${attack}`);
    expect(await page.textContent('#evidence')).toContain(`Kijk ${attack}`);
    expect(await page.locator('main img, main script').count()).toBe(0);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(340);

    const dataTransfer = await page.evaluateHandle(
      `(() => { const own = new DataTransfer(); own.items.add(new File(['<p>I am not tired.</p>'], '<b>.html')); return own; })()`,
    );
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.click('text=Download the translation of <b>.html'),
    ]);
    expect(await readAll(await download.createReadStream())).toBe('<p>Ik ben niet moe.</p>');
  },
);
