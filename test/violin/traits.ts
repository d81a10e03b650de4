import { centsBetween, equalTempered, partialNear } from '../support/ears';

/** A body hardly radiates the lowest fundamentals, and rings below the highest, so the strongest low partial is read. */
function centsFrom(sound, key) {
  const partials = [1, 2, 3].map((number) => ({
    number,
    ...partialNear(sound, number * equalTempered(key), 0.06 * number * equalTempered(key)),
  }));
  const [{ frequency, number }] = partials.sort((first, second) => second.level - first.level);
  return centsBetween(frequency / number, equalTempered(key));
}

export function traitsOf(id) {
  const plucked = id === 'violin/pizzicato';
  return {
    centsFrom,
    // A high pizzicato is over in a fraction of a second, while the open strings ring on.
    steadyFrom: plucked ? 0.02 : 0.4,
    steadyTo: plucked ? 0.3 : 1.2,
    highestPitched: plucked ? 96 : 127,
    heldSeconds: plucked ? 0.6 : 1.8,
    // The first wave must travel from the bow to the bridge.
    startFrames: 100,
    // A bow takes a while to bring the string up to speed.
    attackSeconds: plucked ? 0.1 : 0.5,
    // Nothing stops the open strings, which ring in sympathy.
    releaseDecibels: plucked ? 10 : 25,
    sleepSeconds: 6,
  };
}
