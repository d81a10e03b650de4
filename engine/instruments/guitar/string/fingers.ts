// The fingers that stop one string. Each is a force on a fret, and a pad of flesh behind it.
import { lerp } from '../../../dsp/scalar';
import type { Metres, Newtons, Seconds } from '../../../units';
import type { Lift, Press, Slide } from '../gestures';
import type { FdtdString } from './fdtd-string';
import type { Touch, Touches } from './touches';

interface Finger {
  /** Where it is, or where it is sliding to. */
  fret: number;
  position: Metres;
  /** In m/s, while it slides. */
  speed: number;
  force: Newtons;
  readonly tip: Touch;
  readonly pad: Touch;
}

export const PAD_LENGTH: Metres = 0.012;
/** Flesh meets the string long before the force is full, and leaves it only after the force has gone. */
const PAD_LEAD = 0.1;
const PAD_LINGER = 0.5;
/** A sliding finger eases off, or it would hammer on each fret that it passes. */
const SLIDING_GRIP = 0.4;

export class Fingers {
  private readonly down: Finger[] = [];

  constructor(
    private readonly fdtd: FdtdString,
    private readonly touches: Touches,
  ) {}

  /** The highest that is pressed, or 0. */
  get fret(): number {
    let highest = 0;
    for (const { fret } of this.down) highest = Math.max(highest, fret);
    return highest;
  }

  /** Follows `Touches.clear`. */
  clear(): void {
    this.down.length = 0;
  }

  /** A finger that is already on the fret stays, and takes the new force. */
  press(press: Omit<Press, 'kind'>): void {
    const { fret, force, attackTime } = press;
    const finger = this.fingerOn(fret) ?? this.add(fret);
    finger.force = force;
    finger.tip.push(-force, 0).swell(attackTime, Infinity, 0);
    finger.pad.damp(press).swell(PAD_LEAD * attackTime, Infinity, 0);
  }

  lift(lift: Lift): void {
    const finger = this.fingerOn(lift.fret);
    if (!finger) return;
    finger.pad.damp(lift);
    this.remove(finger, lift.releaseTime);
  }

  slide({ fret, targetFret, time }: Slide): void {
    const finger = this.fingerOn(fret);
    if (!finger || fret === targetFret) return;
    const inTheWay = this.fingerOn(targetFret);
    if (inTheWay) this.remove(inTheWay, time);
    finger.fret = targetFret;
    finger.speed = Math.abs(this.fdtd.grid.positionOfFret(targetFret) - finger.position) / time || Infinity;
  }

  tick(period: Seconds): void {
    for (const finger of this.down) {
      const target = this.fdtd.grid.positionOfFret(finger.fret);
      if (finger.position === target) continue;
      const share = (finger.speed * period) / Math.abs(target - finger.position);
      finger.tip.push(-finger.force * (share >= 1 ? 1 : SLIDING_GRIP), 0);
      this.move(finger, share >= 1 ? target : lerp(finger.position, target, share));
    }
  }

  private fingerOn(fret: number): Finger | undefined {
    return this.down.find((finger) => finger.fret === fret);
  }

  private add(fret: number): Finger {
    const finger = { fret, position: 0, speed: 0, force: 0, tip: this.touches.reserve(), pad: this.touches.reserve() };
    this.move(finger, this.fdtd.grid.positionOfFret(fret));
    this.down.push(finger);
    return finger;
  }

  private remove(finger: Finger, time: Seconds): void {
    this.down.splice(this.down.indexOf(finger), 1);
    this.touches.letGo(finger.tip, time);
    this.touches.letGo(finger.pad, PAD_LINGER * time, time);
  }

  private move(finger: Finger, position: Metres): void {
    finger.position = position;
    finger.tip.cover(position, position);
    finger.pad.cover(position, position + PAD_LENGTH);
  }
}
