import type { Recording } from '../../formats/audio/recording';
import type { Seconds } from '../../units';
import { layoutOfInstrument, NO_LAYOUT } from '../records';
import type { TempoStep } from './clock-follower';
import type { PackedEvents, Route, Sequence } from './sequence';

export const LONGEST_TAIL: Seconds = 10;

/** A sequence, and how it is to be played. */
export interface PlaybackPlan {
  /** Names it in reports. */
  readonly id: number;
  readonly sequence: Sequence;
  readonly from: Seconds;
  readonly to: Seconds;
  /** Where the first pass of a loop begins, if not at `from`. */
  readonly start?: Seconds;
  /** When each bar begins. One plan can take over from another there. */
  readonly barTimes?: readonly Seconds[];
  readonly loop?: boolean;
  /** Before `from`, with the metronome alone. */
  readonly countIn?: Seconds;
  /** The piece's tempos, if it is to follow MIDI clock, and how far ahead of that to play for the output's latency. */
  readonly follow?: { readonly tempos: readonly TempoStep[]; readonly lead: Seconds };
  /** The sensors' signals, for the instruments that they play. */
  readonly recording?: Recording;
}

/** A route is | kind | strip | layout |. */
export const ROUTE_NUMBERS = 3;
export const RouteKind = { strip: 0, click: 1, input: 2, master: 3 } as const;

export interface PackedPlan extends Pick<PlaybackPlan, 'id' | 'from' | 'to' | 'follow' | 'recording'> {
  readonly events: PackedEvents;
  readonly routes: Int32Array;
  readonly start: Seconds;
  readonly barTimes: Float64Array;
  readonly loop: boolean;
  readonly countIn: Seconds;
}

function numbersOf(route: Route): number[] {
  if (route.to !== 'strip') return [RouteKind[route.to], 0, NO_LAYOUT];
  return [route.click ? RouteKind.click : RouteKind.strip, route.strip, layoutOfInstrument(route.instrument)];
}

export function packPlan({
  id,
  sequence,
  from,
  to,
  start = from,
  barTimes = [],
  loop = false,
  countIn = 0,
  follow,
  recording,
}: PlaybackPlan): PackedPlan {
  const routes = Int32Array.from(sequence.routes.flatMap(numbersOf));
  return {
    id,
    events: sequence.events,
    routes,
    from,
    to,
    start,
    barTimes: Float64Array.from(barTimes),
    loop,
    countIn,
    follow,
    recording,
  };
}
