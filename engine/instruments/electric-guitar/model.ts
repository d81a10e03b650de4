// The strings on their neck, over the pickups.
import { intervalRatio } from '../../dsp/pitch';
import { lerp } from '../../dsp/scalar';
import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import type { Changes } from '../../patches/changes';
import { gainOfDecibels, PERCENT } from '../../units';
import type { ModelContext } from '../context';
import type { GuitarGesture } from '../guitar-family/gestures';
import { GuitarFamilyModel } from '../guitar-family/model';
import { MOST_PATCH_STRINGS } from '../guitar-family/parameters';
import { designString } from '../guitar-family/string/string-design';
import { GuitarControls } from './controls';
import { Neck } from './neck';
import type { ElectricValues } from './parameters';
import { Selector } from './selector';
import { PICKUP_BYTES, StringPickups } from './string-pickups';

/** An amplifier may add 60 dB, so it sleeps late. A string's limit is just above the rounding of a slack one. */
const BUILD = {
  mostStrings: MOST_PATCH_STRINGS,
  bytes: MOST_PATCH_STRINGS * PICKUP_BYTES,
  quietLevel: 1e-6,
  quietPower: 1e-8,
};
/** Full scale for each m/s of string over a coil. */
const OUTPUT_GAIN = 0.12;
/** The neck bends a little sideways too, and a pickup hears a little of that motion. */
const SIDEWAYS_HEARD = 0.2;
const SIDEWAYS_COUPLING = 0.2;

export interface ElectricDesign {
  readonly decayTables: Float64Array;
}

export class ElectricGuitarModel extends GuitarFamilyModel<ElectricValues, ElectricDesign> {
  private readonly neck: Neck;
  private readonly selector = new Selector();
  private readonly pickups: readonly StringPickups[];
  private readonly controls: GuitarControls;
  private readonly emf = new Float64Array(MAX_KERNEL_FRAMES);

  constructor(context: ModelContext<ElectricValues>) {
    super(context, BUILD);
    this.neck = new Neck(this.kernels, this.guitar, this.modes, context);
    this.pickups = this.strings.map((string) => new StringPickups(this.kernels, context, string, this.selector));
    this.controls = new GuitarControls(context.rate);
  }

  load({ decayTables }: ElectricDesign): void {
    this.unload(decayTables);
  }

  override perform(gesture: GuitarGesture): void {
    if (gesture.kind === 'knock')
      this.context.warn('an electric guitar has no top to knock on, so the knock is left out.');
    else super.perform(gesture);
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    const { pickups, emf, count } = this;
    for (let index = 0; index < count; index++) pickups[index].prepare();
    this.play(frames);
    emf.fill(0, 0, frames);
    for (let index = 0; index < count; index++) pickups[index].sense(emf, frames);
    this.controls.process(emf, left, frames);
    for (let frame = 0; frame < frames; frame++) right[frame] = left[frame];
    this.fade(left, right, frames);
  }

  protected build(): void {
    this.count = this.context.openKeys.length;
    this.neck.attach(this.count);
    this.designStrings();
    this.couple();
    this.moveBar();
    this.followPickups();
    this.followLevel();
  }

  protected follow(changes: Changes): void {
    const regauged = changes.invalidate('geometry');
    const retuned = changes.invalidate('coefficients', 'body');
    if (regauged) this.designStrings();
    if (retuned) this.neck.tune();
    if (regauged || retuned) this.couple();
    if (regauged || changes.invalidate('gain', 'whammy')) this.moveBar();
    if (changes.invalidate('tone', 'pickups')) this.followPickups();
    else if (changes.invalidate('tone')) this.controls.tune(this.context.values, this.selector);
    if (changes.invalidate('gain', 'output')) this.followLevel();
  }

  protected stillBody(): void {
    this.neck.reset();
    for (const pickups of this.pickups) pickups.clear();
    this.listenInSympathy();
  }

  protected tickBody(): void {
    this.neck.tick(this.strings);
    this.controls.settle();
    for (let index = 0; index < this.count; index++) this.pickups[index].tick();
    this.listenInSympathy();
  }

  protected openOutput(): void {
    this.controls.rest();
  }

  /** Strings that the hand keeps muted may sleep, which saves their time. */
  private listenInSympathy(): void {
    const { openStrings, coupling } = this.context.values;
    this.sympathetic = openStrings === 'ring' && coupling > 0;
  }

  private designStrings(): void {
    const { values, openKeys } = this.context;
    for (let index = 0; index < this.count; index++) {
      const string = this.strings[index];
      designString(values, openKeys[index], string.design).parallelCoupling = SIDEWAYS_COUPLING;
      string.parallelShare = SIDEWAYS_HEARD;
      string.needsGrid = true;
    }
  }

  /** The bar shortens every string by the same length, so each loses tension by the stiffness of its own core. */
  private moveBar(): void {
    const { strings, count } = this;
    const { whammy, whammySpread } = this.context.values;
    let stiffest = 0;
    for (let index = 0; index < count; index++) {
      const { axialStiffness, tension } = strings[index].design;
      stiffest = Math.max(stiffest, axialStiffness / tension);
    }
    for (let index = 0; index < count; index++) {
      const { axialStiffness, tension } = strings[index].design;
      const share = lerp(1, axialStiffness / tension / stiffest, whammySpread * PERCENT);
      strings[index].tension.bar = lerp(1, intervalRatio(2 * whammy), share);
    }
  }

  private followPickups(): void {
    this.selector.follow(this.context.values);
    this.controls.tune(this.context.values, this.selector);
    for (const pickups of this.pickups) pickups.stale = true;
  }

  private followLevel(): void {
    this.fader.level = OUTPUT_GAIN * gainOfDecibels(this.context.values.level);
  }
}
