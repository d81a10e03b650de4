import { OutputFader } from '../../dsp/output-fader';
import { BANK_BYTES } from '../../kernels/layout';
import type { Changes } from '../../patches/changes';
import { gainOfDecibels, type Newtons, PERCENT, type Seconds } from '../../units';
import type { ModelContext } from '../context';
import type { Model } from '../instrument';
import { STRING_RECORD } from '../snapshot';
import { MeasuredBody } from './body/measured-body';
import { type Body, ModalBody } from './body/modal-body';
import type { ViolinDesign } from './design';
import type { ViolinGesture } from './gestures';
import { ViolinKernels } from './kernel/compiled';
import { STRING_COUNT, STRINGS_BYTES } from './kernel/layout';
import { sortOpenKeys, type ViolinValues } from './parameters';
import { highestKeyOf } from './player/fingering';
import { BowedString } from './string/bowed-string';
import { BOW_LAWS, StringLanes, TOP_CORNER } from './string/string-lanes';
import { StringLosses } from './string/string-losses';

/** Full scale for each newton on the bridge of a violin. */
const OUTPUT_GAIN = 0.42;
const VIOLIN_TENSION: Newtons = 52;
/** A full mute brings the bridge's resonance down to this share of the bridge hill, and takes this much of the level. */
const MUTED_HILL = 0.2;
const MUTED_GAIN = 0.35;
const QUIET = 1e-5;
/** Longer than the lowest string's period, so that a pause between two pulses is not taken for the end. */
const QUIET_TIME: Seconds = 0.05;

/** Four strings on one bridge, and a body. */
export class ViolinModel implements Model<ViolinGesture, ViolinDesign> {
  sounding = false;
  readonly lanes: StringLanes;
  private readonly strings: readonly BowedString[];
  private readonly modes: ModalBody;
  private readonly measured: MeasuredBody;
  private readonly losses: StringLosses;
  /** Lowest first. */
  private readonly openKeys = Array.from({ length: STRING_COUNT }, () => 0);
  private body: Body;
  private readonly values: ViolinValues;
  private readonly fader: OutputFader;
  /** Until a frame has been rendered, the hands can jump to their places. */
  private atRest = true;
  /** While nothing sounds, the strings and the body are designed only when they are next played. */
  private stale = true;
  private heard = false;
  private quietTime: Seconds = 0;

  constructor(private readonly context: ModelContext<ViolinValues>) {
    const { rate, values } = context;
    const kernels = new ViolinKernels(STRINGS_BYTES + BANK_BYTES, context.memory);
    this.values = values;
    this.lanes = new StringLanes(kernels, context);
    this.losses = new StringLosses(values);
    this.strings = Array.from({ length: STRING_COUNT }, (_, index) => new BowedString(this.lanes, index, context));
    this.body = this.modes = new ModalBody(kernels, rate, values);
    this.measured = new MeasuredBody(rate);
    this.fader = new OutputFader(rate);
  }

  load({ decayTables, response }: ViolinDesign): void {
    this.lanes.load();
    for (const string of this.strings) string.reset();
    this.losses.load(decayTables);
    this.measured.ears.load(response);
    this.fader.reset();
    this.sleep();
    this.heard = false;
    this.stale = true;
  }

  update(changes: Changes): void {
    this.stale ||= !this.sounding;
    if (this.stale) return;
    const restrung = changes.invalidate('coefficients', 'strings');
    const rebuilt = changes.invalidate('coefficients', 'body');
    if (restrung) this.restring();
    if (restrung || changes.invalidate('gain', 'strings')) this.mount();
    if (rebuilt) {
      this.modes.tune();
      this.chooseBody();
    } else if (changes.invalidate('tone', 'body')) {
      this.modes.weigh();
    }
    if (rebuilt || changes.invalidate('gain') || changes.invalidate('tone', 'output')) this.followLevel();
  }

  perform(gesture: ViolinGesture): void {
    if (gesture.string >= STRING_COUNT) return;
    if (this.stale && gesture.kind !== 'stop') this.design();
    const string = this.strings[gesture.string];
    if (gesture.kind === 'stop') string.place(gesture);
    else if (gesture.kind === 'bow') string.draw(gesture);
    else if (gesture.kind === 'begin') string.begin(gesture);
    else string.pluck(gesture);
    // The hands' steady motion is taken up at each tick. The start of a note cannot wait for that.
    if (gesture.kind === 'stop' || (gesture.kind === 'bow' && (this.sounding || !string.bowed))) return;
    this.wake();
    for (const each of this.strings) each.steer(this.atRest);
  }

  silence(): void {
    for (const string of this.strings) string.lift();
    this.fader.fading = this.sounding;
  }

  show(snapshot: Float32Array): void {
    for (let index = 0; index < STRING_COUNT; index++) this.strings[index].show(snapshot, index * STRING_RECORD);
  }

  tick(): void {
    if (!this.sounding) return;
    let bowed = false;
    for (const string of this.strings) {
      string.tick();
      string.steer(this.atRest);
      bowed ||= string.bowed;
    }
    this.quietTime = bowed || this.heard ? 0 : this.quietTime + this.context.tickPeriod;
    this.heard = false;
    if (this.quietTime > QUIET_TIME || this.fader.fadedOut) this.sleep();
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    this.atRest = false;
    this.lanes.run(frames, BOW_LAWS[this.values.bow]);
    this.body.render(this.lanes, left, right, frames);
    this.fader.process(left, right, frames);
    this.heard ||= this.fader.peak > QUIET;
  }

  private design(): void {
    this.restring();
    this.lanes.oversampleFor(highestKeyOf(this.openKeys));
    this.mount();
    this.modes.tune();
    this.chooseBody();
    this.followLevel();
    this.stale = false;
  }

  private restring(): void {
    const { strings, openKeys } = this;
    sortOpenKeys(this.context.openKeys, openKeys);
    for (let index = 0; index < STRING_COUNT; index++) strings[index].restring(openKeys[index], this.losses);
  }

  /** No string may lose more to the bridge than it loses in all, and the bridge stays much heavier than the strings. */
  private mount(): void {
    let impedances = 0;
    let mobility = Infinity;
    for (const string of this.strings) {
      string.weigh(this.openKeys);
      impedances += string.impedance;
      mobility = Math.min(mobility, string.openLoss / string.impedance);
    }
    this.lanes.bridgeMobility = this.values.sympathy * PERCENT * Math.min(1 / impedances, mobility);
    for (const string of this.strings) string.mount();
  }

  private chooseBody(): void {
    const body = this.values.body === 'response' && this.measured.ears.loaded ? this.measured : this.modes;
    if (body !== this.body) this.body.still();
    this.body = body;
  }

  private followLevel(): void {
    const { values } = this;
    const mute = values.mute * PERCENT;
    this.lanes.muteCorner = TOP_CORNER * ((MUTED_HILL * values.bridgeHill) / TOP_CORNER) ** Math.sqrt(mute);
    // Tighter strings sit on a heavier body, which gives less sound for a newton.
    const size = (VIOLIN_TENSION / values.tension) ** 1.25;
    this.fader.level = OUTPUT_GAIN * size * MUTED_GAIN ** mute * gainOfDecibels(values.level);
  }

  private wake(): void {
    if (this.fader.fading) this.sleep();
    if (!this.sounding) this.fader.open();
    this.sounding = true;
    this.quietTime = 0;
  }

  private sleep(): void {
    this.lanes.still();
    this.body.still();
    this.sounding = false;
    this.atRest = true;
  }
}
