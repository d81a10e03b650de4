import { ToneControls } from '../../parts/tone-controls';
import type { Changes } from '../../patches/changes';
import { Thump } from '../bass/body/thump';
import { Electronics } from '../bass/electronics';
import type { BassGesture } from '../bass/gestures';
import { MAX_STRINGS } from '../bass/parameters';
import { StaleParts } from '../bass/stale-parts';
import type { ModelContext } from '../context';
import type { Model } from '../instrument';
import { STRING_RECORD } from '../snapshot';
import { BodyCoupling } from './body/body-coupling';
import { ModalBassKernels } from './kernel/compiled';
import type { ModalValues } from './parameters';
import { BassString } from './string/bass-string';
import { CarriedMotion } from './string/carried-motion';
import { STRING_BYTES } from './string/modal-string';

export interface ModalBassDesign {
  readonly decayTables: Float64Array;
}

/** An electric bass whose strings are banks of modes. */
export class ModalBassModel implements Model<BassGesture, ModalBassDesign> {
  sounding = false;
  private readonly strings: readonly BassString[];
  private readonly thump: Thump;
  private readonly body: BodyCoupling;
  private readonly electronics: Electronics;
  private readonly amplifier: ToneControls;
  private readonly stale = new StaleParts();
  private stringCount = 0;

  constructor(private readonly context: ModelContext<ModalValues>) {
    const kernels = new ModalBassKernels(MAX_STRINGS * STRING_BYTES, context.memory);
    const carried = { vertical: new CarriedMotion(), horizontal: new CarriedMotion() };
    this.strings = Array.from({ length: MAX_STRINGS }, (_, index) => new BassString(kernels, context, carried, index));
    this.body = new BodyCoupling(context, this.strings);
    this.thump = new Thump(context.rate, context.values);
    this.electronics = new Electronics(context.rate, context.rate, context.values);
    this.amplifier = new ToneControls(context.rate);
  }

  load({ decayTables }: ModalBassDesign): void {
    for (const string of this.strings) string.load(decayTables);
    this.sounding = this.amplifier.draining = false;
    this.thump.clear();
    this.electronics.circuit.clear();
    this.restring();
    this.electronics.tune();
    this.amplifier.tune(this.context.values);
    this.endGlides();
  }

  update(changes: Changes): void {
    const { stale, context } = this;
    stale.read(changes);
    if (context.retuned) this.restring();
    for (const string of this.strings) string.update(stale);
    if (stale.circuit) this.electronics.tune();
    if (stale.amplifier) this.amplifier.tune(context.values);
    if (!this.sounding) this.endGlides();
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
    for (let index = 0; index < this.stringCount; index++) this.strings[index].prepare();
    this.body.tick();
    let anyString = false;
    for (const string of this.strings) {
      string.tick();
      anyString ||= string.sounding;
    }
    this.sounding = !this.thump.settle() || anyString || !this.electronics.circuit.settle() || !this.amplifier.quiet;
    if (!this.sounding) this.endGlides();
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    this.electronics.begin(this.thump, frames);
    for (const string of this.strings) string.render(this.electronics, frames);
    this.electronics.process(left, frames);
    this.amplifier.process(left, frames);
    for (let frame = 0; frame < frames; frame++) right[frame] = left[frame];
  }

  private restring(): void {
    const { openKeys } = this.context;
    this.stringCount = openKeys.length;
    for (let index = 0; index < MAX_STRINGS; index++) {
      if (index < openKeys.length) this.strings[index].restring(openKeys[index]);
      else this.strings[index].remove();
    }
  }

  private endGlides(): void {
    this.electronics.circuit.arrive();
    this.amplifier.rest();
  }
}
