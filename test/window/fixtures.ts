import { chromium, test as base } from '@playwright/test';
import { startWorkstation } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { need, onPath } from '../support/tools';

const OFFLINE =
  '--disable-background-networking --disable-quic --no-first-run --disable-component-update --disable-sync';

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async onEnd({}, use) {
    const endings = [];
    await use((ending) => endings.unshift(ending));
    for (const ending of endings) await ending();
  },

  folder: ({ onEnd }, use) => use(scratchFolder(onEnd)),
  workstation: async ({ folder, onEnd }, use) => use(await startWorkstation(folder, {}, onEnd)),

  /** The window in the system's Chromium. Any error on the page fails the test. */
  async window({ workstation, onEnd }, use) {
    const executablePath =
      process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].map(onPath).find(Boolean);
    need(test.skip, executablePath, 'sudo apt install chromium (or set CHROMIUM to a Chrome binary)');
    const browser = await chromium.launch({ executablePath, args: OFFLINE.split(' ') });
    onEnd(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on(
      'console',
      (message) => message.type() === 'error' && !message.text().includes('WebSocket') && errors.push(message.text()),
    );
    await page.goto(workstation.address);
    await page.getByRole('meter').waitFor();
    await use(page);
    test.expect(errors).toEqual([]);
  },
});

export const levelIn = (window) => async () => Number(await window.getByRole('meter').getAttribute('aria-valuenow'));
export const button = (window, name) => window.getByRole('button', { name, exact: true });
