// The manual's examples are run, and its links are followed. Its scores are in test/score, and its program is run by
// `npm run test:install`.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkSet } from '../../engine/host/sets/set-file';
import { checkPatch } from '../../engine/instruments/patch-check';
import { ROOT, run } from '../support/command';
import { held, midiFile, program } from '../support/midi-files';
import { scratchFolder } from '../support/scratch';
import { knock, noise, sampled, together, wavOf } from '../support/signals';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
/** These get as far as looking for a sound card. */
const NEEDS_CARD = /^(play|calibrate|latency)$/;

const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`\`\`\`${language}\\n([^\`]+)\`\`\``, 'g'))].map(([, block]) => block);

const sound = (seconds, partials) => wavOf(22050, sampled(together(noise(1e-5), ...partials), seconds, 22050));
const note = () =>
  sound(
    2,
    Array.from({ length: 12 }, (_, index) => knock(0.1, 55 * (index + 1), 0.2 / (index + 1), 1 / (1 + index / 4))),
  );
const tap = () =>
  sound(
    1,
    [130, 310, 520].map((frequency) => knock(0.1, frequency, 0.2, 0.05)),
  );

/** Stands in for the files that an example takes the reader to have. */
function standInFor(name) {
  if (name.endsWith('.mid')) return midiFile([[program(33), ...held(40, 240)]]);
  if (name.endsWith('.score')) return 'tempo 240\nbass: | E1 A1 D2 G2 |\n';
  return /^(low-e|takes)/.test(name) ? note() : tap();
}

function commandsOf(block) {
  const lines = block.replaceAll('\\\n', '').split('\n');
  return lines.flatMap((line) => {
    const command = /^(?:soundpost|npm start --) ([^#]+)/.exec(line)?.[1].replace('*', 'one');
    return command ? [command.match(/"[^"]+"|\S+/g).map((word) => word.replaceAll('"', ''))] : [];
  });
}

describe.each(PAGES)('%s', (page) => {
  test('its links lead to files and headings that are there', () => {
    const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, heading]) => {
      const target = file ? join(dirname(page), file) : page;
      if (!heading || !existsSync(join(ROOT, target))) return !existsSync(join(ROOT, target));
      const titles = [...textOf(target).matchAll(/^#+ (.*)/gm)];
      return !titles.some(
        ([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-') === heading,
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  test.for(blocksOf(page, 'json'))('example file %$ is read', (block) => {
    const whole = block.startsWith('{')
      ? block
      : `{ "format": 1, "name": "Part", "parameters": {}, "instrument": "${page.slice(5, -3)}", ${block} }`;
    const data = JSON.parse(whole.replace('[[...]]', '[[1]]'));
    expect(('strips' in data ? checkSet : checkPatch)(data).name).toBe(data.name);
  });

  test.for(
    blocksOf(page, 'sh')
      .map((block) => [commandsOf(block)])
      .filter(([commands]) => commands.length > 0),
  )('example %$ runs', ([commands]) => {
    const folder = scratchFolder(onTestFinished);
    cpSync(join(ROOT, 'presets'), join(folder, 'presets'), { recursive: true });
    for (const words of commands) {
      const inputs = words
        .map((word) => word.replace(/\/$/, '/one.wav'))
        .filter((word, index) => /\.(wav|mid|score)$/.test(word) && words[index - 1] !== '-o');
      for (const name of inputs.filter((input) => !existsSync(join(folder, input)))) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), standInFor(name));
      }
      const { status, stderr } = run(folder, words);
      if (NEEDS_CARD.test(words[0]))
        expect(stderr).toMatch(/No sound card|addon naudiodon is not built|mine\.json cannot be read/);
      else expect(status, `${words.join(' ')}: ${stderr}`).toBe(0);
    }
  });
});
