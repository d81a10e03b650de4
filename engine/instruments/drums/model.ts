import type { AudioInput } from '../../dsp/audio-input';
import { OutputFader } from '../../dsp/output-fader';
import { gainOfDecibels } from '../../units';
import type { Model, ModelContext } from '../legacy';
import { DRUM_RECORD, GATE_ENVELOPE, GATE_INPUT, GATE_OPENING, GATE_RECORD } from '../snapshot';
import { type Drum, DRUM_BYTES } from './body/drum';
import { HeadDrum } from './body/head-drum';
import { PlateDrum } from './body/plate-drum';
import type { DrumGesture } from './gestures';
import { DrumsKernels } from './kernel/compiled';
import { DRUMS, type Pad } from './kit';
import type { KitValues } from './parameters';
import { Sensors, type Zone } from './sensors/sensors';

/** A kit of drums, each of which sleeps until it is struck. */
export class DrumModel implements Model<DrumGesture> {
  sounding = false;
  private readonly sensors: Sensors;
  /** Says where a pad is played, and lets the player put their hands in place, as a sensor's stroke begins. */
  meetStroke: (pad: Pad) => number = () => 0;
  private readonly drums: readonly Drum[];
  private readonly fader: OutputFader;

  constructor(private readonly context: ModelContext) {
    const kernels = new DrumsKernels(DRUMS.length * DRUM_BYTES);
    this.drums = DRUMS.map((member) =>
      member.kind === 'head' ? new HeadDrum(kernels, context, member) : new PlateDrum(kernels, context, member),
    );
    this.fader = new OutputFader(context.rate);
    this.sensors = new Sensors(context);
    this.reconfigure();
  }

  /** From 0 to 1. */
  get sensedPressure(): number {
    return this.sensors.pressure;
  }

  reconfigure(): void {
    this.fader.level = gainOfDecibels((this.context.values as KitValues).level);
    for (const drum of this.drums) {
      drum.reconfigure();
      // A gate may have left it, and then nothing else would clear these.
      drum.sensedForces.fill(0);
    }
    this.sensors.reconfigure();
  }

  perform(gesture: DrumGesture): void {
    const drum = this.drums.at(gesture.drum);
    if (gesture.kind === 'hold') {
      drum?.hold(gesture);
      return;
    }
    this.wake();
    drum?.strike(gesture);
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
    zone.attached = true;
    const position = this.meetStroke(zone.pad);
    this.wake();
    this.drums[zone.drum].sense(position);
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
