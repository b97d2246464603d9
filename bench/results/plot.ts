import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

/** Saves one chart of a run's `report.html` as a picture. */
export async function saveChart(report: string, title: string, picture: string): Promise<void> {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error(`Drawing ${picture} needs chromium on the PATH.`);
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking'],
  });
  try {
    const page = await browser.newPage({ colorScheme: 'light', deviceScaleFactor: 1.5 });
    await page.goto(pathToFileURL(report).href);
    await page.locator('figure', { hasText: title }).first().screenshot({ path: picture });
  } finally {
    await browser.close();
  }
}
