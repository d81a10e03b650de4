import { expect, test } from 'vitest';
import { positionsFrom } from '../../engine/lab/fitting/comb-notches';
import { takesOf } from '../../engine/lab/takes';
import { centsBetween, equalTempered } from '../support/ears';
import { knock, sampled, together } from '../support/signals';
import { mixed, pluck, RATE, recordingOf, stringPartials, tones, withNoise } from './signals';

const takesIn = (samples) => takesOf(recordingOf(samples));
const expectWithin = (found, wanted, share) => expect(Math.abs(found / wanted - 1)).toBeLessThan(share);

test.for([
  [30.87, 2e-4, 12, 44100],
  [41.5, 8e-5, 9, 48000],
  [110.3, 3e-5, 6, 96000],
  [329.2, 1.2e-5, 4, 22050],
  [880, 4e-4, 2, 48000],
])('a string at %d Hz under noise at -60 dB gives its frequencies, decays and stiffness', (row) => {
  const [f0, inharmonicity, sustain, rate] = row;
  const wanted = stringPartials(f0, { inharmonicity, sustain, count: 10 });
  const [{ analysis }, ...others] = takesOf({ rate, channels: [withNoise(tones(wanted, 4, rate))] });
  expect(others).toEqual([]);
  expect(Math.abs(centsBetween(analysis.f0, f0))).toBeLessThan(0.5);
  expectWithin(analysis.inharmonicity, inharmonicity, 0.1);
  wanted.forEach(({ frequency, t60, amplitude }, index) => {
    const found = analysis.partials[index];
    expect(Math.abs(centsBetween(found.frequency, frequency))).toBeLessThan(0.5);
    expectWithin(found.t60, t60, 0.05);
    expect(Math.abs(found.level - 20 * Math.log10(amplitude))).toBeLessThan(0.5);
  });
});

test('partials that are over in a quarter of a second are measured too', () => {
  const wanted = stringPartials(880, { sustain: 1.5, count: 10 });
  const [{ analysis }] = takesIn(withNoise(tones(wanted, 2)));
  expect(analysis.partials).toHaveLength(10);
  wanted.forEach(({ t60 }, index) => expectWithin(analysis.partials[index].t60, t60, 0.05));
});

test('beats between the two planes do not bend the decay', () => {
  const first = stringPartials(98, { count: 8 });
  const second = first.map((tone) => ({ ...tone, frequency: 1.002 * tone.frequency, amplitude: 0.7 * tone.amplitude }));
  const [{ analysis }] = takesIn(withNoise(tones([...first, ...second], 5)));
  first.forEach(({ t60 }, index) => expectWithin(analysis.partials[index].t60, t60, 0.05));
});

test('the pitch is found when the first partial is missing', () => {
  const [{ key }] = takesIn(withNoise(pluck(196, 1.5, { shape: (number) => Number(number > 1) })));
  expect(key).toBe(55);
});

test('one long take is split into its notes', () => {
  const keys = [28, 40, 40, 57, 33];
  const parts = keys.map((key, index) => [0.3 + 1.3 * index, pluck(equalTempered(key), 1.3, { sustain: 2.5 })]);
  const takes = takesIn(withNoise(mixed(7, parts), -70));
  expect(takes.map(({ key }) => key)).toEqual(keys);
  takes.forEach(({ from }, index) => expect(Math.abs(from - parts[index][0])).toBeLessThan(0.01));
});

test.for([
  ['clipped', () => pluck(110, 2).map((sample) => Math.max(-0.2, Math.min(0.2, sample)))],
  ['noisy', () => withNoise(pluck(110, 2), -40)],
  ['too short', () => pluck(110, 0.4)],
])('a take that is %s is named so, and a clean one is not', ([fault, make]) => {
  expect(takesIn(make())[0].warnings.join()).toContain(fault);
  expect(takesIn(withNoise(pluck(110, 2), -80))[0].warnings).toEqual([]);
});

test('silence, noise and chords are refused', () => {
  expect(() => takesIn(new Float32Array(RATE).fill(0.1))).toThrow(/silent/);
  expect(takesIn(withNoise(new Float32Array(RATE), -20))[0].reason).toMatch(/no pitch/);
  for (const keys of [
    [48, 52, 55],
    [40, 47, 52, 56, 59, 64],
    [45, 51],
  ]) {
    const chord = mixed(
      1.5,
      keys.map((key) => [0, pluck(equalTempered(key), 1.5), 0.3]),
    );
    expect(takesIn(chord)[0].reason).toMatch(/chord/);
  }
});

test("a head's three lowest modes are a hit, and not a chord", () => {
  const modes = [1, 1.594, 2.136].map((ratio) => knock(0.02, 120 * ratio, 0.4 / ratio ** 2, 0.07 / ratio));
  expect(takesIn(sampled(together(...modes), 0.5, RATE))).toMatchObject([
    { kind: 'hit', analysis: { f0: expect.closeTo(120, 0) } },
  ]);
});

test("a hit gives a membrane's modes, their decays, and its glide", () => {
  const modes = [1, 1.594, 2.136, 2.653].map((ratio) => ({
    frequency: 120 * ratio,
    t60: 0.9 / ratio,
    amplitude: 0.3 / ratio,
  }));
  const [{ kind, analysis }] = takesIn(withNoise(tones(modes, 1.2)));
  expect(kind).toBe('hit');
  modes.forEach(({ frequency, t60 }, index) => {
    expectWithin(analysis.partials[index].frequency, frequency, 0.002);
    expectWithin(analysis.partials[index].t60, t60, 0.05);
  });
  // It starts 4% sharp, and that falls with the energy.
  const decay = 8;
  const gliding = new Float32Array(RATE).map((_, at) => {
    const time = at / RATE;
    const turns = 100 * (time + (0.04 * (1 - Math.exp(-2 * decay * time))) / (2 * decay));
    return (
      0.2 *
      Math.exp(-decay * time) *
      [1, 1.594, 2.136].reduce((sum, ratio) => sum + Math.sin(2 * Math.PI * ratio * turns) / ratio, 0)
    );
  });
  const { glide } = takesIn(withNoise(gliding))[0].analysis;
  expectWithin(glide.resting, 100, 0.003);
  expectWithin(glide.cents, centsBetween(1.04, 1), 0.15);
});

test('the notches in the spectra locate the hand and the pickup', () => {
  const [hand, pickup] = [0.19, 0.123];
  const combs = [0.864, 0.685].map((length) => {
    const shape = (number) =>
      Math.sin((number * Math.PI * hand) / length) * Math.sin((number * Math.PI * pickup) / length);
    const [{ analysis }] = takesIn(withNoise(pluck(47.5 / length, 2, { shape, count: 24 }), -80));
    return { length, levels: analysis.partials.map(({ level }) => level) };
  });
  const { positions } = positionsFrom(combs, { pluck: 0.14, pickups: { neck: 0.14, bridge: 0.05, blend: 0.4 } });
  expect(Math.abs(positions.pluck - hand)).toBeLessThan(0.004);
  expect(Math.abs(positions.pickups.neck - pickup)).toBeLessThan(0.004);
});
