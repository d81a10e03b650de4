// The modes of the neck and the body, as the strings feel them.
//
// A solid body hardly moves at the bridge, but its neck bends under the fret. To first order a partial loses the same to
// either end, so each string's port has the shapes at its own stop, and an archtop's top adds those at the bridge. The
// figures are typical ones, and were not measured.
import { intervalRatio } from '../../dsp/pitch';
import { glide, glideShare } from '../../dsp/scalar';
import type { Address } from '../../kernels/kernels';
import { type Kilograms, PERCENT, type Seconds } from '../../units';
import type { ModelContext } from '../context';
import type { GuitarFamilyKernels } from '../guitar-family/kernel/compiled';
import { FIRST_STRING_PORT } from '../guitar-family/kernel/layout';
import { HIGHEST_SHARE, type ModeBank, portRow } from '../guitar-family/mode-bank';
import { MOST_PATCH_STRINGS } from '../guitar-family/parameters';
import type { GuitarString } from '../guitar-family/string/guitar-string';
import type { ElectricValues } from './parameters';

/** Each one's frequency against the first's, and its half waves along the scale. Those that twist move the outer strings. */
const NECK_MODES = [
  { ratio: 1, lobes: 0.95, twists: false },
  { ratio: 2.9, lobes: 1.6, twists: false },
  { ratio: 6.6, lobes: 2.3, twists: false },
  { ratio: 7.7, lobes: 0.5, twists: true },
  { ratio: 11.6, lobes: 2.9, twists: false },
  { ratio: 16.2, lobes: 1.5, twists: true },
  { ratio: 18.1, lobes: 3.6, twists: false },
  { ratio: 24.7, lobes: 4.2, twists: false },
  { ratio: 27.5, lobes: 2.5, twists: true },
  { ratio: 33.4, lobes: 4.9, twists: false },
  { ratio: 38.3, lobes: 3.5, twists: true },
  { ratio: 44.1, lobes: 5.5, twists: false },
];
/** The head lies beyond the nut, so a bending mode is this far round there, in radians. The player's hand damps it. */
const NECK = { mass: 0.5, lossFactor: 0.05, phaseAtNut: 0.9 };
/** In hertz, and how much each rocks the bridge against how much it lifts it. */
const TOP_MODES = [
  { frequency: 128, rocking: 0 },
  { frequency: 236, rocking: 0.1 },
  { frequency: 322, rocking: 0.9 },
  { frequency: 468, rocking: -0.3 },
  { frequency: 655, rocking: 0.6 },
  { frequency: 890, rocking: -0.7 },
  { frequency: 1270, rocking: 0.4 },
  { frequency: 1810, rocking: -0.5 },
];
const TOP: { mass: Kilograms; lossFactor: number } = { mass: 0.35, lossFactor: 0.08 };
const COUNT = NECK_MODES.length + TOP_MODES.length;
/** A port follows its stop this slowly, since a jump would jerk the string's end. */
const STOP_TIME: Seconds = 0.012;
const ARRIVED = 1e-3;

export class Neck {
  private strings = 0;
  /** For each string, how far its port is from the nut, as a share of the scale. */
  private readonly stops = new Float64Array(MOST_PATCH_STRINGS);
  private readonly share: number = NaN;

  constructor(
    { call }: GuitarFamilyKernels,
    guitar: Address,
    private readonly bank: ModeBank,
    private readonly context: ModelContext<ElectricValues>,
  ) {
    this.share = glideShare(context.tickPeriod, STOP_TIME);
    call.setGuitarBody(guitar, COUNT, 0);
  }

  /** Writes every row afresh, for so many strings. */
  attach(strings: number): void {
    this.strings = strings;
    this.bank.empty();
    this.stops.fill(0);
    this.tune();
  }

  tune(): void {
    const { bank } = this;
    const { values, rate } = this.context;
    for (let mode = 0; mode < COUNT; mode++) {
      const ofNeck = mode < NECK_MODES.length;
      const frequency = ofNeck
        ? values.neckResonance * NECK_MODES[mode].ratio
        : TOP_MODES[mode - NECK_MODES.length].frequency;
      bank.angularFrequency = 2 * Math.PI * Math.min(frequency, HIGHEST_SHARE * rate);
      bank.decay = ((ofNeck ? NECK.lossFactor : TOP.lossFactor) * bank.angularFrequency) / 2;
      bank.tune(mode);
    }
    for (let string = 0; string < this.strings; string++) {
      this.shapePort(string);
      // The most that it can be at any stop.
      bank.inverseMasses[FIRST_STRING_PORT + string] =
        NECK_MODES.length / NECK.mass + (2 * TOP_MODES.length) / TOP.mass;
    }
  }

  /** Takes the ports back to the nut. */
  reset(): void {
    this.stops.fill(0);
    for (let string = 0; string < this.strings; string++) this.shapePort(string);
  }

  tick(strings: readonly GuitarString[]): void {
    this.bank.tick(COUNT);
    for (let string = 0; string < this.strings; string++) {
      const stop = 1 - intervalRatio(-strings[string].fret);
      if (stop === this.stops[string]) continue;
      this.stops[string] = glide(this.stops[string], stop, this.share, ARRIVED);
      this.shapePort(string);
    }
  }

  private shapePort(string: number): void {
    const row = portRow(FIRST_STRING_PORT + string);
    const aside = (2 * string) / (this.strings - 1) - 1;
    const topShape = Math.sqrt((this.context.values.hollow * PERCENT) / TOP.mass);
    for (let mode = 0; mode < NECK_MODES.length; mode++) {
      const { lobes, twists } = NECK_MODES[mode];
      const angle = Math.PI * lobes * this.stops[string];
      const shape = twists ? aside * Math.cos(angle) : Math.cos(angle + NECK.phaseAtNut * lobes);
      this.bank.write(row, mode, shape / Math.sqrt(NECK.mass));
    }
    for (let mode = 0; mode < TOP_MODES.length; mode++) {
      const { rocking } = TOP_MODES[mode];
      this.bank.write(row, NECK_MODES.length + mode, topShape * (Math.sqrt(1 - rocking ** 2) + rocking * aside));
    }
  }
}
