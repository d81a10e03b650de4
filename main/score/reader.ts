// All the editor's work on a score's text. It runs on a thread of its own, so that a long score holds up nothing.
import { createHash } from 'node:crypto';
import { InputError, quote, within } from '../../engine/errors';
import type { TimedEvent } from '../../engine/host/events';
import type { Arrangement } from '../../engine/host/offline/arrangement';
import { Controller, midiMessage, Status } from '../../engine/midi/messages';
import { midiFileOf } from '../../engine/score/export/midi-file';
import { type Take, takeText } from '../../engine/score/export/take';
import { barIndexAt, barsUpTo, Clock, endOf, type Grid } from '../../engine/score/model/grid';
import { stringNamesIn } from '../../engine/score/model/names';
import { valuesOf } from '../../engine/score/model/piece';
import { playedNotes } from '../../engine/score/model/played-notes';
import type { Timeline } from '../../engine/score/model/timeline';
import { type Sheet, sheetOf } from '../../engine/score/notation/sheet';
import { arrange } from '../../engine/score/perform/arrange';
import { clicksOf, METRONOME, METRONOME_PATCH } from '../../engine/score/perform/metronome';
import { playerOf, simpleName, usualPatchFor } from '../../engine/score/text/band/tracks';
import { type CompiledScore, compileScore, type Cue, playableOf } from '../../engine/score/text/compile';
import type { Seconds } from '../../engine/units';
import type { Run } from '../audio/transport';
import { readAsScore, type ScoreText } from '../files/convert';
import { surroundingsOf } from '../files/input-files';
import { cacheFolder, prepare } from '../jobs/preparation';
import type { ScoreCheck, ScoreOptions } from './protocol';

export interface ScoreSource {
  readonly text: string;
  readonly name: string;
  /** The files that it names lie beside this one. */
  readonly path: string;
}

export interface PlayOrder {
  /** Places in the text, and then the bars that they were found to be in. */
  readonly from?: number;
  readonly to?: number;
  readonly bars?: readonly [first: number, last: number | undefined];
  readonly record?: string;
  readonly options: ScoreOptions;
  readonly latency: Seconds;
}

export interface Playback {
  readonly arrangement: Arrangement;
  readonly run: Run;
  readonly bars: NonNullable<PlayOrder['bars']>;
  readonly cues: readonly Cue[];
  readonly barTimes: readonly Seconds[];
  readonly names: readonly string[];
}

/** How far past the end of the score a recording may run. */
const RECORDING_BEATS = 4000;
const A_MOMENT: Seconds = 1e-4;

/** What comes before a time, and then the release of whatever is still held. */
function endedAt(events: readonly TimedEvent[], time: Seconds): TimedEvent[] {
  const before = events.filter((event) => event.time < time - A_MOMENT);
  const held = playedNotes(before, Infinity).filter(({ end }) => end === Infinity);
  const releases = [
    ...held.map(({ key }) => midiMessage(Status.noteOff, key, 0)),
    midiMessage(Status.controller, Controller.sustain, 0),
  ];
  return [...before, ...releases.map((event) => ({ time, event }))];
}

export class ScoreReader {
  private last: { source: ScoreSource; compiled: CompiledScore } | undefined;

  constructor(private readonly home: string) {}

  open(path: string): Promise<ScoreText> {
    return readAsScore(path);
  }

  check(source: ScoreSource): ScoreCheck {
    const { diagnostics, timeline, band } = this.compile(source);
    const tracks = (band?.players ?? []).map(({ name, player }) => ({
      name,
      instrument: player.patch.instrument,
      strings: stringNamesIn(valuesOf(player)),
    }));
    const raw = timeline.tracks
      .filter(({ written, notes }) => written && notes > 0)
      .map(({ name }) => ({ name, instrument: 'guitar', strings: [] }));
    return { diagnostics, tracks: [...tracks, ...raw], seconds: timeline.seconds };
  }

  sheet(source: ScoreSource, at: { cursor?: number; bar?: number }): Sheet | null {
    const { band } = this.compile(source);
    return band?.piece.tracks.length ? sheetOf(band, at.bar ?? this.barAt(source, at.cursor ?? 0)) : null;
  }

  arrangement(source: ScoreSource): Arrangement {
    const timeline = this.timeline(source);
    const { findPatch } = surroundingsOf(source.path, this.home);
    const { arrangement } = arrange(timeline, timeline.tracks, { changes: [], seed: 1, dry: false, findPatch });
    const parts = within(source.name, () =>
      arrangement.parts.map((part) => ({ ...part, patch: prepare(part.patch, cacheFolder(this.home)) })),
    );
    return { ...arrangement, parts };
  }

  midi(source: ScoreSource): Uint8Array {
    return midiFileOf(this.timeline(source));
  }

  playback(source: ScoreSource, order: PlayOrder): Playback {
    const { options, latency } = order;
    const whole = this.arrangement(source);
    const record = order.record !== undefined;
    const grid = this.gridOf(source, record);
    const clock = new Clock(grid);
    const follow = options.follow ? grid.tempos : undefined;
    const [first, last] = order.bars ?? [
      order.from === undefined ? 0 : this.barAt(source, order.from),
      order.to === undefined ? undefined : this.barAt(source, order.to - 1),
    ];
    const loop = options.loop && !record && !follow;
    const from = follow ? 0 : clock.timeAt(grid.bars[Math.min(first, grid.bars.length - 1)].start);
    const end = clock.timeAt(
      endOf(grid.bars.slice(0, last === undefined || record || follow ? undefined : Math.max(first, last) + 1)),
    );
    const partial = last !== undefined && !record && !follow;
    const to = loop || record || partial ? end : whole.seconds;
    const clicks = clicksOf(grid, from, to, record && !follow ? options.countIn : 0);
    const patch = surroundingsOf(source.path, this.home).findPatch(METRONOME_PATCH);
    const stretch = whole.parts.map((part) => (partial ? { ...part, events: endedAt(part.events, to) } : part));
    const parts = [...stretch, { number: METRONOME, name: 'Metronome', patch, events: clicks.events, seed: 0 }];
    const identities = parts.map(({ number, name, patch: own, gain }) =>
      createHash('sha256')
        .update(JSON.stringify([number, name, own, gain]))
        .digest('hex'),
    );
    return {
      arrangement: { ...whole, parts },
      run: { from, to, loop, countIn: clicks.countIn, record, follow, latency, identities },
      bars: [first, last],
      cues: this.compile(source)
        .cues()
        .filter(({ start }) => start >= from - A_MOMENT && start < to),
      barTimes: grid.bars.map(({ start }) => clock.timeAt(start)),
      names: whole.parts.map(({ name }) => name),
    };
  }

  /** The lines that put a recording on a new lane of a track. */
  take(source: ScoreSource, track: string, take: Take): string {
    const known = this.compile(source).band?.players.find(({ name }) => simpleName(name) === simpleName(track));
    const usual = usualPatchFor(track);
    if (!known && usual === undefined) throw new InputError(`there is no track ${quote(track)} to record on.`);
    const player = known?.player ?? playerOf(usual ?? '', surroundingsOf(source.path, this.home).findPatch);
    let number = 1;
    while (source.text.includes(` take${number} `)) number++;
    return takeText(take, `${track} take${number}`, player, this.gridOf(source, true));
  }

  private compile(source: ScoreSource): CompiledScore {
    if (this.last?.source.text !== source.text || this.last.source.path !== source.path) {
      const { readResponse, findPatch } = surroundingsOf(source.path, this.home);
      this.last = { source, compiled: compileScore(source.text, readResponse, findPatch) };
    }
    return this.last.compiled;
  }

  private timeline(source: ScoreSource): Timeline {
    return playableOf(source.name, source.text, this.compile(source));
  }

  /** A score of raw gestures has no bars, and is given some of common time. */
  private gridOf(source: ScoreSource, recording: boolean): Grid {
    const { timeline, band } = this.compile(source);
    const { bars = [], tempos = [] } = band?.piece ?? {};
    const end = bars.length > 0 ? endOf(bars) : Math.max(1, new Clock({ bars, tempos }).beatAt(timeline.seconds));
    return {
      tempos,
      bars: barsUpTo(bars.length > 0 ? bars : (band?.opening ?? []), end + (recording ? RECORDING_BEATS : 0)),
    };
  }

  /** The first time that the bar round a place in the text, or else the next bar on, is played. */
  private barAt(source: ScoreSource, offset: number): number {
    const compiled = this.compile(source);
    const texts = compiled.band?.barTexts ?? [];
    const distance = ({ from, to }: { from: number; to: number }): number =>
      offset > to + 1 ? source.text.length + offset - to : Math.max(0, from - offset);
    const lineEnd = (from: number): boolean => from <= offset && !source.text.slice(from, offset).includes('\n');
    const nearest = texts.reduce<(typeof texts)[number] | undefined>(
      (best, each) => (best && distance(best) <= distance(each) ? best : each),
      undefined,
    );
    const onLine =
      nearest && distance(nearest) > 2 ? texts.find(({ to }) => offset - to < 16 && lineEnd(to)) : undefined;
    if (nearest) return (onLine ?? nearest).index;
    const grid = this.gridOf(source, false);
    const cue = compiled.cues().find(({ range }) => range.to >= offset);
    return barIndexAt(grid.bars, new Clock(grid).beatAt(cue?.start ?? 0));
  }
}
