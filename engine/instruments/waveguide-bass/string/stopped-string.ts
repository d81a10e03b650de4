import { intervalRatio, keyFrequency } from '../../../dsp/pitch';
import { clamp, glide, glideShare } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import type { NeckSetup } from '../../../parts/fretboard';
import { newStiffString, waveImpedance } from '../../../parts/stiff-string';
import { MeasuredDecay } from '../../../patches/decay-tables';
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
import { hasSlideBar, isFretless } from '../../bass/parameters';
import { StaleParts } from '../../bass/stale-parts';
import { FLESH_TIME, palmDecay, stretchedTension, swirlRate } from '../../bass/string/handling';
import { LossLaw } from '../../bass/string/loss-law';
import type { Stroke } from '../../bass/string/stroke';
import type { ModelContext } from '../../context';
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
  readonly context: ModelContext<WaveguideValues>;
  readonly rate: Hertz;
  readonly tickFrames: number;
  readonly bridge: Bridge;
  readonly strings: Address;
  readonly waves: Address;
}

/** Nepers that each reflection loses to a fingertip on bare wood, and to the finger behind a slide. */
const FINGERTIP_LOSS = 0.003;
const SLIDE_LOSS = 0.001;
/** The loss filter is fitted anew when the pitch has moved by this ratio. */
const REFIT_RATIO = 1.06;
const TICKS_BETWEEN_MEASUREMENTS = 4;
/** A measurement misses the waves in the cells, so the speed that it finds may fall only to this share of the last. */
const SPEED_BOUND_DECAY = 0.8;
const STRAIN_TIME: Seconds = 0.008;
const ROTATION_TIME: Seconds = 0.15;
const STRAIN_ARRIVED = 1e-9;

/** What holds a string away from rest as its waves are restored: a force at the pad, and a height above its stop. */
export class Hold {
  up: Newtons = 0;
  across: Newtons = 0;
  height: Metres = 0;
}

const FREE = new Hold();

/** A waveguide that follows a physical string: its gauge, the position where it is stopped, and its bend. */
export class StoppedString {
  readonly contacts: StringContacts;
  readonly pickups: StringPickups;
  readonly physics = newStiffString();
  readonly neck: NeckSetup;
  openKey = 0;
  isLowString = false;
  /** With no frets it may be a fraction. */
  fret = 0;
  bend: Semitones = 0;
  /** The decay that the fingers add to the lowest partials. */
  muting: DecayRate = 0;
  /** From the last measurement: the most that any point can be moving. */
  speed: MetresPerSecond = 0;
  /** In joules, from the last `measureEnergy`. */
  energy = 0;
  private readonly loop: TunedLoop;
  private readonly law: LossLaw;
  private readonly decay: MeasuredDecay;
  private readonly open = { openKey: 0, fret: 0 };
  private readonly openPhysics = newStiffString();
  private readonly mount: Address;
  private readonly shown: Float32Array;
  private readonly values: WaveguideValues;
  private readonly strainShare: number;
  private impedance = 1;
  private verticalSpeed: MetresPerSecond = 0;
  private strain = 0;
  private ticksToMeasurement = 0;
  /** What the next `follow` is to work out again. */
  private readonly stale = new StaleParts();
  private tunedFret = 0;
  private tunedBend: Semitones = 0;

  constructor(
    private readonly shared: SharedParts,
    private readonly index: number,
  ) {
    const { kernels, rate, context } = shared;
    const { physics } = this;
    this.values = context.values;
    this.neck = buildNeck(this.values, this);
    this.law = new LossLaw(physics, buildLosses(this.values));
    this.decay = new MeasuredDecay(this.law);
    this.loop = new TunedLoop(kernels, rate, shared.bridge, index, physics, this.decay);
    this.contacts = new StringContacts(kernels, rate, this.loop.waveguide, physics, this.values);
    this.pickups = new StringPickups(kernels, rate, this.loop.waveguide, physics);
    this.mount = kernels.call.mountString(shared.strings, index, this.contacts.junctions, this.pickups.taps);
    this.shown = kernels.newFloats(2 * STRING_POINTS);
    this.strainShare = glideShare(context.tickPeriod, STRAIN_TIME);
  }

  /** In frames. */
  get period(): number {
    return this.loop.period;
  }

  /** The waves, the delays and the filters are all written afresh by the `restop` that wakes it. */
  load(decayTables: Float64Array): void {
    const { call } = this.shared.kernels;
    this.decay.tables = decayTables;
    this.stale.strings = true;
    this.contacts.hand.reset(this.shared.context.random.nextSeed());
    this.pickups.pair.clear();
    call.setSwirl(this.loop.waveguide, 0, 0, 0);
    call.takeContacts(this.contacts.junctions);
  }

  update(changed: StaleParts): void {
    const { stale } = this;
    stale.strings ||= changed.strings;
    stale.neck ||= changed.neck;
    stale.losses ||= changed.losses;
    stale.hands ||= changed.hands;
    stale.pickups ||= changed.pickups;
    if (changed.sensitivity) this.pickups.pair.adjust(this.values, this.physics);
  }

  /** Gives the bridge its wave impedance, which neither stop nor bend is taken to change, and is tuned to it again. */
  mountOnBridge(): void {
    const { kernels, bridge, rate } = this.shared;
    this.open.openKey = this.openKey;
    this.impedance = waveImpedance(buildString(this.values, this.open, this.openPhysics));
    bridge.impedances[this.index] = this.impedance;
    kernels.call.setImpedance(this.mount, this.impedance, rate);
    this.tunedBend = NaN;
  }

  /** Saves the string's waves, or drops them if it is `still`, and takes it to `fret`. `restoreWaves` must follow. */
  restop(still: boolean): void {
    const { kernels, waves } = this.shared;
    if (still) {
      kernels.call.clearWaves(waves);
      this.speed = this.verticalSpeed = this.strain = 0;
    } else {
      kernels.call.saveWaves(waves, this.loop.waveguide);
    }
    this.contacts.liftPlectrum();
    this.follow(0);
  }

  restoreWaves(still: boolean, { up, across, height } = FREE): void {
    const { kernels, waves } = this.shared;
    kernels.call.restoreWaves(waves, this.loop.waveguide, this.contacts.pad, up, across, height);
    kernels.call.markJump(this.mount);
    this.measure();
    this.contacts.settle();
    this.pickups.rejoin(still);
  }

  /** Brings the far end down from its height. */
  land(stroke: Stroke): void {
    const { kernels, rate } = this.shared;
    kernels.call.landFinger(this.loop.waveguide, stroke.speed / rate, glideShare(1 / rate, FLESH_TIME));
    this.expect(stroke, 2);
  }

  /** Allows for motion at so many times a stroke's speed, which no measurement has seen yet. */
  expect({ speed }: Stroke, times: number): void {
    this.speed += times * speed;
    this.verticalSpeed += times * speed;
    this.boundSpeed();
  }

  /** Goes with the bridge being stopped. It is not stepped again until a `restop` has left it still. */
  silence(): void {
    this.shared.kernels.call.centreSaddles(this.loop.waveguide);
    this.contacts.hand.reset(0);
    this.pickups.silence();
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

  measureEnergy(): void {
    this.energy = this.impedance * this.shared.rate * this.shared.kernels.call.measureWaveguide(this.loop.waveguide);
  }

  tick(): void {
    if (--this.ticksToMeasurement <= 0) this.measure();
    const { length, tension } = this.physics;
    this.strain = glide(this.strain, this.energy / (2 * tension * length), this.strainShare, STRAIN_ARRIVED);
    this.follow(this.shared.tickFrames);
    this.swirl();
  }

  /** The end creeps back to rest, which would add a little energy to one sense of turning. The loss covers that. */
  private swirl(): void {
    const { kernels, rate } = this.shared;
    const period = this.period / rate;
    const angle = swirlRate(this.values.swirl, this.strain) * period;
    const loss = angle * (angle / 2 + period / (2 * Math.PI * ROTATION_TIME));
    kernels.call.setSwirl(this.loop.waveguide, angle, loss, 1 - glideShare(1 / rate, ROTATION_TIME));
  }

  /** Brings the waveguide to the present fret, bend, muting and parameters over `frames`, or at once if that is 0. */
  private follow(frames: number): void {
    const { loop, stale, physics, values } = this;
    if (stale.strings) stale.neck = stale.losses = stale.pickups = true;
    const moved = stale.neck || this.fret !== this.tunedFret;
    const muted = this.muting !== loop.losses.muting;
    this.shared.kernels.call.holdWaveguide(loop.waveguide);
    if (moved) this.placeStop(frames);
    if (stale.pickups) this.pickups.design(values, this.isLowString);
    if (stale.pickups && frames > 0) this.pickups.rejoin(false);
    const retunes = moved || frames === 0 || stale.losses || stale.hands || this.bend !== this.tunedBend;
    const refitted = retunes && this.tune(frames, moved);
    loop.losses.muting = this.muting;
    if (refitted || muted || frames === 0) loop.setLosses(frames);
    loop.sharpening = Math.sqrt(
      stretchedTension(values.pitchGlide, physics, physics.tension, this.strain) / physics.tension,
    );
    loop.setRails(frames);
    this.pickups.follow(frames);
    stale.strings = stale.neck = stale.losses = stale.hands = stale.pickups = false;
    this.tunedFret = this.fret;
    this.tunedBend = this.bend;
  }

  private placeStop(frames: number): void {
    const { values } = this;
    buildString(values, this, this.physics);
    this.contacts.placeNeck(buildNeck(values, this, this.neck), this);
    if (frames > 0) this.contacts.settle();
  }

  /** Says whether the loss filter has changed. */
  private tune(frames: number, moved: boolean): boolean {
    const { loop, stale, values } = this;
    const { losses } = loop;
    const { rate } = this.shared;
    const pitch = clamp(keyFrequency(this.openKey + this.fret + this.bend), LOWEST_PITCH, rate / SHORTEST_PERIOD);
    const drift = Math.max(pitch / losses.pitch, losses.pitch / pitch);
    const refits = stale.losses || drift > REFIT_RATIO || (frames === 0 && (moved || drift > 1));
    if (refits) {
      losses.pitch = pitch;
      this.fitLosses();
    }
    if (refits || stale.hands) {
      losses.palm = palmDecay(values);
      losses.restPalm();
    }
    loop.period = rate / pitch;
    loop.sidewaysPitch = intervalRatio(values.sidewaysDetune * CENT);
    loop.tune(frames);
    return refits || stale.hands;
  }

  private fitLosses(): void {
    const { values, law, decay } = this;
    const { losses } = this.loop;
    buildLosses(values, law.losses);
    const stopLoss = hasSlideBar(values) ? SLIDE_LOSS : isFretless(values) ? FINGERTIP_LOSS : 0;
    law.fingertip = this.fret > 0 ? stopLoss * losses.pitch : 0;
    decay.key = this.openKey + this.fret;
    decay.chooseTables();
    losses.sidewaysSustain = values.sidewaysSustain * PERCENT;
    losses.fit();
  }

  private measure(): void {
    const { kernels, rate } = this.shared;
    const { waveguide } = this.loop;
    this.ticksToMeasurement = TICKS_BETWEEN_MEASUREMENTS;
    this.measureEnergy();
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
