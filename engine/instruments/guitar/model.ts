// The strings on their body.
import { glide, glideShare } from '../../dsp/scalar';
import type { Address, Row } from '../../kernels/kernels';
import { ROW_BYTES } from '../../kernels/layout';
import { ToneControls } from '../../parts/tone-controls';
import { gainOfDecibels, type Hertz, PERCENT, type Seconds } from '../../units';
import type { Model, ModelContext } from '../legacy';
import { preparedFor } from '../preparation';
import { STRING_RECORD } from '../snapshot';
import type { BodySolution } from './body/body-solution';
import { MeasuredBody } from './body/measured-body';
import { PlateBody } from './body/plate-body';
import { dataOf } from './data';
import type { GuitarGesture } from './gestures';
import { GuitarKernels } from './kernel/compiled';
import { BODY_BYTES, FIRST_STRING_PORT, MAX_PORTS, ROCKING_PORT } from './kernel/layout';
import type { GuitarValues } from './parameters';
import { guitarPreparation } from './preparation';
import { GuitarString, stringBytesFor } from './string/guitar-string';
import { Scrape } from './string/scrape';
import { fullSetOf, type StringDesign, stringsOf } from './string/string-design';
import { mostNodes } from './string/string-grid';

/** -20 dBFS for a newton on the bridge. With a plate, full scale is this many pascals at a metre. */
const GAIN_PER_NEWTON = 0.1;
const FULL_SCALE_PRESSURE = 1.6;
/** Full scale for each newton of a pluck, with `pluckNoise` at 100%. */
const NOISE_PER_NEWTON = 0.0085;
const QUIET_LEVEL = 1.5e-5;
const QUIET_TIME: Seconds = 0.03;
const FADE_TIME: Seconds = 0.004;
const LEVEL_TIME: Seconds = 0.005;
const LEVEL_ARRIVED = 1e-7;
/** The strings together may take this share of the body's stability limit. Only an absurdly light top gets near it. */
const COUPLING_ROOM = 0.08;
/** Below this rate the body's modes are mirrored onto partials that ring, and would feed them. So the coupling eases. */
const FULL_COUPLING_RATE: Hertz = 32000;

export class GuitarModel implements Model<GuitarGesture> {
  sounding = false;
  readonly strings: GuitarString[];
  private count = 0;
  private tuning = '';
  private readonly values: GuitarValues;
  private readonly kernels: GuitarKernels;
  private readonly guitar: Address;
  private readonly plate: PlateBody | undefined;
  private readonly measured: MeasuredBody | undefined;
  private readonly preamplifiers: readonly [left: ToneControls, right: ToneControls];
  private readonly scrape: Scrape;
  private readonly portDisplacements: Float32Array;
  private readonly left: Row;
  private readonly right: Row;
  private readonly bodyGain: number = GAIN_PER_NEWTON;
  private gain = 0;
  private targetGain = 0;
  private readonly gainShare: number;
  private peak = 0;
  private quietFor: Seconds = 0;
  private stringsQuietFor: Seconds = 0;
  /** What was sounding at the last `silence`, fading. The strings are free again at once. */
  private readonly fade: readonly [Float32Array, Float32Array];
  private faded: number;

  constructor(private readonly context: ModelContext) {
    const { patch, rate, quality } = context;
    this.values = context.values as GuitarValues;
    const data = dataOf(patch);
    const designs = data.strings ?? fullSetOf(this.values);
    const bytes = designs.reduce(
      (sum, design) => sum + stringBytesFor(mostNodes(design, quality)),
      BODY_BYTES + 4 * ROW_BYTES,
    );
    const kernels = (this.kernels = new GuitarKernels(bytes));
    const body = kernels.call.allocate(BODY_BYTES);
    this.portDisplacements = kernels.newFloats(MAX_PORTS);
    this.guitar = kernels.call.createGuitar(body, this.portDisplacements.byteOffset, 1 / rate ** 2);
    this.left = kernels.newRow();
    this.right = kernels.newRow();
    this.strings = designs.map((design) => new GuitarString(kernels, context, design, mostNodes(design, quality)));
    for (const { fdtd } of this.strings) kernels.call.addGuitarString(this.guitar, fdtd.address);

    const input = guitarPreparation.inputFor(patch);
    if (input?.body === 'plate') {
      const solution = preparedFor(patch, guitarPreparation) as BodySolution;
      this.plate = new PlateBody(kernels, this.guitar, body, context, input.top, solution, !data.top);
      this.bodyGain = ((data.topVolume ?? 1) * input.top.microphones[0][2]) / FULL_SCALE_PRESSURE;
    } else if (input) {
      this.measured = new MeasuredBody(input.response, rate);
      this.bodyGain *= preparedFor(patch, guitarPreparation) as number;
    } else if (patch.parameters.body === 'response') {
      context.warn(`${patch.name} holds no measured response, so its strings play alone.`);
    }
    this.preamplifiers = [new ToneControls(rate), new ToneControls(rate)];
    this.scrape = new Scrape(rate);
    this.gainShare = glideShare(1 / rate, LEVEL_TIME);
    this.faded = Math.round(FADE_TIME * rate);
    this.fade = [new Float32Array(this.faded), new Float32Array(this.faded)];
    this.reconfigure();
  }

  perform(gesture: GuitarGesture): void {
    if (gesture.kind === 'knock') this.plate?.knock(gesture);
    else if (gesture.string < this.count) this.strings[gesture.string].perform(gesture);
    if (gesture.kind !== 'knock' && this.allQuiet()) return;
    if (!this.sounding) {
      this.gain = this.targetGain;
      for (const preamplifier of this.preamplifiers) preamplifier.rest();
    }
    if (gesture.kind === 'pluck') {
      // The click must pass under the palm to reach the bridge.
      const share = this.values.pluckNoise * PERCENT * (1 - this.values.palmMute * PERCENT);
      this.scrape.follow(gesture, (share * NOISE_PER_NEWTON) / this.bodyGain);
    }
    this.sounding = true;
    this.quietFor = this.stringsQuietFor = 0;
    this.wakeStrings();
  }

  reconfigure(): void {
    const designs = this.designs();
    const restrung = this.values.tuning !== this.tuning;
    if (restrung) this.silence();
    this.tuning = this.values.tuning;
    this.count = designs.length;
    this.targetGain = this.bodyGain * gainOfDecibels(this.values.level);
    for (const preamplifier of this.preamplifiers) preamplifier.tune(this.values);
    this.plate?.configure(this.count);
    this.couple(designs);
    designs.forEach((design, index) => {
      this.strings[index].redesign(design);
      if (restrung) this.strings[index].reset();
    });
  }

  show(snapshot: Float32Array): void {
    for (let index = 0; index < this.count; index++) this.strings[index].show(snapshot, index * STRING_RECORD);
  }

  tick(): void {
    if (!this.sounding) return;
    const { tickPeriod, rate } = this.context;
    for (let index = 0; index < this.count; index++) this.strings[index].tick();
    this.plate?.tick();
    this.wakeStrings();
    this.stringsQuietFor = this.allQuiet() ? this.stringsQuietFor + tickPeriod : 0;
    this.quietFor = this.peak < QUIET_LEVEL ? this.quietFor + tickPeriod : 0;
    this.peak = 0;
    this.sounding = this.quietFor < QUIET_TIME || this.stringsQuietFor * rate <= (this.measured?.tailFrames ?? 0);
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    this.play(left, right, frames);
    const [fadingLeft, fadingRight] = this.fade;
    for (let frame = 0; frame < frames && this.faded < fadingLeft.length; frame++, this.faded++) {
      left[frame] += fadingLeft[this.faded];
      right[frame] += fadingRight[this.faded];
    }
  }

  silence(): void {
    if (this.sounding) {
      const [left, right] = this.fade;
      const [lastLeft, lastRight] = [left.slice(this.faded), right.slice(this.faded)];
      this.play(left, right, left.length);
      for (let frame = 0; frame < left.length; frame++) {
        const share = Math.cos((Math.PI * frame) / (2 * left.length)) ** 2;
        left[frame] = share * left[frame] + (lastLeft.at(frame) ?? 0);
        right[frame] = share * right[frame] + (lastRight.at(frame) ?? 0);
      }
      this.faded = this.quietFor = 0;
    }
    for (const string of this.strings) string.reset();
    this.plate?.reset();
    this.measured?.reset();
    this.scrape.reset();
    for (const preamplifier of this.preamplifiers) preamplifier.rest();
    this.portDisplacements.fill(0);
  }

  private designs(): readonly StringDesign[] {
    return dataOf(this.context.patch).strings ?? stringsOf(this.values);
  }

  private allQuiet(): boolean {
    for (let index = 0; index < this.count; index++) if (!this.strings[index].quiet) return false;
    return true;
  }

  /** Strings on a plate drive one another, so they sleep only with it. */
  private wakeStrings(): void {
    for (const string of this.strings) {
      const awake = !string.quiet || (this.plate !== undefined && string.compliance !== undefined);
      this.kernels.call.setStringAwake(string.fdtd.address, Number(awake));
    }
  }

  /** Feeding back less than all of the body's motion is the same as a heavier body heard louder, so it stays passive. */
  private couple(designs: readonly StringDesign[]): void {
    const { plate, context } = this;
    const strengthOf = (design: StringDesign): number =>
      design.perpendicularCoupling ** 2 + design.parallelCoupling ** 2;
    const load = designs.reduce((sum, design, index) => {
      const inverseMass = plate
        ? strengthOf(design) * plate.inverseMassAt(FIRST_STRING_PORT + index) + plate.inverseMassAt(ROCKING_PORT)
        : 0;
      return sum + (Math.sqrt(design.tension * design.massPerLength) * inverseMass) / context.rate;
    }, 0);
    const feedback =
      Math.min((this.values.coupling * PERCENT) / Math.max(1, ...designs.map(strengthOf)), COUPLING_ROOM / load) *
      Math.min(1, (context.rate / FULL_COUPLING_RATE) ** 2);
    designs.forEach((design, index) => {
      const { perpendicularCoupling, parallelCoupling, volume } = design;
      const string = this.strings[index];
      const loading = feedback * strengthOf(design);
      this.kernels.call.setStringCoupling(
        string.fdtd.address,
        perpendicularCoupling,
        parallelCoupling,
        feedback,
        volume,
      );
      string.compliance =
        plate && loading > 0
          ? (frequency) => loading * plate.complianceAt(FIRST_STRING_PORT + index, frequency)
          : undefined;
    });
  }

  private play(left: Float32Array, right: Float32Array, frames: number): void {
    this.kernels.call.playGuitar(this.guitar, this.count, this.left.address, this.right.address, frames);
    const ownLeft = this.left.values;
    const stereo = this.plate !== undefined || this.measured?.process(ownLeft, this.right.values, frames);
    const ownRight = stereo ? this.right.values : ownLeft;
    this.scrape.addTo(ownLeft, ownRight, frames);
    this.preamplifiers[0].process(ownLeft, frames);
    if (stereo) this.preamplifiers[1].process(ownRight, frames);
    let { gain, peak } = this;
    for (let frame = 0; frame < frames; frame++) {
      gain = glide(gain, this.targetGain, this.gainShare, LEVEL_ARRIVED);
      left[frame] = gain * ownLeft[frame];
      right[frame] = gain * ownRight[frame];
      peak = Math.max(peak, Math.abs(left[frame]), Math.abs(right[frame]));
    }
    this.gain = gain;
    this.peak = peak;
  }
}
