// A body's modes as rows of numbers: the top's, then one for the air in the sound hole, and those of the back that
// move air. The air in the box is the spring that joins those to the top.
//
//   mode:  | ANGULAR_FREQUENCY DECAY VOLUME | LEFT: real imaginary | RIGHT: the same | SADDLE: its shapes ... | at the knock spots ... |
import { type Metres, MILLIMETRE, PERCENT } from '../../../units';
import { MAX_BODY_MODES } from '../../guitar-family/kernel/layout';
import type { GuitarValues } from '../parameters';
import { AIR_DENSITY, type BodyDesignInput, type BodySolution, distanceTo, SOUND_SPEED } from './body-solution';

export const ANGULAR_FREQUENCY = 0;
const DECAY = 1;
export const VOLUME = 2;
export const LEFT = 3;
export const RIGHT = 5;
export const IMAGINARY = 1;
export const SADDLE = 7;

/** The back's modes that change the volume of the box: each one's frequency and volume against the first's. */
const BACK_MODES = [
  { ratio: 1, volume: 1 },
  { ratio: 1.72, volume: -0.33 },
  { ratio: 2.47, volume: 0.3 },
  { ratio: 3.31, volume: -0.2 },
  { ratio: 4.38, volume: 0.12 },
];
const AIR_MODES = 1 + BACK_MODES.length;
/** The air that moves with a hole in a thin wall reaches this many radii, on both sides together. */
const END_CORRECTION = 1.7;
const HOLE_QUALITY = 22;
/** The back's first mode as a piston: its share of the area, and its mass in kg/m². */
const BACK = { areaShare: 0.35, mass: 1.6, quality: 25 };

/** For each microphone: its height, and its distances to the hole and to the middle of the top. */
const HEIGHT = 0;
const TO_HOLE = 1;
const TO_CENTRE = 2;
const PATHS = 3;

export interface ModesDesign {
  /** With room for the air's. */
  readonly rows: Float64Array;
  readonly rowLength: number;
  readonly paths: Float64Array;
  /** m². A top with no hole is no box. */
  readonly area: number;
  readonly holeArea: number;
}

/** It leaves out those from `highest` up, in radians a second. */
export function designModes(
  input: BodyDesignInput,
  { modes, area, centre, hole }: BodySolution,
  highest: number,
): ModesDesign {
  const top = modes.filter((mode) => mode.angularFrequency < highest).slice(0, MAX_BODY_MODES - AIR_MODES);
  const rowLength = SADDLE + input.saddle.length + input.knockSpots.length;
  const rows = new Float64Array((top.length + AIR_MODES) * rowLength);
  top.forEach(({ angularFrequency, decay, volume, radiation, saddle, knocks }, mode) =>
    rows.set([angularFrequency, decay, volume, ...radiation.flat(), ...saddle, ...knocks], mode * rowLength),
  );
  const paths = input.microphones.flatMap((microphone) => [
    microphone[2],
    distanceTo(microphone, hole?.centre ?? centre),
    distanceTo(microphone, centre),
  ]);
  return { rows, rowLength, paths: Float64Array.from(paths), area, holeArea: hole?.area ?? 0 };
}

const NOTHING = new Float64Array(0);

export class BodyModes {
  count = 0;
  topCount = 0;
  /** Pascals for each cubic metre. */
  cavityStiffness = 0;
  /** With all losses. */
  readonly decays = new Float64Array(MAX_BODY_MODES);
  private rows: Float64Array = NOTHING;
  private rowLength = 0;
  private paths: Float64Array = NOTHING;
  private area = 0;
  private holeArea = 0;
  private depth: Metres = 0;

  /** It keeps the design's rows, and writes to them. `follow` must come next. */
  load({ rows, rowLength, paths, area, holeArea }: ModesDesign): void {
    this.rows = rows;
    this.rowLength = rowLength;
    this.paths = paths;
    this.area = area;
    this.holeArea = holeArea;
    this.topCount = rows.length / rowLength - AIR_MODES;
  }

  get(mode: number, field: number): number {
    return this.rows[mode * this.rowLength + field];
  }

  /** The loss by radiation is a piston's, which grows with the square of frequency until the top is as large as a wavelength. */
  follow(values: GuitarValues): void {
    const airless = values.air === 'off';
    this.count = this.topCount;
    this.cavityStiffness = 0;
    if (this.holeArea > 0 && !airless) this.addAir(values);
    for (let mode = 0; mode < this.count; mode++) {
      const angularFrequency = this.get(mode, ANGULAR_FREQUENCY);
      const added = (values.bodyDamping * PERCENT * angularFrequency) / 2;
      const wavenumber = angularFrequency / SOUND_SPEED;
      const resistance = (AIR_DENSITY * SOUND_SPEED * wavenumber ** 2) / (2 * Math.PI + wavenumber ** 2 * this.area);
      this.decays[mode] =
        this.get(mode, DECAY) + added + (airless ? 0 : (resistance * this.get(mode, VOLUME) ** 2) / 2);
    }
  }

  private set(mode: number, field: number, value: number): void {
    this.rows[mode * this.rowLength + field] = value;
  }

  private addAir(values: GuitarValues): void {
    const { area, holeArea } = this;
    const plug = this.count++;
    this.depth = values.bodyDepth * MILLIMETRE;
    this.cavityStiffness = (AIR_DENSITY * SOUND_SPEED ** 2) / (area * this.depth);

    const plugVolume = holeArea / Math.sqrt(AIR_DENSITY * holeArea * END_CORRECTION * Math.sqrt(holeArea / Math.PI));
    const helmholtz = plugVolume * Math.sqrt(this.cavityStiffness);
    this.set(plug, VOLUME, plugVolume);
    this.set(plug, DECAY, helmholtz / (2 * HOLE_QUALITY));
    this.set(plug, ANGULAR_FREQUENCY, helmholtz);
    this.radiate(plug, TO_HOLE);
    // It is heard at that resonance, but has no spring of its own.
    this.set(plug, ANGULAR_FREQUENCY, 0);

    for (const { ratio, volume } of BACK_MODES) {
      const back = this.count++;
      const resonance = 2 * Math.PI * values.backResonance * ratio;
      this.set(back, VOLUME, (volume * BACK.areaShare * area) / Math.sqrt(BACK.mass * area));
      this.set(back, DECAY, resonance / (2 * BACK.quality));
      this.set(back, ANGULAR_FREQUENCY, resonance);
      this.radiate(back, TO_CENTRE);
    }
  }

  /** As one small source. The back is further off by the depth of the box. */
  private radiate(mode: number, path: number): void {
    for (let ear = 0; ear < 2; ear++) {
      const distance = this.paths[ear * PATHS + path] + (path === TO_CENTRE ? this.depth : 0);
      const pressure = (AIR_DENSITY * this.get(mode, VOLUME)) / (2 * Math.PI * distance);
      const lag = (this.get(mode, ANGULAR_FREQUENCY) * (distance - this.paths[ear * PATHS + HEIGHT])) / SOUND_SPEED;
      const field = ear === 0 ? LEFT : RIGHT;
      this.set(mode, field, pressure * Math.cos(lag));
      this.set(mode, field + IMAGINARY, -pressure * Math.sin(lag));
    }
  }
}
