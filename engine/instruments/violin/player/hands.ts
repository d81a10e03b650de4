import { gainOfDecibels, PERCENT } from '../../../units';
import type { ModelContext } from '../../context';
import { NoteMarks } from '../../note-marks';
import { Build } from '../build';
import type { StringResponse, ViolinGesture } from '../gestures';
import type { ViolinValues } from '../parameters';
import type { Member } from '../section/members';

export interface PlayedModel {
  perform(gesture: ViolinGesture): void;
  /** A model that is only played to find the fingering has none. */
  responseOf?(string: number): StringResponse;
}

const NO_RESPONSE: StringResponse = { loss: 0, period: 1, slips: 0, slipTime: 0 };
/** The bow makes this much of a fall of breath or expression. The rest, down to silence, is the strip's gain. */
const SWELL_REACH = gainOfDecibels(-18);
/** A curve at either end raises its controller to this power, or to one over it. */
export const STEEPEST_CURVE = 3;

/** A player of a section has one string of the model, and moves it to whichever of the four a note needs. */
export interface Seat {
  readonly member: Member;
  readonly string: number;
}

/** What both hands go by. There is one bow, so the latest note's marks hold for all that sounds. */
export class Hands {
  readonly marks = new NoteMarks();
  /** The parameters as those marks change them. */
  readonly values: ViolinValues;
  /** Lowest first. */
  readonly openKeys: readonly number[];
  readonly impedances: Float64Array;
  private readonly build: Build;

  constructor(
    readonly model: PlayedModel,
    readonly context: ModelContext<ViolinValues>,
    private readonly seat?: Seat,
  ) {
    this.build = new Build(context, seat?.member);
    ({ values: this.values, openKeys: this.openKeys, impedances: this.impedances } = this.build);
  }

  get harmonics(): boolean {
    return this.values.harmonics === 'on';
  }

  get plucking(): boolean {
    return this.values.stroke === 'pizzicato' || this.values.stroke === 'col-legno';
  }

  /** Only a bow that grips can be guided by its slips. */
  get listening(): boolean {
    return this.values.help === 'on' && this.values.bow !== 'periodic' && !this.plucking;
  }

  /** The model's number for one of the instrument's strings. */
  numberOf(string: number): number {
    // A number that V8 has once held as a fraction would be boxed in every gesture.
    return (this.seat ? this.seat.string : string) | 0;
  }

  responseOf(string: number): StringResponse {
    return this.model.responseOf?.(this.numberOf(string)) ?? NO_RESPONSE;
  }

  /** Call after a change of the marks or of the parameters. */
  follow(): void {
    const { controls } = this.context;
    this.build.follow(this.marks);
    controls.swellReach = this.plucking ? 1 : SWELL_REACH;
    controls.breathExponent = STEEPEST_CURVE ** (-this.values.breathCurve * PERCENT);
  }
}
