import { centsBetween, equalTempered, partialNear, pitchOf } from '../support/ears';

export const traitsOf = () => ({
  // A stroke wakes the open strings, which outlast a high note. So the note must be the lowest partial above them.
  centsFrom(sound, key) {
    const lowest = pitchOf(sound);
    const expected = equalTempered(key);
    if (lowest > 0.9 * expected) return centsBetween(lowest, expected);
    const own = partialNear(sound, expected, 0.1 * expected);
    return own.level > partialNear(sound, lowest).level + 10 ? centsBetween(own.frequency, expected) : Infinity;
  },
  // The wave has to travel from the pick to the bridge.
  startFrames: 40,
});
