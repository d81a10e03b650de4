import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { run, start, until, withHook } from '../support/command';
import { centsFromKey, difference, levelOf, peakOf, slice } from '../support/ears';
import { held, midiFile, named, program } from '../support/midi-files';
import { scratchFolder } from '../support/scratch';

let folder;
const soundpost = (line, extra) => run(folder, line.split(' '), extra);
const write = (name, content) => writeFileSync(join(folder, name), content);
const visibleFiles = () => readdirSync(folder).filter((name) => !/^\.(home|no-alsa)/.test(name));

function leftChannel(name) {
  const file = readFileSync(join(folder, name));
  const data = file.subarray(file.indexOf('data') + 8);
  return {
    rate: file.readUInt32LE(24),
    samples: Float64Array.from({ length: data.length / 8 }, (_, frame) => data.readFloatLE(8 * frame)),
  };
}

beforeEach(() => {
  folder = scratchFolder(onTestFinished);
  write(
    'duo.mid',
    midiFile([
      [named('Low'), program(33), ...held(33, 960)],
      [named('../High\n'), program(34, 1), ...held(52, 960, 1)],
    ]),
  );
});

test('render writes 24 bits at 48 kHz, says so on standard error, and needs neither library nor addons', () => {
  const { status, stdout, stderr } = soundpost('render duo.mid -o out.wav', withHook('no-addons.js'));
  expect([status, stdout]).toEqual([0, '']);
  expect(stderr).toMatch(/^Wrote out.wav: 2\.\d s/);
  const file = readFileSync(join(folder, 'out.wav'));
  expect([file.readUInt32LE(4) + 8, file.readUInt16LE(22), file.readUInt32LE(24), file.readUInt16LE(34)]).toEqual([
    file.length,
    2,
    48000,
    24,
  ]);
  expect(existsSync(join(folder, '.home'))).toBe(false);
});

test('--track, --patch, --set, --rate and --seed do what they say', () => {
  const render = (flags) => {
    expect(soundpost(`render duo.mid -o out.wav --bits 32 ${flags}`).status).toBe(0);
    return leftChannel('out.wav');
  };
  const high = render('--track 2');
  expect(Math.abs(centsFromKey(slice(high, 0.3, 1), 52))).toBeLessThan(5);
  const low = render('--track low --rate 44100');
  expect(low.rate).toBe(44100);
  expect(Math.abs(centsFromKey(slice(low, 0.3, 1), 33))).toBeLessThan(5);
  expect(peakOf(difference(high, render('--track 2 --patch modal-bass/pick --block 7')))).toBe(0);
  expect(peakOf(difference(high, render('--track 2 --patch modal-bass/slap')))).toBeGreaterThan(0.01);
  expect(peakOf(difference(high, render('--track 2 --seed 2')))).toBeGreaterThan(0);
  expect(
    levelOf(render('--track 2 --dry --set level=-10')) - levelOf(render('--track 2 --dry --set level=-30dB')),
  ).toBeCloseTo(20, 0);
});

test('stems stay inside their folder, and add up to the dry mix', () => {
  expect(soundpost('render duo.mid -o mix.wav --stems parts/new --bits 32 --dry').status).toBe(0);
  expect(readdirSync(join(folder, 'parts/new'))).toEqual(['01-low.wav', '02-high.wav']);
  const [mix, low, high] = ['mix.wav', 'parts/new/01-low.wav', 'parts/new/02-high.wav'].map(leftChannel);
  expect([low.samples.length, high.samples.length]).toEqual([mix.samples.length, mix.samples.length]);
  expect(peakOf(difference(difference(mix, low), high))).toBeLessThan(1e-6);
});

test('--set reaches the patches of a mixed band that can take it', () => {
  write(
    'mixed.mid',
    midiFile([
      [program(33), ...held(33, 480)],
      [program(40, 1), ...held(69, 480, 1)],
    ]),
  );
  expect(soundpost('render mixed.mid -o out.wav --set stroke=slap').status).toBe(0);
  expect(soundpost('render mixed.mid -o out.wav --set bowForce=-1').stderr).toMatch(/bowForce must be/);
});

test('a WAV file becomes the body of a violin, but not of a bass', () => {
  soundpost('render duo.mid -o knock.wav');
  soundpost('patch export violin/arco -o violin.json');
  const id = soundpost('patch import violin.json --body knock.wav').stdout.trim();
  const { parameters, data } = JSON.parse(soundpost(`patch export ${id}`).stdout);
  expect([parameters.body, data.response.rate, data.response.channels.length]).toEqual(['response', 48000, 2]);
  soundpost('patch export modal-bass/pick -o bass.json');
  expect(soundpost('patch import bass.json --body knock.wav').stderr).toMatch(/has no body to replace/);
});

test('a band is turned down by the root of its number of parts, unless dry', () => {
  soundpost('render duo.mid -o mix.wav --bits 32 --set amp=0 --set room=0');
  soundpost('render duo.mid -o dry.wav --bits 32 --dry');
  expect(peakOf(leftChannel('dry.wav')) / peakOf(leftChannel('mix.wav'))).toBeCloseTo(Math.SQRT2, 3);
});

test('an output that is a link is written through, not replaced', () => {
  write('real.wav', 'old');
  symlinkSync('real.wav', join(folder, 'link.wav'));
  soundpost('render duo.mid -o link.wav');
  expect(lstatSync(join(folder, 'link.wav')).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(folder, 'real.wav'), 'latin1')).toMatch(/^RIFF/);
});

test('inspect describes music and audio', () => {
  expect(JSON.parse(soundpost('inspect duo.mid --json').stdout)).toEqual({
    kind: 'music',
    seconds: 1,
    notes: 2,
    tracks: [
      { number: 1, name: 'Low', patch: 'modal-bass/finger', notes: 1 },
      { number: 2, name: '../High', patch: 'modal-bass/pick', notes: 1 },
    ],
    movements: [{ number: 1, title: '', seconds: 1 }],
    omissions: [],
  });
  soundpost('render duo.mid -o out.wav --bits 32 --rate 8000');
  const frames = leftChannel('out.wav').samples.length;
  expect(JSON.parse(soundpost('inspect out.wav --json').stdout)).toEqual({
    kind: 'audio',
    rate: 8000,
    channels: 2,
    frames,
  });
});

test('a patch goes out, is edited, comes in, plays and is deleted', () => {
  soundpost('patch export modal-bass/slap -o slap.json');
  const edited = { ...JSON.parse(readFileSync(join(folder, 'slap.json'), 'utf8')), name: 'Low action' };
  edited.parameters.action = 1.2;
  write('slap.json', JSON.stringify(edited));
  expect(soundpost('patch import slap.json').stdout).toBe('user/low-action\n');
  expect(JSON.parse(soundpost('patch list --json').stdout)).toContainEqual({
    id: 'user/low-action',
    name: 'Low action',
    instrument: 'modal-bass',
  });
  expect(JSON.parse(soundpost('patch export user/low-action').stdout)).toEqual(edited);
  expect(soundpost('patch show user/low-action').stdout).toMatch(/^action +1\.2 /m);
  soundpost('render duo.mid --bits 32 --patch user/low-action -o id.wav');
  soundpost('render duo.mid --bits 32 --patch slap.json -o file.wav');
  expect(peakOf(difference(leftChannel('id.wav'), leftChannel('file.wav')))).toBe(0);
  expect(soundpost('patch delete user/low-action').status).toBe(0);
  expect(soundpost('patch list').stdout).not.toContain('low-action');
});

test.each([
  [1, 'render missing.mid -o kept.wav', /missing.mid cannot be read: there is no such file/],
  [1, 'render folder -o kept.wav', /folder cannot be read: that is a folder/],
  [1, 'render empty.mid -o kept.wav', /empty.mid: the file is empty/],
  [1, 'render kept.wav -o new.wav', /kept.wav: this is not a MIDI file/],
  [1, 'render cut.mid -o kept.wav', /cut.mid: this MIDI file is cut short/],
  [1, 'render duo.mid -o new.mp3', /only WAV and FLAC can be written/],
  [1, 'render duo.mid -o duo.mid', /also an input/],
  [1, 'render duo.mid -o kept.wav --tuning kept.wav', /also an input/],
  [1, 'render duo.mid -o kept.wav --keymap kept.wav', /also an input/],
  [1, 'render duo.mid -o folder', /that is a folder/],
  [1, 'render duo.mid -o nowhere/new.wav --stems parts/new', /nowhere\/new.wav cannot be written/],
  [1, 'render duo.mid -o kept.wav --stems duo.mid', /duo.mid cannot be written/],
  [1, 'render duo.mid -o kept.wav --track 3', /no track "3". Its tracks are 1 "Low", 2/],
  [1, 'render duo.mid -o kept.wav --patch modal-bass/kazoo', /no patch "modal-bass\/kazoo"/],
  [1, 'render duo.mid -o kept.wav --patch cut.mid', /cut.mid: it is not valid JSON/],
  [1, 'render duo.mid -o kept.wav --set action=99', /action must be a number from 0.8 to 6 mm/],
  [1, 'render duo.mid -o kept.wav --set nonsense=1', /no parameter "nonsense"/],
  [1, 'patch import duo.mid', /duo.mid: it is not valid JSON/],
  [1, 'patch export user/none -o kept.wav', /no patch "user\/none"/],
  [2, 'render duo.mid', /--output/],
  [2, 'render duo.mid -o kept.wav --rate 48k', /--rate.*8000 to 192000/],
  [2, 'render duo.mid -o kept.wav --bits 12', /--bits.*16, 24, 32/],
  [2, 'render duo.mid -o kept.wav --set action', /KEY=VALUE/],
  [2, 'render duo.mid -o kept.wav --sed 1', /--sed.*--se[et]/],
  [2, 'render duo.mid duo.mid -o kept.wav', /too many arguments/],
  [2, 'play --track 1', /--track needs a file/],
  [2, 'rendre duo.mid -o kept.wav', /unknown command 'rendre'/],
  [2, '--port 70000', /--port/],
])('exit %i, one line and no file from: %s', (code, line, cause) => {
  write('kept.wav', 'precious');
  write('empty.mid', '');
  write('cut.mid', midiFile([held(33, 960)]).subarray(0, -2));
  mkdirSync(join(folder, 'folder'));
  const before = visibleFiles();
  const { status, stdout, stderr } = soundpost(line);
  expect(stderr).toMatch(cause);
  expect([status, stdout, stderr.trimEnd().split('\n').length]).toEqual([code, '', 1]);
  expect(visibleFiles()).toEqual(before);
  expect(readFileSync(join(folder, 'kept.wav'), 'utf8')).toBe('precious');
});

test('Ctrl-C during a render leaves nothing behind', async () => {
  write('long.mid', midiFile([Array(3000).fill(held(33, 960)).flat()]));
  const before = visibleFiles();
  const render = start(folder, 'render long.mid -o out.wav'.split(' '), {}, onTestFinished);
  await until(() => visibleFiles().length > before.length);
  expect(await render.stop('SIGINT')).toEqual({ code: 1, signal: null });
  expect(render.output.stderr).toBe('The render was stopped, and nothing was written.\n');
  expect(visibleFiles()).toEqual(before);
});

test('without the addons, devices and play say how to get them', () => {
  const { audio, midi } = JSON.parse(soundpost('devices --json', withHook('no-addons.js')).stdout);
  expect(audio).toEqual({
    outputs: [],
    inputs: [],
    problem: expect.stringMatching(/node-web-audio-api did not load.*npm rebuild naudiodon/),
  });
  expect(midi).toEqual({ inputs: [], problem: expect.stringContaining('npm install') });
  const { status, stderr } = soundpost('play duo.mid', withHook('no-addons.js'));
  expect([status, stderr]).toEqual([1, `${audio.problem}\n`]);
});

test('bench gives the figures of the group that is named', () => {
  const { figures } = JSON.parse(soundpost('bench kernels --json').stdout);
  expect(figures.map(({ name }) => name.split(',')[0])).toEqual([
    'resonator kernel',
    'resonator kernel',
    'stiff-string kernel',
  ]);
  for (const { value } of figures) expect(value).toBeGreaterThan(0);
});
