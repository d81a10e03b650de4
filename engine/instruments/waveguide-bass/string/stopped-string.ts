import { intervalRatio, keyFrequency } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { bareBoardUnder, obstaclesUnder } from '../../../parts/fretboard';
import { partialDecayRate, partialFrequency, type StiffString, waveImpedance } from '../../../parts/stiff-string';
import { decayRatesAt } from '../../../patches/decay-tables';
import {
  CENT,
  type DecayRate,
  type Hertz,
  type Metres,
  type MetresPerSecond,
  type Newtons,
  PERCENT,
  type Seconds,
  type Semitones,
} from '../../../units';
import { buildLosses, buildNeck, buildString } from '../../bass/build';
import { isFretless } from '../../bass/parameters';
import { palmDecay, stretchedTension, swirlRate } from '../../bass/string/handling';
import type { ModelContext } from '../../legacy';
import { AS_POINTS, CONTACTS, ENERGY, FRET, DISPLACEMENTS, STRING_POINTS } from '../../snapshot';
import type { Bridge } from '../body/bridge';
import type { WaveguideBassKernels } from '../kernel/compiled';
import { HORIZONTAL, VERTICAL } from '../kernel/layout';
import type { WaveguideValues } from '../parameters';
import { StringContacts } from './string-contacts';
import { StringPickups } from './string-pickups';
import { LOWEST_PITCH, SHORTEST_PERIOD, TunedLoop } from './tuned-loop';

/** What all the strings of one bass are built on. `rate` and `tickFrames` are the model's own, after oversampling. */
export interface SharedParts {
  readonly kernels: WaveguideBassKernels;
  readonly context: ModelContext;
  readonly rate: Hertz;
  readonly tickFrames: number;
  readonly bridge: Bridge;
  readonly strings: Address;
  readonly waves: Address;
}

/** Nepers that a fingertip on bare wood takes from each reflection, and the frequency at which it takes twice that. */
const FINGERTIP_LOSS = 0.003;
const FINGERTIP_CORNER: Hertz = 400;
/** The loss filter is fitted anew when the pitch has moved by this ratio. */
const REFIT_RATIO = 1.06;
const TICKS_BETWEEN_MEASUREMENTS = 4;
/** A measurement misses the waves in the cells, so the speed that it finds may fall only to this share of the last. */
const SPEED_BOUND_DECAY = 0.8;
const STRAIN_TIME: Seconds = 0.008;
const ROTATION_TIME: Seconds = 0.15;
const STRAIN_ARRIVED = 1e-9;

/** A waveguide that follows a physical string: its gauge, the position where it is stopped, and its bend. */
export class StoppedString {
  readonly contacts: StringContacts;
  readonly pickups: StringPickups;
  physics: StiffString;
  openKey = 0;
  isLowString = false;
  /** With no frets it may be a fraction. */
  fret = 0;
  bend: Semitones = 0;
  /** From the last measurement: the most that any point can be moving. */
  speed: MetresPerSecond = 0;
  private readonly loop: TunedLoop;
  private readonly mount: Address;
  private readonly shown: Float32Array;
  private readonly values: WaveguideValues;
  private readonly strainShare: number;
  private impedance = 1;
  private verticalSpeed: MetresPerSecond = 0;
  private energy = 0;
  private strain = 0;
  private ticksToMeasurement = 0;
  private stale = true;
  private tunedFret = 0;
  private tunedBend: Semitones = 0;

  constructor(
    private readonly shared: SharedParts,
    index: number,
  ) {
    const { kernels, rate, context } = shared;
    this.values = context.values as WaveguideValues;
    this.loop = new TunedLoop(kernels, rate, shared.bridge, index);
    this.contacts = new StringContacts(kernels, rate, this.loop.waveguide);
    this.pickups = new StringPickups(kernels, rate, this.loop.waveguide);
    this.mount = kernels.call.mountString(shared.strings, index, this.contacts.junctions, this.pickups.taps);
    this.shown = kernels.newFloats(2 * STRING_POINTS);
    this.strainShare = glideShare(context.tickPeriod, STRAIN_TIME);
    this.physics = buildString(this.values, this.openKey, 0);
  }

  /** In frames. */
  get period(): number {
    return this.loop.period;
  }

  /** Follows a change of the parameters. Returns the wave impedance, which neither stop nor bend is taken to change. */
  reconfigure(): number {
    this.stale = true;
    this.impedance = waveImpedance(buildString(this.values, this.openKey, 0));
    this.shared.kernels.call.setImpedance(this.mount, this.impedance, this.shared.rate);
    return this.impedance;
  }

  /**
   * Saves the string's waves, or drops them if it is `still`, and gives it its new length. `restoreWaves` must
   * follow.
   */
  restop(fret: number, muting: DecayRate, still: boolean): void {
    const { kernels, waves } = this.shared;
    if (still) {
      kernels.call.clearWaves(waves);
      this.speed = this.verticalSpeed = this.strain = 0;
    } else {
      kernels.call.saveWaves(waves, this.loop.waveguide);
    }
    this.contacts.liftPlectrum();
    this.fret = fret;
    this.follow(muting, 0);
  }

  /** Puts the waves back, with the shape that a force at the pad holds, and the far end at a height above its stop. */
  restoreWaves(still: boolean, up: Newtons = 0, across: Newtons = 0, height: Metres = 0): void {
    const { kernels, waves } = this.shared;
    kernels.call.restoreWaves(waves, this.loop.waveguide, this.contacts.pad, up, across, height);
    kernels.call.markJump(this.mount);
    this.measure();
    this.contacts.settle();
    this.pickups.rejoin(still);
  }

  /** Brings the far end down from its height. */
  land(speed: MetresPerSecond, takeUp: Seconds): void {
    const { kernels, rate } = this.shared;
    kernels.call.landFinger(this.loop.waveguide, speed / rate, glideShare(1 / rate, takeUp));
    this.expect(2 * speed);
  }

  /** Allows for motion that a gesture has begun, and that no measurement has seen yet. */
  expect(speed: MetresPerSecond): void {
    this.speed += speed;
    this.verticalSpeed += speed;
    this.boundSpeed();
  }

  /** Follows the bridge being stopped. `restop` and `restoreWaves` must follow. */
  centreSaddles(): void {
    this.shared.kernels.call.centreSaddles(this.loop.waveguide);
  }

  show(snapshot: Float32Array, at: number): void {
    const { call } = this.shared.kernels;
    call.showWaveguide(this.loop.waveguide, this.shown.byteOffset, STRING_POINTS);
    snapshot.set(this.shown, at + DISPLACEMENTS);
    snapshot[at + AS_POINTS] = 1;
    snapshot[at + FRET] = this.fret;
    snapshot[at + CONTACTS] = call.takeContacts(this.contacts.junctions);
    snapshot[at + ENERGY] = this.energy;
  }

  /** In joules. */
  measureEnergy(): number {
    return this.impedance * this.shared.rate * this.shared.kernels.call.measureWaveguide(this.loop.waveguide);
  }

  tick(muting: DecayRate): void {
    if (--this.ticksToMeasurement <= 0) this.measure();
    const { length, tension } = this.physics;
    this.strain = glide(this.strain, this.energy / (2 * tension * length), this.strainShare, STRAIN_ARRIVED);
    this.follow(muting, this.shared.tickFrames);
    this.swirl();
  }

  /** The end creeps back to rest, which would add a little energy to one sense of turning. The loss covers that. */
  private swirl(): void {
    const { kernels, rate } = this.shared;
    const period = this.period / rate;
    const angle = swirlRate(this.values, this.strain) * period;
    const loss = angle * (angle / 2 + period / (2 * Math.PI * ROTATION_TIME));
    kernels.call.setSwirl(this.loop.waveguide, angle, loss, 1 - glideShare(1 / rate, ROTATION_TIME));
  }

  /** Brings the waveguide to the present fret, bend, muting and parameters over `frames`, or at once if that is 0. */
  private follow(muting: DecayRate, frames: number): void {
    const { loop, values } = this;
    const { kernels, rate } = this.shared;
    const moved = this.stale || this.fret !== this.tunedFret;
    let lossesChanged = frames === 0 || muting !== loop.losses.muting;
    kernels.call.holdWaveguide(loop.waveguide);
    if (moved) this.placeStop(frames);
    if (moved || frames === 0 || this.bend !== this.tunedBend) {
      const pitch = clamp(keyFrequency(this.openKey + this.fret + this.bend), LOWEST_PITCH, rate / SHORTEST_PERIOD);
      const drift = Math.max(pitch / loop.losses.pitch, loop.losses.pitch / pitch);
      if (this.stale || drift > REFIT_RATIO || (frames === 0 && (moved || drift > 1))) {
        this.fitLosses(pitch);
        lossesChanged = true;
      }
      loop.tune(this.physics, rate / pitch, intervalRatio(values.sidewaysDetune * CENT), frames);
    }
    loop.losses.muting = muting;
    if (lossesChanged) loop.setLosses(frames);
    const { tension } = this.physics;
    loop.setRails(Math.sqrt(stretchedTension(values, this.physics, tension, this.strain) / tension), frames);
    this.pickups.follow(this.physics, frames);
    this.stale = false;
    this.tunedFret = this.fret;
    this.tunedBend = this.bend;
  }

  private placeStop(frames: number): void {
    const { values, fret } = this;
    this.physics = buildString(values, this.openKey, fret);
    this.contacts.placeNeck(
      this.physics,
      (isFretless(values) ? bareBoardUnder : obstaclesUnder)(buildNeck(values), fret),
    );
    if (this.stale) this.pickups.design(values, this.physics, this.isLowString);
    if (frames === 0) return;
    this.contacts.settle();
    if (this.stale) this.pickups.rejoin(false);
  }

  private fitLosses(pitch: Hertz): void {
    const { values, physics } = this;
    const losses = buildLosses(values);
    const fingertip = isFretless(values) && this.fret > 0 ? FINGERTIP_LOSS * pitch : 0;
    const law = (partial: number): DecayRate =>
      partialDecayRate(physics, losses, partial) +
      fingertip * (1 + partialFrequency(physics, partial) / FINGERTIP_CORNER);
    const decayRate = decayRatesAt(this.shared.context.patch.decayTables ?? [], this.openKey + this.fret, law);
    this.loop.losses.fit(physics, pitch, decayRate, values.sidewaysSustain * PERCENT);
    this.loop.losses.restPalm(physics, palmDecay(values));
  }

  private measure(): void {
    const { kernels, rate } = this.shared;
    const { waveguide } = this.loop;
    this.ticksToMeasurement = TICKS_BETWEEN_MEASUREMENTS;
    this.energy = this.measureEnergy();
    this.verticalSpeed = Math.max(
      rate * kernels.call.speedOf(waveguide, VERTICAL),
      SPEED_BOUND_DECAY * this.verticalSpeed,
    );
    this.speed = Math.max(
      rate * kernels.call.speedOf(waveguide, HORIZONTAL),
      this.verticalSpeed,
      SPEED_BOUND_DECAY * this.speed,
    );
    this.boundSpeed();
  }

  private boundSpeed(): void {
    this.shared.kernels.call.setSpeedBound(this.contacts.junctions, this.verticalSpeed / this.shared.rate);
  }
}
