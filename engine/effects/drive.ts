import { invalidating, quantity, type ValuesOf } from '../patches/parameters';
import type { Hertz } from '../units';
import type { Effect } from './effect';
import { Saturator } from './saturator';
import { StereoFilter } from './stereo-filter';

const WIDE_OPEN: Hertz = 20000;

const PART = 'drive';

export const driveParameters = invalidating('tone', PART, {
  drive: quantity({
    label: 'Drive',
    unit: 'dB',
    min: 0,
    max: 42,
    default: 0,
    help: 'Gain into a soft clipper, at about the same loudness. At 0 it is off.',
  }),
  driveTone: quantity({
    label: 'Tone',
    unit: 'Hz',
    min: 500,
    max: WIDE_OPEN,
    default: WIDE_OPEN,
    scale: 'logarithmic',
    help: 'Takes away what lies above, after the clipper. Right up, it is off.',
  }),
});

type Values = ValuesOf<typeof driveParameters>;

export class Drive implements Effect<Values> {
  readonly part = PART;
  private readonly sides = [new Saturator(), new Saturator()] as const;
  private readonly tone: StereoFilter;

  constructor(rate: Hertz) {
    this.tone = new StereoFilter(rate, 1);
  }

  configure({ drive, driveTone }: Values): void {
    for (const side of this.sides) {
      side.decibels = drive;
      side.configure();
    }
    this.tone
      .section(0, driveTone < WIDE_OPEN)
      ?.at(driveTone)
      .lowPass();
    this.tone.match();
  }

  process(left: Float32Array, right: Float32Array, frames: number): void {
    this.sides[0].process(left, frames);
    this.sides[1].process(right, frames);
    this.tone.process(left, right, frames);
  }

  settle(): void {
    this.tone.settle();
  }

  clear(): void {
    for (const side of this.sides) side.clear();
    this.tone.clear();
  }
}
