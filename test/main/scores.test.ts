import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { formatSet } from '../../engine/host/sets/set';
import { boundary, stringA, TOP } from '../guitar/scores';
import { setWith } from '../host/rack';
import { ROOT, run } from '../support/command';
import { centsFromKey, decibels, peakOf, slice } from '../support/ears';
import { scratchFolder } from '../support/scratch';
import { soundOf } from '../support/signals';

let folder;
const soundpost = (line) => run(folder, line.split(' '));
const write = (name, content) => writeFileSync(join(folder, name), content);
const read = (name) => readFileSync(join(folder, name));
const NOTE = `${stringA({ damping1z: 60 })} pluck { string = A }`;

beforeEach(() => {
  folder = scratchFolder(onTestFinished);
});

test.each(readdirSync(join(ROOT, 'presets/scores')))('the example %s has no faults', (name) => {
  const { status, stdout } = run(folder, ['inspect', join(ROOT, 'presets/scores', name), '--json']);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).notes).toBeGreaterThan(10);
});

test("a file's channels play a set, with its effects and its master, and what no strip takes is reported", () => {
  write('a.score', 'tempo 240\nbass: | A2:1 |\nviolin: | A4:1 |');
  soundpost('convert a.score -o a.mid');
  const through = (settings, master, flags = '') => {
    write('set.json', formatSet(setWith([['modal-bass/pick', { channel: 1, ...settings }]], { master })));
    const { stderr } = soundpost(`render a.mid -o a.wav --rack set.json --bits 32${flags}`);
    return { stderr, ...soundOf(read('a.wav')) };
  };
  const plain = through();
  expect(plain.stderr).toContain('No strip of the set takes 1 of the notes on channel 2');
  expect(Math.abs(centsFromKey(slice(through({ transpose: -5 }), 0.3, 0.9), 40))).toBeLessThan(4);
  expect(decibels(peakOf(through({}, { level: -6 })) / peakOf(plain))).toBeCloseTo(-6, 2);
  expect(through({ room: 80 }).samples.length).toBeGreaterThan(plain.samples.length + 24000);
  expect(through({ room: 80, drive: 20 }, {}, ' --dry').samples).toEqual(plain.samples);
});

test('a mix that a MIDI file cannot carry is reported', () => {
  write('a.score', 'bass: E1');
  write('b.score', 'mix bass { transpose = 12 }\nbass: E1');
  const told = ['a', 'b'].map((name) =>
    soundpost(`convert ${name}.score -o a.mid`).stderr.includes('cannot carry the mix'),
  );
  expect(told).toEqual([false, true]);
});

test('playing a file on its own patches says that the flags of a set have no effect', () => {
  write('a.score', 'tempo 480\nbass: E1');
  const { stderr } = soundpost('play a.score --device null --serial nowhere --programs sets');
  for (const flag of ['serial', 'programs'])
    expect(stderr).toMatch(new RegExp(`--${flag} .* no effect without --rack`));
});

test('the number of threads and the size of blocks cannot change a sample', () => {
  const mix = 'mix bass { drive = 9 }\nmix violin { room = 70 }\nmix { roomTime = 0.8 }';
  const violin = 'violin: | A4:2 mix.solo=on mix.pan->80 A4 | B4:2 mix.solo=off master.level->-9 r |';
  write('a.score', `${mix}\nbass: | E1 A1 r D2 | % |\n${violin}\ncrash: | R | ---x |`);
  const [alone, ...spread] = [
    [1, 512],
    [3, 100],
    [2, 40000],
  ].map(([threads, block]) => {
    expect(run(folder, ['render', 'a.score', '-o', 'a.wav', '--threads', threads, '--block', block]).status).toBe(0);
    return read('a.wav');
  });
  expect(spread.map((bytes) => bytes.equals(alone))).toEqual([true, true]);
});

test('a score renders the same in UTF-16 and under another name', () => {
  write('a.score', NOTE);
  write('b.txt', Buffer.from(`\ufeff// árvíztűrő\r\n${NOTE}`, 'utf16le'));
  expect(soundpost('render a.score -o a.wav').stderr).toMatch(/^Wrote a.wav: \d\.\d s, peak -1\d/);
  soundpost('render b.txt -o b.wav');
  expect(read('b.wav').equals(read('a.wav'))).toBe(true);
});

test('a response is found beside its score, at any depth of bits', () => {
  mkdirSync(join(folder, 'song'));
  write('a.score', NOTE);
  write('song/b.score', `sound_board_impulse_response { file = body.wav } ${NOTE}`);
  const peaks = [16, 24, 32].map((bits) => {
    soundpost(`render a.score -o song/body.wav --bits ${bits}`);
    return /peak (\S+)/.exec(soundpost('render song/b.score -o b.wav --dry').stderr)[1];
  });
  expect(peaks).toEqual([peaks[0], peaks[0], peaks[0]]);
});

test('a plate is solved once, and a damaged cache is only solved again', () => {
  write('a.score', `${TOP} knock { }`);
  soundpost('render a.score -o a.wav');
  const [cached] = readdirSync(join(folder, '.home/cache'));
  const whole = read(`.home/cache/${cached}`);
  soundpost('render a.score -o b.wav');
  write(`.home/cache/${cached}`, whole.toString().replace('"decay":', '"decay":9'));
  soundpost('render a.score -o c.wav');
  expect([read('b.wav').equals(read('a.wav')), read('c.wav').equals(read('a.wav'))]).toEqual([true, true]);
  expect(read(`.home/cache/${cached}`).equals(whole)).toBe(true);
});

test('plate lists the modes of a score or a patch in Hz', () => {
  const wood = 'height = 0.001 density = 1000 e1 = 12e9 e2 = 7.2e9 e3 = 12e9 e4 = 16.8e9 deltaSpatial = 0.005';
  write(
    'a.score',
    `sound_board { ${wood} }${boundary('free', [
      [0, 0],
      [0.1, 0],
      [0.1, 0.25],
      [0, 0.25],
      [0, 0],
    ])}`,
  );
  const { frequencies } = JSON.parse(soundpost('plate a.score --modes 2 --json').stdout);
  expect(frequencies).toEqual([
    expect.closeTo(346.29 / (2 * Math.PI), -0.3),
    expect.closeTo(528.81 / (2 * Math.PI), -0.3),
  ]);
  expect(soundpost('plate guitar/nylon --modes 1').stdout).toMatch(/^Mode +Hz\n1 +1\d\d\.\d\d\n$/);
});

test.each([
  ['render bad.score -o a.wav', /^bad.score:2:18: there is no string "H"[^\n]*\n$/],
  ['render a.score -o a.wav --patch modal-bass/pick', /written for a guitar/],
  ['plate a.score', /has no plate/],
  ['plate modal-bass/pick', /only a guitar/],
])('%s fails in one line', (line, message) => {
  write('a.score', NOTE);
  write('bad.score', '\npluck { string = H }');
  expect(soundpost(line)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});
