// The metronome is a drummer: a cowbell on the first beat, and a side stick on the others.
import type { TimedEvent } from '../../host/events';
import { midiMessage, Status } from '../../midi/messages';
import type { Beats, Seconds } from '../../units';
import { type Bar, barIndexAt, Clock, type Grid, lengthOfMetre, SAME_BEAT, WHOLE_NOTE } from '../model/grid';

/** Its strip's id, which no track's can be. */
export const METRONOME_STRIP = -2;
export const METRONOME_PATCH = 'drums/kit';

const FIRST = midiMessage(Status.noteOn, 56, 110);
const OTHER = midiMessage(Status.noteOn, 37, 100);

/** Compound metres are counted in dotted notes. */
function pulseOf({ count, unit }: Bar): Beats {
  return ((unit >= 8 && count > 3 && count % 3 === 0 ? 3 : 1) * WHOLE_NOTE) / unit;
}

/** The clicks from a time on, after so many bars of counting in. */
export function clicksOf(
  grid: Grid,
  from: Seconds,
  to: Seconds,
  countInBars: number,
): { events: TimedEvent[]; countIn: Seconds } {
  const clock = new Clock(grid);
  const start = clock.beatAt(from);
  const first = grid.bars[barIndexAt(grid.bars, start)];
  const pulses = Math.round(lengthOfMetre(first) / pulseOf(first));
  const pulseTime = clock.timeAt(start + pulseOf(first)) - from;
  const countIn = countInBars * pulses * pulseTime;
  const events = Array.from({ length: countInBars * pulses }, (_, pulse) => ({
    time: from - countIn + pulse * pulseTime,
    event: pulse % pulses === 0 ? FIRST : OTHER,
  }));
  for (const bar of grid.bars) {
    // A pickup is the end of a bar.
    const downbeat = bar.start - Math.max(0, lengthOfMetre(bar) - bar.length);
    for (let beat = downbeat; beat < bar.start + bar.length - SAME_BEAT; beat += pulseOf(bar)) {
      const time = clock.timeAt(beat);
      if (beat > Math.max(start, bar.start) - SAME_BEAT && time < to - SAME_BEAT)
        events.push({ time, event: beat === downbeat ? FIRST : OTHER });
    }
  }
  return { events, countIn };
}
