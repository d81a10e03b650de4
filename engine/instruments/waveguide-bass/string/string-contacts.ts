import { OCTAVE } from '../../../dsp/pitch';
import type { Address } from '../../../kernels/kernels';
import { MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { Clearance, NECK_MATERIALS, NeckObstacles, type NeckSetup, type Obstacle } from '../../../parts/fretboard';
import { HandNoise } from '../../../parts/hand-noise';
import { loadPlectrum } from '../../../parts/plectrum';
import type { StiffString } from '../../../parts/stiff-string';
import { type Hertz, PERCENT } from '../../../units';
import type { Stop } from '../../bass/build';
import type { Handle } from '../../bass/gestures';
import { hasSlideBar, stopsAnywhere } from '../../bass/parameters';
import type { Stroke } from '../../bass/string/stroke';
import type { WaveguideBassKernels } from '../kernel/compiled';
import { CELL_COUNT, ON_RAILS } from '../kernel/layout';
import type { WaveguideValues } from '../parameters';

/** The junctions on one waveguide: the neck under it, the plectrum, and the hands. */
export class StringContacts {
  readonly junctions: Address;
  readonly pad: Address;
  readonly hand: HandNoise;
  /** The direction of the last stroke, a unit vector. */
  up = 0;
  across = 0;
  private readonly plectrum: Address;
  private readonly neck = new NeckObstacles();
  /** The first `count` are those of the neck that have a junction. */
  private readonly obstacles = [...this.neck.records];
  private count = 0;
  private readonly handForces: Float32Array;
  private readonly openClearance = new Clearance();

  constructor(
    private readonly kernels: WaveguideBassKernels,
    private readonly rate: Hertz,
    waveguide: Address,
    private readonly string: StiffString,
    private readonly values: WaveguideValues,
  ) {
    this.hand = new HandNoise(rate, values);
    this.handForces = kernels.newFloats(MAX_KERNEL_FRAMES);
    this.plectrum = kernels.call.createPlectrum();
    this.junctions = kernels.call.createJunctions(waveguide, this.plectrum);
    this.pad = kernels.call.aimPad(this.junctions, 0, 0, 0, 0);
  }

  get stroking(): boolean {
    return this.kernels.call.isPlectrumTouching(this.plectrum) !== 0;
  }

  /** Call `settle` once the string's waves are in place too. */
  placeNeck(setup: NeckSetup, stop: Stop): void {
    const { neck, string } = this;
    neck.layOut(setup, stop, stopsAnywhere(this.values));
    if (hasSlideBar(this.values)) this.leaveHigh(setup);
    this.count = 0;
    for (let place = 0; place < neck.count; place++) {
      const { material, position, gap } = neck.records[place];
      // The cells have junctions only at their ends, so the wood between those is left out.
      const frets = OCTAVE * Math.log2(string.length / position);
      if (frets <= CELL_COUNT && Math.abs(frets - Math.round(frets)) >= 0.25) continue;
      const index = this.count++;
      this.obstacles[index] = neck.records[place];
      const { stiffness, relaxation } = NECK_MATERIALS[material];
      const cell = index < CELL_COUNT ? CELL_COUNT - 1 - index : ON_RAILS;
      this.kernels.call.setJunction(
        this.junctions,
        index,
        cell,
        position / string.length,
        gap,
        stiffness,
        relaxation * this.values.fretLoss * PERCENT * this.rate,
      );
    }
  }

  handle({ place, contact }: Handle): void {
    this.kernels.call.placeHand(this.junctions, place / this.string.length);
    this.hand.fit(this.string, this.values.winding);
    this.hand.play(contact);
  }

  /** Comes before each block of the strings. */
  renderHand(frames: number): void {
    const { hand, handForces } = this;
    this.kernels.call.setHand(this.junctions, hand.active ? handForces.byteOffset : 0);
    if (hand.active) hand.render(handForces, frames);
  }

  settle(): void {
    this.kernels.call.settleJunctions(this.junctions, this.count);
  }

  /** The obstacles that have pushed on the string since this was last asked, with their impulses in N s. */
  takeImpulses(): (Obstacle & { impulse: number })[] {
    return this.obstacles
      .slice(0, this.count)
      .map((obstacle, index) => ({
        ...obstacle,
        impulse: this.kernels.call.takeImpulse(this.junctions, index) / this.rate,
      }))
      .filter(({ impulse }) => impulse > 0);
  }

  /** A pluck that would press the string more than `deepest` gaps down is turned along the frets. */
  aimPluck(stroke: Stroke): void {
    const { string } = this;
    const { position, force, deepest } = stroke;
    const up = -Math.sin(stroke.angle);
    const slope = (-up * force) / (string.tension * string.length);
    let closed = deepest;
    for (let index = 0; index < this.count; index++) {
      const obstacle = this.obstacles[index];
      const depth =
        slope * Math.min(position, obstacle.position) * (string.length - Math.max(position, obstacle.position));
      closed = Math.max(closed, depth / obstacle.gap);
    }
    this.up = (up * deepest) / closed;
    this.across = Math.sqrt(1 - this.up * this.up);
    this.aim(stroke);
  }

  aimStrike(stroke: Stroke): void {
    this.up = -1;
    this.across = 0;
    this.aim(stroke);
  }

  /** A pluck leans with its force, and slips. */
  leanPlectrum({ force, speed }: Stroke): void {
    const { call } = this.kernels;
    call.placePlectrum(this.plectrum, call.displacementUnderPad(this.pad), force, 0, speed / this.rate);
  }

  throwPlectrum({ speed }: Stroke): void {
    const { call } = this.kernels;
    call.placePlectrum(this.plectrum, call.displacementUnderPad(this.pad), 0, speed / this.rate, 0);
  }

  liftPlectrum(): void {
    this.kernels.call.liftPlectrum(this.plectrum);
  }

  /** A slide does not press the string down, which stays as high as it is when open. */
  private leaveHigh(setup: NeckSetup): void {
    const { neck, openClearance } = this;
    openClearance.fret = 0;
    for (let place = 0; place < neck.count; place++) {
      openClearance.position = neck.records[place].position;
      openClearance.measure(setup);
      neck.records[place].gap = openClearance.gap;
    }
  }

  private aim({ plectrum, position }: Stroke): void {
    const { length } = this.string;
    loadPlectrum(this.kernels, this.plectrum, plectrum, this.rate);
    this.kernels.call.aimPad(this.junctions, position / length, plectrum.width / length, this.up, this.across);
  }
}
