import type { AudioInput } from '../../dsp/audio-input';
import { OutputFader } from '../../dsp/output-fader';
import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import type { Changes } from '../../patches/changes';
import { gainOfDecibels } from '../../units';
import type { ModelContext } from '../context';
import type { Model } from '../instrument';
import { DRUM_RECORD, GATE_ENVELOPE, GATE_INPUT, GATE_OPENING, GATE_RECORD } from '../snapshot';
import { Cymbal } from './body/cymbal';
import { BANK_AND_ROWS_BYTES, type Drum, DRUM_BYTES } from './body/drum';
import { HeadDrum } from './body/head-drum';
import { HiHat } from './body/hi-hat';
import type { Spot } from './body/modes';
import { PlateDrum } from './body/plate-drum';
import type { DrumGesture, Hold, Strike } from './gestures';
import { DrumsKernels } from './kernel/compiled';
import { type AnyMember, DRUMS } from './kit';
import type { KitValues } from './parameters';
import { SmallInstrument } from './percussion/small-instrument';
import { padTableOf, type PlayedPad } from './player/pads';
import { GATES_PART } from './sensors/parameters';
import { Sensors, type Zone } from './sensors/sensors';

const BYTES = DRUMS.reduce(
  (sum, { kind }) => sum + (kind === 'head' || kind === 'cymbal' ? DRUM_BYTES : BANK_AND_ROWS_BYTES),
  0,
);
const FURTHEST_OUT = 0.92;

function build(kernels: DrumsKernels, context: ModelContext<KitValues>, member: AnyMember): Drum {
  if (member.kind === 'head') return new HeadDrum(kernels, context, member);
  if (member.kind === 'plate') return new PlateDrum(kernels, context, member);
  if (member.kind === 'percussion') return new SmallInstrument(kernels, context, member);
  return new (member.family === 'hiHat' ? HiHat : Cymbal)(kernels, context, member);
}

/** A kit of drums, each of which sleeps until it is struck. */
export class DrumModel implements Model<DrumGesture, Int8Array> {
  sounding = false;
  /** A kit's whole design, as `padTableOf` gives it. */
  padOfKey = padTableOf(undefined);
  readonly hiHat: HiHat;
  private readonly sensors: Sensors;
  /** Says where a pad is played, and lets the player put their hands in place, as a sensor's stroke begins. */
  meetStroke: (pad: PlayedPad) => Spot = (pad) => pad;
  private readonly drums: readonly Drum[];
  private readonly snare: HeadDrum;
  /** Those whose sound reaches the snare. */
  private readonly snareNeighbours: readonly Drum[];
  private readonly sensedSpot = { position: NaN };
  private readonly fader: OutputFader;

  constructor(private readonly context: ModelContext<KitValues>) {
    const kernels = new DrumsKernels(BYTES, context.memory);
    this.drums = DRUMS.map((member) => build(kernels, context, member));
    [this.hiHat] = this.drums.filter((drum) => drum instanceof HiHat);
    const headsOf = (...families: string[]): HeadDrum[] =>
      this.drums.filter((drum, index): drum is HeadDrum => families.includes(DRUMS[index].family));
    this.snare = headsOf('snare')[0];
    this.snareNeighbours = headsOf('kick', 'tom');
    for (const drum of headsOf('kick', 'tom')) drum.neighbour = this.snare;
    this.fader = new OutputFader(context.rate);
    this.sensors = new Sensors(context);
  }

  /** On each drum, from 0 to 1. */
  get sensedPressures(): Float64Array {
    return this.sensors.pressures;
  }

  /** Joules in the heads, plates and bodies. */
  measureEnergy(): number {
    return this.drums.reduce((sum, drum) => sum + drum.measureEnergy(), 0);
  }

  load(padOfKey: Int8Array): void {
    this.padOfKey = padOfKey;
    this.sounding = false;
    this.fader.reset();
    this.fader.level = gainOfDecibels(this.context.values.level);
    for (const drum of this.drums) drum.load();
    this.sensors.load();
  }

  update(changes: Changes): void {
    if (changes.invalidate('gain', 'kit')) this.fader.level = gainOfDecibels(this.context.values.level);
    for (const drum of this.drums) drum.update(changes);
    if (!changes.invalidate('tone', GATES_PART)) return;
    // A gate may leave its drum, and then nothing else would clear these.
    this.clearSensedForces(MAX_KERNEL_FRAMES);
    this.sensors.configure();
  }

  perform(gesture: DrumGesture): void {
    if (gesture.kind === 'hold') this.hold(gesture);
    else this.strike(gesture);
  }

  /** The drummer calls these two itself, since V8 may box what it reads from a record that could have either shape. */
  hold(gesture: Hold): void {
    this.drums[gesture.drum].hold(gesture);
  }

  strike(gesture: Strike): void {
    this.wake();
    this.drums[gesture.drum].strike(gesture);
    this.wakeSnareFor(gesture.drum);
  }

  hear(input: AudioInput, frame: number, index: number, frames: number): number {
    for (const zone of this.sensors.zones) {
      if (zone.gate.justOpened || zone.justPlaced || (zone.gate.passing && !zone.attached)) this.attach(zone);
    }
    return this.sensors.hear(input, frame, index, frames);
  }

  silence(): void {
    this.fader.fading = this.sounding;
  }

  tick(): void {
    this.sensors.tick();
    if (!this.sounding) return;
    if (this.fader.fadedOut) this.stop();
    for (const drum of this.drums) drum.sensed = false;
    for (const { gate, drum, second } of this.sensors.zones) {
      if (!gate.passing) continue;
      this.drums[drum].sensed = this.drums[drum].sounding;
      if (second) this.drums[second.drum].sensed = this.drums[second.drum].sounding;
    }
    let neighbourSounds = false;
    for (const drum of this.snareNeighbours) neighbourSounds ||= drum.sounding;
    this.snare.listening &&= neighbourSounds && this.context.values.sympathy > 0;
    this.sounding = false;
    for (const drum of this.drums) {
      if (drum.sounding) drum.tick();
      this.sounding ||= drum.sounding;
    }
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    left.fill(0, 0, frames);
    right.fill(0, 0, frames);
    this.clearSensedForces(frames);
    for (const { drum, signal, force, dry, second, secondForce } of this.sensors.zones) {
      const forces = this.drums[drum].sensedForces;
      for (let frame = 0; frame < frames; frame++) {
        forces[frame] += force * signal[frame];
        right[frame] = left[frame] += dry * signal[frame];
      }
      if (!second) continue;
      const secondForces = this.drums[second.drum].sensedForces;
      for (let frame = 0; frame < frames; frame++) secondForces[frame] += secondForce * signal[frame];
    }
    for (const drum of this.drums) if (drum.sounding && drum !== this.snare) drum.render(left, right, frames);
    this.snare.render(left, right, frames);
    this.fader.process(left, right, frames);
  }

  show(snapshot: Float32Array): void {
    for (let index = 0; index < this.drums.length; index++) this.drums[index].show(snapshot, index * DRUM_RECORD);
  }

  trace(row: Float32Array): boolean {
    const { zones } = this.sensors;
    for (let index = 0; index < zones.length; index++) {
      const { side, opening } = zones[index].gate;
      row[index * GATE_RECORD + GATE_INPUT] = side.peak;
      row[index * GATE_RECORD + GATE_ENVELOPE] = side.envelope;
      row[index * GATE_RECORD + GATE_OPENING] = opening;
    }
    return zones.length > 0;
  }

  private attach(zone: Zone): void {
    if (!zone.pad) return;
    zone.attached = true;
    zone.followPlace();
    this.wake();
    const spot = this.meetStroke(zone.pad);
    this.sensedSpot.position = Number.isNaN(zone.position) ? spot.position : Math.min(FURTHEST_OUT, zone.position);
    this.drums[zone.drum].sense(this.sensedSpot);
    this.wakeSnareFor(zone.drum);
    if (zone.second) this.drums[zone.second.drum].sense(this.meetStroke(zone.second));
  }

  private clearSensedForces(frames: number): void {
    for (const { drum, second } of this.sensors.zones) {
      this.drums[drum].sensedForces.fill(0, 0, frames);
      if (second) this.drums[second.drum].sensedForces.fill(0, 0, frames);
    }
  }

  private wakeSnareFor(drum: number): void {
    if (this.context.values.sympathy > 0 && this.snareNeighbours.includes(this.drums[drum])) this.snare.listen();
  }

  private wake(): void {
    if (this.fader.fading) this.stop();
    if (!this.sounding) this.fader.open();
    this.sounding = true;
  }

  private stop(): void {
    for (const drum of this.drums) drum.stop();
    this.sounding = false;
  }
}
