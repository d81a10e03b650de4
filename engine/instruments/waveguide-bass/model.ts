import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import { PickupCircuit } from '../../parts/pickup-circuit';
import { ToneControls } from '../../parts/tone-controls';
import { keysOfTuning } from '../../patches/parameters';
import { type Hertz, type MetresPerSecond, PERCENT } from '../../units';
import { Thump } from '../bass/body/thump';
import { MAX_STRINGS } from '../bass/parameters';
import { outputGain } from '../bass/string/pickup-pair';
import type { Model, ModelContext } from '../legacy';
import type { Quality } from '../context';
import { STRING_RECORD } from '../snapshot';
import { Bridge } from './body/bridge';
import { FACTORY_BRIDGE, type WaveguideData } from './body/bridge-data';
import { Piezo } from './body/piezo';
import type { WaveguideGesture } from './gestures';
import { WaveguideBassKernels } from './kernel/compiled';
import type { WaveguideValues } from './parameters';
import { BassString } from './string/bass-string';
import type { SharedParts } from './string/stopped-string';
import { longestTrip } from './string/tuned-loop';

/** Below this a high note is too few frames long to hold its cells, so the model runs at a multiple of the rate. */
const LOWEST_RATE: Hertz = 44100;
const HIGHEST_RESONANCE_SHARE = 0.4;
/** The bass sleeps once every string is slower than this: about 96 dB below full scale, or 120 dB in the studio. */
const FLOORS: Record<Quality, MetresPerSecond> = { live: 4e-5, studio: 2.5e-6 };
/** A string's rails and cells for each frame of its longest trip, and its other records. The bridge takes less. */
const TRIP_BYTES = 24;
const STRING_BYTES = 65536;
const STROKES = new Set<WaveguideGesture['kind']>(['pluck', 'slap', 'hammer', 'pull-off']);

/** An electric bass whose strings are waveguides. They all run, and sleep, together, since they share a bridge. */
export class WaveguideBassModel implements Model<WaveguideGesture> {
  sounding = false;
  /** Those that the tuning has, the first string first. */
  strings: readonly BassString[] = [];
  private readonly allStrings: readonly BassString[];
  private readonly shared: SharedParts;
  private readonly values: WaveguideValues;
  private readonly oversampling: number;
  private readonly thump: Thump;
  private readonly circuit: PickupCircuit;
  private readonly amplifier: ToneControls;
  private readonly piezo: Piezo;
  private readonly pressures: Float32Array;
  private readonly emf = new Float64Array(MAX_KERNEL_FRAMES);
  private readonly output = new Float32Array(MAX_KERNEL_FRAMES);
  private tuning = '';
  private moving = false;

  constructor(context: ModelContext) {
    this.values = context.values as WaveguideValues;
    this.oversampling = Math.ceil(LOWEST_RATE / context.rate);
    const rate = this.oversampling * context.rate;
    const kernels = new WaveguideBassKernels((MAX_STRINGS + 1) * (STRING_BYTES + TRIP_BYTES * longestTrip(rate)));
    const data = context.patch.data as WaveguideData | undefined;
    this.shared = {
      kernels,
      context,
      rate,
      tickFrames: Math.round(context.tickPeriod * rate),
      bridge: new Bridge(kernels, rate, data?.bridge.modes ?? FACTORY_BRIDGE),
      strings: kernels.call.createStrings(),
      waves: kernels.call.createWaves(longestTrip(rate)),
    };
    this.allStrings = Array.from({ length: MAX_STRINGS }, (_, index) => new BassString(this.shared, index));
    this.pressures = kernels.newFloats(MAX_KERNEL_FRAMES);
    this.thump = new Thump(rate, this.values);
    this.circuit = new PickupCircuit(rate);
    this.amplifier = new ToneControls(rate);
    this.piezo = new Piezo(rate);
    this.reconfigure();
  }

  /** Joules in the strings and the bridge. */
  measureEnergy(): number {
    return this.strings.reduce((sum, { string }) => sum + string.measureEnergy(), this.shared.bridge.measure());
  }

  reconfigure(): void {
    const { values, shared } = this;
    const restrung = values.tuning !== this.tuning;
    if (restrung) this.restring();
    shared.bridge.carry(
      this.strings.map(({ string }) => string.reconfigure()),
      values.coupling * PERCENT,
    );
    if (restrung) this.silence();
    const resonance = Math.min(values.coilResonance, HIGHEST_RESONANCE_SHARE * shared.context.rate);
    const piezoShare = values.piezo * PERCENT;
    this.circuit.tune(resonance, values.coilPeak, values.tone * PERCENT, (1 - piezoShare) * outputGain(values));
    this.piezo.setGain(piezoShare * outputGain(values));
    this.amplifier.tune(values);
    if (!this.sounding) this.knobsArrive();
  }

  perform(gesture: WaveguideGesture): void {
    if (gesture.string >= this.strings.length) return;
    if (!this.moving && STROKES.has(gesture.kind)) {
      // Hands and knobs have moved while it slept.
      for (const string of this.strings) string.silence();
      this.piezo.drain(false);
      this.amplifier.draining = false;
      this.sounding = this.moving = true;
    }
    this.strings[gesture.string].perform(gesture);
    if (gesture.kind === 'pluck' || gesture.kind === 'slap') this.thump.feel(gesture);
  }

  silence(): void {
    this.shared.bridge.stop();
    this.thump.silence();
    this.piezo.drain(true);
    this.amplifier.draining = true;
    for (const string of this.strings) {
      string.string.centreSaddles();
      string.silence();
    }
    this.moving = false;
  }

  show(snapshot: Float32Array): void {
    for (let index = 0; index < this.strings.length; index++)
      this.strings[index].string.show(snapshot, index * STRING_RECORD);
  }

  tick(): void {
    if (!this.sounding) return;
    let declicksOver = true;
    const thumping = !this.thump.settle();
    let audible = false;
    for (const each of this.strings) {
      const { string } = each;
      if (this.moving) each.tick();
      audible ||= string.speed > FLOORS[this.shared.context.quality] || string.contacts.stroking;
      declicksOver = string.pickups.pair.settleDeclick() && declicksOver;
    }
    this.shared.bridge.measure();
    if (this.moving && !audible && !thumping) this.silence();
    else
      this.sounding =
        this.moving ||
        thumping ||
        !declicksOver ||
        !this.piezo.settle() ||
        !this.circuit.settle() ||
        !this.amplifier.quiet;
    if (!this.sounding) this.knobsArrive();
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    const { emf, output, oversampling } = this;
    const { kernels, strings, bridge } = this.shared;
    const steps = frames * oversampling;
    kernels.call.runStrings(strings, bridge.address, this.pressures.byteOffset, steps);
    emf.fill(0, 0, steps);
    for (const { string } of this.strings) string.pickups.pair.sense(emf, steps);
    this.thump.addTo(emf, steps);
    this.circuit.process(emf, output, steps);
    this.piezo.process(this.pressures, output, steps);
    this.amplifier.process(output, steps);
    for (let frame = 0, step = 0; frame < frames; frame++) {
      let sum = 0;
      for (const end = step + oversampling; step < end; step++) sum += output[step];
      left[frame] = right[frame] = sum / oversampling;
    }
  }

  private restring(): void {
    const openKeys = keysOfTuning(this.values.tuning);
    this.tuning = this.values.tuning;
    this.strings = this.allStrings.slice(0, openKeys.length);
    this.strings.forEach(({ string }, index) => {
      string.openKey = openKeys[index];
      string.isLowString = index < openKeys.length / 2;
    });
  }

  private knobsArrive(): void {
    this.circuit.arrive();
    this.piezo.arrive();
    this.amplifier.rest();
  }
}
