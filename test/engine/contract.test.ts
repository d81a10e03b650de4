// What every instrument must do. An instrument joins by being in the registry and having a factory patch.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { keyName } from '../../engine/dsp/pitch';
import { instrumentById, INSTRUMENTS } from '../../engine/instruments/registry';
import { FACTORY_PATCHES } from '../../main/library/factory';
import {
  bandLevel,
  brightnessOf,
  centsFromKey,
  decibels,
  difference,
  levelOf,
  peakOf,
  sharpestCorner,
  slice,
} from '../support/ears';
import { aftertouch, change, controller, hold, keyDown, keyUp, note, patchOf, play, wheel } from '../support/play';

/** What differs by nature from one instrument to the next. test/ID/traits.ts gives any of these, each with its reason. */
const USUAL_TRAITS = {
  /** False for drums, whose keys are neither pitches nor held. They then name the `keys` to try. */
  pitched: true,
  brightens: true,
  /** Level, pickups and force all at their most are worth some 40 dB over a factory patch. A runaway has no limit. */
  loudestDecibels: 46,
  /** Parameters that the test of stability leaves alone, so that the same limit can hold. */
  gains: undefined,
  /** The seeds over which a tone is averaged. */
  seeds: [1],
  centsFrom: centsFromKey,
  tuningCents: 3,
  /** The stretch of a note in which its pitch is read. */
  steadyFrom: 0.4,
  steadyTo: 1.2,
  /** Higher keys are over too soon to have one. */
  highestPitched: 127,
  /** The stretch in which playing harder must be brighter. */
  attackSeconds: 0.1,
  /** From a note-on to the first sample that is not zero. */
  startFrames: 8,
  /** When a held note is compared with one released at 0.2 s, how far below that must be, and when it must be over. */
  heldSeconds: 1.8,
  releaseDecibels: 40,
  /** How far a note under the pedal may be from a held one, since freed strings take and give energy. */
  pedalDecibels: 3,
  sleepSeconds: 4,
  /** On some settings it is still dying away after 10 s, since no hand stops it. */
  ringsOn: false,
  /** Changes to the patch while its release is listened to for clicks. */
  releasedWith: {},
};
/** Each patch starts a key higher than the last, so that between them an instrument's patches try every key. */
const KEY_STEP = Number(process.env.KEY_STEP ?? 3);
const NO_VIBRATO = controller(0, 1, 0);
const TRAITS = import.meta.glob('../*/traits.ts', { eager: true, import: 'traitsOf' });

const traitsOf = (id) => ({ ...USUAL_TRAITS, ...TRAITS[`../${FACTORY_PATCHES.get(id).instrument}/traits.ts`]?.(id) });

describe.each([...FACTORY_PATCHES])('%s', (id, patch) => {
  const traits = traitsOf(id);
  // Left out and not skipped, since a skip means a missing tool.
  const pitched = traits.pitched ? test : Object.assign(() => undefined, { each: () => () => undefined });
  const instrument = instrumentById(patch.instrument);
  const { lowest, highest } = instrument.range(patch.parameters);
  const spread = traits.keys ?? [lowest, lowest + 7, lowest + 17, highest - 5];
  const key = spread[1];
  const steady = (events, rate) =>
    slice(play(patch, [NO_VIBRATO, ...events], { seconds: traits.steadyTo, rate }), traits.steadyFrom);

  pitched(`its keys are within ${traits.tuningCents} cents of equal temperament`, () => {
    const first = lowest + ([...FACTORY_PATCHES.keys()].indexOf(id) % KEY_STEP);
    for (let each = first; each <= Math.min(highest, traits.highestPitched); each += KEY_STEP) {
      expect(Math.abs(traits.centsFrom(steady([keyDown(0, each, 70)]), each)), keyName(each)).toBeLessThan(
        traits.tuningCents,
      );
    }
  });

  pitched.each([22050, 44100, 96000, 192000])('it is in tune at %i Hz', (rate) => {
    expect(Math.abs(traits.centsFrom(steady([keyDown(0, key, 70)], rate), key))).toBeLessThan(3);
  });

  test.each(spread)('key %i played harder is louder and brighter, and does not clip', (each) => {
    const sounds = [30, 75, 120].map((velocity) => hold(patch, each, 0.5, velocity));
    const [soft, middle, hard] = sounds.map(levelOf);
    expect(middle).toBeGreaterThan(soft);
    expect(hard).toBeGreaterThan(middle);
    expect(hard - soft).toBeGreaterThan(8);
    if (traits.brightens)
      expect(brightnessOf(slice(sounds[2], 0, traits.attackSeconds))).toBeGreaterThan(
        brightnessOf(slice(sounds[0], 0, traits.attackSeconds)),
      );
    expect(decibels(peakOf(sounds[2]))).toBeGreaterThan(-24);
    expect(decibels(peakOf(sounds[2]))).toBeLessThan(0);
  });

  test('a note starts on its own frame, wherever that falls in a block', () => {
    const onsets = [1000, 1001, 1037].map((frame) => {
      const { samples } = play(patch, [keyDown(frame / 48000, key)], { seconds: 0.1 });
      return samples.findIndex((sample) => sample !== 0) - frame;
    });
    expect(onsets[0]).toBeGreaterThanOrEqual(0);
    expect(onsets[0]).toBeLessThan(traits.startFrames);
    expect(onsets).toEqual([onsets[0], onsets[0], onsets[0]]);
  });

  test('block size changes no sample, while the seed does', () => {
    const events = [
      ...note(key, 0.0013, 0.3, 120),
      ...note(spread[2], 0.1, 0.3),
      wheel(0.15, 12000),
      controller(0.2, 1, 90),
      controller(0.25, 7, 60),
    ];
    const [first, ...others] = [1, 37, 128, 4096].map((blockFrames) => play(patch, events, { blockFrames }));
    for (const other of others) expect(peakOf(difference(first, other))).toBe(0);
    const varied = patchOf(id, { variation: 30 });
    const [one, two] = [1, 2].map((seed) => play(varied, events, { seed, seconds: 0.25 }));
    expect(peakOf(difference(one, two))).toBeGreaterThan(0);
  });

  test('44.1 and 96 kHz give the same level and tone', () => {
    const takes = traits.seeds.map((seed) => [44100, 96000].map((rate) => hold(patch, key, 1, 60, { rate, seed })));
    const gapIn = (measure) =>
      Math.abs(takes.reduce((sum, [low, high]) => sum + measure(low) - measure(high), 0) / takes.length);
    expect(gapIn(levelOf)).toBeLessThan(1);
    for (const from of [100, 400, 1600])
      expect(
        gapIn((sound) => bandLevel(sound, from, 4 * from)),
        `from ${from} Hz`,
      ).toBeLessThan(3);
  });

  test('it is exactly silent until played, and goes to sleep afterwards', () => {
    const sound = play(patch, [controller(0, 1, 127), wheel(0.1, 0), ...note(key, 0.5, 0.3)]);
    expect(peakOf(slice(sound, 0, 0.5))).toBe(0);
    expect(sound.samples.length / sound.rate).toBeLessThan(0.8 + traits.sleepSeconds);
    expect(decibels(peakOf(slice(sound, sound.samples.length / sound.rate - 0.01)))).toBeLessThan(-85);
  });

  test.each(spread)('releasing key %i makes no click, at any phase of the wave', (each) => {
    const played = patchOf(id, traits.releasedWith);
    const held = hold(played, each, 0.4, 50);
    for (let time = 0.3; time < 0.325; time += 0.0031) {
      const released = play(played, note(each, 0, time, 50), { seconds: 0.4 });
      expect(sharpestCorner(slice(released, time - 0.001))).toBeLessThanOrEqual(
        1.1 * sharpestCorner(slice(held, time - 0.001)),
      );
    }
  });

  pitched('the wheel bends two semitones, until RPN 0 says otherwise', () => {
    expect(
      Math.abs(traits.centsFrom(steady([keyDown(0, key, 60), wheel(traits.steadyFrom / 4, 16383)]), key + 2)),
    ).toBeLessThan(traits.tuningCents);
    const sevenSemitones = [controller(0, 101, 0), controller(0, 100, 0), controller(0, 6, 7)];
    expect(
      Math.abs(
        traits.centsFrom(
          steady([...sevenSemitones, keyDown(0, key + 12, 40), wheel(traits.steadyFrom / 4, 0)]),
          key + 5,
        ),
      ),
    ).toBeLessThan(5);
  });

  test('volume, expression and pan follow General MIDI', () => {
    const levelWith = (...events) => levelOf(play(patch, [...events, keyDown(0, key)], { seconds: 0.4 }));
    const plain = levelWith();
    expect(levelWith(controller(0, 7, 50)) - plain).toBeCloseTo(40 * Math.log10(50 / 100), 1);
    for (const expression of [2, 11]) {
      expect(levelWith(controller(0, expression, 64))).toBeLessThan(plain - 6);
    }
    expect(levelWith(controller(0, 11, 64), controller(0, 2, 127))).toBe(levelWith(controller(0, 11, 64)));
    const hardLeft = play(patch, [controller(0, 10, 0), keyDown(0, key)], { seconds: 0.2 });
    expect(levelOf(hardLeft.right)).toBeLessThan(levelOf(hardLeft) - 60);
  });

  pitched('the pedal sustains, and controllers 121 and 123 end what they should', () => {
    const late = (...events) =>
      levelOf(slice(play(patch, events, { seconds: traits.heldSeconds + 0.2 }), traits.heldSeconds));
    const ringing = late(keyDown(0, key));
    const pedalled = [controller(0, 64, 127), ...note(key, 0, 0.1)];
    expect(Math.abs(late(...pedalled) - ringing)).toBeLessThan(traits.pedalDecibels);
    expect(late(...pedalled, controller(0.2, 64, 0))).toBeLessThan(ringing - traits.releaseDecibels);
    expect(late(...pedalled, controller(0.2, 121, 0))).toBeLessThan(ringing - traits.releaseDecibels);
    expect(late(keyDown(0, key), controller(0.2, 123, 0))).toBeLessThan(ringing - traits.releaseDecibels);
  });

  test('controller 120 silences at once, even under the pedal', () => {
    const silenced = play(patch, [controller(0, 64, 127), keyDown(0.19, key), controller(0.2, 120, 0)], {
      seconds: 0.3,
    });
    expect(decibels(peakOf(slice(silenced, 0.23)))).toBeLessThan(-80);
  });

  pitched('a note out of range moves by octaves into it, with one warning', () => {
    const sound = play(patch, [NO_VIBRATO, ...note(highest + 20, 0, 0.01), keyDown(0.02, key - 12, 70)], {
      seconds: traits.steadyTo,
    });
    expect(Math.abs(traits.centsFrom(slice(sound, traits.steadyFrom + 0.02), key))).toBeLessThan(3);
    expect(sound.warnings).toHaveLength(1);
  });
});

/** Any value that a declaration allows, with its two ends as likely as all that lies between. */
function anyValue(parameter) {
  if (parameter.kind === 'choice') return fc.constantFrom(...parameter.options);
  if (parameter.kind === 'tuning') {
    const keys = fc.integer({ min: parameter.lowestKey, max: parameter.highestKey }).map(keyName);
    return fc
      .array(keys, { minLength: parameter.minStrings, maxLength: parameter.maxStrings })
      .map((names) => names.join(' '));
  }
  const { min, max, scale } = parameter;
  const between = fc.integer({ min: 0, max: 999 }).map((step) => min + ((max - min) * step) / 1000);
  return fc.oneof(fc.constantFrom(min, max), scale === 'integer' ? fc.integer({ min, max }) : between);
}

describe.each(INSTRUMENTS.map((instrument) => [instrument.id, instrument]))('%s', (id, instrument) => {
  const [factoryId] = [...FACTORY_PATCHES].find(([, patch]) => patch.instrument === id);
  const declared = Object.entries(instrument.parameters).filter(([name]) => !traitsOf(factoryId).gains?.test(name));
  const withToneControls = 'lowMiddle' in instrument.parameters ? test : () => undefined;
  const time = fc.integer({ min: 0, max: 400 }).map((milliseconds) => milliseconds / 1000);
  const data = fc.oneof(fc.integer({ min: 0, max: 127 }), fc.constant(127));
  const key = fc.oneof(fc.integer({ min: 0, max: 127 }), fc.integer({ min: 28, max: 70 }));
  const event = fc.oneof(
    { weight: 4, arbitrary: fc.tuple(time, key, data).map((values) => keyDown(...values)) },
    { weight: 1, arbitrary: fc.tuple(time, key).map((values) => keyUp(...values)) },
    { weight: 1, arbitrary: fc.tuple(time, fc.integer({ min: 0, max: 16383 })).map((values) => wheel(...values)) },
    { weight: 1, arbitrary: fc.tuple(time, data).map((values) => aftertouch(...values)) },
    {
      weight: 2,
      arbitrary: fc.tuple(time, fc.constantFrom(1, 6, 64, 68, 74), data).map((values) => controller(...values)),
    },
    {
      weight: 2,
      arbitrary: fc.oneof(
        ...declared.map(([name, parameter]) =>
          fc.tuple(time, anyValue(parameter)).map(([at, value]) => change(at, name, value)),
        ),
      ),
    },
  );

  withToneControls('controller 120 silences at once with the bass turned right up', () => {
    const key = instrument.range(FACTORY_PATCHES.get(factoryId).parameters).lowest + 3;
    const sound = play(patchOf(factoryId, { bass: 12 }), [keyDown(0, key), controller(0.1, 120, 0)], { seconds: 0.2 });
    expect(decibels(peakOf(slice(sound, 0.14)))).toBeLessThan(-80);
  });

  test('it names only factory patches for General MIDI programs, and its defaults are in range', () => {
    for (const patchId of Object.values(instrument.programs)) expect(FACTORY_PATCHES.get(patchId).instrument).toBe(id);
    for (const [name, parameter] of declared.filter(([, { kind }]) => kind === 'quantity')) {
      expect(parameter.default, name).toBeGreaterThanOrEqual(parameter.min);
      expect(parameter.default, name).toBeLessThanOrEqual(parameter.max);
    }
  });

  test('any playing on any settings stays stable, and dies away when the keys are released', () => {
    const settings = fc.record(Object.fromEntries(declared.map(([name, parameter]) => [name, anyValue(parameter)])));
    const playing = fc.array(event, { minLength: 10, maxLength: 40 });
    const property = fc.property(
      settings,
      playing,
      fc.constantFrom(8000, 44100, 48000, 96000),
      (values, events, rate) => {
        const bendRange = [controller(0, 101, 0), controller(0, 100, 0)];
        const ending = [controller(0.5, 64, 0), controller(0.5, 123, 0)];
        const sound = play(patchOf(factoryId, values), [...bendRange, ...events, ...ending], { rate });
        const seconds = sound.samples.length / rate;
        expect(sound.warnings.filter((warning) => warning.includes('unstable'))).toEqual([]);
        expect(decibels(peakOf(sound))).toBeLessThan(traitsOf(factoryId).loudestDecibels);
        if (!traitsOf(factoryId).ringsOn) expect(seconds, 'seconds until silence').toBeLessThan(10);
        else if (seconds > 10) expect(decibels(peakOf(slice(sound, 9.5)))).toBeLessThan(decibels(peakOf(sound)) - 50);
      },
    );
    // Shrinking a failure would take hundreds of renders.
    fc.assert(property, {
      endOnFailure: true,
      seed: Number(process.env.PROPERTY_SEED ?? 2014),
      numRuns: Number(process.env.PROPERTY_RUNS ?? 40),
    });
  });
});
