import AxeBuilder from '@axe-core/playwright';
import { chromium, test as base } from '@playwright/test';
import { startWorkstation, until } from '../support/command';
import { newEndings } from '../support/endings';
import { scratchFolder } from '../support/scratch';
import { need, onPath } from '../support/tools';
import { connectTo } from '../support/window-client';

const OFFLINE =
  '--disable-background-networking --disable-quic --no-first-run --disable-component-update --disable-sync';
/** With no graphics card, Chromium would emulate one, which costs more than drawing without. */
const FLAGS = [...OFFLINE.split(' '), '--disable-gpu'];
const executablePath =
  process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].map(onPath).find(Boolean);

export const SILENT = -60;
export const button = (window, name) => window.getByRole('button', { name, exact: true });
export const labelled = (window, label) => window.getByLabel(label, { exact: true });
export const field = (window, label) => labelled(window, `${label}, typed`);
export const levelIn =
  (window, meter = 'Output level') =>
  async () =>
    Number(await labelled(window, meter).getAttribute('aria-valuenow'));

export async function type(window, label, text) {
  await field(window, label).fill(text);
  await field(window, label).press('Enter');
}

export async function answerWithName(window, name) {
  await labelled(window, 'Name').fill(name);
  await window.keyboard.press('Enter');
}

export async function dismissNotices(window) {
  await window.evaluate("document.querySelectorAll('[aria-label=Dismiss]').forEach((button) => button.click())");
}

export async function expectAccessible(window, part = 'html') {
  const { violations } = await new AxeBuilder({ page: window })
    .include(part)
    .options({ resultTypes: ['violations'] })
    .setLegacyMode()
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  test.expect(serious.map(({ id, nodes }) => [id, nodes.map(({ html }) => html.slice(0, 200))])).toEqual([]);
}

// eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
async function endings({}, use) {
  const { onEnd, end } = newEndings();
  await use(onEnd);
  await end();
}

export const test = base.extend({
  onEnd: endings,
  afterAll: [endings, { scope: 'worker' }],
  folder: ({ onEnd }, use) => use(scratchFolder(onEnd)),

  /** One workstation and one browser serve all the tests that need none of their own. */
  shared: [
    async ({ afterAll }, use) => {
      const folder = scratchFolder(afterAll);
      const [workstation, browser] = await Promise.all([
        startWorkstation(folder, {}, afterAll),
        executablePath && chromium.launch({ executablePath, args: FLAGS }),
      ]);
      afterAll(() => browser?.close());
      const line = await connectTo(workstation.address, afterAll);
      line.send({ kind: 'window-welcomed' });
      await use({ folder, address: workstation.address, browser, line });
    },
    { scope: 'worker' },
  ],

  /** Opens an address in the system's Chromium, at the smallest size. Any error on the page fails the test. */
  async open({ shared, onEnd }, use) {
    need(test.skip, executablePath, 'sudo apt install chromium (or set CHROMIUM to a Chrome binary)');
    const errors = [];
    await use(async (address, options) => {
      const context = await shared.browser.newContext({ viewport: { width: 1024, height: 700 }, ...options });
      onEnd(() => context.close());
      const page = await context.newPage();
      page.on('pageerror', (error) => errors.push(error.message));
      page.on(
        'console',
        (message) => message.type() === 'error' && !message.text().includes('WebSocket') && errors.push(message.text()),
      );
      await page.goto(address);
      await labelled(page, 'Output level').waitFor();
      return page;
    });
    test.expect(errors).toEqual([]);
  },

  /** A window on the shared workstation, with a new set, and a new score that is not open yet. */
  async window({ shared: { line, address }, open }, use) {
    const before = line.strip().id;
    for (const kind of ['rack-panic', 'score-new', 'score-close']) line.send({ kind });
    line.send({ kind: 'rack-load-set', id: null });
    await until(() => line.strip().id !== before);
    const page = await open(address);
    await button(page, 'Dismiss').first().waitFor();
    await dismissNotices(page);
    await use(page);
  },
});
