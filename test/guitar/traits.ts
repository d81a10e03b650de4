import { centsBetween, equalTempered, partialNear, pitchOf } from '../support/ears';

/**
 * Near a resonance the top pulls a fundamental by several cents, as on a wolf note of a real guitar, and the ear goes by
 * the other partials. So the nearest of the first three counts. A stroke also wakes the open strings, which may be
 * heard below the note if they are much weaker.
 */
function centsFrom(sound, key) {
  const expected = equalTempered(key);
  const partials = [1, 2, 3].map((number) => partialNear(sound, number * expected, 0.03 * number * expected));
  const loudest = Math.max(...partials.map(({ level }) => level));
  const lowest = pitchOf(sound);
  const isSpurious = lowest < 0.97 * expected && partialNear(sound, lowest).level > loudest - 10;
  if (isSpurious || lowest > 2.06 * expected) return Infinity;
  const errors = partials.flatMap(({ frequency, level }, index) =>
    level > loudest - 25 ? [centsBetween(frequency / (index + 1), expected)] : [],
  );
  return errors.reduce((best, error) => (Math.abs(error) < Math.abs(best) ? error : best));
}

// The wave has to travel from the pick to the bridge before anything sounds.
export const traitsOf = () => ({ centsFrom, startFrames: 40 });
