// How things that cover a stretch of string weigh its modes, sin(k pi x / length).
import { clamp } from '../../../dsp/scalar';
import type { StiffString } from '../../../parts/stiff-string';
import type { Metres, Radians } from '../../../units';

/** The sine and cosine of each multiple of an angle in turn. Rotating costs a fraction of what `Math.sin` does. */
class Multiples {
  step: Radians = 0;
  sine = 0;
  cosine = 1;
  private stepSine = 0;
  private stepCosine = 1;

  restart(): void {
    this.stepSine = Math.sin(this.step);
    this.stepCosine = Math.cos(this.step);
    this.sine = 0;
    this.cosine = 1;
  }

  advance(): void {
    const { sine, cosine, stepSine, stepCosine } = this;
    this.sine = sine * stepCosine + cosine * stepSine;
    this.cosine = cosine * stepCosine - sine * stepSine;
  }

  /** Of the multiple that it has come to. */
  sinc(multiple: number): number {
    return this.step === 0 ? 1 : this.sine / (multiple * this.step);
  }
}

/** A stretch of a string, by its middle and its width. */
export class Stretch {
  position: Metres = 0;
  width: Metres = 0;
  private readonly middle = new Multiples();
  private readonly halfWidth = new Multiples();

  constructor(private readonly string: StiffString) {}

  /** Each mode's mean over it, which is what a pickup hears or a fingertip pushes. */
  fillMeanShapes(row: Float32Array, count: number): void {
    const { middle, halfWidth } = this;
    this.findAngles(1);
    const shareOnString = (2 * halfWidth.step * this.string.length) / (Math.PI * this.width);
    for (let partial = 1; partial <= count; partial++) {
      middle.advance();
      halfWidth.advance();
      row[partial - 1] = shareOnString * middle.sine * halfWidth.sinc(partial);
    }
  }

  /** Each mode's mean square over it, which is how much a damper there takes from it. */
  fillMeanSquares(row: Float32Array, count: number): void {
    const { middle, halfWidth } = this;
    this.findAngles(2);
    for (let partial = 1; partial <= count; partial++) {
      middle.advance();
      halfWidth.advance();
      row[partial - 1] = (1 - middle.cosine * halfWidth.sinc(partial)) / 2;
    }
  }

  /** Takes the part that lies on the string, as phases of the first mode or of its square. */
  private findAngles(power: 1 | 2): void {
    const { position, width, middle, halfWidth } = this;
    const { length } = this.string;
    const from = (Math.PI * clamp(position - width / 2, 0, length)) / length;
    const to = (Math.PI * clamp(position + width / 2, 0, length)) / length;
    middle.step = (power * (from + to)) / 2;
    halfWidth.step = (power * (to - from)) / 2;
    middle.restart();
    halfWidth.restart();
  }
}
