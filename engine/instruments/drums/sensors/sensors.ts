import type { AudioInput } from '../../../dsp/audio-input';
import { clamp } from '../../../dsp/scalar';
import { MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { gainOfDecibels, type Newtons, PERCENT } from '../../../units';
import type { ModelContext } from '../../context';
import { drumNamed, DRUMS } from '../kit';
import type { KitValues } from '../parameters';
import { playedPad, type PlayedPad } from '../player/pads';
import { Gate } from './gate';
import { GATE_COUNT, type GateValues, gateView } from './parameters';
import { LARGEST_SAMPLE, PressureSensor } from './pressure';

const FULL_SCALE_FORCE: Newtons = 18;
const SNARE = playedPad('snare');
const RIM = playedPad('rimshot').also;
/** From this place outwards, more and more of a stroke on the snare goes to its rim. */
const RIM_BEGINS = 0.85;
/** A stick stays on a hoop for a fraction of the time that it stays on a pad, so the same stroke has this much more force. */
const HOOP_FORCE = 14;
const HOOP = drumNamed('rim');

/** One sensor's way to its drum. */
export class Zone {
  readonly gate: Gate;
  /** The frames that were last heard, and then those that passed the gate. */
  readonly signal = new Float32Array(MAX_KERNEL_FRAMES);
  /** Undefined while the gate is off. */
  pad: PlayedPad | undefined;
  /** What the same stroke plays besides, and with what force. */
  second: PlayedPad | undefined;
  secondForce: Newtons = NaN;
  /** Where the last stroke was, or NaN if it falls at its pad's place. */
  position = NaN;
  readonly pressureSensor: PressureSensor;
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
    this.pressureSensor = new PressureSensor(rate);
  }

  configure(): void {
    const { values } = this;
    const pad = values.pad === 'off' ? undefined : playedPad(values.pad);
    this.attached &&= pad === this.pad;
    this.pad = pad;
    if (!pad) return;
    this.drum = pad.drum;
    this.input = (values.input - 1) | 0;
    this.force = FULL_SCALE_FORCE * gainOfDecibels(values.gain) * pad.strength * (pad.drum === HOOP ? HOOP_FORCE : 1);
    this.dry = values.dry * PERCENT;
    this.pressureSensor.input = values.pressure | 0;
    this.gate.configure(values);
    this.second = pad.also ?? (pad === SNARE && values.place === 'sensed' ? RIM : undefined);
    this.followPlace();
  }

  /** Whether the latest frame has told where the stroke was. */
  get justPlaced(): boolean {
    return this.gate.place.justFound && this.gate.passing && this.values.place === 'sensed';
  }

  followPlace(): void {
    const { values, second, pad } = this;
    if (this.justPlaced) this.gate.place.weigh(values);
    this.position = values.place === 'sensed' ? this.gate.place.position : NaN;
    const onRim = this.position > RIM_BEGINS ? clamp((this.position - RIM_BEGINS) / (1 - RIM_BEGINS), 0, 1) : 0;
    const share = (pad?.also ? 1 : onRim) * (second?.drum === HOOP ? HOOP_FORCE : 1);
    this.secondForce = second ? FULL_SCALE_FORCE * gainOfDecibels(values.gain) * second.strength * share : 0;
  }
}

/** The gates of a kit, and its pressure sensors. */
export class Sensors {
  /** Those that are in use. */
  zones: readonly Zone[] = [];
  /** On each drum, from 0 to 1. */
  readonly pressures = new Float64Array(DRUMS.length);
  private readonly all: readonly Zone[];
  /** A list of each length, so that none has to grow. */
  private readonly lists: readonly Zone[][];
  private readonly onEveryDrum: PressureSensor;
  private warned = false;

  constructor(private readonly context: ModelContext<KitValues>) {
    const { layout, numbers } = context.settings;
    this.all = Array.from({ length: GATE_COUNT }, (_, gate) => new Zone(context.rate, gateView(layout, numbers, gate)));
    this.lists = Array.from({ length: GATE_COUNT + 1 }, (_, count) => this.all.slice(0, count));
    this.onEveryDrum = new PressureSensor(context.rate);
  }

  load(): void {
    for (const zone of this.all) {
      zone.pad = undefined;
      zone.gate.clear();
      zone.signal.fill(0);
      zone.pressureSensor.clear();
    }
    this.onEveryDrum.clear();
    this.pressures.fill(0);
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
    const { onEveryDrum, pressures } = this;
    const { values } = this.context;
    onEveryDrum.tick(values);
    for (let drum = 0; drum < pressures.length; drum++) pressures[drum] = onEveryDrum.pressure;
    for (const { gate, pressureSensor, drum } of this.zones) {
      gate.settle();
      pressureSensor.tick(values);
      pressures[drum] = Math.max(pressures[drum], pressureSensor.pressure);
    }
  }

  /** Returns the frames that it took. It stops when a gate opens or finds its place, so that the drum answers on that frame. */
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
        opened ||= zone.gate.justOpened || zone.justPlaced;
      }
    }
    this.onEveryDrum.input = this.context.values.pressureInput | 0;
    this.onEveryDrum.hear(input, frame, index, heard);
    for (const zone of zones) zone.pressureSensor.hear(input, frame, index, heard);
    return heard;
  }

  private findRival({ channel, gate }: Zone): void {
    gate.rival = 0;
    for (const other of this.zones)
      if (other.channel !== channel) gate.rival = Math.max(gate.rival, other.gate.side.peak);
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
