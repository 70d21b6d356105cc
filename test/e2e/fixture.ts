// oxlint-disable no-empty-pattern -- Playwright reads what a fixture needs from its first parameter.
import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect, type Page } from '@playwright/test';
import { scratchFolder } from '../support/data.ts';
import {
  type AppWindow,
  launchChromium,
  openInBrowser,
  openInElectron,
  type WindowOptions,
} from '../support/window.ts';

export { expect };

interface Fixtures {
  scratch: ReturnType<typeof scratchFolder>;
  /** Starts Interictal on this test's own library. A second call quits the first window and starts again. */
  start(options?: WindowOptions): Promise<AppWindow>;
}

/** Every test also fails on an uncaught error, a broken content policy, or a request to anywhere but the app. */
export const test = base.extend<Fixtures>({
  browser: [
    async ({}, provide) => {
      const browser = await launchChromium();
      await provide(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],
  scratch: async ({}, provide) => {
    const folder = scratchFolder();
    await provide(folder);
    folder[Symbol.dispose]();
  },
  start: async ({ browser, scratch }, provide, { project }) => {
    const faults: string[] = [];
    const watch = (page: Page) => {
      page.setDefaultTimeout(30_000);
      page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
      page.on(
        'console',
        (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
      );
      page.on('request', (request) => {
        if (!/^(http:\/\/127\.0\.0\.1:|interictal:|blob:|data:)/.test(request.url()))
          faults.push(`Request to ${request.url()}`);
      });
    };
    let window: AppWindow | undefined;
    await provide(async (options) => {
      await window?.quit();
      const all = [scratch.file('library'), { ...options, watch }] as const;
      return (window = await (project.name === 'electron'
        ? openInElectron(...all)
        : openInBrowser(browser, ...all)));
    });
    await window?.quit();
    expect(faults).toEqual([]);
  },
});

export const goTo = (page: Page, workspace: string) =>
  page
    .getByRole('navigation', { name: 'Workspaces' })
    .getByRole('button', { name: workspace, exact: true })
    .click();

/** Picks another recording of the study, or an action, from the recording's menu. */
export async function recordingMenu(page: Page, item: string | RegExp) {
  await page.getByRole('button', { name: /^Recording:/ }).click();
  await page.getByRole('menuitem', { name: item }).click();
}

export async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(' | ')}`)).toEqual([]);
}
