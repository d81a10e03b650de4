import FFT from 'fft.js';
import { describe, expect, test } from 'vitest';
import { minus, over, plus, powerOf, scaled, times } from '../../engine/dsp/complex';
import { GuitarAmplifier, STACKS } from '../../engine/effects/guitar-amplifier';
import { ToneStack } from '../../engine/effects/guitar-amplifier/tone-stack';
import { STRIP_PARAMETERS } from '../../engine/host/parameters';
import { defaultValues } from '../../engine/patches/parameters';
import { decibels, difference, levelOf, partialNear, peakOf, slice } from '../support/ears';

const RATE = 48000;
const tone = (hertz, height, rate = RATE) => ({
  rate,
  samples: Float32Array.from({ length: 32768 }, (_, frame) => height * Math.sin((2 * Math.PI * hertz * frame) / rate)),
});

function through(changes, { rate, samples }, block = 64) {
  const amplifier = new GuitarAmplifier(rate);
  amplifier.configure({ ...defaultValues(STRIP_PARAMETERS), guitarAmp: 100, ...changes });
  const [left, right] = [samples.slice(), samples.slice()];
  for (let at = 0; at < left.length; at += block)
    amplifier.process(left.subarray(at), right.subarray(at), Math.min(block, left.length - at));
  return { rate, samples: left };
}

const levelAt = (sound, hertz) => partialNear(slice(sound, 0.3), hertz).level;
const gainAt = (changes, hertz) => levelAt(through(changes, tone(hertz, 1e-4)), hertz) + 80;

/** All the power that is not at a harmonic, against all that is, under a Blackman-Harris window. */
function aliasingOf({ rate, samples }, hertz) {
  const size = 16384;
  const windowed = Array.from(samples.subarray(-size), (sample, frame) => {
    const angle = (2 * Math.PI * frame) / size;
    return (
      sample * (0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle))
    );
  });
  const spectrum = new Float64Array(2 * size);
  new FFT(size).realTransform(spectrum, windowed);
  const powers = [0, 0];
  for (let bin = 8; bin < size / 2; bin++) {
    const frequency = (bin * rate) / size;
    const isHarmonic = Math.abs(frequency - hertz * Math.round(frequency / hertz)) < (5.5 * rate) / size;
    powers[Number(isHarmonic)] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
  }
  return 10 * Math.log10(powers[0] / powers[1]);
}

test('as it comes it changes no sample, and the size of a block never does', () => {
  const input = tone(220, 0.3);
  expect(peakOf(difference(through({ guitarAmp: 0 }, input), input))).toBe(0);
  expect(through({ guitarChannel: 'lead' }, input, 37).samples).toEqual(
    through({ guitarChannel: 'lead' }, input).samples,
  );
});

describe.each(['clean', 'crunch', 'lead'])('the %s channel', (guitarChannel) => {
  test.each([44100, 48000, 96000])('keeps its aliases 60 dB down at full gain, at %i Hz', (rate) => {
    const full = { guitarChannel, guitarGain: 100, guitarMaster: 100, guitarTreble: 100 };
    for (const hertz of [1319, 2637, 5273])
      expect(aliasingOf(through(full, tone(hertz, 0.5, rate)), hertz), `${hertz} Hz`).toBeLessThan(-60);
  });

  test('distorts more with more gain, at about the same loudness', () => {
    const [low, high] = [0, 100].map((guitarGain) => through({ guitarChannel, guitarGain }, tone(440, 0.1)));
    const third = (sound) => levelAt(sound, 1320) - levelAt(sound, 440);
    expect(third(high)).toBeGreaterThan(third(low) + 3);
    expect(Math.abs(levelOf(high) - levelOf(low))).toBeLessThan(7);
  });
});

test('a triode makes even harmonics, and the push-pull stage odd ones', () => {
  const evenness = (changes) => {
    const sound = through(changes, tone(220, 0.15));
    return levelAt(sound, 440) - levelAt(sound, 660);
  };
  expect(evenness({ guitarGain: 70, guitarMaster: 0 })).toBeGreaterThan(10);
  expect(evenness({ guitarGain: 0, guitarMaster: 100 })).toBeLessThan(-10);
});

test('the supply sags after the attack of a loud note, and not under a soft one', () => {
  const fall = (guitarSag, height) => {
    const sound = through({ guitarSag, guitarGain: 0, guitarMaster: 100 }, tone(1000, height));
    return levelOf(slice(sound, 0.004, 0.01)) - levelOf(slice(sound, 0.4));
  };
  expect(fall(100, 0.8)).toBeGreaterThan(3);
  expect(Math.abs(fall(0, 0.8))).toBeLessThan(0.5);
  expect(Math.abs(fall(100, 0.005))).toBeLessThan(0.5);
});

test('an open back has less bass than a closed one, and no cabinet passes the top octave', () => {
  const [open, closed] = ['open-1x12', 'closed-4x12'].map((guitarCabinet) =>
    [100, 600, 3000, 12000].map((hertz) => gainAt({ guitarCabinet }, hertz)),
  );
  expect(open[0] - open[1]).toBeLessThan(closed[0] - closed[1] - 5);
  for (const gains of [open, closed]) expect(gains[3]).toBeLessThan(gains[2] - 40);
});

/** Kirchhoff's current law at the slope resistor's end and at the tops of the bass and middle pots, in phasors. */
function solvedStack(parts, { guitarBass, guitarMiddle, guitarTreble }, hertz) {
  const capacitor = (farads) => [0, 2 * Math.PI * hertz * farads];
  const resistor = (ohms) => [1 / ohms, 0];
  const treble = over([1, 0], plus([parts.treblePot, 0], over([1, 0], capacitor(parts.trebleCapacitor))));
  const [slope, bass, middle] = [
    resistor(parts.slope),
    capacitor(parts.bassCapacitor),
    capacitor(parts.middleCapacitor),
  ];
  const bassPot = resistor(500 + parts.bassPot * (guitarBass / 100) ** 3);
  const middlePot = resistor(500 + (parts.middlePot * guitarMiddle) / 100);
  const sum = (...all) => all.reduce(plus);
  const rows = [
    [sum(slope, bass, middle), scaled(bass, -1), scaled(middle, -1), slope],
    [scaled(bass, -1), sum(bass, treble, bassPot), scaled(bassPot, -1), treble],
    [scaled(middle, -1), scaled(bassPot, -1), sum(middle, bassPot, middlePot), [0, 0]],
  ];
  for (const pivot of [0, 1, 2])
    for (const row of [0, 1, 2].filter((other) => other !== pivot)) {
      const factor = over(rows[row][pivot], rows[pivot][pivot]);
      rows[row] = rows[row].map((entry, column) => minus(entry, times(factor, rows[pivot][column])));
    }
  const foot = over(rows[1][3], rows[1][1]);
  const wiper = plus(foot, scaled(times(minus([1, 0], foot), treble), (parts.treblePot * guitarTreble) / 100));
  return 10 * Math.log10(powerOf(wiper));
}

test.each([
  ['american', 50, 50, 50],
  ['american', 100, 0, 20],
  ['british', 10, 100, 100],
])('the %s tone stack at %i, %i and %i answers as its circuit does', (name, guitarBass, guitarMiddle, guitarTreble) => {
  const knobs = { guitarBass, guitarMiddle, guitarTreble };
  for (const hertz of [80, 450, 4000]) {
    const stack = new ToneStack(4 * RATE);
    const sound = tone(hertz, 0.5, 4 * RATE);
    stack.tune(STACKS[name], knobs);
    stack.process(sound.samples, sound.samples.length);
    const gain = partialNear(slice(sound, 0.05), hertz, 20).level - decibels(0.5);
    expect(gain).toBeCloseTo(solvedStack(STACKS[name], knobs, hertz), 0);
  }
});
