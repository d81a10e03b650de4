import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import { PickupCircuit } from '../../parts/pickup-circuit';
import { ToneControls } from '../../parts/tone-controls';
import { keysOfTuning } from '../../patches/parameters';
import { PERCENT } from '../../units';
import { Thump } from '../bass/body/thump';
import type { BassGesture } from '../bass/gestures';
import { type BassValues, MAX_STRINGS } from '../bass/parameters';
import { outputGain } from '../bass/string/pickup-pair';
import type { Model, ModelContext } from '../legacy';
import { STRING_RECORD } from '../snapshot';
import { ModalBassKernels } from './kernel/compiled';
import { BassString } from './string/bass-string';
import { STRING_BYTES } from './string/modal-string';

/** An electric bass whose strings are banks of modes. The strings meet only in the pickups' circuit. */
export class ModalBassModel implements Model<BassGesture> {
  sounding = false;
  private readonly strings: readonly BassString[];
  private readonly thump: Thump;
  private readonly circuit: PickupCircuit;
  private readonly amplifier: ToneControls;
  private readonly emf = new Float64Array(MAX_KERNEL_FRAMES);
  private readonly values: BassValues;
  private stringCount = 0;

  constructor(context: ModelContext) {
    const kernels = new ModalBassKernels(MAX_STRINGS * STRING_BYTES);
    this.values = context.values as BassValues;
    this.strings = Array.from({ length: MAX_STRINGS }, () => new BassString(kernels, context));
    this.thump = new Thump(context.rate, this.values);
    this.circuit = new PickupCircuit(context.rate);
    this.amplifier = new ToneControls(context.rate);
    this.reconfigure();
  }

  reconfigure(): void {
    const { values } = this;
    const openKeys = keysOfTuning(values.tuning);
    this.stringCount = openKeys.length;
    this.strings.forEach((string, index) => {
      if (index < openKeys.length) string.reconfigure(openKeys[index]);
      else string.silence();
    });
    this.circuit.tune(values.coilResonance, values.coilPeak, values.tone * PERCENT, outputGain(values));
    this.amplifier.tune(values);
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

  private knobsArrive(): void {
    this.circuit.arrive();
    this.amplifier.rest();
  }
}
