// Patches that the release ea09464 stored keep their values, their pitch and their loudness on the present model.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkPatch } from '../../engine/instruments/patch-check';
import { instrumentById } from '../../engine/instruments/registry';
import { levelOf, slice } from '../support/ears';
import { controller, note, play } from '../support/play';
import { traitsOf } from './traits';

const stored = (name) => JSON.parse(readFileSync(new URL(`../stored/ea09464/${name}`, import.meta.url), 'utf8'));
const { notes, secondsApart, secondsHeld, cases } = stored('violin-levels.json');

test.for(cases)('$name', ({ parameters, decibels }) => {
  const saved = stored('patches/violin.json');
  const patch = checkPatch({ ...saved, parameters: { ...saved.parameters, ...parameters } });
  expect(patch.parameters).toMatchObject({ ...saved.parameters, ...parameters });
  const { lowest } = instrumentById('violin').range(patch.parameters);
  const events = notes.flatMap(([above, velocity], index) =>
    note(lowest + above, index * secondsApart, secondsHeld, velocity),
  );
  const sound = play(patch, [controller(0, 1, 0), ...events], { seconds: notes.length * secondsApart });
  expect(Math.abs(levelOf(sound) - decibels)).toBeLessThan(2);
  const { centsFrom, steadyFrom } = traitsOf(
    patch.parameters.stroke === 'pizzicato' ? 'violin/pizzicato' : 'violin/arco',
  );
  if (!['detache', 'pizzicato'].includes(patch.parameters.stroke)) return;
  notes.forEach(([above], index) => {
    const held = slice(sound, index * secondsApart + steadyFrom, index * secondsApart + secondsHeld);
    expect(Math.abs(centsFrom(held, lowest + above)), `note ${index + 1}`).toBeLessThan(3);
  });
});
