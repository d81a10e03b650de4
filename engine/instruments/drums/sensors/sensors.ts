import type { AudioInput } from '../../../dsp/audio-input';
import { glideShare } from '../../../dsp/scalar';
import { MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { gainOfDecibels, type Newtons, PERCENT, type Seconds } from '../../../units';
import type { ModelContext } from '../../context';
import type { KitValues } from '../parameters';
import { playedPad, type PlayedPad } from '../player/pads';
import { Gate } from './gate';
import { GATE_COUNT, type GateValues, gateView } from './parameters';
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
  /** Undefined while the gate is off. */
  pad: PlayedPad | undefined;
  drum = 0;
  input = 0;
  /** Which channel it really gets, or -1 for none. */
  channel = -1;
  force: Newtons = 0;
  dry = 0;
  /** Whether its drum has been made ready for it. */
  attached = false;

  constructor(
    rate: number,
    private readonly values: GateValues,
  ) {
    this.gate = new Gate(rate);
  }

  configure(): void {
    const { values } = this;
    const pad = values.pad === 'off' ? undefined : playedPad(values.pad);
    this.attached &&= pad === this.pad;
    this.pad = pad;
    if (!pad) return;
    this.drum = pad.drum;
    this.input = (values.input - 1) | 0;
    this.force = FULL_SCALE_FORCE * gainOfDecibels(values.gain) * pad.strength;
    this.dry = values.dry * PERCENT;
    this.gate.configure(values);
  }
}

/** The gates of a kit, and its pressure sensor. */
export class Sensors {
  /** Those that are in use. */
  zones: readonly Zone[] = [];
  /** From 0 to 1. */
  pressure = 0;
  private readonly all: readonly Zone[];
  /** A list of each length, so that none has to grow. */
  private readonly lists: readonly Zone[][];
  private readonly pressureSignal = new Float32Array(MAX_KERNEL_FRAMES);
  private readonly pressureShare: number = NaN;
  private divider = 0;
  private warned = false;

  constructor(private readonly context: ModelContext<KitValues>) {
    const { layout, numbers } = context.settings;
    this.all = Array.from({ length: GATE_COUNT }, (_, gate) => new Zone(context.rate, gateView(layout, numbers, gate)));
    this.lists = Array.from({ length: GATE_COUNT + 1 }, (_, count) => this.all.slice(0, count));
    this.pressureShare = glideShare(1 / context.rate, PRESSURE_TIME);
  }

  load(): void {
    for (const zone of this.all) {
      zone.pad = undefined;
      zone.gate.clear();
      zone.signal.fill(0);
    }
    this.pressure = this.divider = 0;
    this.warned = false;
    this.configure();
  }

  configure(): void {
    let count = 0;
    for (const zone of this.all) {
      zone.configure();
      if (zone.pad) count++;
    }
    const zones = this.lists[count];
    count = 0;
    for (const zone of this.all) if (zone.pad) zones[count++] = zone;
    this.zones = zones;
  }

  tick(): void {
    const { pressureInput, pressureSupply, pressureFull } = this.context.values;
    if (pressureInput === 0 || Math.abs(this.divider) < 1e-9) this.divider = 0;
    this.pressure = this.divider === 0 ? 0 : pressureOfDivider(this.divider / (pressureSupply * PERCENT), pressureFull);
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
        if (!(Math.abs(zone.signal[heard]) < LARGEST_SAMPLE)) zone.signal[heard] = 0;
        this.findRival(zone);
        zone.gate.step(zone.signal, heard);
        opened ||= zone.gate.justOpened;
      }
    }
    this.hearPressure(input, frame, index, heard);
    return heard;
  }

  private findRival({ channel, gate }: Zone): void {
    gate.rival = 0;
    for (const other of this.zones)
      if (other.channel !== channel) gate.rival = Math.max(gate.rival, other.gate.side.peak);
  }

  private hearPressure(input: AudioInput, frame: number, index: number, frames: number): void {
    const channel = (this.context.values.pressureInput - 1) | 0;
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
