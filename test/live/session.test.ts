// The set and an open score, played together through one running workstation.
import { setTimeout as pause } from 'node:timers/promises';
import { parseMidi } from 'midi-file';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { keySwitchesOf } from '../../engine/host/mixer/key-switches';
import { masterOf } from '../../engine/host/sets/session-state';
import { startWorkstation, until, withHook } from '../support/command';
import { centsBetween, decibels, peakOf, pitchOf, slice } from '../support/ears';
import { newEndings } from '../support/endings';
import { scratchFolder } from '../support/scratch';
import { soundOf } from '../support/signals';
import { connectTo } from '../support/window-client';

const OPTIONS = { loop: false, metronome: false, follow: false, quantise: 0, countIn: 0 };
const { onEnd, end } = newEndings();
let line, latest, send, turn, midi;

/** Resolves once all that was sent before has been taken. */
async function settled() {
  latest.versions = undefined;
  send({ kind: 'library-versions', id: 'modal-bass/slap' });
  await until(() => latest.versions);
}

async function ask(request) {
  send(request);
  await settled();
}

const text = () => latest['score-text'].text;
const track = (name) => latest.workbench.score?.strips.find((strip) => strip.track.name === name);
const turnAll = (values) => Object.entries(values).forEach(([key, value]) => turn(key, value, 'strip'));

async function write(score) {
  const revision = String(Math.random());
  send({ kind: 'score-edit', text: score, revision });
  await until(() => latest['score-check']?.revision === revision);
  await settled();
}

async function tap(key, manner) {
  send({ kind: 'midi', bytes: [0x90, key, 80], manner });
  await pause(120);
  midi(0x80, key, 0);
  await pause(60);
}

async function exported() {
  send({ kind: 'score-export', format: 'wav' });
  return soundOf((await line.download(1))[0].bytes);
}

function fromOnset(sound, from, to) {
  const onset = sound.samples.findIndex((sample) => Math.abs(sample) > 1e-3) / sound.rate;
  return slice(sound, onset + from, onset + to);
}

async function heard(perform) {
  send({ kind: 'rack-panic' });
  await until(() => latest.meters.left < 1e-4);
  return (await line.record(perform)).sound;
}

async function playScore() {
  latest['score-position'] = undefined;
  send({ kind: 'score-play' });
  await until(() => latest['score-position']?.seconds > 0.7);
  send({ kind: 'score-stop' });
}

/** The lines that a take adds to the score. The set is played, and its notes go to `name`. */
async function take(name, perform) {
  const before = text();
  send({ kind: 'score-play', record: name });
  await until(() => latest['score-state'].transport === 'recording');
  await pause(100);
  const { tracks } = await line.record(perform);
  send({ kind: 'score-stop' });
  await until(() => text() !== before);
  await until(() => latest['score-check'].revision === latest['score-text'].revision);
  expect(latest['score-check'].check.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return { lines: text().slice(before.length), tracks };
}

const notesIn = (events) => events.filter(({ type }) => type === 'noteOn').map(({ noteNumber }) => noteNumber);
const keysByName = (tracks) =>
  Object.fromEntries(tracks.map((events) => [events.find(({ type }) => type === 'trackName').text, notesIn(events)]));

beforeAll(async () => {
  const { address } = await startWorkstation(scratchFolder(onEnd), withHook('no-addons.js'), onEnd);
  line = await connectTo(address, onEnd);
  ({ latest, send, turn, midi } = line);
});

afterAll(end);

beforeEach(async () => {
  for (const kind of ['rack-panic', 'score-new']) send({ kind });
  send({ kind: 'score-options', options: OPTIONS });
  await ask({ kind: 'rack-load-set', id: null });
  latest.notices.length = 0;
});

describe('recording', () => {
  test('the keys on the screen obey a split and its transposition, and each side is written as it sounded', async () => {
    await write('bass: | R |\nviolin: | R |');
    turnAll({ highestKey: 59, transpose: -12 });
    await ask({ kind: 'rack-add', patch: 'violin/arco' });
    turnAll({ lowestKey: 60, transpose: 7 });
    const { lines, tracks } = await take('bass', async () => {
      await tap(45);
      await tap(62);
    });
    expect(keysByName(tracks)).toEqual({ 'Finger bass': [33], Violin: [69] });
    expect(lines).toMatch(/^bass take1 .*\bA1\b/m);
    expect(lines).toMatch(/^violin take2 .*\bA4\b/m);
  });

  test('a key switch is written as the technique that it chose, and not as a note', async () => {
    await write('bass: | R |');
    turnAll({ keySwitches: 12 });
    const switches = keySwitchesOf('modal-bass').map(({ name }) => name);
    const { lines, tracks } = await take('bass', async () => {
      await tap(12 + switches.indexOf('Palm mute'));
      await tap(33);
    });
    expect(notesIn(tracks[0])).toEqual([33]);
    expect(lines).toMatch(/A1\S*!pm/);
    expect(latest.notices.join()).toMatch(/MIDI cannot carry the strings, techniques/);
  });

  test('under MPE, only the note that was bent has the bend', async () => {
    await write('violin: | R |');
    await ask({ kind: 'rack-load-patch', id: 'violin/arco' });
    turnAll({ mode: 'mpe', noteBendRange: 4 });
    const { lines, tracks } = await take('violin', async () => {
      midi(0x91, 62, 80);
      midi(0x92, 69, 80);
      await pause(150);
      midi(0xe2, 0, 0x60);
      await pause(200);
      midi(0x81, 62, 0);
      midi(0x82, 69, 0);
      await pause(60);
    });
    expect(lines).toMatch(/A4!b=0\/[\d./]*\/2\b/);
    expect(lines).toContain('D4');
    expect(lines).not.toMatch(/D4\S*!b=|controls/);
    const channelOf = (key) => tracks[0].find(({ noteNumber }) => noteNumber === key).channel;
    const bends = tracks[0].filter(({ type, value }) => type === 'pitchBend' && value !== 0);
    expect(bends).toMatchObject([{ channel: channelOf(69), value: 4096 }]);
    expect(channelOf(62)).not.toBe(channelOf(69));
  });

  test.each([
    ['fretboard', 'modal-bass/finger', 'bass', 38, { string: 0 }, / 10@E/],
    ['bow', 'violin/arco', 'violin', 71, { string: 1 }, /B4\S*@D/],
    ['kit', 'drums/kit', 'drums', 38, { parameters: {} }, /snare/],
  ])('the %s goes past the zone, and is written', async (_, id, name, key, manner, written) => {
    await write(`${name}: | R |`);
    await ask({ kind: 'rack-load-patch', id });
    turnAll({ lowestKey: 100, transpose: 5 });
    const { lines, tracks } = await take(name, () => tap(key, manner));
    expect(notesIn(tracks[0])).toEqual([key]);
    expect(tracks[0].filter(({ type }) => type === 'noteOff')).toMatchObject([{ noteNumber: key }]);
    expect(lines).toMatch(written);
  });
});

describe('an open score', () => {
  test("its master values hold while it is open, and the set's return when it is closed", async () => {
    const pluck = async () => {
      midi(0x90, 45, 60);
      await pause(800);
    };
    const pitch = async () => pitchOf(fromOnset(await heard(pluck), 0.15, 0.65));
    turn('referencePitch', 466, 'master');
    await write('mix { referencePitch = 415 }\nbass: | A2:1 |');
    expect(Math.abs(centsBetween(await pitch(), 415 / 4))).toBeLessThan(10);
    turn('referencePitch', 420, 'master');
    turn('roomTime', 3, 'master');
    await settled();
    expect(text()).toMatch(/^mix \{ referencePitch = 420 \}/);
    await ask({ kind: 'score-close' });
    expect(masterOf(latest.workbench)).toMatchObject({ referencePitch: 466, roomTime: 3 });
    expect(Math.abs(centsBetween(await pitch(), 466 / 4))).toBeLessThan(10);
  });

  test("the set's scale, pitch and level reach it, in the window and in its export alike", async () => {
    await write('tempo 240\nbass: | E2:1 |');
    const plain = await exported();
    // Every E lies 40 cents above its equal-tempered place.
    const steps = Array.from({ length: 12 }, (_, step) => `${100 * (step + 1) + (step === 3 ? 40 : 0)}.0`);
    const file = { name: 'sharp-e.scl', base64: btoa(`Sharp E\n12\n${steps.join('\n')}\n`) };
    send({ kind: 'rack-retune', part: 'scale', file });
    turn('referencePitch', 452, 'master');
    turn('level', -12, 'master');
    for (const sound of [await heard(playScore), await exported()]) {
      const cents = centsBetween(pitchOf(fromOnset(sound, 0.15, 0.65)), pitchOf(fromOnset(plain, 0.15, 0.65)));
      expect(cents).toBeCloseTo(40 + centsBetween(452, 440), -1);
      expect(Math.abs(decibels(peakOf(sound) / peakOf(plain)) + 12)).toBeLessThan(1.5);
    }
  });

  test('a track takes another patch and its effects, unless they are locked, and has no A/B', async () => {
    await write('mix bass { pan = 10  amp = 5 }\nbass: | E1:1 |');
    await ask({ kind: 'rack-select', strip: track('bass').id });
    send({ kind: 'rack-load-patch', id: 'modal-bass/pick' });
    await until(() => track('bass').patchId === 'modal-bass/pick');
    expect(text()).toContain('track bass modal-bass/pick');
    const { amp } = track('bass').patch.effects;
    expect(track('bass').settings).toMatchObject({ pan: 10, amp });
    turnAll({ effectsLock: 'on' });
    send({ kind: 'rack-load-patch', id: 'violin/double-bass' });
    await until(() => track('bass').patchId === 'violin/double-bass');
    expect(track('bass').settings).toMatchObject({ pan: 10, amp });
    await ask({ kind: 'rack-compare' });
    expect(latest.notices).toEqual([expect.stringMatching(/^A\/B is for the strips of the set/)]);
  });

  test("the rack's undo takes turns in the set and the score in order, and never what was typed", async () => {
    const typed = 'bass: | E1:1 |';
    await write(typed);
    const panOfSet = () => latest.workbench.set.strips[0].settings.pan;
    turn('pan', 20, 'strip');
    await ask({ kind: 'rack-turn', strip: track('bass').id, scope: 'strip', key: 'pan', value: -20 });
    expect(text()).toContain('mix bass { pan = -20 }');
    await ask({ kind: 'rack-undo' });
    expect([text(), panOfSet()]).toEqual([typed, 20]);
    await until(() => track('bass').settings.pan === 0);
    await ask({ kind: 'rack-undo' });
    expect([text(), panOfSet()]).toEqual([typed, 0]);
    await ask({ kind: 'rack-redo' });
    expect([text(), panOfSet()]).toEqual([typed, 20]);
    await ask({ kind: 'rack-redo' });
    expect(text()).toContain('pan = -20');
  });

  test("the transport's list of muted tracks reaches one that was written a moment before", async () => {
    send({ kind: 'score-edit', text: 'cello: | C3:1 |', revision: 'cello' });
    send({ kind: 'score-options', options: { ...OPTIONS, muted: ['cello'], soloed: [] } });
    await expect.poll(() => track('cello')?.settings.mute, { timeout: 15000 }).toBe('on');
  });

  test('typing that crosses a turn of a knob on its way loses neither', async () => {
    await write('mix bass { pan = 1 }\nbass: | E1:1 |');
    const { text: typedInto, revision: base } = latest['score-text'];
    await ask({ kind: 'rack-turn', strip: track('bass').id, scope: 'strip', key: 'pan', value: -20 });
    await ask({ kind: 'score-edit', text: `${typedInto} A1`, revision: 'one', base });
    await ask({ kind: 'score-edit', text: `${typedInto} A1 |`, revision: 'two', base: 'one' });
    expect(latest['score-text']).toMatchObject({ text: 'mix bass { pan = -20 }\nbass: | E1:1 | A1 |', answers: 'two' });
  });

  test('a second export, made while the first is still on its way, leaves both whole', async () => {
    await write('tempo 30\nbass: | E1:1 |');
    send({ kind: 'score-export', format: 'wav' });
    await until(() => latest.pieces.length > 0 && latest['score-state'].progress === null);
    expect(latest.pieces).toMatchObject([{ last: false }]);
    latest['score-state'] = undefined;
    send({ kind: 'score-export', format: 'midi' });
    await until(() => latest['score-state']?.progress === null);
    const [wav, mid] = await line.download(2);
    expect([wav.name, mid.name]).toEqual(['untitled.wav', 'untitled.mid']);
    expect(wav.bytes.readUInt32LE(4) + 8).toBe(wav.bytes.length);
    expect(parseMidi(mid.bytes).tracks.flatMap(notesIn)).toEqual([28]);
  });
});
