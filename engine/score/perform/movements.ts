// The movements of a work, and one of them alone.
import { InputError, quote } from '../../errors';
import type { TimedEvent } from '../../host/events';
import { isChased } from '../../host/sequencer/chase';
import type { Beats, Seconds } from '../../units';
import { Clock, endOf, SAME_BEAT } from '../model/grid';
import { loudnessOf } from '../model/hairpins';
import type { Piece } from '../model/piece';
import type { Mix, Timeline } from '../model/timeline';
import { onTimeGrid, perform } from './perform';

export interface MovementSummary {
  /** From 1. */
  readonly number: number;
  readonly title: string;
  readonly seconds: Seconds;
}

/** A piece that names none is one movement. */
export function movementsOf({ piece, title = '', seconds }: Timeline): MovementSummary[] {
  if (!piece?.movements?.length) return [{ number: 1, title, seconds }];
  const clock = new Clock(piece);
  const starts = piece.movements.map(({ bar }) => clock.timeAt(piece.bars.at(bar)?.start ?? endOf(piece.bars)));
  return piece.movements.map((movement, index) => ({
    number: index + 1,
    title: movement.title || `Movement ${index + 1}`,
    seconds: (starts.at(index + 1) ?? seconds) - starts[index],
  }));
}

function findMovement(movements: readonly MovementSummary[], wanted: string): MovementSummary {
  const simple = (text: string): string => text.trim().normalize().toLowerCase();
  const found = movements.filter(({ number, title }) =>
    /^\d+$/.test(wanted) ? number === Number(wanted) : simple(title).includes(simple(wanted)),
  );
  const exact = found.length > 1 ? found.filter(({ title }) => simple(title) === simple(wanted)) : found;
  if (exact.length === 1) return exact[0];
  const list = movements
    .slice(0, 20)
    .map(({ number, title }) => `${number} ${quote(title)}`)
    .join(', ');
  const fault =
    found.length > 1 ? 'several movements have that title, so give a number' : `there is no movement ${quote(wanted)}`;
  throw new InputError(`${fault}. It has ${list}.`);
}

function barsOfPiece(piece: Piece, first: number, end: number | undefined): Piece {
  const bars = piece.bars.slice(first, end);
  const [from, to] = [bars[0].start, end === undefined ? Infinity : endOf(bars)];
  const shift = <Item extends { beat: Beats }>(item: Item): Item => ({ ...item, beat: Math.max(0, item.beat - from) });
  const before = <Item extends { beat: Beats }>(items: readonly Item[]): Item[] =>
    items.filter(({ beat }) => beat < from - SAME_BEAT).map(shift);
  const within = <Item extends { beat: Beats }>(items: readonly Item[], more = 0): Item[] =>
    items.filter(({ beat }) => beat > from - SAME_BEAT && beat < to - SAME_BEAT + more).map(shift);
  const inForce = <Item extends { beat: Beats }>(items: readonly Item[]): Item[] => [
    ...before(items).slice(-1),
    ...within(items),
  ];
  return {
    ...piece,
    bars: bars.map((bar) => ({ ...bar, start: bar.start - from })),
    tempos: inForce(piece.tempos),
    writtenTempos: piece.writtenTempos && inForce(piece.writtenTempos),
    fermatas: piece.fermatas && within(piece.fermatas),
    movements: [],
    tracks: piece.tracks.map((track) => ({
      ...track,
      notes: within(track.notes),
      controls: [...before(track.controls), ...within(track.controls)],
      signs: track.signs && [
        { beat: 0, sign: loudnessOf(track.signs, endOf(piece.bars))(from) },
        ...within(track.signs, 2 * SAME_BEAT),
      ],
    })),
  };
}

/** By its number or a part of its title. It starts as it would after those before it. */
export function chooseMovement(timeline: Timeline, wanted: string | undefined): Timeline {
  if (wanted === undefined) return timeline;
  const all = movementsOf(timeline);
  const { number, title, seconds } = findMovement(all, wanted);
  const { piece } = timeline;
  if (!piece?.movements || all.length === 1) return timeline;
  const from = all.slice(0, number - 1).reduce((sum, movement) => sum + movement.seconds, 0);
  const bars = barsOfPiece(piece, piece.movements[number - 1].bar, piece.movements.at(number)?.bar);
  const played = perform({ ...bars, title: [piece.title, title].filter(Boolean).join(': ') }).timeline;
  const cut = <Timed extends TimedEvent<Parameters<typeof isChased>[0]>>(events: readonly Timed[]): Timed[] =>
    events
      .filter(
        ({ time, event }) => onTimeGrid(time - from) < seconds && (onTimeGrid(time - from) >= 0 || isChased(event)),
      )
      .map((timed) => ({ ...timed, time: Math.max(0, onTimeGrid(timed.time - from)) }));
  const cutMix = (mix: Mix | undefined): Mix | undefined =>
    mix?.automation ? { ...mix, automation: (start) => cut(mix.automation?.(start) ?? []) } : mix;
  const isRaw = ({ event }: TimedEvent): boolean =>
    typeof event !== 'number' &&
    (event.kind === 'gesture' || (event.kind === 'note' && event.articulation.handsOff === true));
  const tracks = timeline.tracks.map((track, index) => {
    const { events = [], notes = track.notes } = played.tracks.at(index) ?? {};
    const raw = cut(track.written ? track.events : track.events.filter(isRaw));
    return {
      ...track,
      notes,
      mix: cutMix(track.mix),
      events: [...events, ...raw].sort((one, other) => one.time - other.time),
    };
  });
  return { ...timeline, ...played, tracks, master: cutMix(timeline.master) };
}
