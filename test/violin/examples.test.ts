import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { importMidi } from '../../engine/score/import/midi-import';
import { castTrack } from '../../engine/score/model/general-midi';
import { slice } from '../support/ears';
import { controller, patchOf, play } from '../support/play';
import { traitsOf } from './traits';

test.each([
  ['chromatic-scale', 37],
  ['dvorak-largo', 33],
  ['bach-presto', 77],
])('every note of %s sounds at its written pitch', (name, count) => {
  const [track] = importMidi(
    readFileSync(new URL(`../../presets/violin/examples/${name}.mid`, import.meta.url)),
  ).tracks;
  const { patch } = castTrack(track);
  const sound = play(patchOf(patch), [controller(0, 1, 0), ...track.events.map(({ time, event }) => [time, event])]);
  const starts = track.events.filter(({ event }) => (event & 0xf0) === 0x90);
  expect([patch, starts.length]).toEqual(['violin/arco', count]);
  starts.forEach(({ time, event }, index) => {
    const heard = slice(sound, time + 0.03, Math.min(time + 0.4, starts[index + 1]?.time ?? Infinity));
    expect(Math.abs(traitsOf(patch).centsFrom(heard, (event >> 8) & 127)), `note ${index + 1}`).toBeLessThan(10);
  });
});
