import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import { PickupCircuit } from '../../parts/pickup-circuit';
import { ToneControls } from '../../parts/tone-controls';
import type { Changes } from '../../patches/changes';
import { PERCENT } from '../../units';
import { Thump } from '../bass/body/thump';
import type { BassGesture } from '../bass/gestures';
import { type BassValues, MAX_STRINGS } from '../bass/parameters';
import { StaleParts } from '../bass/stale-parts';
import { outputGain } from '../bass/string/pickup-pair';
import type { ModelContext } from '../context';
import type { Model } from '../instrument';
import { STRING_RECORD } from '../snapshot';
import { ModalBassKernels } from './kernel/compiled';
import { BassString } from './string/bass-string';
import { CarriedMotion } from './string/carried-motion';
import { STRING_BYTES } from './string/modal-string';

export interface ModalBassDesign {
  readonly decayTables: Float64Array;
}

/** An electric bass whose strings are banks of modes. The strings meet only in the pickups' circuit. */
export class ModalBassModel implements Model<BassGesture, ModalBassDesign> {
  sounding = false;
  private readonly strings: readonly BassString[];
  private readonly thump: Thump;
  private readonly circuit: PickupCircuit;
  private readonly amplifier: ToneControls;
  private readonly emf = new Float64Array(MAX_KERNEL_FRAMES);
  private readonly stale = new StaleParts();
  private stringCount = 0;

  constructor(private readonly context: ModelContext<BassValues>) {
    const kernels = new ModalBassKernels(MAX_STRINGS * STRING_BYTES, context.memory);
    const carried = { vertical: new CarriedMotion(), horizontal: new CarriedMotion() };
    this.strings = Array.from({ length: MAX_STRINGS }, () => new BassString(kernels, context, carried));
    this.thump = new Thump(context.rate, context.values);
    this.circuit = new PickupCircuit(context.rate);
    this.amplifier = new ToneControls(context.rate);
  }

  load({ decayTables }: ModalBassDesign): void {
    for (const string of this.strings) string.load(decayTables);
    this.sounding = this.amplifier.draining = false;
    this.thump.clear();
    this.circuit.clear();
    this.restring();
    this.tuneCircuit();
    this.amplifier.tune(this.context.values);
    this.knobsArrive();
  }

  update(changes: Changes): void {
    const { stale, context } = this;
    stale.read(changes);
    if (context.retuned) this.restring();
    for (const string of this.strings) string.update(stale);
    if (stale.circuit) this.tuneCircuit();
    if (stale.amplifier) this.amplifier.tune(context.values);
    if (!this.sounding) this.knobsArrive();
  }

  perform(gesture: BassGesture): void {
    if (gesture.string >= this.stringCount) return;
    const string = this.strings[gesture.string];
    string.perform(gesture);
    this.thump.feel(gesture);
    this.sounding ||= string.sounding;
    this.amplifier.draining &&= !string.sounding;
  }

  silence(): void {
    for (const string of this.strings) string.silence();
    this.thump.silence();
    this.amplifier.draining = true;
  }

  show(snapshot: Float32Array): void {
    for (let index = 0; index < this.stringCount; index++) this.strings[index].show(snapshot, index * STRING_RECORD);
  }

  tick(): void {
    if (!this.sounding) return;
    let anyString = false;
    for (const string of this.strings) {
      string.tick();
      anyString ||= string.sounding;
    }
    this.sounding = !this.thump.settle() || anyString || !this.circuit.settle() || !this.amplifier.quiet;
    if (!this.sounding) this.knobsArrive();
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    this.emf.fill(0, 0, frames);
    for (const string of this.strings) string.render(this.emf, frames);
    this.thump.addTo(this.emf, frames);
    this.circuit.process(this.emf, left, frames);
    this.amplifier.process(left, frames);
    for (let frame = 0; frame < frames; frame++) right[frame] = left[frame];
  }

  private restring(): void {
    const { openKeys } = this.context;
    this.stringCount = openKeys.length;
    for (let index = 0; index < MAX_STRINGS; index++) {
      if (index < openKeys.length) this.strings[index].restring(openKeys[index]);
      else if (this.strings[index].sounding) this.strings[index].silence();
    }
  }

  private tuneCircuit(): void {
    const { values } = this.context;
    const { knobs } = this.circuit;
    knobs.resonance = values.coilResonance;
    knobs.peak = values.coilPeak;
    knobs.tone = values.tone * PERCENT;
    knobs.gain = outputGain(values);
    this.circuit.tune();
  }

  private knobsArrive(): void {
    this.circuit.arrive();
    this.amplifier.rest();
  }
}
