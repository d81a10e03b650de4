import type { Address, Row } from '../../../kernels/kernels';
import { BANK_BYTES, ROW_BYTES } from '../../../kernels/layout';
import type { ResonatorBank } from '../../../kernels/resonator-bank';
import { NECK_MATERIALS, type NeckObstacles } from '../../../parts/fretboard';
import type { HandNoise } from '../../../parts/hand-noise';
import { MAX_OBSTACLES } from '../../../parts/kernel/layout';
import { loadPlectrum } from '../../../parts/plectrum';
import type { StiffString } from '../../../parts/stiff-string';
import { type Hertz, type Newtons, PERCENT, type Seconds } from '../../../units';
import type { Handle } from '../../bass/gestures';
import type { BassValues } from '../../bass/parameters';
import { FLESH_TIME, HAND_WIDTH } from '../../bass/string/handling';
import type { Stroke } from '../../bass/string/stroke';
import type { ModalBassKernels } from '../kernel/compiled';
import { Stretch } from './mode-shapes';
import { type AudibilityFloor, StringModes } from './string-modes';

/** Two banks, a shape for each obstacle, and room for the other rows and records of one string. */
export const STRING_BYTES = 2 * BANK_BYTES + (MAX_OBSTACLES + 22) * ROW_BYTES;

/** The fret stops a tapped string hard. */
const FRET_TIME: Seconds = 6e-5;

/** A string of modes above a neck, and the ways of setting it going. */
export class ModalString {
  readonly modes: StringModes;
  private readonly obstacles: Address;
  private readonly plectrum: Address;
  private readonly colliding: Address;
  private readonly strokeShape: Row;
  private readonly deflection: Row;
  private readonly handShape: Row;
  private readonly handForces: Row;
  private readonly stretch: Stretch;
  /** The part of a pluck's force that `deflect` is to apply. */
  private heldForce: Newtons = 0;
  /** These choose the kernel. They change only at a cull, so that block size cannot change the arithmetic. */
  private stroking = false;
  private handled = false;
  private mayCollide = false;
  private obstaclesInReach = 0;

  constructor(
    private readonly kernels: ModalBassKernels,
    private readonly rate: Hertz,
    string: StiffString,
    private readonly hand: HandNoise,
  ) {
    const { call } = kernels;
    this.modes = new StringModes(kernels, rate, string);
    this.stretch = new Stretch(string);
    const { vertical, horizontal, gains } = this.modes;
    this.strokeShape = kernels.newRow();
    this.deflection = kernels.newRow();
    this.handShape = kernels.newRow();
    this.handForces = kernels.newRow();
    this.obstacles = call.createObstacles(vertical.address, gains.address);
    this.plectrum = call.createPlectrum();
    this.colliding = call.createCollidingString(
      vertical.address,
      horizontal.address,
      this.obstacles,
      this.plectrum,
      this.strokeShape.address,
      this.handShape.address,
      this.handForces.address,
    );
  }

  get moving(): boolean {
    return this.stroking || this.handled || this.modes.moving;
  }

  /** How many frets and points of the fingerboard are still being checked. */
  get watchedObstacles(): number {
    return this.obstaclesInReach;
  }

  /** A bit for each fret above the stop that has pushed since this was last asked. */
  takeContacts(): number {
    return this.kernels.call.takeContacts(this.colliding);
  }

  /** The impulse, in N s, that the neck has given the string since this was last asked. */
  takeNeckImpulse(): number {
    return this.kernels.call.takeNeckImpulse(this.colliding) / this.rate;
  }

  /** Leaves it as it was built, with no modes and no neck. */
  clear(): void {
    this.stroking = this.handled = this.mayCollide = false;
    this.obstaclesInReach = 0;
    this.modes.clear();
    this.liftPlectrum();
    this.takeContacts();
    this.kernels.call.resetObstacles(this.obstacles);
  }

  /** Follows each `modes.design`. Call `settle` once the string's motion is in place too. */
  placeNeck({ records, count }: NeckObstacles, { fretLoss }: Pick<BassValues, 'fretLoss'>): void {
    const { call } = this.kernels;
    const { length } = this.modes.string;
    call.clearObstacles(this.obstacles);
    for (let index = 0; index < count; index++) {
      const { material, position, gap } = records[index];
      const { stiffness, relaxation } = NECK_MATERIALS[material];
      call.addObstacle(this.obstacles, position / length, gap, stiffness, relaxation * fretLoss * PERCENT * this.rate);
    }
    call.refreshCollidingString(this.colliding);
  }

  /**
   * Sets the string and the hand as they stand just before the slip, so that the note speaks at once. The slip
   * itself, which shapes the attack, is then simulated.
   */
  pluck(stroke: Stroke): void {
    const { force, angle, speed, deepest } = stroke;
    const { call } = this.kernels;
    const { vertical, horizontal } = this.modes;
    this.aim(stroke);
    let up = -Math.sin(angle);
    this.heldForce = force * up;
    this.deflect(vertical);
    up /= Math.max(1, call.gapShare(this.obstacles, this.deflection.address) / deepest);
    const across = Math.sqrt(1 - up * up);
    this.heldForce = force * up;
    this.addDeflection(vertical);
    this.heldForce = force * across;
    this.addDeflection(horizontal);
    call.aimCollidingString(this.colliding, up, across);
    call.placePlectrum(this.plectrum, call.displacementUnderPlectrum(this.colliding), force, 0, speed / this.rate);
  }

  /** Throws a mass at the string, towards the neck. */
  strike(stroke: Stroke): void {
    const { call } = this.kernels;
    this.aim(stroke);
    call.aimCollidingString(this.colliding, -1, 0);
    call.placePlectrum(this.plectrum, call.displacementUnderPlectrum(this.colliding), 0, stroke.speed / this.rate, 0);
  }

  /**
   * Adds the motion of a string whose far end has just been carried down through `drop` and stopped by the fret.
   * Seen from that end, each change of speed kicks mode k by 2 / (k pi) of it.
   */
  land({ drop, speed }: Stroke): void {
    const { vertical, gains } = this.modes;
    const travelFrames = (drop / speed) * this.rate;
    for (let mode = 0; mode < vertical.count && gains.values[mode] > 0; mode++) {
      const angle = 2 * Math.asin(Math.sqrt(vertical.undampedStiffnessOf(mode)) / 2);
      const kick = ((mode % 2 === 0 ? -2 : 2) * speed) / ((mode + 1) * Math.PI * this.rate);
      const soft = kick / (1 + (angle * FLESH_TIME * this.rate) ** 2);
      const hard = kick / (1 + (angle * FRET_TIME * this.rate) ** 2);
      vertical.displacement.values[mode] -= (soft * Math.sin(angle * travelFrames)) / angle;
      vertical.velocity.values[mode] += hard - soft * Math.cos(angle * travelFrames);
    }
    vertical.wake();
  }

  placeHand({ place }: Handle): void {
    this.stretch.position = Math.min(place, this.modes.string.length - HAND_WIDTH);
    this.stretch.width = HAND_WIDTH;
    this.handShape.values.fill(0);
    this.stretch.fillMeanShapes(this.handShape.values, this.modes.count);
  }

  liftPlectrum(): void {
    this.kernels.call.liftPlectrum(this.plectrum);
  }

  /** Follows any jump in the string's motion or its neck. */
  settle(): void {
    this.kernels.call.settleObstacles(this.obstacles);
  }

  /** Drops the modes that cannot be heard, and the obstacles that the rest cannot reach. It holds for `frames`. */
  cull(audibility: AudibilityFloor, frames: number): void {
    const { call } = this.kernels;
    this.modes.cull(audibility);
    this.obstaclesInReach = call.cullObstacles(this.obstacles);
    this.stroking = call.isPlectrumTouching(this.plectrum) !== 0;
    this.handled = this.hand.active;
    this.mayCollide =
      this.stroking || this.handled || (this.obstaclesInReach > 0 && call.staysClear(this.obstacles, frames) === 0);
  }

  /** Leaves the taps' readings in the banks' outputs. */
  advance(frames: number): void {
    const { call } = this.kernels;
    if (this.mayCollide) {
      if (this.handled) this.hand.render(this.handForces.values, frames);
      call.collideString(this.colliding, frames, Number(this.stroking), Number(this.handled));
    } else {
      call.ringResonators(this.modes.vertical.address, frames);
      call.ringResonators(this.modes.horizontal.address, frames);
    }
  }

  private aim({ plectrum, position }: Stroke): void {
    this.stretch.position = position;
    this.stretch.width = plectrum.width;
    this.stretch.fillMeanShapes(this.strokeShape.values, this.modes.count);
    loadPlectrum(this.kernels, this.plectrum, plectrum, this.rate);
    this.kernels.call.refreshCollidingString(this.colliding);
  }

  /** Works out the shape in which a steady force at the plectrum holds the string. */
  private deflect(bank: ResonatorBank): void {
    const gains = this.modes.gains.values;
    for (let mode = 0; mode < bank.count; mode++) {
      this.deflection.values[mode] =
        (this.heldForce * this.strokeShape.values[mode] * gains[mode]) / bank.stiffness.values[mode];
    }
  }

  private addDeflection(bank: ResonatorBank): void {
    this.deflect(bank);
    this.kernels.call.addScaled(bank.displacement.address, this.deflection.address, 1, bank.count);
    bank.wake();
  }
}
