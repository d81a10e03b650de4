// All the editor's work on a score's text. It runs on a thread of its own, so that a long score holds up nothing.
import { within } from '../../engine/errors';
import { type Arrangement, withPatches } from '../../engine/host/offline/arrangement';
import type { PlaybackPlan } from '../../engine/host/sequencer/plan';
import { sequenceOf, type SequenceTrack } from '../../engine/host/sequencer/sequence';
import { Controller, midiMessage, Status } from '../../engine/midi/messages';
import { midiFileOf } from '../../engine/score/export/midi-file';
import { barIndexAt, barsUpTo, Clock, endOf, type Grid } from '../../engine/score/model/grid';
import { stringNamesIn } from '../../engine/score/model/names';
import { valuesOf } from '../../engine/score/model/piece';
import { playedNotes } from '../../engine/score/model/played-notes';
import type { Timeline } from '../../engine/score/model/timeline';
import { type Sheet, sheetOf, wholeSheetOf } from '../../engine/score/notation/sheet';
import { arrange, type ArrangeOptions } from '../../engine/score/perform/arrange';
import { clicksOf, METRONOME_STRIP } from '../../engine/score/perform/metronome';
import { midiNotices } from '../../engine/score/perform/mix-notices';
import { type CompiledScore, compileScore, type Cue, playableOf } from '../../engine/score/text/compile';
import type { EditResult } from '../../engine/score/edit/edits';
import { outlineOf, type Roll, rollOf, type RollRequest } from '../../engine/score/edit/views';
import { type Band, barsOf } from '../../engine/score/text/band/band';
import { withFixes } from '../../engine/score/text/fixes';
import type { Seconds } from '../../engine/units';
import { readAsScore, type ScoreText } from '../files/convert';
import { surroundingsOf } from '../files/input-files';
import { notationFile, type NotationFormat, type WrittenFile } from '../files/notation-export';
import { cacheFolder, prepare } from '../jobs/preparation';
import type { ScoreCheck, ScoreOptions, TextChange } from './protocol';
import { type ScoreMix, scoreMixOf } from './score-mix';
import { type RecordedTake, takeLines } from './takes';
import { changedText } from './text-changes';

export interface ScoreSource {
  readonly text: string;
  readonly name: string;
  /** The files that it names lie beside this one. */
  readonly path: string;
}

export interface PlayRequest {
  /** Places in the text, and then the bars that they were found to be in. */
  readonly from?: number;
  readonly to?: number;
  readonly bars?: readonly [first: number, last?: number];
  /** The bar among them to begin at. */
  readonly startBar?: number;
  readonly record?: string;
  readonly options: ScoreOptions;
  /** From a MIDI message until the sound that it starts is heard. */
  readonly latency: Seconds;
}

export interface PreparedPlayback {
  /** A route's strip is a place in `mixNames`, or else the metronome's. */
  readonly plan: Omit<PlaybackPlan, 'id'>;
  readonly mixNames: readonly string[];
  readonly mix: ScoreMix;
  readonly bars: NonNullable<PlayRequest['bars']>;
  /** Their tracks are places in `mixNames` too. */
  readonly cues: readonly Cue[];
  readonly lastBarEnd: Seconds;
}

/** The set's master values and tuning. */
export type SetMaster = NonNullable<ArrangeOptions['set']>;

/** How far past the end of the score a recording may run. */
const RECORDING_BEATS = 4000;
const A_MOMENT: Seconds = 1e-4;

/** What comes before a time, and then the release of whatever is still held. */
function endedAt({ route, events }: SequenceTrack, time: Seconds): SequenceTrack {
  const before = events.filter((event) => event.time < time - A_MOMENT);
  if (route.to !== 'strip') return { route, events: before };
  const held = playedNotes(before, Infinity).filter(({ end }) => end === Infinity);
  const releases = [
    ...held.map(({ key }) => midiMessage(Status.noteOff, key, 0)),
    ...[Controller.sustain, Controller.sostenuto].map((pedal) => midiMessage(Status.controller, pedal, 0)),
  ];
  return { route, events: [...before, ...releases.map((event) => ({ time, event }))] };
}

export class ScoreReader {
  private last: { source: ScoreSource; compiled: CompiledScore } | undefined;

  constructor(private readonly home: string) {}

  open(path: string, tidy = false): Promise<ScoreText> {
    return readAsScore(path, { tidy });
  }

  /** For when a patch in the library has changed. */
  forget(): void {
    this.last = undefined;
  }

  check(source: ScoreSource): { check: ScoreCheck; mix: ScoreMix } {
    const { diagnostics, timeline, band } = this.compile(source);
    const tracks = (band?.players ?? []).map(({ name, player }) => ({
      name,
      instrument: player.patch.instrument,
      strings: stringNamesIn(valuesOf(player)),
    }));
    const raw = timeline.tracks
      .filter(({ written, notes }) => written && notes > 0)
      .map(({ name }) => ({ name, instrument: 'guitar', strings: [] }));
    const check = {
      diagnostics: withFixes(source.text, diagnostics),
      tracks: [...tracks, ...raw],
      seconds: timeline.seconds,
      outline: band ? outlineOf(band) : null,
    };
    return { check, mix: this.mix(source) };
  }

  sheet(source: ScoreSource, at: { cursor?: number; bar?: number; part?: string }): Sheet | null {
    const { band } = this.compile(source);
    return band?.players.length ? sheetOf(band, at.bar ?? this.barAt(source, at.cursor ?? 0), at.part) : null;
  }

  /** Every bar, for printing. */
  wholeSheet(source: ScoreSource, part?: string): Sheet {
    return wholeSheetOf(this.playableBand(source), part);
  }

  notation(source: ScoreSource, format: NotationFormat, part?: string): Promise<WrittenFile> {
    return notationFile(this.playableBand(source), format, part);
  }

  roll(source: ScoreSource, request: RollRequest): Roll | null {
    const { band } = this.compile(source);
    return band ? rollOf(band, request) : null;
  }

  /** With the roll as the change leaves it, so that the window need not ask again. */
  write(source: ScoreSource, change: TextChange, shown?: RollRequest): { result: EditResult; roll: Roll | null } {
    const compile = (text: string): CompiledScore => this.compile({ ...source, text });
    const result = changedText(source.text, change, compile, surroundingsOf(source.path, this.home).findPatch);
    return { result, roll: shown ? this.roll({ ...source, ...result }, shown) : null };
  }

  /** As the window plays it. A track with nothing to play stays silent, but its solo counts. */
  arrangement(source: ScoreSource, set: SetMaster): Arrangement {
    const played = this.timeline(source).tracks.length;
    const whole = this.arranged(source, set);
    const strips = whole.strips.map((strip) => (strip.number > played ? { ...strip, patch: undefined } : strip));
    return within(source.name, () =>
      withPatches({ ...whole, strips }, (patch) => prepare(patch, cacheFolder(this.home))),
    );
  }

  midi(source: ScoreSource): { bytes: Uint8Array; notices: string[] } {
    const timeline = this.timeline(source);
    return { bytes: midiFileOf(timeline), notices: midiNotices(timeline) };
  }

  playback(source: ScoreSource, request: PlayRequest, set: SetMaster): PreparedPlayback {
    const { options, latency } = request;
    const { seconds } = this.timeline(source);
    const { allTracks } = this.compile(source);
    const whole = this.arranged(source, set);
    const record = request.record !== undefined;
    // A loop may be drawn over bars that have no music yet.
    const grid = this.gridOf(source, record, 1 + Math.max(request.bars?.[0] ?? 0, request.bars?.[1] ?? 0));
    const clock = new Clock(grid);
    const follow = options.follow ? { tempos: clock.steps, lead: latency } : undefined;
    const [first, last] = request.bars ?? [
      request.from === undefined ? 0 : this.barAt(source, request.from),
      request.to === undefined ? undefined : this.barAt(source, request.to - 1),
    ];
    const loop = options.loop && !record && !follow;
    const from = follow ? 0 : clock.timeAt(grid.bars[Math.min(first, grid.bars.length - 1)].start);
    const end = clock.timeAt(
      endOf(grid.bars.slice(0, last === undefined || record || follow ? undefined : Math.max(first, last) + 1)),
    );
    const partial = last !== undefined && !record && !follow;
    const to = loop || record || partial ? end : Math.max(from, seconds);
    const clicks = clicksOf(grid, from, to, record && !follow ? options.countIn : 0);
    const click = { to: 'strip', strip: METRONOME_STRIP, instrument: 'drums', click: true } as const;
    const tracks = partial ? whole.tracks.map((track) => endedAt(track, to)) : whole.tracks;
    const barTimes = grid.bars.map(({ start }) => clock.timeAt(start));
    const mixNames: string[] = [];
    whole.strips.forEach(({ number }, index) => (mixNames[number] = allTracks[index].mixName));
    return {
      plan: {
        sequence: sequenceOf([...tracks, { route: click, events: clicks.events }]),
        from,
        to,
        start: Math.max(from, Math.min(barTimes.at(request.startBar ?? 0) ?? from, to)),
        barTimes,
        loop,
        countIn: clicks.countIn,
        follow,
      },
      mixNames,
      mix: this.mix(source),
      bars: [first, last],
      cues: this.compile(source)
        .cues()
        .filter(({ start }) => start >= from - A_MOMENT && start < to)
        .map((cue) => ({ ...cue, track: cue.track + 1 })),
      lastBarEnd: clock.timeAt(endOf(grid.bars)),
    };
  }

  take(source: ScoreSource, take: RecordedTake): string {
    const { findPatch } = surroundingsOf(source.path, this.home);
    return takeLines(take, source.text, this.compile(source).allTracks, this.gridOf(source, true), findPatch);
  }

  private playableBand(source: ScoreSource): Band | undefined {
    this.timeline(source);
    return this.compile(source).band;
  }

  private arranged(source: ScoreSource, set?: SetMaster): Arrangement {
    const { timeline, allTracks } = this.compile(source);
    const { findPatch } = surroundingsOf(source.path, this.home);
    return arrange(timeline, allTracks, { changes: [], seed: 1, dry: false, findPatch, set }).arrangement;
  }

  private mix(source: ScoreSource): ScoreMix {
    return scoreMixOf(
      this.compile(source),
      this.arranged(source).strips,
      surroundingsOf(source.path, this.home).findPatch,
    );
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
  private gridOf(source: ScoreSource, recording: boolean, leastBars = 0): Grid {
    const { timeline, band } = this.compile(source);
    const { tempos = [] } = band?.piece ?? {};
    const bars = band ? barsOf(band, leastBars) : [];
    const end = band?.piece.bars.length
      ? endOf(bars)
      : Math.max(endOf(bars), 1, new Clock({ bars, tempos }).beatAt(timeline.seconds));
    return {
      tempos,
      bars: barsUpTo(bars, end + (recording ? RECORDING_BEATS : 0)),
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
