import { Biquad } from '../../../dsp/biquad';
import type { Row } from '../../../kernels/kernels';
import { Random } from '../../../random';
import { gainOfDecibels, type Metres } from '../../../units';
import type { ModelContext } from '../../context';
import type { DrumsKernels } from '../kernel/compiled';
import type { CymbalMember } from '../kit';
import { MALLETS } from '../mallets';
import type { KitValues } from '../parameters';
import { Cymbal, CYMBAL_FLOOR, modeCountOf } from './cymbal';
import { CymbalModes } from './cymbal-modes';
import { floorFor, type Stroke } from './drum';
import { ModeBank } from './mode-bank';
import { NonlinearPlate } from './nonlinear-plate';

/** The lower plate is the heavier, and sounds this much higher. */
const LOWER_PITCH = 1.17;
/** The edges meet at this many places. */
const CONTACTS = 3;
/** A meeting moves mostly the modes below a corner in Hz, and all others by a share. */
const CONTACT = { corner: 581, tail: 0.115, restitution: 0.97 };
/** The decay, in 1/s, from their rubbing when one only rests on the other, and what is added when they are pressed tight. */
const RUBBING = { resting: 0.107, pressed: 16.2 };
/** The air between shut plates is a spring, on which a blow bounces them. The foot's blow does so several times as much. */
const TRAPPED_AIR = { frequency: 181, q: 39.8, gain: 7.56e-5, foot: 1.3 };
/** With the pedal right up. */
const WIDEST_GAP: Metres = 0.006;
/** The plates part at this openness. Below it the foot presses them together. */
const PARTING = 0.55;
/** Pressed tight, the lower plate backs the upper, which a blow then moves less by this share. */
const BACKING = 0.58;
/** An edge moves this many times as far as the plates do in the direction of its contact. */
const EDGE_SWING = 4;
const RADIUS: Metres = 0.175;
/** The clutch lets the upper plate rock by only this share of a free cymbal's swing. */
const CLUTCH = 0.15;

/** Two cymbals, edge to edge. The stick strikes the upper, and the lower is set going by its blows. */
export class HiHat extends Cymbal {
  /** From 0 when pressed tight to 1 with the pedal right up. */
  openness = NaN;
  private readonly lower: NonlinearPlate;
  /** For each contact, the upper plate's part of a unit vector and then the lower's. */
  private readonly directions: readonly Row[];
  private readonly contactPattern = new Random(0);
  private readonly trappedAir: Biquad;
  private thud = NaN;
  private lastDisplacement = NaN;

  constructor(kernels: DrumsKernels, context: ModelContext<KitValues>, member: CymbalMember) {
    super(kernels, context, member);
    const modes = new ModeBank(kernels, context.rate, floorFor(CYMBAL_FLOOR, context.quality));
    const list = new CymbalModes(modeCountOf(member, context.quality), -member.seed, member.build, LOWER_PITCH);
    this.lower = new NonlinearPlate(kernels, context, modes, list, member.build, this.values);
    this.trappedAir = new Biquad(context.rate);
    this.lastDisplacement = 0;
    this.directions = Array.from({ length: 2 * CONTACTS }, () => kernels.newRow());
  }

  /** From 0 when the plates only rest on each other to 1 when they are pressed tight. */
  private get pressing(): number {
    return Math.max(0, 1 - this.openness / PARTING);
  }

  override load(): void {
    super.load();
    this.openness = 1;
    this.lower.random.restart(this.context.random.nextSeed());
  }

  override stop(): void {
    super.stop();
    this.lower.stop();
    this.trappedAir.clear();
    this.lastDisplacement = 0;
  }

  override measureEnergy(): number {
    this.lower.modes.measure();
    return super.measureEnergy() + this.lower.modes.energy;
  }

  protected override design(): void {
    super.design();
    this.lower.design();
    this.contactPattern.restart(this.cymbal.seed);
    this.placeContacts();
  }

  protected override aim(stroke: Stroke): void {
    // The upper plate turns on its clutch, so the edges meet at other places each time.
    if (!this.sounding && this.context.values.variation > 0) this.placeContacts();
    super.aim(stroke);
    this.trappedAir.at(TRAPPED_AIR.frequency, 1, TRAPPED_AIR.q).lowPass();
    const { pressing } = this;
    const yielding = 1 - BACKING * pressing;
    for (let mode = 0; mode < this.plate.list.count; mode++) this.shape.values[mode] *= yielding;
    const shut = pressing * yielding * (stroke.mallet === MALLETS.plate ? TRAPPED_AIR.foot : 1);
    const gain = TRAPPED_AIR.gain * shut * gainOfDecibels(this.cymbal.build.level);
    this.thud = (gain * this.context.rate) / (2 * Math.PI * TRAPPED_AIR.frequency);
  }

  protected override tune(): void {
    const rubbing = this.openness < PARTING ? RUBBING.resting + RUBBING.pressed * this.pressing ** 2 : 0;
    this.modes.damping = this.lower.modes.damping = this.state.damping + rubbing;
    this.tunedFor.damping = this.state.damping;
    this.tunedFor.openness = this.openness;
    this.plate.tune();
    this.lower.tune();
  }

  protected override get outOfTune(): boolean {
    return super.outOfTune || this.openness !== this.tunedFor.openness;
  }

  protected override follow(): boolean {
    if (!this.touched) for (let contact = 0; contact < CONTACTS; contact++) this.collide(contact);
    const moving = super.follow();
    this.lower.tick(false);
    this.trappedAir.settle();
    return moving || this.lower.modes.moving;
  }

  protected override finish(frames: number): readonly [Float32Array, Float32Array] {
    const sides = super.finish(frames);
    const { bank, moving } = this.lower.modes;
    for (let frame = 0; frame < frames && this.thud > 0; frame++) {
      const displacement = this.trappedAir.step(this.forces.values[frame]);
      const shaking = this.thud * (displacement - this.lastDisplacement);
      this.lastDisplacement = displacement;
      sides[0][frame] += shaking;
      sides[1][frame] += shaking;
    }
    if (!moving) return sides;
    this.kernels.call.ringResonators(bank.address, frames);
    for (let side = 0; side < sides.length; side++)
      for (let frame = 0; frame < frames; frame++) sides[side][frame] += bank.outputs[side][frame];
    return sides;
  }

  private placeContacts(): void {
    for (let row = 0; row < this.directions.length; row++) this.drawDirection(row);
  }

  /** Each plate has half of the vector's square. */
  private drawDirection(row: number): void {
    const { list } = row % 2 === 0 ? this.plate : this.lower;
    const { values } = this.directions[row];
    let square = 0;
    for (let mode = 0; mode < list.count; mode++) {
      values[mode] =
        this.contactPattern.signed() * (CONTACT.tail + 1 / (1 + (list.frequencyOf(mode) / CONTACT.corner) ** 2));
      square += values[mode] ** 2;
    }
    for (let mode = 0; mode < list.count; mode++) values[mode] /= Math.sqrt(2 * square);
  }

  private collide(contact: number): void {
    const { call, fractions } = this.kernels;
    const { plate, lower } = this;
    const upperDirection = this.directions[2 * contact].address;
    const lowerDirection = this.directions[2 * contact + 1].address;
    const parted = Math.max(0, (this.openness - PARTING) / (1 - PARTING));
    const gap = WIDEST_GAP * parted ** 2 - CLUTCH * RADIUS * Math.abs(this.tilt) * parted;
    call.readContact(plate.modes.bank.address, plate.scales.address, upperDirection, fractions.byteOffset);
    let depth = fractions[0];
    let approach = fractions[1];
    call.readContact(lower.modes.bank.address, lower.scales.address, lowerDirection, fractions.byteOffset);
    depth += fractions[0];
    approach += fractions[1];
    if (EDGE_SWING * depth <= gap || approach <= 0) return;
    fractions[0] = -(1 + CONTACT.restitution) * approach;
    plate.modes.bank.wake();
    lower.modes.bank.wake();
    call.pushContact(plate.modes.bank.address, plate.inverses.address, upperDirection, fractions.byteOffset);
    call.pushContact(lower.modes.bank.address, lower.inverses.address, lowerDirection, fractions.byteOffset);
  }
}
