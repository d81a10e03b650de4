import { OCTAVE } from '../../../dsp/pitch';
import { clamp, glideShare } from '../../../dsp/scalar';
import type { Random } from '../../../random';
import { CENT, type Hertz, type Seconds, type Semitones } from '../../../units';
import type { StringResponse } from '../gestures';

/** A pitch takes this long to judge, and the finger this long to answer. */
const JUDGING_TIME: Seconds = 0.11;
const JUDGING_PERIODS = 8;
const ANSWERING_TIME: Seconds = 0.035;
/** The firm start of a note is flat, and the player knows not to answer that. */
const IGNORED_PERIODS = 12;
/** Nor is a pitch judged for some periods after it has moved by this share in a tick, as in a trill or a shift. */
const JUMP = 0.004;
const JUMP_PERIODS = 6;
/** Each judgement is out by up to this much, and only this share of it is acted on. */
const UNCERTAINTY: Semitones = 1 * CENT;
const TRUST = 0.8;
const WIDEST_CORRECTION: Semitones = 0.7;
/** A slip further than this share of a period from its time is a scratch, and not a matter of intonation. */
const SLIP_TOLERANCE = 0.06;

function isRegular({ slips, slipTime }: StringResponse, frequency: Hertz): boolean {
  return Math.abs(slipTime * frequency - slips) <= SLIP_TOLERANCE * slips;
}

/** Listens to one stopped string, and says how far the finger should move. It is late, and never quite right. */
export class Ear {
  correction: Semitones = 0;
  /** The pitch that is meant just now. */
  frequency: Hertz = 0;
  private wanted: Semitones = 0;
  /** Periods that are still to be ignored. */
  private unheard = 0;
  private lastFrequency: Hertz = 0;
  private listened: Seconds = 0;
  private heardCycles = 0;
  private meantCycles = 0;
  private readonly answerShare: number = 0;

  constructor(
    private readonly random: Random,
    private readonly tickPeriod: Seconds,
  ) {
    this.answerShare = glideShare(tickPeriod, ANSWERING_TIME);
  }

  /** What was learned on one note is no guide to the next. */
  forget(): void {
    this.correction = this.wanted = this.listened = this.heardCycles = this.meantCycles = 0;
    this.unheard = IGNORED_PERIODS;
  }

  listen(response: StringResponse): void {
    if (Math.abs(this.frequency - this.lastFrequency) > JUMP * this.frequency)
      this.unheard = Math.max(this.unheard, JUMP_PERIODS);
    this.lastFrequency = this.frequency;
    if (this.unheard > 0) {
      this.unheard -= this.tickPeriod * this.frequency;
      return;
    }
    if (isRegular(response, this.frequency)) {
      this.heardCycles += response.slips;
      this.meantCycles += response.slipTime * this.frequency;
    }
    this.correction += this.answerShare * (this.wanted - this.correction);
    this.listened += this.tickPeriod;
    if (this.listened < Math.max(JUDGING_TIME, JUDGING_PERIODS / this.frequency)) return;
    // A note that has mostly scratched has no pitch to judge.
    if (this.meantCycles > 0.5 * this.listened * this.frequency) {
      const error = OCTAVE * Math.log2(this.heardCycles / this.meantCycles) + UNCERTAINTY * this.random.signed();
      this.wanted = clamp(this.wanted - TRUST * error, -WIDEST_CORRECTION, WIDEST_CORRECTION);
    }
    this.listened = this.heardCycles = this.meantCycles = 0;
  }
}
