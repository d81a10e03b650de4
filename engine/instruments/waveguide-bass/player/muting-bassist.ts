import { MILLISECOND } from '../../../units';
import { MAX_STRINGS } from '../../bass/parameters';
import { Bassist } from '../../bass/player/bassist';
import type { ModelContext } from '../../context';
import type { Model } from '../../instrument';
import type { Rest, WaveguideGesture } from '../gestures';
import type { WaveguideValues } from '../parameters';

const PLAYING = -1;

/** A bassist who also minds the strings that are not being played, since here they ring in sympathy. */
export class MutingBassist extends Bassist {
  /** For each string: the time since its note ended, and how the hand was last told to rest on it. */
  private readonly idleTimes = new Float64Array(MAX_STRINGS);
  private readonly rests: readonly Rest[];

  constructor(
    private readonly bass: Pick<Model<WaveguideGesture>, 'perform'>,
    context: ModelContext<WaveguideValues>,
  ) {
    super(bass, context);
    this.rests = Array.from({ length: MAX_STRINGS }, (_, string) => ({ kind: 'rest', string, amount: PLAYING }));
  }

  override load(): void {
    super.load();
    this.idleTimes.fill(Infinity);
    for (const rest of this.rests) rest.amount = PLAYING;
    this.mindIdleStrings(0);
  }

  override act(): void {
    super.act();
    this.mindIdleStrings(0);
  }

  override tick(): void {
    super.tick();
    this.mindIdleStrings(1);
  }

  private mindIdleStrings(ticks: number): void {
    const { values, tickPeriod } = this.context;
    const amount = this.context.controls.sustain ? 0 : 1;
    for (const { string, note } of this.voices) {
      const rest = this.rests[string];
      this.idleTimes[string] = note ? 0 : this.idleTimes[string] + ticks * tickPeriod;
      if (note) rest.amount = PLAYING;
      // The finger stays down until its note has gone, or what is left would ring on as the open string.
      if (this.idleTimes[string] < values.releaseTime * MILLISECOND || rest.amount === amount) continue;
      rest.amount = amount;
      this.bass.perform(rest);
    }
  }
}
