import { glide, glideShare, lerp } from '../../../dsp/scalar';
import { MAX_DATA } from '../../../midi/messages';
import { decibelsOfGain, gainOfDecibels, MILLISECOND, PERCENT, type Seconds } from '../../../units';
import { UNMARKED } from '../../note-marks';
import type { Hands } from './hands';
import { canSlur } from './strokes';

/** Aftertouch adds up to this much to the dynamic, which runs from 0 to 1. */
const PRESSURE_REACH = 0.35;
const LOUDEST = 1.1;
/** Breath that takes away this many decibels changes the tone as much as the whole range of velocities does. */
const TONE_DECIBELS = 24;
const ARM_TIME: Seconds = 0.03;

/** How strongly a note is played, from its velocity, a score's hairpin, aftertouch, breath and expression together. */
export class Dynamics {
  /** Of the string's swing, against the loudest note's. */
  strength = 0;
  /** From 0 to about 1. The bow's force and place go by it. */
  intensity = 0;
  /** From 0 to 1: the aftertouch on the notes that are played. */
  pressure = 0;
  /** Since the bow came down after a rest. */
  phraseAge: Seconds = 0;
  private velocity = 0;
  private hairpinVelocity = UNMARKED;
  private hairpinTime: Seconds = 0;
  private age: Seconds = 0;
  private readonly wanted = { decibels: 0, intensity: 0 };
  private decibels = 0;
  private readonly share: number = 0;

  constructor(private readonly hands: Hands) {
    this.share = glideShare(hands.context.tickPeriod, ARM_TIME);
  }

  /** With `hairpin`, it follows any that is in the latest note's marks. */
  start(velocity: number, hairpin: boolean): void {
    const { marks } = this.hands;
    this.velocity = velocity;
    this.hairpinVelocity = hairpin ? marks.swellVelocity : UNMARKED;
    this.hairpinTime = marks.swellTime;
    this.age = 0;
  }

  /** Jumps to the wanted dynamic, as a new bow can. */
  land(): void {
    this.findWanted();
    this.intensity = this.wanted.intensity;
    this.decibels = this.wanted.decibels;
    this.strength = gainOfDecibels(this.decibels);
  }

  tick(): void {
    this.age += this.hands.context.tickPeriod;
    this.phraseAge += this.hands.context.tickPeriod;
    this.findWanted();
    this.intensity = glide(this.intensity, this.wanted.intensity, this.share, 1e-6);
    if (this.decibels === this.wanted.decibels) return;
    this.decibels = glide(this.decibels, this.wanted.decibels, this.share, 1e-4);
    this.strength = gainOfDecibels(this.decibels);
  }

  private findWanted(): void {
    const { values, context, plucking } = this.hands;
    const { swell, swellReach } = context.controls;
    const gone = this.hairpinVelocity === UNMARKED ? 0 : Math.min(1, this.age / (this.hairpinTime + 1e-9));
    const velocity = lerp(this.velocity, this.hairpinVelocity, gone);
    const dynamic = Math.min(LOUDEST, velocity / MAX_DATA + PRESSURE_REACH * this.pressure);
    const breath = plucking || swell === 1 ? 0 : decibelsOfGain(Math.max(swellReach, swell ** 2));
    const toGrow = canSlur(values.stroke) ? Math.max(0, 1 - this.phraseAge / (values.swellTime * MILLISECOND)) ** 2 : 0;
    const withheld = toGrow * lerp(values.swell, values.loudSwell, Math.min(1, dynamic));
    this.wanted.decibels = values.dynamicRange * (dynamic - 1) + breath - withheld;
    this.wanted.intensity = lerp(
      1,
      Math.max(0, dynamic + breath / TONE_DECIBELS),
      plucking ? 1 : values.toneRange * PERCENT,
    );
  }
}
