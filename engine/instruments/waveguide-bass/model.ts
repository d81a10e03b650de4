import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import { ToneControls } from '../../parts/tone-controls';
import type { Changes } from '../../patches/changes';
import { type MetresPerSecond, PERCENT } from '../../units';
import { Thump } from '../bass/body/thump';
import { Electronics, outputGain } from '../bass/electronics';
import type { BassGesture } from '../bass/gestures';
import { MAX_STRINGS } from '../bass/parameters';
import { StaleParts } from '../bass/stale-parts';
import type { ModelContext, Quality } from '../context';
import type { Model } from '../instrument';
import { STRING_RECORD } from '../snapshot';
import { Bridge } from './body/bridge';
import { Piezo } from './body/piezo';
import { oversamplingAt, type WaveguideDesign } from './design';
import { WaveguideBassKernels } from './kernel/compiled';
import type { WaveguideValues } from './parameters';
import { BassString } from './string/bass-string';
import type { SharedParts } from './string/stopped-string';
import { longestTrip } from './string/tuned-loop';

/** The bass sleeps once every string is slower than this: about 96 dB below full scale, or 120 dB in the studio. */
const FLOORS: Record<Quality, MetresPerSecond> = { live: 4e-5, studio: 2.5e-6 };
/** A string's rails and cells for each frame of its longest trip, and its other records. The bridge takes less. */
const TRIP_BYTES = 24;
const STRING_BYTES = 65536;
const STROKES = new Set<BassGesture['kind']>(['pluck', 'slap', 'hammer', 'pull-off']);

/** An electric bass whose strings are waveguides. They all run, and sleep, together, since they share a bridge. */
export class WaveguideBassModel implements Model<BassGesture, WaveguideDesign> {
  sounding = false;
  /** Those that the tuning has, the first string first. */
  strings: readonly BassString[];
  /** The first so many strings, for each count of them. */
  private readonly stringLists: readonly (readonly BassString[])[];
  private readonly shared: SharedParts;
  private readonly values: WaveguideValues;
  private readonly oversampling: number;
  private readonly thump: Thump;
  private readonly electronics: Electronics;
  private readonly amplifier: ToneControls;
  private readonly piezo: Piezo;
  private readonly pressures: Float32Array;
  private readonly output = new Float32Array(MAX_KERNEL_FRAMES);
  private readonly stale = new StaleParts();
  private readonly floor: MetresPerSecond;
  /** Whether the strings are being stepped. What the pickups last heard fades for a moment after they stop. */
  private moving = false;

  constructor(context: ModelContext<WaveguideValues>) {
    this.values = context.values;
    this.floor = FLOORS[context.quality];
    this.oversampling = oversamplingAt(context.rate);
    const rate = this.oversampling * context.rate;
    const kernels = new WaveguideBassKernels(
      (MAX_STRINGS + 1) * (STRING_BYTES + TRIP_BYTES * longestTrip(rate)),
      context.memory,
    );
    this.shared = {
      kernels,
      context,
      rate,
      tickFrames: Math.round(context.tickPeriod * rate),
      bridge: new Bridge(kernels, rate),
      strings: kernels.call.createStrings(),
      waves: kernels.call.createWaves(longestTrip(rate)),
    };
    this.strings = Array.from({ length: MAX_STRINGS }, (_, index) => new BassString(this.shared, index));
    this.stringLists = Array.from({ length: MAX_STRINGS + 1 }, (_, count) => this.strings.slice(0, count));
    this.pressures = kernels.newFloats(MAX_KERNEL_FRAMES);
    this.thump = new Thump(rate, this.values);
    this.electronics = new Electronics(rate, context.rate, this.values);
    this.amplifier = new ToneControls(rate);
    this.piezo = new Piezo(rate);
  }

  /** Joules in the strings and the bridge. */
  measureEnergy(): number {
    for (const { string } of this.strings) string.measureEnergy();
    return this.strings.reduce((sum, { string }) => sum + string.energy, this.shared.bridge.measure());
  }

  /** The strings and the bridge are designed when a stroke wakes them. */
  load({ decayTables, bridge }: WaveguideDesign): void {
    for (const string of this.stringLists[MAX_STRINGS]) string.load(decayTables);
    this.shared.bridge.load(bridge);
    this.restring();
    this.sounding = false;
    this.thump.clear();
    this.electronics.circuit.clear();
    this.piezo.clear();
    this.tuneCircuit();
    this.amplifier.tune(this.values);
    this.endGlides();
  }

  update(changes: Changes): void {
    const { stale } = this;
    stale.read(changes);
    if (this.shared.context.retuned) this.restring();
    for (const string of this.strings) string.update(stale);
    if (this.moving && (stale.strings || changes.invalidate('coefficients', 'bridge'))) this.mountStrings();
    if (stale.circuit) this.tuneCircuit();
    if (stale.amplifier) this.amplifier.tune(this.values);
    if (!this.sounding) this.endGlides();
  }

  perform(gesture: BassGesture): void {
    if (gesture.string >= this.strings.length) return;
    if (!this.moving && STROKES.has(gesture.kind)) this.wake();
    this.strings[gesture.string].perform(gesture);
    this.thump.feel(gesture);
  }

  silence(): void {
    this.shared.bridge.stop();
    this.thump.silence();
    this.piezo.draining = this.amplifier.draining = true;
    for (const string of this.strings) string.sleep();
    if (this.moving) this.pressures.fill(0);
    this.moving = false;
  }

  show(snapshot: Float32Array): void {
    if (!this.moving) return;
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
      audible ||= string.speed > this.floor || string.contacts.stroking || string.contacts.hand.active;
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
        !this.electronics.circuit.settle() ||
        !this.amplifier.quiet;
    if (!this.sounding) this.endGlides();
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    const { electronics, output, oversampling } = this;
    const { kernels, strings, bridge } = this.shared;
    const steps = frames * oversampling;
    for (const { string } of this.strings) string.contacts.renderHand(steps);
    if (this.moving) kernels.call.runStrings(strings, bridge.address, this.pressures.byteOffset, steps);
    electronics.begin(this.thump, steps);
    for (const { string } of this.strings) string.pickups.pair.sense(electronics, steps);
    electronics.process(output, steps);
    this.piezo.process(this.pressures, output, steps);
    this.amplifier.process(output, steps);
    for (let frame = 0, step = 0; frame < frames; frame++) {
      let sum = 0;
      for (const end = step + oversampling; step < end; step++) sum += output[step];
      left[frame] = right[frame] = sum / oversampling;
    }
  }

  private restring(): void {
    const { openKeys } = this.shared.context;
    this.silence();
    for (let index = openKeys.length; index < this.strings.length; index++)
      this.strings[index].string.pickups.pair.clear();
    this.strings = this.stringLists[openKeys.length];
    for (let index = 0; index < openKeys.length; index++) {
      const { string } = this.strings[index];
      string.openKey = openKeys[index];
      string.isLowString = 2 * index < openKeys.length;
    }
  }

  /** Hands and knobs have moved while it slept. */
  private wake(): void {
    this.mountStrings();
    for (const string of this.strings) string.wake();
    this.piezo.draining = this.amplifier.draining = false;
    this.sounding = this.moving = true;
  }

  private mountStrings(): void {
    for (const { string } of this.strings) string.mountOnBridge();
    this.shared.bridge.carry(this.strings.length, this.values);
  }

  private tuneCircuit(): void {
    const { values, electronics } = this;
    const piezoShare = values.piezo * PERCENT;
    electronics.share = 1 - piezoShare;
    electronics.tune();
    this.piezo.setGain(piezoShare * outputGain(values));
  }

  private endGlides(): void {
    this.electronics.circuit.arrive();
    this.piezo.arrive();
    this.amplifier.rest();
  }
}
