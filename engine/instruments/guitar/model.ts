// The strings on their body.
import { StereoConvolver } from '../../dsp/convolver';
import { OutputFader } from '../../dsp/output-fader';
import type { Address, Row } from '../../kernels/kernels';
import { ROW_BYTES } from '../../kernels/layout';
import { ToneControls } from '../../parts/tone-controls';
import type { Changes } from '../../patches/changes';
import { gainOfDecibels, type Hertz, PERCENT, type Seconds } from '../../units';
import type { ModelContext } from '../context';
import type { Model } from '../instrument';
import { STRING_RECORD } from '../snapshot';
import { PlateBody } from './body/plate-body';
import type { GuitarDesign } from './design';
import type { GuitarGesture } from './gestures';
import { GuitarKernels } from './kernel/compiled';
import { BODY_BYTES, ENTRY_BYTES, FIRST_STRING_PORT, MAX_ENTRIES, MAX_STRINGS, ROCKING_PORT } from './kernel/layout';
import type { GuitarValues } from './parameters';
import { GuitarString, STRING_BYTES } from './string/guitar-string';
import { Scrape } from './string/scrape';
import { copyString, designString, type StringDesign } from './string/string-design';

/** Nearly all of it is room for the largest guitar that a score can build, and is never written to. */
const GUITAR_BYTES = MAX_STRINGS * STRING_BYTES + MAX_ENTRIES * ENTRY_BYTES + BODY_BYTES + 2 * ROW_BYTES;
/** Full scale for each newton of a pluck, with `pluckNoise` at 100%. */
const NOISE_PER_NEWTON = 0.0085;
const QUIET_LEVEL = 1.5e-5;
const QUIET_TIME: Seconds = 0.03;
const LEVEL_TIME: Seconds = 0.005;
/** The strings together may take this share of the body's stability limit. Only an absurdly light top gets near it. */
const COUPLING_ROOM = 0.08;
/** Below this rate the body's modes are mirrored onto partials that ring, and would feed them. So the coupling eases. */
const FULL_COUPLING_RATE: Hertz = 32000;

function couplingOf({ perpendicularCoupling, parallelCoupling }: StringDesign): number {
  return perpendicularCoupling ** 2 + parallelCoupling ** 2;
}

export class GuitarModel implements Model<GuitarGesture, GuitarDesign> {
  sounding = false;
  readonly strings: readonly GuitarString[];
  private count = 0;
  private scoreStrings: readonly StringDesign[] | undefined;
  /** After `load` or `silence`, the strings and the body are put at rest only when the next gesture comes. */
  private inUse = false;
  /** Whether they will also have to be designed then. */
  private stale = true;
  private readonly call: GuitarKernels['call'];
  private readonly guitar: Address;
  private readonly entryPool: Address;
  private readonly plate: PlateBody;
  private readonly response = new StereoConvolver();
  private readonly preamplifiers: readonly [left: ToneControls, right: ToneControls];
  private readonly scrape: Scrape;
  private readonly fader: OutputFader;
  private readonly left: Row;
  private readonly right: Row;
  private bodyGain = 0;
  private quietFor: Seconds = 0;
  private stringsQuietFor: Seconds = 0;
  private heard = false;

  constructor(private readonly context: ModelContext<GuitarValues>) {
    const { rate } = context;
    const kernels = new GuitarKernels(GUITAR_BYTES, context.memory);
    const call = (this.call = kernels.call);
    const body = call.allocate(BODY_BYTES);
    this.guitar = call.createGuitar(body, 1 / rate ** 2);
    this.plate = new PlateBody(kernels, this.guitar, body, context);
    this.left = kernels.newRow();
    this.right = kernels.newRow();
    this.entryPool = call.createEntryPool();
    this.strings = Array.from(
      { length: MAX_STRINGS },
      (_, index) => new GuitarString(kernels, context, this.entryPool, this.plate, index),
    );
    for (const { fdtd } of this.strings) call.addGuitarString(this.guitar, fdtd.address);
    this.preamplifiers = [new ToneControls(rate), new ToneControls(rate)];
    this.scrape = new Scrape(rate);
    this.fader = new OutputFader(rate, LEVEL_TIME);
  }

  load({ strings, plate, response, bodyGain, warning }: GuitarDesign): void {
    this.scoreStrings = strings;
    this.plate.load(plate);
    this.response.load(response);
    this.bodyGain = bodyGain;
    this.scrape.reseed();
    this.fader.reset();
    this.sounding = this.inUse = this.heard = false;
    this.stale = true;
    if (warning !== undefined) this.context.warn(warning);
  }

  perform(gesture: GuitarGesture): void {
    const { values } = this.context;
    if (!this.inUse) this.putAtRest();
    if (gesture.kind !== 'knock') {
      if (gesture.string < this.count) this.strings[gesture.string].perform(gesture);
      if (this.call.takeOverflow(this.entryPool))
        this.context.warn('too many wide plucks and dampers lie on the strings at once, so the latest are narrowed.');
      if (this.allQuiet()) return;
    } else if (this.plate.loaded) {
      this.plate.knock(gesture);
    }
    if (!this.sounding) this.open();
    if (gesture.kind === 'pluck') {
      // The click must pass under the palm to reach the bridge.
      const share = values.pluckNoise * PERCENT * (1 - values.palmMute * PERCENT);
      this.scrape.gain = (share * NOISE_PER_NEWTON) / this.bodyGain;
      this.scrape.follow(gesture);
    }
    this.sounding = true;
    this.quietFor = this.stringsQuietFor = 0;
    this.wakeStrings();
  }

  update(changes: Changes): void {
    if (this.context.retuned) this.silence();
    if (!this.inUse) {
      this.stale = true;
      return;
    }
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
    if (changes.invalidate('gain', 'contacts'))
      for (let index = 0; index < this.count; index++) this.strings[index].followContacts();
  }

  show(snapshot: Float32Array): void {
    if (!this.inUse) return;
    for (let index = 0; index < this.count; index++) this.strings[index].show(snapshot, index * STRING_RECORD);
  }

  tick(): void {
    if (!this.sounding) return;
    const { tickPeriod, rate } = this.context;
    for (let index = 0; index < this.count; index++) this.strings[index].tick();
    if (this.plate.loaded) this.plate.tick();
    this.wakeStrings();
    this.stringsQuietFor = this.allQuiet() ? this.stringsQuietFor + tickPeriod : 0;
    this.quietFor = this.heard ? 0 : this.quietFor + tickPeriod;
    this.heard = false;
    const rings = this.quietFor < QUIET_TIME || this.stringsQuietFor * rate <= this.response.tailFrames;
    this.sounding = rings && !this.fader.fadedOut;
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    const { response, preamplifiers } = this;
    this.call.playGuitar(this.guitar, this.count, this.left.address, this.right.address, frames);
    const ownLeft = this.left.values;
    const stereo = response.loaded ? response.process(ownLeft, ownLeft, this.right.values, frames) : this.plate.loaded;
    const ownRight = stereo ? this.right.values : ownLeft;
    this.scrape.addTo(ownLeft, ownRight, frames);
    preamplifiers[0].process(ownLeft, frames);
    if (stereo) preamplifiers[1].process(ownRight, frames);
    for (let frame = 0; frame < frames; frame++) {
      left[frame] = ownLeft[frame];
      right[frame] = ownRight[frame];
    }
    this.fader.process(left, right, frames);
    this.heard ||= this.fader.peak >= QUIET_LEVEL;
  }

  silence(): void {
    this.fader.fading = this.sounding;
    this.inUse = false;
  }

  private putAtRest(): void {
    for (let index = 0; index < this.count; index++) this.strings[index].clear();
    if (this.stale) {
      this.count = (this.scoreStrings ?? this.context.openKeys).length;
      if (this.plate.loaded) this.plate.attach(this.count);
      this.designStrings(true);
      this.couple();
      this.followLevel();
      this.followTone();
    }
    for (let index = 0; index < this.count; index++) this.strings[index].reset();
    this.call.resetGuitar(this.guitar);
    this.plate.reset();
    this.response.clear();
    this.scrape.reset();
    this.open();
    this.quietFor = this.stringsQuietFor = 0;
    this.inUse = true;
    this.stale = false;
  }

  private open(): void {
    this.fader.open();
    for (const preamplifier of this.preamplifiers) preamplifier.rest();
  }

  private followLevel(): void {
    this.fader.level = this.bodyGain * gainOfDecibels(this.context.values.level);
  }

  private followTone(): void {
    for (const preamplifier of this.preamplifiers) preamplifier.tune(this.context.values);
  }

  private designStrings(needsGrids: boolean): void {
    const { values, openKeys } = this.context;
    for (let index = 0; index < this.count; index++) {
      const string = this.strings[index];
      if (this.scoreStrings) copyString(this.scoreStrings[index], string.design);
      else designString(values, openKeys[index], string.design);
      string.needsGrid ||= needsGrids;
    }
  }

  private allQuiet(): boolean {
    for (let index = 0; index < this.count; index++) if (!this.strings[index].quiet) return false;
    return true;
  }

  /** Strings on a plate drive one another, so they sleep only with it. */
  private wakeStrings(): void {
    for (let index = 0; index < this.count; index++) {
      const string = this.strings[index];
      this.call.setStringAwake(string.fdtd.address, !string.quiet || string.loading > 0 ? 1 : 0);
    }
  }

  /** Feeding back less than all of the body's motion is the same as a heavier body heard louder, so it stays passive. */
  private couple(): void {
    const { strings, count, plate } = this;
    const { values, rate } = this.context;
    let load = 0;
    let strongest = 1;
    for (let index = 0; index < count; index++) {
      const { design } = strings[index];
      const inverseMass =
        couplingOf(design) * plate.inverseMasses[FIRST_STRING_PORT + index] + plate.inverseMasses[ROCKING_PORT];
      load += (Math.sqrt(design.tension * design.massPerLength) * inverseMass) / rate;
      strongest = Math.max(strongest, couplingOf(design));
    }
    const feedback =
      Math.min((values.coupling * PERCENT) / strongest, COUPLING_ROOM / load) *
      Math.min(1, (rate / FULL_COUPLING_RATE) ** 2);
    for (let index = 0; index < count; index++) {
      const string = strings[index];
      const { perpendicularCoupling, parallelCoupling, volume } = string.design;
      this.call.setStringCoupling(string.fdtd.address, perpendicularCoupling, parallelCoupling, feedback, volume);
      string.loading = plate.loaded ? feedback * couplingOf(string.design) : 0;
      string.retrim();
    }
  }
}
