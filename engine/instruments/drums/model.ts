import type { AudioInput } from '../../dsp/audio-input';
import { OutputFader } from '../../dsp/output-fader';
import type { Changes } from '../../patches/changes';
import { gainOfDecibels } from '../../units';
import type { ModelContext } from '../context';
import type { Model } from '../instrument';
import { DRUM_RECORD, GATE_ENVELOPE, GATE_INPUT, GATE_OPENING, GATE_RECORD } from '../snapshot';
import { type Drum, DRUM_BYTES } from './body/drum';
import { HeadDrum } from './body/head-drum';
import type { Spot } from './body/modes';
import { PlateDrum } from './body/plate-drum';
import type { DrumGesture, Hold, Strike } from './gestures';
import { DrumsKernels } from './kernel/compiled';
import { DRUMS } from './kit';
import type { KitValues } from './parameters';
import { padTableOf, type PlayedPad } from './player/pads';
import { GATES_PART } from './sensors/parameters';
import { Sensors, type Zone } from './sensors/sensors';

/** A kit of drums, each of which sleeps until it is struck. */
export class DrumModel implements Model<DrumGesture, Int8Array> {
  sounding = false;
  /** A kit's whole design, as `padTableOf` gives it. */
  padOfKey = padTableOf(undefined);
  private readonly sensors: Sensors;
  /** Says where a pad is played, and lets the player put their hands in place, as a sensor's stroke begins. */
  meetStroke: (pad: PlayedPad) => Spot = (pad) => pad;
  private readonly drums: readonly Drum[];
  private readonly fader: OutputFader;

  constructor(private readonly context: ModelContext<KitValues>) {
    const kernels = new DrumsKernels(DRUMS.length * DRUM_BYTES, context.memory);
    this.drums = DRUMS.map((member) =>
      member.kind === 'head' ? new HeadDrum(kernels, context, member) : new PlateDrum(kernels, context, member),
    );
    this.fader = new OutputFader(context.rate);
    this.sensors = new Sensors(context);
  }

  /** From 0 to 1. */
  get sensedPressure(): number {
    return this.sensors.pressure;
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
    for (const zone of this.sensors.zones) this.drums[zone.drum].sensedForces.fill(0);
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
  }

  hear(input: AudioInput, frame: number, index: number, frames: number): number {
    for (const zone of this.sensors.zones) {
      if (zone.gate.justOpened || (zone.gate.passing && !zone.attached)) this.attach(zone);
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
    for (const zone of this.sensors.zones) {
      if (zone.gate.passing && this.drums[zone.drum].sounding) this.drums[zone.drum].sensed = true;
    }
    this.sounding = false;
    for (const drum of this.drums) {
      drum.tick();
      this.sounding ||= drum.sounding;
    }
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    left.fill(0, 0, frames);
    right.fill(0, 0, frames);
    for (const zone of this.sensors.zones) this.drums[zone.drum].sensedForces.fill(0, 0, frames);
    for (const { drum, signal, force, dry } of this.sensors.zones) {
      const forces = this.drums[drum].sensedForces;
      for (let frame = 0; frame < frames; frame++) {
        forces[frame] += force * signal[frame];
        right[frame] = left[frame] += dry * signal[frame];
      }
    }
    for (const drum of this.drums) drum.render(left, right, frames);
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
    const spot = this.meetStroke(zone.pad);
    this.wake();
    this.drums[zone.drum].sense(spot);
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
