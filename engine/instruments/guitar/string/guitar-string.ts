// One string over its frets, and what gestures do to it.
import { intervalRatio, OCTAVE } from '../../../dsp/pitch';
import { clamp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { partialFrequency } from '../../../parts/stiff-string';
import { type Metres, PERCENT, type Seconds, type Semitones } from '../../../units';
import type { ModelContext } from '../../context';
import type { BridgePoint, PlateBody } from '../body/plate-body';
import type { Damp, Mute, Pluck, Press, Settle, StringGesture, Unmute } from '../gestures';
import type { GuitarKernels } from '../kernel/compiled';
import { FIRST_STRING_PORT, MAX_TOUCHES, TOUCH_BYTES } from '../kernel/layout';
import type { GuitarValues } from '../parameters';
import { showString } from '../snapshot';
import { FDTD_BYTES, FdtdString } from './fdtd-string';
import { Fingers } from './fingers';
import { Frets } from './frets';
import { blankString, lossAtEnds } from './string-design';
import { Tension } from './tension';
import { type Touch, Touches } from './touches';

/** Some 90 dB below full scale, in N². */
const QUIET_POWER = 1e-7;
const QUIET_TIME: Seconds = 0.04;
/** A fingertip is at least this wide to the dampers. */
export const NARROWEST_DAMPER: Metres = 0.002;
const PALM = { reach: 0.04, damping1: 5000, time: 0.01 };
/** The body pulls only one polarisation of one partial, so a wider correction would put the rest out of tune. */
const WIDEST_TRIM: Semitones = 0.012;
/** A finger that has settled presses at least this many times as hard as it takes to reach the fret. */
const FIRM_GRIP = 2;
/** The kernel's records and lists. */
const RECORD_BYTES = 2048;

const UNTRIMMED = -1;

export const STRING_BYTES = FDTD_BYTES + MAX_TOUCHES * TOUCH_BYTES + RECORD_BYTES;

export class GuitarString {
  readonly fdtd: FdtdString;
  /** The grid rests on the design, so a new one waits until the string is next settled or reset. */
  readonly design = blankString();
  needsGrid = true;
  /** The share of the body's compliance that it feels. */
  loading = 0;
  private readonly call: GuitarKernels['call'];
  private readonly touches: Touches;
  private readonly fingers: Fingers;
  private readonly frets: Frets;
  private readonly tension: Tension;
  private readonly bridge: BridgePoint;
  private readonly settledPress: Press;
  private mute: Touch | undefined;
  private palm: Touch | undefined;
  private trimmedFret = UNTRIMMED;
  private quietFor: Seconds = Infinity;

  constructor(
    kernels: GuitarKernels,
    private readonly context: ModelContext<GuitarValues>,
    entryPool: Address,
    private readonly plate: PlateBody,
    string: number,
  ) {
    this.call = kernels.call;
    this.fdtd = new FdtdString(kernels, context);
    this.touches = new Touches(kernels, entryPool, this.fdtd);
    this.fingers = new Fingers(this.fdtd.grid, this.touches);
    this.frets = new Frets(this.call, this.fdtd, context.values);
    this.tension = new Tension(context.tickPeriod);
    this.bridge = { port: FIRST_STRING_PORT + string, frequency: 0, compliance: 0 };
    this.settledPress = { kind: 'press', string, fret: 0, force: 0, attackTime: 0, damping1: 0, damping2: 0 };
  }

  get quiet(): boolean {
    return this.quietFor >= QUIET_TIME;
  }

  /** Has its pitch and its losses found again. */
  retrim(): void {
    this.trimmedFret = UNTRIMMED;
  }

  /** Follows the palm, and the friction of the frets. */
  followContacts(): void {
    this.restPalm(true);
    this.setLosses();
  }

  /** Takes everything off it. */
  clear(): void {
    this.touches.clear();
    this.fingers.clear();
    this.mute = this.palm = undefined;
  }

  reset(): void {
    this.tension.reset();
    this.restart(0, false);
    this.quietFor = Infinity;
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
    this.tighten();
    const still = this.tension.power < QUIET_POWER && (this.quiet || this.touches.steady);
    this.quietFor = still ? this.quietFor + tickPeriod : 0;
  }

  show(snapshot: Float32Array, at: number): void {
    if (!this.quiet) showString(this.fdtd, this.fingers.fret, snapshot, at);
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
    const { force, angle } = pluck;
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
    if (this.needsGrid) fdtd.lay(this.design);
    this.needsGrid = false;
    this.retrim();
    this.frets.place(fret);
    fdtd.straighten(fret, softly);
    this.call.restartString(fdtd.address, softly ? 1 : 0);
    this.clear();
    this.restPalm(false);
    this.tighten();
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

  private setLosses(): void {
    const { grid, address } = this.fdtd;
    const { design, period } = grid;
    const viscosity = design.massPerLength / period;
    const ends = lossAtEnds(design, grid.positionOfFret(this.fingers.fret));
    this.call.setStringLosses(
      address,
      Math.exp(-(design.up.b1 + ends) * period),
      Math.exp(-(design.across.b1 + ends) * period),
      design.up.b2 * viscosity,
      design.across.b2 * viscosity,
      this.context.values.fretFriction,
    );
  }

  /** A bridge that gives lengthens the string, by several cents near a resonance. A player corrects that by ear. */
  private trim(fret: number): void {
    const { bridge, tension, loading } = this;
    const { grid } = this.fdtd;
    const sounding = grid.positionOfFret(fret);
    bridge.frequency = partialFrequency(grid.design, 1) * intervalRatio(fret);
    if (loading > 0) this.plate.measureCompliance(bridge);
    const lengthening = loading > 0 ? grid.design.tension * (loading * bridge.compliance) : 0;
    tension.trim = clamp(((OCTAVE / Math.LN2) * lengthening) / sounding, -WIDEST_TRIM, WIDEST_TRIM);
    tension.sounding = sounding / grid.design.length;
    this.trimmedFret = fret;
  }

  private tighten(): void {
    const { fret } = this.fingers;
    if (fret !== this.trimmedFret) {
      this.trim(fret);
      this.setLosses();
    }
    this.tension.follow(this.fdtd.grid.design);
    this.call.setStringTension(this.fdtd.address, this.tension.newtons);
  }
}
