import { OutputFader } from '../../dsp/output-fader';
import { keyFrequency } from '../../dsp/pitch';
import { BANK_BYTES } from '../../kernels/layout';
import { gainOfDecibels, type Hertz, type Newtons, PERCENT, type Seconds } from '../../units';
import type { Model, ModelContext } from '../legacy';
import { STRING_RECORD } from '../snapshot';
import { MeasuredBody } from './body/measured-body';
import { type Body, ModalBody } from './body/modal-body';
import type { ViolinGesture } from './gestures';
import { ViolinKernels } from './kernel/compiled';
import { STRING_COUNT, STRINGS_BYTES } from './kernel/layout';
import { openKeysOf, type ViolinData, type ViolinValues } from './parameters';
import { playableRange } from './player/fingering';
import { BowedString } from './string/bowed-string';
import { BOW_LAWS, StringLanes, TOP_CORNER } from './string/string-lanes';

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
export class ViolinModel implements Model<ViolinGesture> {
  sounding = false;
  readonly lanes: StringLanes;
  private readonly strings: readonly BowedString[];
  private readonly modes: ModalBody;
  private readonly measured: Body | undefined;
  private body: Body;
  private readonly values: ViolinValues;
  private readonly fader: OutputFader;
  private bridgeMobility = 0;
  private muteCorner: Hertz = TOP_CORNER;
  /** Until a frame has been rendered, the hands can jump to their places. */
  private atRest = true;
  private peak = 0;
  private quietTime: Seconds = 0;

  constructor(private readonly context: ModelContext) {
    const kernels = new ViolinKernels(STRINGS_BYTES + BANK_BYTES);
    this.values = context.values as ViolinValues;
    this.lanes = new StringLanes(kernels, context, keyFrequency(playableRange(openKeysOf(this.values), false).highest));
    this.strings = Array.from({ length: STRING_COUNT }, (_, index) => new BowedString(this.lanes, index, context));
    this.body = this.modes = new ModalBody(kernels, context.rate);
    const data = context.patch.data as ViolinData | undefined;
    this.measured = data && new MeasuredBody(data.response, context.rate);
    this.fader = new OutputFader(context.rate);
    this.reconfigure();
  }

  reconfigure(): void {
    const { values, strings } = this;
    const openKeys = openKeysOf(values);
    for (const string of strings) string.restring(openKeys);
    // No string may lose more to the bridge than it loses in all, and the bridge stays much heavier than the strings.
    const impedances = strings.reduce((sum, { impedance }) => sum + impedance, 0);
    this.bridgeMobility =
      values.sympathy *
      PERCENT *
      Math.min(1 / impedances, ...strings.map(({ openLoss, impedance }) => openLoss / impedance));
    for (const string of strings) string.mount(this.bridgeMobility);
    this.modes.reconfigure(values);
    const body = values.body === 'response' && this.measured ? this.measured : this.modes;
    if (body !== this.body) this.body.still();
    this.body = body;
    const mute = values.mute * PERCENT;
    this.muteCorner = TOP_CORNER * ((MUTED_HILL * values.bridgeHill) / TOP_CORNER) ** Math.sqrt(mute);
    // Tighter strings sit on a heavier body, which gives less sound for a newton.
    const size = (VIOLIN_TENSION / values.tension) ** 1.25;
    this.fader.level = OUTPUT_GAIN * size * MUTED_GAIN ** mute * gainOfDecibels(values.level);
  }

  perform(gesture: ViolinGesture): void {
    const string = this.strings.at(gesture.string);
    if (!string) return;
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
    this.quietTime = bowed || this.peak > QUIET ? 0 : this.quietTime + this.context.tickPeriod;
    this.peak = 0;
    if (this.quietTime > QUIET_TIME || this.fader.fadedOut) this.sleep();
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    this.atRest = false;
    this.lanes.run(frames, BOW_LAWS[this.values.bow], this.bridgeMobility, this.muteCorner);
    this.body.render(this.lanes, left, right, frames);
    this.peak = Math.max(this.peak, this.fader.process(left, right, frames));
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
