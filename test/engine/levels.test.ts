// Stepping from one factory patch to the next must not make the player reach for the volume.
import { expect, test } from 'vitest';
import { prepare } from '../../main/jobs/preparation';
import { FACTORY_PATCHES } from '../../main/library/factory';
import { demoFor } from '../../main/score/demo';
import { ROOT } from '../support/command';
import { difference, levelOf } from '../support/ears';
import { play } from '../support/play';

const RATE = 48000;
const SECONDS = 6.5;
const USUAL_LUFS = -18.5;
/** The two stages of the K-weighting of ITU-R BS.1770 at 48 kHz, as b0, b1, b2, a1 and a2. */
const K_WEIGHTING = [
  [1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585],
  [1, -2, 1, -1.99004745483398, 0.99007225036621],
];

function filtered(samples, [b0, b1, b2, a1, a2]) {
  let [first, second] = [0, 0];
  return samples.map((input) => {
    const output = b0 * input + first;
    first = b1 * input - a1 * output + second;
    second = b2 * input - a2 * output;
    return output;
  });
}

/** The greatest momentary loudness, in LUFS. */
function loudnessOf(sound) {
  const [left, right] = [sound, sound.right].map(({ samples }) => K_WEIGHTING.reduce(filtered, samples));
  const window = 0.4 * RATE;
  const powerAt = (at) => (at < 0 ? 0 : left[at] ** 2 + right[at] ** 2);
  let [sum, most] = [0, 0];
  for (let at = 0; at < left.length; at++) most = Math.max(most, (sum += powerAt(at) - powerAt(at - window)));
  return -0.691 + 10 * Math.log10(most / window);
}

test.for([...FACTORY_PATCHES])(
  '%s plays its demo with no warning, and within 3 dB of the usual loudness, bare and with its effects',
  ([, patch]) => {
    const events = demoFor(patch).map(({ time, event }) => [time, event]);
    const ready = prepare(patch, `${ROOT}/out/main/prepared`);
    const [bare, finished] = [true, false].map((dry) => play(ready, events, { seconds: SECONDS, dry }));
    expect([bare.warnings, finished.warnings]).toEqual([[], []]);
    for (const sound of [bare, finished]) expect(Math.abs(loudnessOf(sound) - USUAL_LUFS)).toBeLessThan(3);
    expect(levelOf(difference(finished, bare))).toBeGreaterThan(levelOf(bare) - 30);
  },
);
