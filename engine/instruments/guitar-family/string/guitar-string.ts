// One string over its frets, and what gestures do to it.
import { intervalRatio, OCTAVE } from '../../../dsp/pitch';
import { clamp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { FLOAT_BYTES, MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import { type Metres, PERCENT, type Seconds, type Semitones } from '../../../units';
import type { ModelContext } from '../../context';
import type { Contact, Damp, Mute, Pluck, Press, Rest, Settle, StringGesture, Unmute } from '../gestures';
import type { GuitarFamilyKernels } from '../kernel/compiled';
import { FIRST_STRING_PORT, MAX_TOUCHES, TOUCH_BYTES } from '../kernel/layout';
import type { FamilyValues } from '../parameters';
import { showString } from '../snapshot';
import { BottleneckStop } from './bottleneck';
import { FDTD_BYTES, FdtdString } from './fdtd-string';
import { Fingers } from './fingers';
import { Frets } from './frets';
import { flatteningAt } from './friction';
import { HandForce } from './hand-force';
import { blankString } from './string-design';
import { StringLosses } from './string-losses';
import { Tension } from './tension';
import type { StoppedString, Termination } from './termination';
import { type Touch, Touches } from './touches';

const QUIET_TIME: Seconds = 0.04;
/** Rounding errors keep a slack string moving. Once muted for this long, it sleeps at this many times the usual power. */
const ROUNDING = { after: 2 as Seconds, power: 1e4 };
/** A fingertip is at least this wide to the dampers. */
export const NARROWEST_DAMPER: Metres = 0.002;
const PALM = { reach: 0.04, damping1: 5000, time: 0.01 };
/** No guitarist would retune by more, whatever a wolf note does. */
const WIDEST_TRIM: Semitones = 0.35;
/** A string that sounds is tuned again at most once in this many ticks, and after a bend of this much. */
const RETRIM = { ticks: 24, bend: 0.2 };
/** A finger that has settled presses at least this many times as hard as it takes to reach the fret. */
const FIRM_GRIP = 2;
/** The kernel's records and lists. */
const RECORD_BYTES = 4096;

const UNTRIMMED = -1;

export const STRING_BYTES = FDTD_BYTES + MAX_TOUCHES * TOUCH_BYTES + 2 * MAX_KERNEL_FRAMES * FLOAT_BYTES + RECORD_BYTES;

/** What the strings of one guitar share. */
export interface StringMounting {
  readonly kernels: GuitarFamilyKernels;
  readonly context: ModelContext<FamilyValues>;
  readonly entryPool: Address;
  /** In N². A string sleeps once the mean square of its force on the bridge stays below this. */
  readonly quietPower: number;
}

export class GuitarString {
  readonly fdtd: FdtdString;
  /** The grid rests on the design, so a new one waits until the string is next settled or reset. */
  readonly design = blankString();
  readonly tension: Tension;
  readonly losses: StringLosses;
  readonly stopped: StoppedString;
  needsGrid = true;
  /** Whether the kernel steps it. */
  awake = false;
  /** How often its state has been replaced. */
  restarts = 0;
  /** How well the waves along it are heard. */
  longitudinalGain = 0;
  termination: Termination | undefined;
  /** With no termination to say so, the share of what is heard that comes from motion along the fret. */
  parallelShare = NaN;
  private readonly call: GuitarFamilyKernels['call'];
  private readonly context: ModelContext<FamilyValues>;
  private readonly quietPower: number;
  private readonly touches: Touches;
  private readonly fingers: Fingers;
  private readonly bottleneck: BottleneckStop;
  private readonly frets: Frets;
  private readonly frettingHand: HandForce;
  private readonly pluckingHand: HandForce;
  private readonly settledPress: Press;
  private mute: Touch | undefined;
  private palm: Touch | undefined;
  private trimmedFret = UNTRIMMED;
  private trimStale = false;
  private ticksSinceTrim = 0;
  private quietFor: Seconds = Infinity;
  private mutedFor: Seconds = NaN;

  constructor(
    { kernels, context, entryPool, quietPower }: StringMounting,
    private readonly index: number,
  ) {
    this.call = kernels.call;
    this.context = context;
    this.quietPower = quietPower;
    const fdtd = (this.fdtd = new FdtdString(kernels, context));
    this.touches = new Touches(kernels, entryPool, fdtd);
    this.fingers = new Fingers(fdtd.grid, this.touches);
    this.bottleneck = new BottleneckStop(this.call, fdtd, this.touches, context.tickPeriod);
    this.frets = new Frets(this.call, fdtd, context.values);
    this.frettingHand = new HandForce(kernels, context, fdtd, 'fretting');
    this.pluckingHand = new HandForce(kernels, context, fdtd, 'plucking');
    this.tension = new Tension(context.tickPeriod);
    this.losses = new StringLosses(kernels, context, fdtd);
    const port = FIRST_STRING_PORT + index;
    this.stopped = {
      port,
      design: fdtd.grid.design,
      sounding: NaN,
      bent: NaN,
      lossFactor: NaN,
      feedback: NaN,
      flatness: NaN,
    };
    this.settledPress = { kind: 'press', string: index, fret: 0, force: 0, attackTime: 0, damping1: 0, damping2: 0 };
  }

  /** The fret that stops it, or the one nearest to a slide. */
  get fret(): number {
    return Math.max(this.fingers.fret, Math.min(Math.round(this.bottleneck.fret), this.fdtd.grid.design.frets)) | 0;
  }

  get quiet(): boolean {
    return this.quietFor >= QUIET_TIME;
  }

  /** Has its pitch correction worked out again within a few ticks. */
  retrim(): void {
    this.trimStale = true;
  }

  /** Follows the palm, and the friction of the frets. */
  followContacts(): void {
    this.restPalm(true);
    this.losses.follow();
  }

  /** Takes everything off it. */
  clear(): void {
    this.touches.clear();
    this.fingers.clear();
    this.bottleneck.clear();
    this.mute = this.palm = undefined;
  }

  reset(): void {
    this.tension.reset();
    this.frettingHand.noise.reset(this.context.random.nextSeed());
    this.pluckingHand.noise.reset(this.context.random.nextSeed());
    this.restart(0, false);
    this.tighten();
    this.quietFor = Infinity;
    this.mutedFor = 0;
  }

  perform(gesture: StringGesture): void {
    switch (gesture.kind) {
      case 'pluck':
        this.pluck(gesture);
        break;
      case 'damp':
        this.damp(gesture);
        break;
      case 'mute':
        this.layHand(gesture);
        break;
      case 'unmute':
        this.liftHand(gesture);
        break;
      case 'settle':
        this.settle(gesture);
        break;
      case 'bend':
        this.tension.bend(gesture);
        break;
      case 'vibrato':
        this.tension.vibrate(gesture);
        break;
      case 'bottleneck':
        this.bottleneck.move(gesture);
        break;
      case 'rest':
        this.rest(gesture);
        break;
      case 'contact':
        this.meet(gesture);
        break;
      default:
        this.finger(gesture);
    }
    this.tighten();
  }

  tick(): void {
    const { tickPeriod, rate } = this.context;
    this.tension.latestPower = this.call.takeSquaredForce(this.fdtd.address) / (tickPeriod * rate);
    this.tension.tick();
    this.touches.tick();
    this.fingers.tick(tickPeriod);
    this.bottleneck.tick();
    if (!this.quiet) this.losses.tick();
    this.trimStale ||= Math.abs(this.tension.bent - this.stopped.bent) > RETRIM.bend;
    if (this.trimStale && ++this.ticksSinceTrim >= RETRIM.ticks) this.trim();
    this.tighten();
    const handled = this.frettingHand.noise.active || this.pluckingHand.noise.active;
    this.mutedFor = this.mute && this.touches.steady ? this.mutedFor + tickPeriod : 0;
    const quietPower = this.quietPower * (this.mutedFor > ROUNDING.after ? ROUNDING.power : 1);
    const still = this.tension.power < quietPower && !handled && (this.quiet || this.touches.steady);
    this.quietFor = still ? this.quietFor + tickPeriod : 0;
  }

  /** Comes before the kernel plays the same frames. */
  renderHands(frames: number): void {
    this.frettingHand.render(frames);
    this.pluckingHand.render(frames);
  }

  show(snapshot: Float32Array, at: number): void {
    if (!this.quiet) showString(this.fdtd, this.fret, snapshot, at);
  }

  private rest({ decay }: Rest): void {
    this.losses.resting = decay;
    this.losses.follow();
  }

  private meet(contact: Contact): void {
    const hand = contact.action === 'shift' || contact.action === 'lift' ? this.frettingHand : this.pluckingHand;
    hand.play(contact);
    if (hand.noise.active) this.quietFor = 0;
  }

  private finger(gesture: Extract<StringGesture, { kind: 'press' | 'lift' | 'slide' }>): void {
    const { frets } = this.fdtd.grid.design;
    if (gesture.fret > frets || (gesture.kind === 'slide' && gesture.targetFret > frets)) return;
    if (gesture.kind === 'press') this.fingers.press(gesture);
    else if (gesture.kind === 'lift') this.fingers.lift(gesture);
    else this.fingers.slide(gesture);
    this.quietFor = 0;
  }

  private pluck(pluck: Pluck): void {
    const { angle } = pluck;
    // A string that the bar has slackened is drawn no further aside than a taut one.
    const force = pluck.force * Math.min(1, this.tension.bar);
    if (this.losses.resting > 0) {
      this.losses.resting = 0;
      this.losses.follow();
    }
    this.lay(this.touches.take(), pluck)
      .push(-force * Math.sin(angle), force * Math.cos(angle))
      .swell(pluck.attackTime, pluck.sustainTime, pluck.releaseTime);
    this.quietFor = 0;
  }

  private damp(damp: Damp): void {
    this.lay(this.touches.take(), damp).swell(damp.attackTime, damp.sustainTime, damp.releaseTime);
    this.quietFor = 0;
  }

  private layHand(mute: Mute): void {
    this.mute = this.lay(this.mute ?? this.touches.reserve(), mute).swell(mute.attackTime, Infinity, 0);
  }

  private liftHand({ releaseTime }: Unmute): void {
    this.mute?.letGo(releaseTime, 0);
    this.mute = undefined;
  }

  private lay(touch: Touch, { position, width, damping1, damping2 }: Pluck | Damp | Mute): Touch {
    const { length } = this.fdtd.grid.design;
    return touch
      .cover((position - width / 2) * length, (position + width / 2) * length, NARROWEST_DAMPER)
      .damp(damping1, damping2);
  }

  private settle(gesture: Settle): void {
    const fret = Math.min(gesture.fret, this.design.frets);
    this.restart(fret, true);
    if (fret === 0) return;
    const { grid } = this.fdtd;
    const { length, tension } = grid.design;
    const position = grid.positionOfFret(fret);
    // What it takes to hold the string down. With the finger gone, this is what lifts it back to straight.
    const holdingForce = (tension * this.frets.gaps[fret] * length) / (position * (length - position));
    this.touches.reserve().cover(position, position, 0).push(holdingForce, 0).swell(0, Infinity, 0);
    const press = this.settledPress;
    press.fret = fret;
    press.force = Math.max(gesture.force, FIRM_GRIP * holdingForce);
    press.damping1 = gesture.damping1;
    press.damping2 = gesture.damping2;
    this.fingers.press(press);
  }

  private restart(fret: number, softly: boolean): void {
    const { fdtd } = this;
    if (this.needsGrid) {
      fdtd.lay(this.design);
      this.frettingHand.followGrid();
      this.pluckingHand.followGrid();
    }
    this.needsGrid = false;
    this.restarts = (this.restarts + 1) & 0xffff;
    this.trimmedFret = UNTRIMMED;
    this.losses.resting = 0;
    this.frets.place(fret);
    fdtd.straighten(fret, softly);
    this.call.restartString(fdtd.address, softly ? 1 : 0);
    this.clear();
    this.restPalm(false);
  }

  private restPalm(gently: boolean): void {
    const weight = this.context.values.palmMute * PERCENT;
    if (weight === 0 && !this.palm) return;
    this.palm ??= this.touches
      .reserve()
      .cover(0, PALM.reach, 0)
      .swell(gently ? PALM.time : 0, Infinity, 0);
    this.palm.damp(PALM.damping1 * weight ** 2, 0);
  }

  private followStop(fret: number): void {
    const { losses, tension } = this;
    const { grid } = this.fdtd;
    const { openKeys } = this.context;
    const afresh = this.trimmedFret === UNTRIMMED;
    this.trimmedFret = fret;
    losses.stop = grid.fretNodes[fret];
    losses.measured.key = this.index < openKeys.length ? openKeys[this.index] + fret : 0;
    losses.follow();
    this.stopped.sounding = grid.positionOfFret(fret);
    tension.sounding = this.stopped.sounding / grid.design.length;
    this.trim();
    if (afresh) tension.takeTrim();
  }

  /** Ends that give lengthen the string, by several cents near a resonance. A player corrects that by ear. */
  private trim(): void {
    const { stopped, tension } = this;
    const { fretRoll, axialStiffness, massPerLength, tension: newtons } = stopped.design;
    stopped.bent = tension.bent;
    stopped.lossFactor = this.losses.lossFactor;
    const frequency = (intervalRatio(tension.bent) * Math.sqrt(newtons / massPerLength)) / (2 * stopped.sounding);
    const flattening =
      stopped.lossFactor * flatteningAt(frequency) + (this.parallelShare * fretRoll) / stopped.sounding;
    stopped.flatness = (OCTAVE / Math.LN2) * flattening;
    this.termination?.measureFlatness(stopped);
    tension.trim = clamp(stopped.flatness, -WIDEST_TRIM, WIDEST_TRIM);
    this.trimStale = false;
    this.ticksSinceTrim = 0;
    // The mean square slope is half that at the bridge, and the strain half of that.
    this.call.tuneLongitudinal(
      this.call.longitudinalOf(this.fdtd.address),
      (Math.PI * Math.sqrt(axialStiffness / massPerLength)) / (stopped.sounding * this.context.rate),
      axialStiffness / (2 * newtons) ** 2,
      this.longitudinalGain,
    );
  }

  private tighten(): void {
    const { fret, stopped, tension } = this;
    if (fret !== this.trimmedFret) this.followStop(fret);
    tension.follow(stopped.design);
    const across = tension.newtons / (1 + stopped.design.fretRoll / stopped.sounding) ** 2;
    this.call.setStringTension(this.fdtd.address, tension.newtons, across);
  }
}
