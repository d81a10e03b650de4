import { centreOfPower, centsBetween, equalTempered, partialNear } from '../support/ears';

const partialsOf = (sound, key, numbers) =>
  numbers.map((number) => ({
    number,
    ...partialNear(sound, number * equalTempered(key), 0.06 * number * equalTempered(key)),
  }));
const strongestOf = (partials) => partials.toSorted((first, second) => second.level - first.level)[0];
const centsOf = ({ frequency, number }, key) => centsBetween(frequency / number, equalTempered(key));

function medianOf(values) {
  const sorted = values.toSorted((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A body hardly radiates the lowest fundamentals, and rings below the highest, so the strongest low partial is read. */
const bowedCents = (sound, key) => centsOf(strongestOf(partialsOf(sound, key, [1, 2, 3])), key);

/** A resonance of the body pulls any one partial of a free string, so the fundamental or the median counts, whichever is nearer. */
function pluckedCents(sound, key) {
  const partials = partialsOf(sound, key, [1, 2, 3, 4]);
  const cents = partials
    .filter(({ level }) => level > strongestOf(partials).level - 25)
    .map((partial) => centsOf(partial, key));
  const median = medianOf(cents);
  return Math.abs(median) < Math.abs(cents[0]) ? median : cents[0];
}

/** A section's players differ, so each partial is a cluster. This is the median of their centres of power. */
function sectionCents(sound, key) {
  const partials = partialsOf(sound, key, [1, 2, 3, 4, 5, 6, 7]).filter(
    ({ frequency }) => frequency < 0.4 * sound.rate,
  );
  const centres = partials
    .filter(({ level }) => level > strongestOf(partials).level - 30)
    .map(({ number }) =>
      centsBetween(
        centreOfPower(sound, number * equalTempered(key), 0.25 * equalTempered(key)),
        number * equalTempered(key),
      ),
    );
  return medianOf(centres);
}

/** A few plucked notes lie on a resonance that splits them, as on a real instrument. A section's cluster wavers. */
const TUNING_CENTS = {
  'violin/pizzicato': 5,
  'violin/cello-pizzicato': 6,
  'violin/upright': 9,
  'violin/section': 4,
  'violin/section-pizzicato': 4,
};

export function traitsOf(id) {
  const plucked = /pizzicato|upright/.test(id);
  const large = id !== 'violin/pizzicato';
  return {
    centsFrom: id.includes('section') ? sectionCents : plucked ? pluckedCents : bowedCents,
    tuningCents: TUNING_CENTS[id] ?? 3,
    // A high pizzicato is over in a fraction of a second, while the open strings ring on. A large body's knock lasts longer.
    steadyFrom: !plucked ? 0.4 : large ? 0.12 : 0.02,
    steadyTo: !plucked ? 1.2 : large ? 0.6 : 0.3,
    highestPitched: !plucked ? 127 : id === 'violin/upright' ? 60 : id === 'violin/cello-pizzicato' ? 76 : 96,
    heldSeconds: plucked ? 0.6 : 1.8,
    // The first wave must travel from the bow to the bridge.
    startFrames: 100,
    // A bow takes a while to bring the string up to speed.
    attackSeconds: plucked ? 0.1 : 0.5,
    // Nothing stops the open strings, which ring in sympathy.
    releaseDecibels: plucked ? 10 : 25,
    sleepSeconds: 6,
    ringsOn: true,
  };
}
