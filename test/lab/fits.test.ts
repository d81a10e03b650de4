// Fits to notes that the models have played, so that the parameters behind them are known.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { playNote } from '../../engine/lab/fitting/audition';
import { bandSpectrogramOf, distance } from '../../engine/lab/fitting/band-spectrogram';
import { strengthsOf, withStrengths } from '../../engine/lab/fitting/variables';
import { takesOf } from '../../engine/lab/takes';
import { equalTempered } from '../support/ears';
import { patchOf } from '../support/play';
import { mixed, pluck, recordingOf, withNoise } from './signals';
import { formatPatch } from '../../engine/patches/patch';
import { run } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { wavOf } from '../support/signals';

const SECONDS = 1.35;
const SLOW = { timeout: 240_000 };

const takeOf = (patch, key, velocity = 90) => recordingOf(playNote(patch, { key, velocity }, SECONDS).samples);
const steady = (id, changes) => patchOf(id, { variation: 0, ...changes });

/** By the built command, which spreads its notes over threads. */
function fitIn(takes, flags, start) {
  const folder = scratchFolder(onTestFinished);
  takes.forEach(({ rate, channels }, at) =>
    writeFileSync(
      join(folder, `${at}.wav`),
      wavOf(
        rate,
        channels[0].map((sample) => sample / 2),
      ),
    ),
  );
  if (start) writeFileSync(join(folder, 'start.json'), formatPatch(start));
  return run(folder, ['fit', ...flags, '.', '-o', 'out.json', '--effort', 'quick', '--no-store', '--json']);
}

function fitted(start, takes, ...flags) {
  const { stdout, stderr } = fitIn(takes, [start.instrument, '--from', 'start.json', ...flags], start);
  expect(stderr).toMatch(/Wrote/);
  return JSON.parse(stdout);
}

function apart(one, other, keys) {
  const distances = keys.map((key) =>
    distance(...[one, other].map((patch) => bandSpectrogramOf(playNote(patch, { key, velocity: 90 }, SECONDS)))),
  );
  return distances.reduce((sum, each) => sum + each) / keys.length;
}

test.each([
  ['modal-bass/pick', { stiffness: 900, coilResonance: 1800, tone: 100 }, [28, 31, 34, 39, 44], 'stiffness'],
  ['waveguide-bass/pick', { stiffness: 900, windingLoss: 0.15, lowMiddle: -5 }, [28, 31, 34, 39, 44], 'stiffness'],
  ['electric-guitar/clean', { pickupResonance: 1900, woundBrilliance: 0.5 }, [40, 46, 52, 57, 64], 'pickupResonance'],
  ['guitar/steel', { pluckPosition: 170, woundBrilliance: 0.5, treble: 6 }, [40, 43, 47, 52, 57], 'woundBrilliance'],
  ['violin/pizzicato', { trebleSustain: 0.1, sustain: 2, brilliance: -8 }, [57, 60, 64, 67, 71], 'trebleSustain'],
])('%s comes near to a known instrument, on notes that it has not heard', SLOW, (id, changes, keys, measured) => {
  const [start, truth] = [steady(id), steady(id, changes)];
  const { patch, verdict } = fitted(
    start,
    keys.map((key) => takeOf(truth, key)),
  );
  const others = [keys[0] + 1, keys[3] + 1];
  expect(apart(patch, truth, others)).toBeLessThan(0.7 * apart(start, truth, others));
  const errorOf = ({ parameters }) => Math.abs(Math.log(parameters[measured] / changes[measured]));
  expect(errorOf(patch)).toBeLessThan((2 / 3) * errorOf(start));
  expect(verdict[0]).toMatch(/On the take that was kept out, the fit is \d+\.\d dB/);
});

test("bowed notes give the strengths of the body's modes, and the patch holds no samples", SLOW, () => {
  const start = steady('violin/arco');
  // A hill at 1440 Hz and a dip at 4070 Hz.
  const radiation = [0, 0, 0, 0, 0, 0, 0, 0, 0, 6, 10, 6, -4, -10, -6, 0, 0];
  const truth = withStrengths(start, { radiation });
  const { patch, findings } = fitted(
    start,
    [57, 60, 64, 67, 71].map((key) => takeOf(truth, key)),
  );
  const found = strengthsOf(patch).radiation;
  expect(found[10] - found[13]).toBeGreaterThan(10);
  expect(apart(patch, truth, [59, 70])).toBeLessThan(0.7 * apart(start, truth, [59, 70]));
  expect([Object.keys(patch.data), Object.fromEntries(findings).Stroke]).toEqual([['modeStrengths'], 'bowed']);
});

// The first two die so soon that, unless they are named, they are taken for a splash.
test.each([
  ['crash', 49, { crashDecay: 280, crashLowest: 380 }, 'crashDecay', ['--drum', 'crash']],
  ['hi-hat', 46, { hiHatDecay: 200, hiHatThinness: 4500 }, 'hiHatDecay', ['--drum', 'hi-hat']],
  ['ride', 51, { rideDecay: 2000 }, 'rideDecay', []],
  ['tom', 48, { tomDecay: 90 }, 'tomDecay', []],
])('a %s gets its decay', SLOW, (_, key, changes, measured, flags) => {
  const [start, truth] = [steady('drums/kit'), steady('drums/kit', changes)];
  const { patch } = fitted(
    start,
    [40, 80, 120].map((velocity) => takeOf(truth, key, velocity)),
    ...flags,
  );
  expect(apart(patch, truth, [key])).toBeLessThan(0.7 * apart(start, truth, [key]));
  const errorOf = ({ parameters }) => Math.abs(Math.log(parameters[measured] / changes[measured]));
  expect(errorOf(patch)).toBeLessThan(0.6 * errorOf(start));
});

test('a fit that does worse than its start on the note kept out hands back the start', SLOW, () => {
  const start = steady('modal-bass/pick');
  const dull = steady('modal-bass/pick', { windingLoss: 0.4, bendingLoss: 5 });
  // The middle one of five is kept out, and it alone is the start's own.
  const takes = [28, 31, 34, 39, 44].map((key) => takeOf(key === 34 ? start : dull, key));
  const { patch, verdict, likenesses } = fitted(start, takes);
  expect(patch.parameters).toEqual(start.parameters);
  expect(verdict.join(' ')).toMatch(/The fit did not help.*To do better, record 8 or more different notes/);
  expect(likenesses.filter(({ keptOut }) => keptOut).map(({ key }) => key)).toEqual([34]);
});

test('a slow scale whose notes ring into each other is taken note by note', () => {
  const keys = [48, 50, 52, 53, 55, 57, 59, 60];
  const scale = mixed(
    12,
    keys.map((key, at) => [0.2 + 1.3 * at, pluck(equalTempered(key), 5, { sustain: 9 }), 0.3]),
  );
  expect(takesOf(recordingOf(withNoise(scale, -70))).map(({ kind, key }) => [kind, key])).toEqual(
    keys.map((key) => ['note', key]),
  );
});

test.each([
  ['electric-guitar/crunch', [45, 64], /the electric-guitar/],
  ['modal-bass/bridge', [29, 43], /the \w+-bass/],
  ['violin/fiddle', [67], /the violin/],
  ['drums/jazz', [49], /the drums/],
])('the instrument of %s is suggested by its notes', SLOW, (id, keys, expected) => {
  // A method that the instrument does not have stops the command before it fits.
  const takes = keys.map((key) => takeOf(patchOf(id), key));
  expect(fitIn(takes, ['auto', '--method', 'plate']).stderr.split('\n')[0]).toMatch(expected);
});
