import { Clearance, fretPosition, type NeckSetup } from '../../../parts/fretboard';
import { newPlectrum } from '../../../parts/plectrum';
import type { StiffString } from '../../../parts/stiff-string';
import { DEGREE, type Metres, type MetresPerSecond, type Newtons, PERCENT, type Radians } from '../../../units';
import { buildFinger, buildPick, buildThumb } from '../build';
import type { Attack, Hammer, Pluck, PullOff, Slap } from '../gestures';
import type { BassValues } from '../parameters';
import { withinReach } from './handling';

const PULL_OFF_ANGLE: Radians = -30 * DEGREE;
const PULL_OFF_SPEED: MetresPerSecond = 2.5;

/** An attack as it meets one string: with what, where and how hard. Each kind fills the fields that it needs. */
export class Stroke {
  readonly plectrum = newPlectrum();
  /** Where the string was stopped before. */
  fromFret = NaN;
  position: Metres = NaN;
  force: Newtons = NaN;
  angle: Radians = NaN;
  speed: MetresPerSecond = NaN;
  /** At this many gaps down, a plucked string slides along the frets. */
  deepest = NaN;
  /** How far a hammering finger carries the string down. */
  drop: Metres = NaN;
  private readonly clearance = new Clearance();

  constructor(
    private readonly values: BassValues,
    private readonly string: StiffString,
    private readonly neck: NeckSetup,
  ) {}

  /** The string must be at its new fret by now. */
  take(gesture: Attack): void {
    this.deepest = this.values.pluckDepth * PERCENT;
    if (gesture.kind === 'pluck') this.takePluck(gesture);
    else if (gesture.kind === 'slap') this.takeSlap(gesture);
    else if (gesture.kind === 'hammer') this.takeHammer(gesture);
    else this.takePullOff(gesture);
  }

  private takePluck({ tool, place, force, angle, speed }: Pluck): void {
    if (tool === 'pick') buildPick(this.values, this.plectrum);
    else buildFinger(this.values, this.plectrum);
    this.position = withinReach(this.string, place);
    this.force = force;
    this.angle = angle;
    this.speed = speed;
  }

  private takeSlap({ place, speed }: Slap): void {
    buildThumb(this.values, this.plectrum);
    this.position = withinReach(this.string, place);
    this.speed = speed;
  }

  private takeHammer({ fret, speed }: Hammer): void {
    const { clearance } = this;
    clearance.fret = this.fromFret < fret ? this.fromFret : 0;
    clearance.position = this.string.length;
    clearance.measure(this.neck);
    this.drop = clearance.gap;
    this.speed = speed;
  }

  private takePullOff({ force }: PullOff): void {
    buildFinger(this.values, this.plectrum);
    this.position = fretPosition(this.neck.scaleLength, this.fromFret);
    this.force = force;
    this.angle = PULL_OFF_ANGLE;
    this.speed = PULL_OFF_SPEED;
  }
}
