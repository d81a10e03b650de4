// One string over its frets, and what gestures do to it.
import { intervalRatio, OCTAVE } from '../../../dsp/pitch';
import { clamp } from '../../../dsp/scalar';
import { GROUP_BYTES } from '../../../kernels/layout';
import { gapAt, type NeckSetup } from '../../../parts/fretboard';
import { partialFrequency } from '../../../parts/stiff-string';
import { type Hertz, type Metres, MILLIMETRE, PERCENT, type Seconds, type Semitones } from '../../../units';
import type { ModelContext } from '../../legacy';
import type { Damp, Mute, Pluck, Settle, StringGesture } from '../gestures';
import type { GuitarKernels } from '../kernel/compiled';
import { MAX_TOUCHES } from '../kernel/layout';
import type { GuitarValues } from '../parameters';
import { showString } from '../snapshot';
import { cellBytesFor, FdtdString } from './fdtd-string';
import { Fingers } from './fingers';
import { lossAtEnds, type StringDesign } from './string-design';
import { StringGrid } from './string-grid';
import { Tension } from './tension';
import { type Touch, touchBytesFor, Touches } from './touches';

/** How far the bridge gives under a steady sine of force at a frequency, in m/N. */
export type Compliance = (frequency: Hertz) => number;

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

export function stringBytesFor(nodes: number): number {
  return cellBytesFor(nodes) + MAX_TOUCHES * (touchBytesFor(nodes) + 2 * GROUP_BYTES) + RECORD_BYTES;
}

export class GuitarString {
  readonly fdtd: FdtdString;
  compliance: Compliance | undefined;
  private readonly touches: Touches;
  private readonly fingers: Fingers;
  private readonly tension: Tension;
  private readonly values: GuitarValues;
  private mute: Touch | undefined;
  private palm: Touch | undefined;
  /** The state is the motion about the shape that a finger on this fret gives the string. */
  private settledFret = 0;
  private trimmedFret = -1;
  private trim: Semitones = 0;
  private quietFor: Seconds = Infinity;

  constructor(
    private readonly kernels: GuitarKernels,
    private readonly context: ModelContext,
    private design: StringDesign,
    mostNodes: number,
  ) {
    this.values = context.values as GuitarValues;
    this.fdtd = new FdtdString(kernels, new StringGrid(design, context.quality, context.rate), mostNodes, context.rate);
    this.touches = new Touches(kernels, this.fdtd, mostNodes);
    this.fingers = new Fingers(this.fdtd, this.touches);
    this.tension = new Tension(context.tickPeriod);
    this.reset();
  }

  get quiet(): boolean {
    return this.quietFor >= QUIET_TIME;
  }

  /** The grid rests on the design, so a new one waits until the string is next settled or reset. */
  redesign(design: StringDesign): void {
    this.design = design;
    this.trimmedFret = -1;
    this.restPalm(PALM.time);
  }

  reset(): void {
    this.tension.reset();
    this.restart(0, false);
    this.quietFor = Infinity;
  }

  perform(gesture: StringGesture): void {
    switch (gesture.kind) {
      case 'pluck':
        this.lay(this.touches.take(), gesture)
          .push(-gesture.force * Math.sin(gesture.angle), gesture.force * Math.cos(gesture.angle))
          .swell(gesture.attackTime, gesture.sustainTime, gesture.releaseTime);
        this.quietFor = 0;
        break;
      case 'damp':
        this.lay(this.touches.take(), gesture).swell(gesture.attackTime, gesture.sustainTime, gesture.releaseTime);
        this.quietFor = 0;
        break;
      case 'mute':
        this.mute = this.lay(this.mute ?? this.touches.reserve(), gesture).swell(gesture.attackTime, Infinity, 0);
        break;
      case 'unmute':
        if (this.mute) this.touches.letGo(this.mute, gesture.releaseTime);
        this.mute = undefined;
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
    this.tension.tick(this.kernels.call.takeSquaredForce(this.fdtd.address) / (tickPeriod * rate));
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

  private lay(touch: Touch, gesture: Pluck | Damp | Mute): Touch {
    const { length } = this.fdtd.grid.design;
    const { position, width } = gesture;
    return touch
      .cover((position - width / 2) * length, (position + width / 2) * length, NARROWEST_DAMPER)
      .damp(gesture);
  }

  private settle(gesture: Settle): void {
    const fret = Math.min(gesture.fret, this.design.frets);
    this.restart(fret, true);
    if (fret === 0) return;
    const { grid } = this.fdtd;
    const { length, tension } = grid.design;
    const position = grid.positionOfFret(fret);
    // What it takes to hold the string down. With the finger gone, this is what lifts it back to straight.
    const holdingForce = (tension * this.gapUnder(fret) * length) / (position * (length - position));
    this.touches.reserve().cover(position, position).push(holdingForce, 0).swell(0, Infinity, 0);
    this.fingers.press({ ...gesture, fret, force: Math.max(gesture.force, FIRM_GRIP * holdingForce), attackTime: 0 });
  }

  private restart(fret: number, softly: boolean): void {
    const { fdtd, design, context } = this;
    const { call } = this.kernels;
    if (fdtd.grid.design !== design) fdtd.lay(new StringGrid(design, context.quality, context.rate));
    this.settledFret = fret;
    this.trimmedFret = -1;
    this.placeFrets();
    fdtd.straighten(fdtd.grid.positionOfFret(fret), softly);
    call.restartString(fdtd.address, Number(softly));
    this.touches.clear();
    this.fingers.clear();
    this.mute = this.palm = undefined;
    this.restPalm(0);
    this.tighten();
  }

  /** From the straight string down to a fret. */
  private gapUnder(fret: number): Metres {
    const { grid } = this.fdtd;
    const { action, relief, nutHeight } = this.values;
    const setup: NeckSetup = {
      scaleLength: grid.design.length,
      action: action * MILLIMETRE,
      relief: relief * MILLIMETRE,
      nutHeight: nutHeight * MILLIMETRE,
      fretHeight: 0,
    };
    return gapAt(setup, 0, grid.positionOfFret(fret));
  }

  private placeFrets(): void {
    const { fdtd, settledFret } = this;
    const { length, frets } = fdtd.grid.design;
    const apex = fdtd.grid.positionOfFret(settledFret);
    const depth = settledFret === 0 ? 0 : this.gapUnder(settledFret);
    for (let fret = 1; fret <= frets; fret++) {
      const position = fdtd.grid.positionOfFret(fret);
      const sunk = depth * (position <= apex ? position / apex : (length - position) / (length - apex));
      const crown = Math.min(0, sunk - this.gapUnder(fret));
      this.kernels.call.setStringFret(fdtd.address, fret - 1, fdtd.addressOf(fdtd.grid.fretNodes[fret]), crown);
    }
  }

  private restPalm(time: Seconds): void {
    const weight = this.values.palmMute * PERCENT;
    if (weight === 0 && !this.palm) return;
    this.palm ??= this.touches.reserve().cover(0, PALM.reach).swell(time, Infinity, 0);
    this.palm.damp({ damping1: PALM.damping1 * weight ** 2, damping2: 0 });
  }

  private setLosses(sounding: Metres): void {
    const { design, period } = this.fdtd.grid;
    const viscosity = design.massPerLength / period;
    const ends = lossAtEnds(design, sounding);
    this.kernels.call.setStringLosses(
      this.fdtd.address,
      Math.exp(-(design.up.b1 + ends) * period),
      Math.exp(-(design.across.b1 + ends) * period),
      design.up.b2 * viscosity,
      design.across.b2 * viscosity,
      this.values.fretFriction,
    );
  }

  private tighten(): void {
    const { grid, address } = this.fdtd;
    const { design } = grid;
    const { fret } = this.fingers;
    const sounding = grid.positionOfFret(fret);
    if (fret !== this.trimmedFret) {
      // A bridge that gives lengthens the string, by several cents near a resonance. A player corrects that by ear.
      const lengthening = design.tension * (this.compliance?.(partialFrequency(design, 1) * intervalRatio(fret)) ?? 0);
      this.trim = clamp(((OCTAVE / Math.LN2) * lengthening) / sounding, -WIDEST_TRIM, WIDEST_TRIM);
      this.trimmedFret = fret;
      this.setLosses(sounding);
    }
    this.kernels.call.setStringTension(address, this.tension.of(design, sounding / design.length, this.trim));
  }
}
