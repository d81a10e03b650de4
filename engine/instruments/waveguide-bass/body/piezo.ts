import { glide, glideShare } from '../../../dsp/scalar';
import type { Hertz, Seconds } from '../../../units';
import { DECLICK_TIME } from '../../bass/string/pickup-pair';

/** The crystal's charge leaks away through its preamplifier, whose input also rolls off the top. */
const LEAK_CORNER: Hertz = 20;
const TOP_CORNER: Hertz = 7000;
/** The m/s of string under a magnetic pickup that one newton on the saddles is made as loud as. */
const SENSITIVITY = 0.18;
const KNOB_TIME: Seconds = 0.004;
const KNOB_ARRIVED = 1e-7;
const QUIET = 1e-6;

/** A crystal under the saddles, which hears the force of all the strings on the bridge. */
export class Piezo {
  /** Set once the strings have been silenced, to let the charge go quickly. */
  draining = false;
  private charge = 0;
  private voltage = 0;
  private gain = 0;
  private gainTarget = 0;
  private readonly leakDecay: number;
  private readonly drainDecay: number;
  private readonly topShare: number;
  private readonly knobShare: number;

  constructor(private readonly rate: Hertz) {
    this.leakDecay = Math.exp((-2 * Math.PI * LEAK_CORNER) / rate);
    this.drainDecay = Math.exp(-1 / DECLICK_TIME / rate);
    this.topShare = glideShare(1 / rate, 1 / (2 * Math.PI * TOP_CORNER));
    this.knobShare = glideShare(1 / rate, KNOB_TIME);
  }

  setGain(gain: number): void {
    this.gainTarget = SENSITIVITY * gain;
  }

  /** Puts the knob where it is going, for when nothing sounds. */
  arrive(): void {
    this.gain = this.gainTarget;
  }

  /** Adds to the output. `changes` are those of the force, in newton-seconds a frame. */
  process(changes: Float32Array, output: Float32Array, frames: number): void {
    const { rate, topShare } = this;
    const decay = this.draining ? this.drainDecay : this.leakDecay;
    let { charge, voltage, gain } = this;
    if (gain === 0 && this.gainTarget === 0) {
      this.clear();
      return;
    }
    for (let frame = 0; frame < frames; frame++) {
      gain = glide(gain, this.gainTarget, this.knobShare, KNOB_ARRIVED);
      charge = decay * charge + rate * changes[frame];
      voltage += topShare * (charge - voltage);
      output[frame] += gain * voltage;
    }
    this.charge = charge;
    this.voltage = voltage;
    this.gain = gain;
  }

  /** Empties a crystal that has all but died away, and says whether it had. */
  settle(): boolean {
    if (Math.abs(this.charge) + Math.abs(this.voltage) > QUIET) return false;
    this.clear();
    return true;
  }

  clear(): void {
    this.charge = this.voltage = 0;
  }
}
