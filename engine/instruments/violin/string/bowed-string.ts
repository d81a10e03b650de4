import { intervalRatio, keyFrequency } from '../../../dsp/pitch';
import { CENT, type DecayRate, type Hertz, MILLIMETRE, type Seconds, type Semitones } from '../../../units';
import { BOW_FORCE, BOW_POSITION, BOW_SHARE, BOW_SPEED, FRET } from '../../snapshot';
import { Admittance, type ModalBody } from '../body/modal-body';
import { BowContact, PERIODIC_LOSS } from '../bow/bow-contact';
import type { Build } from '../build';
import type { Begin, Bow, Cross, Pluck, Stop, StringResponse } from '../gestures';
import * as at from '../kernel/layout';
import { showLane } from '../snapshot';
import { GLIDE_TIME } from './step-clock';
import { Stopping, type StringLosses } from './string-losses';
import type { Waveguide } from './waveguide';

const PARTS_PER_MILLION = 1e-6;
const DAMPED_DECAY: DecayRate = 70;
const WIDEST_POSITION = 0.45;
const FIRST_POSITION = 0.1;
/** A pluck's steady pull fades over this many periods, too slowly to be heard. */
const PLUCK_FADE_PERIODS = 5;
/** The swing that the fingerboard limits is measured from the string's mean place over this many periods. */
const CENTRING_PERIODS = 0.6;
/** Under the bow a length changes over this many periods, so that the corner is neither lost nor doubled. */
const SLUR_PERIODS = 0.4;
/** A bowed string's pitch is set by all its partials, so the body's pull on the lowest counts only by this share. */
const BOWED_PULL = 0.1;
/** A plucked string's planes mix, into one motion that the body pulls and soon drains, and one that it leaves alone. */
const PLUCKED_PULL = 0.5;
/** Stiffness pulls it sharp, about as far as this partial is. Strings are tuned with the bow, which allows for that. */
const LEADING_PARTIAL = 8;
/** That holds at this pitch. A lower string has more partials to pull with. */
const LEADING_PITCH: Hertz = 300;
const LEADING_POWER = 0.36;
/** The fingerboard ends the upright plane more cleanly than the flesh ends the sideways one. */
const UPRIGHT_STOP_LOSS = 0.45;
/** The nut tells the planes apart less than a finger does. */
const OPEN_BEATING = 0.5;
/** The upright plane rings the longer, so it counts towards the pitch by more than its share of a pluck, up to a limit. */
const UPRIGHT_WEIGHT = 1.8;
const MOST_UPRIGHT = 0.7;
/** What the body takes from the second partial also calls for more force, by this share. */
const OCTAVE_WEIGHT = 0.5;
/** The body's admittance is found again once the pitch has moved by this share. */
const ADMITTANCE_STEP = 0.002;
/** The loss filter allows for the last steering's interpolation, so it is right after this many. */
const STEERINGS = 3;

export interface StringParts {
  readonly build: Build;
  readonly body: ModalBody;
  readonly losses: StringLosses;
  readonly tickPeriod: Seconds;
}

/** One string: turns the positions of the hands into its waveguides' pitches, losses and forces. */
export class BowedString {
  readonly response: StringResponse = { loss: 0, period: 1, slips: 0, slipTime: 0 };
  readonly bow: BowContact;
  /** Which of its instrument's four it is. */
  course = 0;
  private readonly stop = { interval: 0, partial: 1, damping: 0 };
  private readonly stopping = new Stopping();
  /** At the pitch that sounds, and at its second partial. */
  private readonly admittance = new Admittance();
  private readonly octave = new Admittance();
  private gain = 1;
  private position = FIRST_POSITION;
  private angle = 0;
  private beating: Semitones = 0;
  private uprightShare = 0;
  private plucked = false;
  private quieted = false;
  private lossesStale = true;
  private steerings = STEERINGS;

  /** A section's strings have no upright plane. */
  constructor(
    private readonly parts: StringParts,
    private readonly sideways: Waveguide,
    private readonly upright?: Waveguide,
  ) {
    this.bow = new BowContact(sideways, parts.build.values, parts.tickPeriod);
  }

  /** Whether it is under the bow, or was plucked and has not been quieted. */
  get played(): boolean {
    return this.bow.touching || (this.plucked && !this.quieted);
  }

  reset(): void {
    const { stop, bow, response } = this;
    stop.interval = stop.damping = bow.speed = this.angle = response.slips = response.loss = 0;
    stop.partial = bow.hair = this.gain = 1;
    this.stopping.fingered = this.plucked = false;
    this.course = this.sideways.lane;
    this.position = FIRST_POSITION;
    bow.lift();
    this.sideways.reset();
    this.upright?.reset();
    this.update();
  }

  /** Follows a change of the body. */
  update(): void {
    this.admittance.frequency = 0;
    this.retune();
  }

  /** Follows a change of the parameters. */
  retune(): void {
    this.lossesStale = true;
    this.steerings = STEERINGS;
  }

  cross({ to, gain }: Cross): void {
    this.course = to;
    this.gain = gain;
    this.update();
  }

  place({ interval, fingered, partial, damping }: Stop): void {
    const { stop, stopping } = this;
    if (
      interval === stop.interval &&
      fingered === stopping.fingered &&
      partial === stop.partial &&
      damping === stop.damping
    )
      return;
    this.lossesStale ||= fingered !== stopping.fingered;
    stop.interval = interval;
    stopping.fingered = fingered;
    stop.partial = Math.max(1, partial) | 0;
    stop.damping = damping;
    this.quieted ||= damping > 0;
    this.steerings = STEERINGS;
  }

  draw({ speed, force, position, angle = 0, hair = 1 }: Bow): void {
    const { bow } = this;
    bow.speed = speed;
    bow.wantedForce = force;
    bow.hair = hair;
    this.steerings = STEERINGS;
    if (force === 0) return;
    this.position = Math.min(position, WIDEST_POSITION);
    this.angle = angle;
    this.plucked = false;
  }

  begin({ slurred }: Begin): void {
    this.findPitch();
    this.bow.land(!slurred);
    this.steerings = STEERINGS;
  }

  /** Letting go of a string is the same as suddenly pulling it the other way, so the note speaks at once. */
  pluck({ kind, force, position, time, roll = 0, angle = 0 }: Pluck): void {
    const { sideways, upright } = this;
    const { blow } = sideways;
    this.position = Math.min(position, WIDEST_POSITION);
    this.plucked = true;
    this.quieted = false;
    this.uprightShare = Math.min(MOST_UPRIGHT, UPRIGHT_WEIGHT * Math.sin(angle) ** 2);
    this.steerings = STEERINGS;
    this.findPitch();
    const speed = force / (2 * this.bow.impedance);
    blow.speed = upright ? speed * Math.cos(angle) : speed;
    blow.rise = time;
    blow.roll = roll;
    blow.fade = kind === 'pluck' ? PLUCK_FADE_PERIODS / sideways.frequency : time;
    sideways.push();
    if (!upright) return;
    upright.blow.speed = speed * Math.sin(angle);
    upright.blow.rise = blow.rise;
    upright.blow.roll = roll;
    upright.blow.fade = blow.fade;
    upright.push();
  }

  tick(): void {
    const { response, bow } = this;
    const { lanes, lane } = this.sideways;
    response.slips = lanes.get(at.SLIPS, lane) | 0;
    response.slipTime = lanes.get(at.SLIP_STEPS, lane) / lanes.clock.stepRate;
    response.period = 1 / (this.sideways.frequency * this.sideways.partial);
    lanes.set(at.SLIPS, lane, 0);
    lanes.set(at.SLIP_STEPS, lane, 0);
    if (!bow.touching) return;
    bow.tick();
    this.steerings = STEERINGS;
  }

  /** Hands the present state to the kernel. A silent string need not glide there. */
  steer(atOnce: boolean, bothPlanes: boolean): void {
    const { sideways, upright } = this;
    if (this.steerings === 0) return;
    this.steerings--;
    this.findPitch();
    this.findLosses();
    if (bothPlanes && upright) this.steerUpright(upright);
    this.steerSideways();
    if (!atOnce) return;
    sideways.lanes.land(sideways.lane);
    upright?.lanes.land(upright.lane);
  }

  /** For a plane that has been at rest while the other sounded. */
  startUpright(): void {
    this.steerings = STEERINGS;
    this.steer(false, true);
    this.upright?.lanes.land(this.upright.lane);
  }

  show(snapshot: Float32Array, record: number): void {
    const { bow, sideways } = this;
    showLane(sideways.lanes, sideways.lane, Math.round(sideways.period) | 0, snapshot, record);
    snapshot[record + FRET] = this.stopping.fingered ? this.stop.interval : 0;
    if (bow.force === 0) return;
    snapshot[record + BOW_SPEED] = bow.speed;
    snapshot[record + BOW_FORCE] = bow.force;
    snapshot[record + BOW_SHARE] = bow.forceShare;
    snapshot[record + BOW_POSITION] = this.position;
  }

  private findPitch(): void {
    const { sideways, bow, stop, course } = this;
    const { values, openKeys, impedances } = this.parts.build;
    const open = keyFrequency(openKeys[course]);
    const shortening = intervalRatio(stop.interval);
    bow.impedance = impedances[course];
    bow.waveSpeed = 2 * values.stringLength * MILLIMETRE * open;
    const inharmonicity = values.stiffness * PARTS_PER_MILLION;
    this.beating = values.beating * CENT * (this.stopping.fingered ? 1 : OPEN_BEATING);
    // A pluck's two planes lie to either side of its pitch.
    const sharpness = this.plucked
      ? intervalRatio(this.upright ? this.uprightShare * this.beating : 0)
      : 1 + (inharmonicity * LEADING_PARTIAL ** 2 * (LEADING_PITCH / open) ** LEADING_POWER) / 2;
    sideways.frequency = (open * shortening) / sharpness;
    sideways.partial = stop.partial;
    sideways.findPeriod();
    sideways.position = this.position;
    sideways.inharmonicity = inharmonicity * shortening ** 2;
  }

  private findLosses(): void {
    const { stopping, admittance, sideways, bow } = this;
    const { build, body, losses } = this.parts;
    const { frequency, bridgeLoss, stopLoss } = sideways;
    const openKey = build.openKeys[this.course];
    const key = (openKey + Math.round(this.stop.interval)) | 0;
    if (this.lossesStale || key !== stopping.key) {
      stopping.course = this.course;
      stopping.openKey = openKey;
      stopping.key = key;
      losses.find(stopping, build.values);
      this.lossesStale = false;
    }
    const pitch = frequency * sideways.partial;
    if (Math.abs(admittance.frequency - pitch) > ADMITTANCE_STEP * pitch) {
      admittance.frequency = pitch;
      body.findAdmittance(admittance);
      this.octave.frequency = 2 * pitch;
      body.findAdmittance(this.octave);
    }
    const { own, end } = stopping;
    const intoBody = 2 * bow.impedance * admittance.conductance;
    // The sustain includes what the body takes from an ordinary note, but not what a resonance takes on top of that.
    const allowed = 2 * bow.impedance * Math.min(admittance.conductance, body.usualConductance) * frequency;
    const resting =
      bow.touching && build.values.bow === 'periodic' ? PERIODIC_LOSS * Math.min(1, 20 * bow.forceShare) : 0;
    bridgeLoss.constant = Math.max(0.5 * own.constant, own.constant - allowed);
    bridgeLoss.curvature = own.curvature;
    stopLoss.constant = (end.constant + resting) * frequency + this.stop.damping * DAMPED_DECAY;
    stopLoss.curvature = end.curvature * frequency;
    const loss = bridgeLoss.constant / frequency + end.constant + intoBody;
    this.response.loss = loss + 2 * bow.impedance * OCTAVE_WEIGHT * this.octave.conductance;
    bow.loss = loss + resting;
  }

  private steerSideways(): void {
    const { sideways, bow, angle } = this;
    const { lanes, lane } = sideways;
    sideways.bridgeLag = 2 * bow.impedance * this.admittance.susceptance * (this.plucked ? PLUCKED_PULL : BOWED_PULL);
    sideways.glideTime = Math.max(GLIDE_TIME, bow.force > 0 ? SLUR_PERIODS / sideways.frequency : 0);
    sideways.steer();
    lanes.aim(at.IMPEDANCE, lane, this.gain * bow.impedance);
    lanes.aim(at.SIDEWAYS, lane, Math.cos(angle));
    lanes.aim(at.UPRIGHT, lane, Math.sin(angle));
    bow.steer();
  }

  /** The fingerboard stops this plane a little shorter, so it is the sharper. A bow's hair lies on it, and stills it. */
  private steerUpright(upright: Waveguide): void {
    const { sideways, bow, angle, stopping } = this;
    const { lanes, lane, bridgeLoss, stopLoss } = upright;
    const spared = stopping.fingered ? 1 - UPRIGHT_STOP_LOSS : 0;
    upright.frequency = sideways.frequency * intervalRatio(this.beating);
    upright.partial = sideways.partial;
    upright.position = sideways.position;
    upright.inharmonicity = sideways.inharmonicity;
    upright.bridgeLag = 2 * bow.impedance * this.admittance.uprightSusceptance * PLUCKED_PULL;
    bridgeLoss.constant = sideways.bridgeLoss.constant + (bow.touching ? DAMPED_DECAY : 0);
    bridgeLoss.curvature = sideways.bridgeLoss.curvature;
    stopLoss.constant = sideways.stopLoss.constant - spared * stopping.end.constant * sideways.frequency;
    stopLoss.curvature = (1 - spared) * sideways.stopLoss.curvature;
    upright.steer();
    lanes.set(at.CLEARANCE, lane, this.parts.build.values.clearance * MILLIMETRE * lanes.clock.stepRate);
    lanes.set(at.CENTRING, lane, 1 - 1 / (CENTRING_PERIODS * upright.period));
    lanes.aim(at.IMPEDANCE, lane, bow.impedance);
    lanes.aim(at.SIDEWAYS, lane, -Math.sin(angle));
    lanes.aim(at.UPRIGHT, lane, Math.cos(angle));
  }
}
