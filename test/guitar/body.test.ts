import { expect, test } from 'vitest';
import { solveBody } from '../../engine/instruments/guitar/body/body-solution';
import { topOfPatch } from '../../engine/instruments/guitar/preparation';
import { checkPatch } from '../../engine/instruments/patch-check';
import { bandLevel, decibels, difference, levelOf, partialNear, peakOf, slice } from '../support/ears';
import { gesture, hold, keyDown, patchOf, play } from '../support/play';
import { block, playScore, stringA, TOP } from './scores';

const knocked = (id, changes) =>
  play(patchOf(id, changes), [gesture(0, { kind: 'knock', x: 0, y: 0, force: 10, time: 0.001 })], { seconds: 0.3 });
/** A window would hide the start of the sound, so it is put in the middle. */
function centred({ rate, samples }) {
  const padded = new Float64Array(2 * samples.length);
  padded.set(samples, samples.length);
  return { rate, samples: padded };
}

test.each(['guitar/steel', 'guitar/nylon'])('the air of %s resonates near 100 Hz, and lower in a deeper box', (id) => {
  const sounds = [{}, { bodyDepth: 160 }, { air: 'off' }, { bodyDepth: 100 }].map((changes) =>
    centred(knocked(id, { coupling: 0, ...changes })),
  );
  const [usual, deep, , shallow] = sounds.map((sound) => partialNear(sound, 95, 25));
  const airless = partialNear(sounds[2], usual.frequency, 1);
  expect(Math.abs(usual.frequency - 100)).toBeLessThan(15);
  expect(deep.frequency).toBeLessThan(shallow.frequency - 5);
  expect(usual.level).toBeGreaterThan(airless.level + 10);
});

test('a string rings in sympathy with another, unless the coupling is one way', () => {
  const attach = (string, y) => block('attach_string', { string, x: -0.05, y });
  const score =
    `${TOP}${stringA()}${stringA({ name: 'twin' })}${attach('A', 0.01)}${attach('twin', -0.01)}` +
    'pluck { string = A angle = 90 force = 1 } 0.4 addDamping { string = A width = 0.2 damping1 = 1000 sustainTime = 2 }';
  const [coupled, oneWay] = ['', 'set { coupling = 0 }'].map((set) => playScore(score + set, 1.3));
  expect(levelOf(slice(coupled, 1))).toBeGreaterThan(levelOf(slice(coupled, 0, 0.3)) - 45);
  expect(levelOf(slice(coupled, 1))).toBeGreaterThan(levelOf(slice(oneWay, 1)) + 30);
});

test('the top takes energy from the strings', () => {
  const fall = (coupling) => {
    const sound = hold(patchOf('guitar/nylon', { coupling, pluckAngle: 90 }), 55, 1.2, 60);
    return levelOf(slice(sound, 0.1, 0.3)) - levelOf(slice(sound, 1));
  };
  expect(fall(100)).toBeGreaterThan(fall(0) + 2);
});

test('modes that displace no air are still heard, and the two ears differ', () => {
  const order = topOfPatch(patchOf('guitar/nylon'));
  const { modes } = solveBody({ ...order, modes: 8 });
  const loudness = ({ radiation }) => Math.hypot(...radiation.flat());
  const antisymmetric = modes.filter(({ volume }) => Math.abs(volume) < 0.01 * Math.abs(modes[0].volume));
  expect(antisymmetric.length).toBeGreaterThan(1);
  for (const mode of antisymmetric) expect(loudness(mode)).toBeGreaterThan(0.02 * loudness(modes[0]));
  const [wide, narrow] = [100, 0].map((stereoWidth) => hold(patchOf('guitar/nylon', { stereoWidth }), 64, 0.2));
  expect(levelOf(difference(wide, wide.right))).toBeGreaterThan(levelOf(wide) - 20);
  expect(levelOf(difference(narrow, narrow.right))).toBeLessThan(levelOf(narrow) - 100);
});

test('low keys can knock on the body, which dies away much sooner than a note', () => {
  const sound = play(patchOf('guitar/steel', { lowKeys: 'knocks' }), [keyDown(0, 39, 110)], { seconds: 0.6 });
  expect(decibels(peakOf(sound))).toBeGreaterThan(-24);
  expect(decibels(peakOf(sound))).toBeLessThan(0);
  expect(levelOf(slice(sound, 0.5))).toBeLessThan(levelOf(slice(sound, 0, 0.1)) - 20);
});

test('a measured response is convolved with the bridge force, with no added delay', () => {
  const score = `${stringA()} pluck { string = A }`;
  const late = Array.from({ length: 1001 }, (_, frame) => (frame === 1000 ? 0.5 : 0));
  const response = { rate: 48000, channels: [late.map((_, frame) => Number(frame === 0)), late] };
  const dry = playScore(score, 0.2);
  const heard = playScore(`sound_board_impulse_response { file = body.wav } ${score}`, 0.2, { response });
  expect(peakOf(difference(dry, heard))).toBeLessThan(1e-6);
  expect(heard.right.samples[3000]).toBeCloseTo(dry.samples[2000] / 2, 6);
});

test('a response that was recorded far too loud is brought to a usable level', () => {
  const ringing = Array.from(
    { length: 9600 },
    (_, frame) => Math.exp(-frame / 2000) * Math.sin((frame * 2 * Math.PI * 110) / 48000),
  );
  const patch = checkPatch({
    ...patchOf('guitar/steel', { body: 'response', level: 0 }),
    data: { response: { rate: 48000, channels: [ringing] } },
  });
  const sound = hold(patch, 45, 0.5, 100);
  expect(decibels(peakOf(sound))).toBeLessThan(0);
  expect(bandLevel(sound, 100, 120)).toBeGreaterThan(-40);
});

test('a feather of a plate under huge couplings stays stable', () => {
  const score =
    TOP.replace('height = 0.004', 'height = 0.0002 density = 20') +
    stringA() +
    block('attach_string', { string: 'A', x: -0.05, y: 0.02, parallelCoupling: 100, perpendicularCoupling: 100 }) +
    'set { coupling = 100 } pluck { string = A }';
  const sound = playScore(score, 1, { rate: 8000 });
  expect(sound.warnings).toEqual([]);
  expect(levelOf(slice(sound, 0.8))).toBeLessThan(levelOf(slice(sound, 0, 0.2)));
});
