import type { AudioInput } from '../../../dsp/audio-input';
import { glideShare } from '../../../dsp/scalar';
import { MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { gainOfDecibels, type Newtons, PERCENT, type Seconds } from '../../../units';
import type { ModelContext } from '../../legacy';
import { drumNamed, type Pad, PADS } from '../kit';
import { Gate } from './gate';
import { GATE_COUNT, gatesInUse, gateValues, type PressureValues } from './parameters';
import { pressureOfDivider } from './pressure';

const FULL_SCALE_FORCE: Newtons = 18;
/** Smooths away the hum and noise that a divider takes from its supply. */
const PRESSURE_TIME: Seconds = 0.01;
/** Far past full scale. A floating-point file can hold anything. */
const LARGEST_SAMPLE = 16;

/** One sensor's way to its drum. */
export class Zone {
  readonly gate: Gate;
  /** The frames that were last heard, and then those that passed the gate. */
  readonly signal = new Float32Array(MAX_KERNEL_FRAMES);
  pad: Pad = PADS.kick;
  drum = 0;
  input = 0;
  /** Which channel it really gets, or -1 for none. */
  channel = -1;
  force: Newtons = 0;
  dry = 0;
  /** Whether its drum has been made ready for it. */
  attached = false;

  constructor(rate: number) {
    this.gate = new Gate(rate);
  }
}

/** The gates of a kit, and its pressure sensor. */
export class Sensors {
  zones: readonly Zone[] = [];
  /** From 0 to 1. */
  pressure = 0;
  private readonly all: readonly Zone[];
  private readonly pressureSignal = new Float32Array(MAX_KERNEL_FRAMES);
  private readonly pressureShare: number;
  private divider = 0;
  private warned = false;

  constructor(private readonly context: ModelContext) {
    this.all = Array.from({ length: GATE_COUNT }, () => new Zone(context.rate));
    this.pressureShare = glideShare(1 / context.rate, PRESSURE_TIME);
  }

  reconfigure(): void {
    this.zones = gatesInUse(this.context.values).map((index) => {
      const values = gateValues(this.context.values, index);
      const zone = this.all[index];
      const pad: Pad = values.pad === 'off' ? zone.pad : PADS[values.pad];
      zone.attached &&= pad === zone.pad && this.zones.includes(zone);
      zone.pad = pad;
      zone.drum = drumNamed(pad.drum);
      zone.input = values.input - 1;
      zone.force = FULL_SCALE_FORCE * gainOfDecibels(values.gain) * (pad.strength ?? 1);
      zone.dry = values.dry * PERCENT;
      zone.gate.configure(values);
      return zone;
    });
  }

  tick(): void {
    const { pressureInput, pressureSupply, pressureFull } = this.context.values as PressureValues;
    if (pressureInput === 0 || Math.abs(this.divider) < 1e-9) this.divider = 0;
    this.pressure = pressureOfDivider(this.divider / (pressureSupply * PERCENT), pressureFull);
    for (const zone of this.zones) zone.gate.settle();
  }

  /** Returns the frames that it took. It stops when a gate opens, so that the drum can wake on that very frame. */
  hear(input: AudioInput, frame: number, index: number, frames: number): number {
    const { zones } = this;
    for (const zone of zones) {
      zone.channel = this.channelFor(zone.input, input);
      if (zone.channel < 0) zone.signal.fill(0, 0, frames);
      else input.read(zone.channel, frame, index, zone.signal, frames);
    }
    let heard = zones.length > 0 ? 0 : frames;
    for (let opened = false; heard < frames && !opened; heard++) {
      for (const zone of zones) {
        const sample = zone.signal[heard];
        zone.signal[heard] = zone.gate.step(Math.abs(sample) < LARGEST_SAMPLE ? sample : 0, this.rivalOf(zone));
        opened ||= zone.gate.justOpened;
      }
    }
    this.hearPressure(input, frame, index, heard);
    return heard;
  }

  private rivalOf({ channel }: Zone): number {
    let peak = 0;
    for (const other of this.zones) if (other.channel !== channel) peak = Math.max(peak, other.gate.side.peak);
    return peak;
  }

  private hearPressure(input: AudioInput, frame: number, index: number, frames: number): void {
    const channel = (this.context.values as PressureValues).pressureInput - 1;
    if (channel < 0 || channel >= input.channels) {
      this.divider = 0;
      return;
    }
    input.read(channel, frame, index, this.pressureSignal, frames);
    for (let step = 0; step < frames; step++) {
      const sample = this.pressureSignal[step];
      if (Math.abs(sample) < LARGEST_SAMPLE) this.divider += this.pressureShare * (sample - this.divider);
    }
  }

  private channelFor(wanted: number, { channels }: AudioInput): number {
    if (channels === 1) return 0;
    if (wanted < channels) return wanted;
    if (channels > 0 && !this.warned) {
      this.warned = true;
      this.context.warn(`A gate listens to input ${wanted + 1}, but there are only ${channels}. It stays shut.`);
    }
    return -1;
  }
}
