// Faults that users report in other synthesizers. Two more are tested where they would show: edits that are gone after
// reopening, in test/main/browser-shell.test.ts, and a replugged controller that stays dead, in test/live.
import { describe, expect, test, vi } from 'vitest';
import { Limiter } from '../../engine/dsp/limiter';
import { STRIP_PARAMETERS } from '../../engine/host/parameters';
import { instrumentById } from '../../engine/instruments/registry';
import {
  centsBetween,
  decibels,
  difference,
  equalTempered,
  levelOf,
  partialNear,
  peakOf,
  slice,
} from '../support/ears';
import { controller, keyDown, keyUp, note, patchOf, wheel } from '../support/play';
import { equalScale, on, perform, configWith, registered, switchTo, turn } from './rack';

const MPE = { mode: 'mpe' };
const STILL = controller(0, 1, 0);
const wheelAt = (time, share) => wheel(time, Math.round(8192 + share * 8191));
const centsOff = (sound, frequency) =>
  Math.abs(centsBetween(partialNear(slice(sound, 0.5), frequency, 0.05 * frequency).frequency, frequency));
const lateLevel = (sound) => levelOf(slice(sound, sound.samples.length / sound.rate - 0.2));

describe.each([
  ['modal-bass/finger', 40],
  ['waveguide-bass/finger', 40],
  // Clear of the top's first resonances, which pull a fundamental.
  ['guitar/steel', 66],
  ['violin/arco', 64],
])('%s', (id, key) => {
  const played = (settings, events, seconds = 2, others = {}) =>
    perform(configWith([[id, settings]], others), [STILL, ...events], seconds);
  const ringing = () => lateLevel(played({}, [keyDown(0, key)]));

  test('lifting the sustain pedal leaves a key that is still held', () => {
    const events = [controller(0, 64, 127), ...note(key, 0, 0.05), keyDown(0.1, key), controller(0.3, 64, 0)];
    expect(lateLevel(played({}, events))).toBeGreaterThan(ringing() - 4);
  });

  test.each([1, 3])('under MPE the pedal works from channel %i, and lets go', (channel) => {
    const pedalled = [...on(channel, controller(0, 64, 127)), ...on(2, ...note(key, 0, 0.1))];
    expect(lateLevel(played(MPE, pedalled))).toBeGreaterThan(ringing() - 4);
    expect(lateLevel(played(MPE, [...pedalled, ...on(channel, controller(0.2, 64, 0))]))).toBeLessThan(ringing() - 40);
  });

  test('legato under MPE leaves no note stuck, in either order of release, even with one key twice', () => {
    for (const [step, firstLength] of [
      [2, 0.15],
      [2, 0.4],
      [0, 0.15],
      [0, 0.4],
    ]) {
      const events = [
        controller(0, 68, 127),
        ...on(2, ...note(key, 0, firstLength)),
        ...on(3, ...note(key + step, 0.1, 0.2)),
      ];
      expect(lateLevel(played(MPE, events, 2.5))).toBeLessThan(ringing() - 40);
    }
  });

  test.each([24, 48])('the MPE bend range can be %i, by the setting or by message', (range) => {
    const bent = on(2, wheelAt(0, 2 / range), keyDown(0, key, 60));
    expect(centsOff(played({ ...MPE, noteBendRange: range }, bent, 1.2), equalTempered(key + 2))).toBeLessThan(5);
    const messages = [...registered(0, 6, 15), ...on(5, ...registered(0, 0, range))];
    expect(centsOff(played({ noteBendRange: 12 }, [...messages, ...bent], 1.2), equalTempered(key + 2))).toBeLessThan(
      5,
    );
  });

  test('a Scala tuning does not change the depth of a bend', () => {
    const steps = Math.round(((key - 60) * 19) / 12);
    const sound = played({}, [keyDown(0, 60 + steps, 60), wheelAt(0.1, 1)], 1.2, { scale: equalScale(19) });
    expect(centsOff(sound, equalTempered(62) * 2 ** (steps / 19))).toBeLessThan(5);
  });

  test('All Notes Off ends every note in every mode, and a note-on with velocity 0 is a release', () => {
    for (const mode of ['keyboard', 'mpe', 'strings']) {
      const chord = [...on(2, keyDown(0, key + 7)), ...on(3, keyDown(0, key))];
      expect(lateLevel(played({ mode }, [...chord, controller(0.2, 123, 0)])), mode).toBeLessThan(ringing() - 40);
    }
    const released = (release) => played({}, [keyDown(0, key), release], 0.6);
    expect(peakOf(difference(released(keyDown(0.2, key, 0)), released(keyUp(0.2, key))))).toBe(0);
  });

  test('consecutive bends do not add up', () => {
    const bends = [0.05, 0.1, 0.15, 0.2].flatMap((time) => [wheelAt(time, 1), wheelAt(time + 0.02, 0.5)]);
    const sound = played({}, [...note(key, 0, 0.12, 60), keyDown(0.13, key, 60), ...bends], 1.2);
    expect(centsOff(sound, equalTempered(key + 1))).toBeLessThan(5);
  });

  test('extreme pitches give no burst', () => {
    const usual = peakOf(played({}, [keyDown(0, key, 127)], 0.5));
    const wild = Array.from({ length: 60 }, (_, step) => [
      wheelAt(0.01 * step, step % 2 ? 1 : -1),
      ...(step % 10 ? [] : note([0, 127, key][(step / 10) % 3], 0.01 * step, 0.09, 127)),
    ]).flat();
    const sound = played({ bendRange: 96 }, wild, 1, { master: { referencePitch: 560 } });
    expect(sound.warnings.filter((warning) => warning.includes('unstable'))).toEqual([]);
    expect(decibels(peakOf(sound) / usual)).toBeLessThan(15);
  });

  test('once it is silent, neither the model nor the effects do any work', () => {
    const effects = { ratio: 4, drive: 20, amp: 100, bass: 6, room: 50 };
    const { host } = played(effects, note(key, 0, 0.2), 9);
    const [strip] = host.mixer.strips;
    const workers = [
      [strip.instrument.instance.model, 'render'],
      [host.mixer.master.room, 'render'],
      ...strip.path.effects.map((effect) => [effect, 'process']),
    ];
    const spies = workers.map(([worker, method]) => vi.spyOn(worker, method));
    host.render([new Float32Array(4096), new Float32Array(4096)], 4096);
    expect([host.idle, ...spies.map(({ mock }) => mock.calls.length)]).toEqual([true, ...workers.map(() => 0)]);
  });
});

test('nothing of one patch leaks into the next: no parameter, glide or chosen technique', () => {
  const [first, next] = ['slap', 'pick'].map((id) => configWith([[`modal-bass/${id}`, { keySwitches: 12 }]]));
  const later = [keyDown(1, 40)];
  const meddled = [
    keyDown(0, 15),
    keyDown(0, 33),
    turn(0.1, 'patch', 'tone', 0),
    turn(0.199, 'patch', 'level', -40),
    controller(0.2, 120, 0),
  ];
  const after = perform(first, [...meddled, switchTo(0.2, first, next), ...later], 1.5, { blockFrames: 64 });
  expect(peakOf(difference(slice(after, 0.9), slice(perform(next, later, 1.5), 0.9)))).toBe(0);
});

test.each(['modal-bass/slap', 'waveguide-bass/pick', 'guitar/steel', 'violin/arco', 'drums/kit'])(
  'on %s, throwing any control from end to end is no louder than either end, and nothing passes the limiter',
  (id) => {
    const patch = patchOf(id);
    const instrument = instrumentById(patch.instrument);
    const chord = instrument
      .busiestChord(patch.parameters)
      .slice(0, 2)
      .map((key) => keyDown(0, key, 110));
    const controls = [
      ...Object.entries(instrument.parameters)
        .filter(([key]) => !/^(gate|tom|conga|bongo|crash|ride|cowbell|rim|hiHat)/.test(key))
        .map((entry) => ['patch', ...entry]),
      ...(id.startsWith('modal') ? Object.entries(STRIP_PARAMETERS).map((entry) => ['strip', ...entry]) : []),
    ];
    const config = configWith([[id, { amp: 50, ratio: 2, middle: 6 }]]);
    const unlimited = (events) => perform(config, events, 0.25, { submix: true });
    const usual = peakOf(unlimited(chord));
    const bursts = controls.filter(([scope, key, { kind, min, max }]) => {
      if (kind !== 'quantity') return false;
      const thrown = Array.from({ length: 12 }, (_, step) =>
        turn(0.03 + 0.015 * step, scope, key, step % 2 ? min : max),
      );
      const sound = unlimited([...chord, ...thrown]);
      const peak = peakOf(sound);
      new Limiter(sound.rate).process(sound.samples, sound.sounds[1].samples, sound.samples.length);
      expect([peakOf(sound) < 1, sound.warnings], key).toEqual([true, []]);
      const atEnd = (value) => peakOf(unlimited([turn(0, scope, key, value), ...chord]));
      return peak > 2 * usual && peak > 2 * Math.max(atEnd(min), atEnd(max));
    });
    expect(bursts.map(([, key]) => key)).toEqual([]);
  },
);
