// The instruments of a string section. A section's patch describes its violins, and the others are scaled from those.
import { layoutOf } from '../../../patches/parameter-layout';
import type { Semitones } from '../../../units';
import { sortOpenKeys, VIOLIN_PARAMETERS } from '../parameters';

type Key = keyof typeof VIOLIN_PARAMETERS;

interface Kind {
  /** Its part begins this far above the violins' lowest string, and runs up to the next kind's. */
  readonly from: Semitones;
  /** Its strings, from the violins'. */
  readonly strings: readonly Semitones[];
  /** From its lowest string to the highest note that it is stepped finely enough for. */
  readonly compass: Semitones;
  /** From -1, on the left, to 1. */
  readonly pan: number;
  readonly times: Partial<Record<Key, number>>;
  readonly plus: Partial<Record<Key, number>>;
}

const VIOLIN_STRINGS = [0, 0, 0, 0];

/** Lowest first: basses, cellos, violas, and the second and first violins. */
export const KINDS: readonly Kind[] = [
  {
    from: -Infinity,
    strings: [-27, -29, -31, -33],
    compass: 48,
    pan: 0.8,
    times: {
      stringLength: 3.2,
      tension: 5.4,
      airResonance: 0.2,
      woodResonance: 0.24,
      bridgeHill: 0.22,
      sustain: 2.2,
      trebleSustain: 0.17,
      shortStroke: 2,
      tremoloRate: 0.7,
      vibrato: 0.7,
      vibratoRate: 0.83,
      bowSpeed: 0.85,
    },
    plus: { level: 7, brilliance: -5 },
  },
  {
    from: -14,
    strings: [-19, -19, -19, -19],
    compass: 48,
    pan: 0.6,
    times: {
      stringLength: 2.1,
      tension: 2.6,
      airResonance: 0.33,
      woodResonance: 0.39,
      bridgeHill: 0.43,
      sustain: 1.8,
      trebleSustain: 0.4,
      shortStroke: 1.5,
      tremoloRate: 0.83,
      vibratoRate: 0.91,
      bowSpeed: 0.9,
    },
    plus: { level: 5, brilliance: -3 },
  },
  {
    from: 0,
    strings: [-7, -7, -7, -7],
    compass: 43,
    pan: 0.2,
    times: {
      stringLength: 1.14,
      tension: 1.12,
      airResonance: 0.75,
      woodResonance: 0.81,
      bridgeHill: 0.7,
      sustain: 1.14,
      trebleSustain: 0.65,
      shortStroke: 1.15,
      vibratoRate: 0.97,
    },
    plus: { level: 2, brilliance: -1 },
  },
  { from: 9, strings: VIOLIN_STRINGS, compass: 36, pan: -0.35, times: {}, plus: {} },
  { from: 22, strings: VIOLIN_STRINGS, compass: 48, pan: -0.75, times: {}, plus: {} },
];

/** Each kind has this many groups of four players, so that it can hold eight notes alone. */
export const GROUPS_OF_A_KIND = 2;
/** From one group's body to the next one's: the grain, the resonances as a ratio, and the place on the stage. */
const GRAIN_STEP = 11;
const RESONANCE_STEP = 1.04;
const PAN_STEP = 0.2;

const LAYOUT = layoutOf(VIOLIN_PARAMETERS);

/** The instrument that one group of players has. */
export class Member {
  readonly compass: Semitones;
  readonly pan: number = 0;
  private readonly times = new Float64Array(LAYOUT.keys.length).fill(1);
  private readonly plus = new Float64Array(LAYOUT.keys.length);

  constructor(
    readonly kind: Kind,
    group: number,
  ) {
    const { times, plus } = this;
    const second = group % GROUPS_OF_A_KIND;
    this.compass = kind.compass;
    this.pan = kind.pan + PAN_STEP * (second - 0.5);
    for (const [key, factor] of Object.entries(kind.times)) times[LAYOUT.indexOf(key)] = factor;
    for (const [key, term] of Object.entries(kind.plus)) plus[LAYOUT.indexOf(key)] = term;
    plus[LAYOUT.indexOf('grain')] = GRAIN_STEP * group;
    for (const key of ['airResonance', 'woodResonance'])
      times[LAYOUT.indexOf(key)] *= RESONANCE_STEP ** (2 * second - 1);
  }

  /** From the violins' parameters and open keys to its own, in place. */
  scale(numbers: Float64Array, openKeys: number[]): void {
    for (let index = 0; index < numbers.length; index++)
      numbers[index] = numbers[index] * this.times[index] + this.plus[index];
    this.transpose(openKeys);
  }

  transpose(openKeys: number[]): number[] {
    for (let string = 0; string < openKeys.length; string++)
      openKeys[string] = Math.max(VIOLIN_PARAMETERS.tuning.lowestKey, openKeys[string] + this.kind.strings[string]);
    return sortOpenKeys(openKeys, openKeys);
  }
}

export const GROUPS: readonly Member[] = Array.from(
  { length: KINDS.length * GROUPS_OF_A_KIND },
  (_, group) => new Member(KINDS[Math.floor(group / GROUPS_OF_A_KIND)], group),
);
