import { glide } from '../../dsp/scalar';
import { FLOAT_BYTES } from '../../kernels/layout';
import type { Changes } from '../../patches/changes';
import { gainOfDecibels, type Newtons, PERCENT, type Seconds, type Semitones } from '../../units';
import type { ModelContext } from '../context';
import { ModalBody } from './body/modal-body';
import { BOW_LAWS } from './bow/bow-contact';
import { Build } from './build';
import type { ViolinGesture } from './gestures';
import type { ViolinKernels } from './kernel/compiled';
import * as at from './kernel/layout';
import { MOST_SYMPATHETIC_STRINGS, type ViolinValues } from './parameters';
import type { Member } from './section/members';
import { BowedString } from './string/bowed-string';
import { StepClock } from './string/step-clock';
import { laneBytesFor, StringLanes } from './string/string-lanes';
import type { StringLosses } from './string/string-losses';
import { SympatheticStrings } from './string/sympathetic-strings';
import { Waveguide } from './string/waveguide';

/** Full scale for each newton on the bridge of a violin. */
const OUTPUT_GAIN = 0.45;
const VIOLIN_TENSION: Newtons = 52;
/** A full mute takes this much of the level. */
const MUTED_GAIN = 0.35;
export const QUIET = 1e-5;
/** Longer than the lowest string's period, so that a pause between two pulses is not taken for the end. */
export const QUIET_TIME: Seconds = 0.05;
/** The solo strings have room for any tuning, bent far down. */
const SOLO_LINE_STEPS = 32768;
const SHORT_LINE_STEPS = 8192;
const SYMPATHETIC_SETS = MOST_SYMPATHETIC_STRINGS / at.STRING_COUNT;
/** Room for aligning each record. */
const SPARE_BYTES = 1024;

export const SOLO_BYTES =
  at.BODY_BYTES + 2 * laneBytesFor(SOLO_LINE_STEPS) + SYMPATHETIC_SETS * laneBytesFor(SHORT_LINE_STEPS) + SPARE_BYTES;
export const GROUP_BYTES = at.BODY_BYTES + laneBytesFor(SHORT_LINE_STEPS) + SPARE_BYTES;

/** What the instruments of one model add their sound to. */
export interface Mix {
  readonly left: Float32Array;
  readonly right: Float32Array;
  /** On the bridges, for a measured body. */
  readonly force: Float32Array;
  measured: boolean;
}

/** Four strings and a body: the solo instrument, or a group of four players of a section, with a string each. */
export class BowedInstrument {
  sounding = false;
  readonly strings: readonly BowedString[];
  readonly body: ModalBody;
  private readonly build: Build;
  private readonly clock: StepClock;
  private readonly sideways: StringLanes;
  private readonly upright: StringLanes | undefined;
  private readonly sympathetic: SympatheticStrings | undefined;
  /** The upright plane costs nothing until a string has been plucked or struck. */
  private bothPlanes = false;
  private law = at.NO_BOW;
  /** For each ear, and then for a measured body. */
  private readonly levels = new Float64Array(3);
  private readonly gains = new Float64Array(3);
  /** Of the whole instrument, when the sympathetic strings were tuned. */
  private shift: Semitones = 0;
  /** Until a frame has been rendered, the hands can jump to their places. */
  private atRest = true;
  /** While nothing sounds, the strings and the body are designed only when they are next played. */
  private stale = true;
  private heard = false;
  private quietTime: Seconds = 0;

  constructor(
    private readonly kernels: ViolinKernels,
    private readonly context: ModelContext<ViolinValues>,
    losses: StringLosses,
    private readonly mix: Mix,
    member?: Member,
  ) {
    const clock = (this.clock = new StepClock(context));
    const build = (this.build = new Build(context, member));
    const body = (this.body = new ModalBody(kernels, context.rate, build, !member));
    const lanesOf = (steps: number): StringLanes => new StringLanes(kernels, clock, steps);
    const sideways = (this.sideways = lanesOf(member ? SHORT_LINE_STEPS : SOLO_LINE_STEPS));
    const upright = (this.upright = member ? undefined : lanesOf(SOLO_LINE_STEPS));
    const wires = Array.from({ length: member ? 0 : SYMPATHETIC_SETS }, () => lanesOf(SHORT_LINE_STEPS));
    this.sympathetic = member ? undefined : new SympatheticStrings(wires, context);
    const parts = { build, body, losses, tickPeriod: context.tickPeriod };
    this.strings = Array.from(
      { length: at.STRING_COUNT },
      (_, lane) => new BowedString(parts, new Waveguide(sideways, lane), upright && new Waveguide(upright, lane)),
    );
  }

  load(): void {
    const { random } = this.context;
    this.sleep();
    this.sideways.load(random);
    this.upright?.load(random);
    if (this.sympathetic) for (const lanes of this.sympathetic.sets) lanes.load(random);
    for (const string of this.strings) string.reset();
    this.heard = false;
    this.stale = true;
  }

  update(changes: Changes): void {
    this.stale ||= !this.sounding;
    if (this.stale) return;
    const { body } = this;
    const rebuilt = changes.invalidate('coefficients', 'body');
    const reweighed = rebuilt || changes.invalidate('tone', 'body');
    this.build.follow();
    body.radiates = !this.mix.measured;
    if (rebuilt) body.tune();
    if (reweighed) body.weigh();
    const restrung = changes.invalidate('coefficients') || changes.invalidate('gain', 'strings');
    if (reweighed || restrung || changes.invalidate('tone', 'output')) this.mount();
    else for (const string of this.strings) string.retune();
    this.followLevel();
  }

  perform(gesture: ViolinGesture): void {
    const string = this.strings[gesture.string % at.STRING_COUNT];
    if (gesture.kind === 'stop') return string.place(gesture);
    if (gesture.kind === 'cross') return string.cross(gesture);
    if (this.stale) this.design();
    if (gesture.kind === 'bow') {
      string.draw(gesture);
      // The hands' steady motion is taken up at each tick. The start of a note cannot wait for that.
      if (this.sounding || !string.bow.touching) return;
    }
    if (!this.sounding) this.wake();
    this.quietTime = 0;
    if (gesture.kind === 'begin') string.begin(gesture);
    else if (gesture.kind === 'knock') this.body.knock(gesture);
    else if (gesture.kind !== 'bow') {
      string.pluck(gesture);
      if (gesture.kind === 'strike') this.body.ringStick(gesture);
      if (!this.bothPlanes) this.startUpright();
    }
    this.steer();
  }

  tick(): void {
    if (!this.sounding) return;
    if (this.shift !== this.context.controls.notes.shift) this.mount();
    for (const string of this.strings) string.tick();
    this.steer();
    this.quietTime = this.law !== at.NO_BOW || this.heard ? 0 : this.quietTime + this.context.tickPeriod;
    this.heard = false;
    if (this.quietTime > QUIET_TIME) this.sleep();
  }

  /** Adds to the mix. */
  render(frames: number): void {
    const { body, clock, upright, sympathetic, mix } = this;
    const { integers, header } = body;
    const first = at.SETS / FLOAT_BYTES;
    let next = first;
    integers[next++] = this.sideways.runWith(this.law);
    if (upright && this.bothPlanes) integers[next++] = upright.runWith(at.FINGERBOARD);
    for (let set = 0; sympathetic && set < sympathetic.setCount; set++)
      integers[next++] = sympathetic.sets[set].runWith(at.NO_BOW);
    integers[at.SET_COUNT / FLOAT_BYTES] = next - first;
    integers[at.STEPS / FLOAT_BYTES] = clock.steps;
    header[at.GLIDE / FLOAT_BYTES] = clock.glide;
    header[at.NOISE_RATE / FLOAT_BYTES] = this.law === at.PERIODIC_BOW ? clock.stepNoiseRate : clock.frameNoiseRate;
    this.atRest = false;
    this.kernels.call.runInstrument(body.address, frames);
    this.add(0, body.left, mix.left, frames);
    this.add(1, body.right, mix.right, frames);
    if (mix.measured) this.add(2, body.force, mix.force, frames);
  }

  sleep(): void {
    this.sideways.still();
    this.upright?.still();
    if (this.sympathetic) for (const lanes of this.sympathetic.sets) lanes.still();
    this.body.still();
    this.sounding = this.bothPlanes = false;
    this.atRest = true;
  }

  private add(output: number, samples: Float32Array, sums: Float32Array, frames: number): void {
    const level = this.levels[output];
    const share = this.clock.glide / 3;
    let gain = this.gains[output];
    let peak = 0;
    for (let frame = 0; frame < frames; frame++) {
      if (gain !== level) gain = glide(gain, level, share, QUIET * level);
      const sample = gain * samples[frame];
      sums[frame] += sample;
      if (sample > peak) peak = sample;
    }
    this.gains[output] = gain;
    this.heard ||= peak > QUIET;
  }

  private steer(): void {
    let touching = false;
    for (const string of this.strings) {
      string.steer(this.atRest, this.bothPlanes);
      touching ||= string.bow.touching;
    }
    this.law = touching ? BOW_LAWS[this.build.values.bow] : at.NO_BOW;
  }

  private startUpright(): void {
    this.bothPlanes = true;
    for (const string of this.strings) string.startUpright();
  }

  private design(): void {
    const { build, body } = this;
    build.follow();
    this.clock.oversampleFor(build.highestKey);
    body.radiates = !this.mix.measured;
    body.tune();
    body.weigh();
    this.mount();
    this.followLevel();
    this.stale = false;
  }

  private mount(): void {
    const { build, body, sympathetic } = this;
    body.load = 0;
    for (let string = 0; string < at.STRING_COUNT; string++) body.load += build.impedances[string];
    this.shift = this.context.controls.notes.shift;
    if (sympathetic) {
      sympathetic.count(build);
      body.load += sympathetic.load;
    }
    body.couple();
    sympathetic?.tune(build, body, this.atRest);
    for (const string of this.strings) string.update();
  }

  private followLevel(): void {
    const { values, member } = this.build;
    // Tighter strings sit on a heavier body, which gives less sound for a newton.
    const size = (VIOLIN_TENSION / values.tension) ** 1.25;
    const level = OUTPUT_GAIN * size * MUTED_GAIN ** (values.mute * PERCENT) * gainOfDecibels(values.level);
    const pan = member ? member.pan * values.width * PERCENT : 0;
    this.levels[0] = level * Math.sqrt(1 - pan);
    this.levels[1] = level * Math.sqrt(1 + pan);
    this.levels[2] = level;
  }

  private wake(): void {
    this.sounding = true;
    this.gains.set(this.levels);
    for (const string of this.strings) string.retune();
  }
}
