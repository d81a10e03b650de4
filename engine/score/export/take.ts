// Live playing as lines to add to a score.
import { clamp } from '../../dsp/scalar';
import type { TimedEvent } from '../../host/events';
import { isChased } from '../../host/sequencer/chase';
import { MAX_DATA } from '../../midi/messages';
import type { Beats, Seconds } from '../../units';
import { barIndexAt, Clock, type Grid } from '../model/grid';
import type { Player } from '../model/piece';
import { playedNotes } from '../model/played-notes';
import { VoiceText } from './lane-text';
import { playedMarks } from './played-marks';
import { systemText } from './score-text';
import { controlBars } from './settings-text';
import { controlsOnGrid, notesOnGrid } from './transcribe';

/** A note this much ahead of the start was meant for it. */
const EAGER: Seconds = 0.15;
const BARS_IN_A_LINE = 2;

export interface Take {
  readonly events: readonly TimedEvent[];
  readonly from: Seconds;
  readonly to: Seconds;
  /** The grid to move notes onto. Without one, marks keep their timing. */
  readonly step: Beats | undefined;
}

/** `head` names the track and a new lane, whose strip will add `transpose` keys. With no note played, there is no text. */
export function takeText(
  { events, from, to, step }: Take,
  head: string,
  player: Player,
  grid: Grid,
  transpose = 0,
): string {
  // A pedal or a bend range from before the start still holds there.
  const kept = events
    .filter(({ time, event }) => time > from - EAGER || isChased(event))
    .map(({ time, event }) => ({ time: Math.max(isChased(event) ? from : 0, time), event }))
    .sort((first, second) => first.time - second.time);
  const clock = new Clock(grid);
  const played = playedNotes(kept, Math.max(to, kept.at(-1)?.time ?? 0));
  // Swing would move the notes again, so what was played is first straightened.
  const straight = (time: Seconds): Seconds => {
    const beat = clock.beatAt(time);
    const near = [Math.floor(4 * beat) / 4, Math.ceil(4 * beat) / 4, Math.floor(4 * beat - 1) / 4].map((each) =>
      Math.max(0, each),
    );
    const [best] = near.sort(
      (first, second) => Math.abs(clock.swung(first) - beat) - Math.abs(clock.swung(second) - beat),
    );
    return Math.max(0, time - clock.timeAt(clock.swung(best)) + clock.timeAt(best));
  };
  const straightened = played
    .map((note) => ({
      ...note,
      key: clamp(note.key - transpose, 0, MAX_DATA),
      start: straight(note.start),
      end: straight(note.end),
    }))
    .sort((first, second) => first.start - second.start);
  const notes = notesOnGrid(straightened, grid, step).map((note, index) => {
    const { string, marks } = playedMarks(note.key, straightened[index].articulation, player);
    return { ...note, string, marks: { ...marks, ...note.marks } };
  });
  if (notes.length === 0) return '';
  const lanes = [
    { head, bars: new VoiceText(notes, player, grid.bars).bars },
    { head: `${head}-controls`, bars: controlBars(controlsOnGrid(kept, grid), grid.bars) },
  ];
  const lines: string[] = [];
  const end = 1 + Math.max(...lanes.map(({ bars }) => bars.findLastIndex(Boolean)));
  for (let bar = barIndexAt(grid.bars, clock.beatAt(Math.min(from, kept[0].time))); bar < end; bar += BARS_IN_A_LINE) {
    const last = Math.min(end, bar + BARS_IN_A_LINE);
    const pinned = lanes
      .filter(({ bars }) => bars.slice(bar, last).some(Boolean))
      .map((lane) => ({ ...lane, head: `${lane.head} @${bar + 1}` }));
    lines.push(...systemText(pinned, bar, last));
  }
  return `${lines.join('\n')}\n`;
}
