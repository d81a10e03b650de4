// The fingers that stop one string. Each is a force on a fret, and a pad of flesh behind it.
import { lerp } from '../../../dsp/scalar';
import { RecordList } from '../../../record-list';
import type { Metres, Newtons, Seconds } from '../../../units';
import type { Lift, Press, Slide } from '../gestures';
import { MAX_FRETS } from '../kernel/layout';
import type { StringGrid } from './string-grid';
import type { Touch, Touches } from './touches';

export const PAD_LENGTH: Metres = 0.012;
/** Flesh meets the string long before the force is full, and leaves it only after the force has gone. */
const PAD_LEAD = 0.1;
const PAD_LINGER = 0.5;
/** A sliding finger eases off, or it would hammer on each fret that it passes. */
const SLIDING_GRIP = 0.4;

class Finger {
  /** Where it is, or where it is sliding to. */
  fret = 0;
  position: Metres = 0;
  /** In m/s, while it slides. */
  speed = 0;
  force: Newtons = 0;
  /** It is given these as it lands. */
  tip!: Touch;
  pad!: Touch;

  /** `spread` is the length over which its force lies, behind the position. */
  coverPosition(spread: Metres): void {
    this.tip.cover(this.position, this.position + spread, 0);
    this.pad.cover(this.position, this.position + PAD_LENGTH, 0);
  }
}

export class Fingers {
  private readonly down = new RecordList(MAX_FRETS + 1, () => new Finger());

  constructor(
    private readonly grid: StringGrid,
    private readonly touches: Touches,
  ) {}

  /** The highest that is pressed, or 0. */
  get fret(): number {
    let highest = 0;
    for (let index = 0; index < this.down.length; index++) highest = Math.max(highest, this.down.get(index).fret);
    return highest;
  }

  /** Follows `Touches.clear`. */
  clear(): void {
    this.down.clear();
  }

  /** A finger that is already on the fret stays, and takes the new force. */
  press({ fret, force, attackTime, damping1, damping2 }: Press): void {
    const index = this.indexOn(fret);
    const finger = index < 0 ? this.add(fret) : this.down.get(index);
    finger.force = force;
    finger.tip.push(-force, 0).swell(attackTime, Infinity, 0);
    finger.pad.damp(damping1, damping2).swell(PAD_LEAD * attackTime, Infinity, 0);
  }

  lift({ fret, releaseTime, damping1, damping2 }: Lift): void {
    const index = this.indexOn(fret);
    if (index < 0) return;
    const { tip, pad } = this.down.remove(index);
    tip.letGo(releaseTime, 0);
    pad.damp(damping1, damping2).letGo(PAD_LINGER * releaseTime, releaseTime);
  }

  slide({ fret, targetFret, time }: Slide): void {
    const index = this.indexOn(fret);
    if (index < 0 || fret === targetFret) return;
    const finger = this.down.get(index);
    const inTheWay = this.indexOn(targetFret);
    if (inTheWay >= 0) {
      const { tip, pad } = this.down.remove(inTheWay);
      tip.letGo(time, 0);
      pad.letGo(PAD_LINGER * time, time);
    }
    finger.fret = targetFret;
    finger.speed = Math.abs(this.grid.positionOfFret(targetFret) - finger.position) / time || Infinity;
  }

  tick(period: Seconds): void {
    for (let index = 0; index < this.down.length; index++) {
      const finger = this.down.get(index);
      const target = this.grid.positionOfFret(finger.fret);
      if (finger.position === target) continue;
      const share = (finger.speed * period) / Math.abs(target - finger.position);
      finger.tip.push(-finger.force * (share >= 1 ? 1 : SLIDING_GRIP), 0);
      finger.position = share >= 1 ? target : lerp(finger.position, target, share);
      finger.coverPosition(share >= 1 ? 0 : PAD_LENGTH);
    }
  }

  private indexOn(fret: number): number {
    let index = this.down.length - 1;
    while (index >= 0 && this.down.get(index).fret !== fret) index--;
    return index;
  }

  private add(fret: number): Finger {
    const finger = this.down.add();
    finger.fret = fret;
    finger.position = this.grid.positionOfFret(fret);
    finger.speed = 0;
    finger.tip = this.touches.reserve();
    finger.pad = this.touches.reserve();
    finger.coverPosition(0);
    return finger;
  }
}
