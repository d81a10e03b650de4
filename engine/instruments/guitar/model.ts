// The strings on their body.
import { StereoConvolver } from '../../dsp/convolver';
import { ToneControls } from '../../parts/tone-controls';
import type { Changes } from '../../patches/changes';
import { DEGREE, gainOfDecibels, PERCENT, type Seconds } from '../../units';
import type { ModelContext } from '../context';
import type { GuitarGesture, Pluck } from '../guitar-family/gestures';
import { BODY_BYTES, MAX_STRINGS } from '../guitar-family/kernel/layout';
import { GuitarFamilyModel } from '../guitar-family/model';
import { copyString, designString, type StringDesign } from '../guitar-family/string/string-design';
import { BridgePull } from './body/bridge-pull';
import { PlateBody } from './body/plate-body';
import type { GuitarDesign } from './design';
import type { GuitarValues } from './parameters';

/** Both quiet levels are some 90 dB below full scale. */
const BUILD = { mostStrings: MAX_STRINGS, bytes: BODY_BYTES, quietLevel: 1.5e-5, quietPower: 1e-7 };
/** With `pluckNoise` at 100%, the click is a blow of this many times the pluck's force. It lasts a few times the slip. */
const CLICK = { force: 1.5, shortest: 3e-5, slips: 2.5 };
/** A string that takes this long to slip off makes half the click. */
const SOFT_RELEASE: Seconds = 0.0002;

export class GuitarModel extends GuitarFamilyModel<GuitarValues, GuitarDesign> {
  private scoreStrings: readonly StringDesign[] | undefined;
  private readonly plate: PlateBody;
  private readonly pull: BridgePull;
  private readonly response = new StereoConvolver();
  private readonly preamplifiers: readonly [left: ToneControls, right: ToneControls];
  private bodyGain = 0;

  constructor(context: ModelContext<GuitarValues>) {
    super(context, BUILD);
    this.plate = new PlateBody(this.kernels, this.guitar, this.modes, context);
    this.pull = new BridgePull(this.plate, this.modes, context.values);
    this.preamplifiers = [new ToneControls(context.rate), new ToneControls(context.rate)];
  }

  load({ strings, plate, response, bodyGain, decayTables, warning }: GuitarDesign): void {
    this.scoreStrings = strings;
    this.plate.load(plate);
    this.response.load(response);
    this.tailFrames = this.response.tailFrames;
    this.bodyGain = bodyGain;
    this.unload(decayTables);
    if (warning !== undefined) this.context.warn(warning);
  }

  override perform(gesture: GuitarGesture): void {
    super.perform(gesture);
    if (gesture.kind === 'knock' && this.plate.loaded) this.plate.knock(gesture);
    if (gesture.kind === 'pluck' && gesture.string < this.count) this.click(gesture);
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    const { response, preamplifiers } = this;
    this.play(frames);
    const ownLeft = this.left.values;
    const stereo = response.loaded ? response.process(ownLeft, ownLeft, this.right.values, frames) : this.plate.loaded;
    const ownRight = stereo ? this.right.values : ownLeft;
    preamplifiers[0].process(ownLeft, frames);
    if (stereo) preamplifiers[1].process(ownRight, frames);
    for (let frame = 0; frame < frames; frame++) {
      left[frame] = ownLeft[frame];
      right[frame] = ownRight[frame];
    }
    this.fade(left, right, frames);
  }

  protected build(): void {
    this.count = (this.scoreStrings ?? this.context.openKeys).length;
    if (this.plate.loaded) this.plate.attach(this.count);
    this.designStrings(true);
    this.couple();
    this.followLevel();
    this.followTone();
  }

  protected follow(changes: Changes): void {
    if (changes.invalidate('gain')) this.followLevel();
    if (changes.invalidate('tone')) this.followTone();
    const regauged = changes.invalidate('geometry');
    const retuned = changes.invalidate('coefficients', 'body');
    const recoupled = changes.invalidate('gain', 'bridge');
    if (this.plate.loaded) {
      if (retuned) this.plate.tune();
      if (recoupled) this.plate.rock();
      if (changes.invalidate('gain', 'microphones')) this.plate.listen();
    }
    if (regauged || recoupled) this.designStrings(regauged);
    if (regauged || recoupled || retuned) this.couple();
  }

  protected stillBody(): void {
    this.plate.still();
    this.response.clear();
  }

  protected tickBody(): void {
    if (this.plate.loaded) this.plate.tick();
  }

  protected openOutput(): void {
    for (const preamplifier of this.preamplifiers) preamplifier.rest();
  }

  /** As the string slips off, the edge of the pick or nail jerks it along, which reaches the bridge as a blow. */
  private click({ string, force, attackTime, sustainTime, releaseTime }: Pluck): void {
    const { values, rate } = this.context;
    // The click must pass under the palm to get there.
    const share = (values.pluckNoise * PERCENT * (1 - values.palmMute * PERCENT)) / (1 + releaseTime / SOFT_RELEASE);
    const { address } = this.strings[string].fdtd;
    this.kernels.call.clickString(
      address,
      CLICK.force * share * force,
      (attackTime + sustainTime) * rate,
      (CLICK.shortest + CLICK.slips * Math.min(releaseTime, SOFT_RELEASE)) * rate,
    );
  }

  private followLevel(): void {
    this.fader.level = this.bodyGain * gainOfDecibels(this.context.values.level);
  }

  private followTone(): void {
    for (const preamplifier of this.preamplifiers) preamplifier.tune(this.context.values);
  }

  private designStrings(needsGrids: boolean): void {
    const { values, openKeys } = this.context;
    const { loaded } = this.plate;
    // Strings on a plate drive one another, so they sleep only with it.
    this.sympathetic = loaded && values.coupling > 0;
    for (let index = 0; index < this.count; index++) {
      const string = this.strings[index];
      if (this.scoreStrings) copyString(this.scoreStrings[index], string.design);
      else designString(values, openKeys[index], string.design).parallelCoupling = values.parallelCoupling * PERCENT;
      // The grid keeps its own copy of the design until the next stroke, but the bridge changes at once.
      string.stopped.design.parallelCoupling = string.design.parallelCoupling;
      string.parallelShare = Math.cos(values.pluckAngle * DEGREE) ** 2;
      string.termination = loaded ? this.pull : undefined;
      string.longitudinalGain = loaded ? values.longitudinal * PERCENT : 0;
      string.needsGrid ||= needsGrids;
    }
  }
}
