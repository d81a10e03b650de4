// Live playing as lines to add to a score.
import type { TimedEvent } from '../../host/events';
import type { Beats, Seconds } from '../../units';
import { barIndexAt, Clock, type Grid } from '../model/grid';
import type { Player } from '../model/piece';
import { playedNotes } from '../model/played-notes';
import { controlBars, VoiceText } from './lane-text';
import { systemText } from './score-text';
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

/** `head` names the track and a new lane. The text is empty if no note was played. */
export function takeText({ events, from, to, step }: Take, head: string, player: Player, grid: Grid): string {
  const kept = events
    .filter(({ time }) => time > from - EAGER)
    .map(({ time, event }) => ({ time: Math.max(0, time), event }))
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
  const notes = notesOnGrid(
    played
      .map((note) => ({ ...note, start: straight(note.start), end: straight(note.end) }))
      .sort((first, second) => first.start - second.start),
    grid,
    step,
  );
  if (notes.length === 0) return '';
  const lanes = [
    { head, bars: new VoiceText(notes, player, grid.bars, false).bars },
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
