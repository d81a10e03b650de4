// Has the audio thread play the open score, follows where it has got to, and collects what is recorded.
import type { PlayedEvent } from '../../engine/host/events';
import { indexAt } from '../../engine/dsp/search';
import { InputError } from '../../engine/errors';
import type { PlaybackPlan } from '../../engine/host/sequencer/plan';
import { allStrips, type SessionState } from '../../engine/host/sets/session-state';
import { pitchesOf } from '../../engine/host/sets/set-file';
import type { Patch } from '../../engine/patches/patch';
import { WHOLE_NOTE } from '../../engine/score/model/grid';
import { MILLISECOND, type Seconds } from '../../engine/units';
import type { AudioEngine } from '../audio/audio-engine';
import type { Send } from '../request-handler';
import { newSerial } from '../session/draft';
import type { LiveSession } from '../session/live-session';
import type { ScoreDocument } from './document';
import type { ScoreOptions, ScoreState } from './protocol';
import type { PlayRequest, PreparedPlayback, SetMaster } from './reader';
import type { ReaderClient } from './reader-client';
import type { ScoreStrips } from './score-strips';
import type { RecordedTake } from './takes';
import { clamp } from '../../engine/dsp/scalar';

/** No more of the notes before the present one are looked at for whether they still sound. */
const MOST_LOOKED_BACK = 512;
/** For a track that has gone from the session. */
const NO_STRIP = -9;
const SHORTEST_LIGHT: Seconds = 0.08;

/** The host keeps only the latest, but may go on to one of the last few before it hears of the next. */
const MOST_REPLACEMENTS = 4;

interface Playing extends PreparedPlayback {
  readonly id: number;
  readonly revision: string;
  /** The ids of the tracks' strips, in the places of `mixNames`. */
  readonly strips: readonly (number | undefined)[];
  readonly record: string | undefined;
}

/** A recording that is under way. */
interface Recording {
  readonly parts: Map<number, { readonly patch: Patch; readonly played: PlayedEvent[] }>;
  readonly stopListening: () => void;
}

export interface PlaybackListener {
  changed(): void;
  recorded(take: RecordedTake): void;
}

/** With the tracks routed to the strips that the session has given them. */
function planFor({ id, plan, strips }: Playing): PlaybackPlan {
  const routes = plan.sequence.routes.map((route) =>
    route.to === 'strip' && !route.click ? { ...route, strip: strips[route.strip] ?? NO_STRIP } : route,
  );
  return { ...plan, id, sequence: { ...plan.sequence, routes } };
}

export function setMasterOf({ set }: SessionState): SetMaster {
  return { master: set.master, pitches: pitchesOf(set) };
}

export class PlaybackController {
  options: ScoreOptions = { loop: false, metronome: false, follow: false, quantise: 16, countIn: 1 };
  private playing: Playing | undefined;
  /** What has been sent to take over at the next bar. */
  private replacements: Playing[] = [];
  private recording: Recording | undefined;
  private turn = 0;
  private reached: Seconds = 0;

  constructor(
    private readonly engine: AudioEngine,
    private readonly live: LiveSession,
    private readonly reader: ReaderClient,
    private readonly strips: () => ScoreStrips,
    private readonly broadcast: Send,
    private readonly listener: PlaybackListener,
  ) {
    engine.on('position', (id, position) => {
      if (id === this.playing?.id) this.show(position - this.outputLatency);
    });
    engine.on('replaced', (id) => {
      this.playing = this.replacements.find((next) => next.id === id) ?? this.playing;
      this.replacements = this.replacements.filter((next) => next.id > id);
    });
    engine.on('finished', (id, position) => {
      if (id !== this.playing?.id) return;
      this.reached = position - this.outputLatency;
      this.finish();
      listener.changed();
    });
  }

  get transport(): ScoreState['transport'] {
    return !this.playing ? 'stopped' : this.playing.record === undefined ? 'playing' : 'recording';
  }

  private get outputLatency(): Seconds {
    return (this.engine.status?.outputLatencyMs ?? 0) * MILLISECOND;
  }

  /** A live event falls one block after it came, and is heard the output's latency after that. */
  private get liveLatency(): Seconds {
    const { bufferFrames = 0, rate = 1 } = this.engine.status ?? {};
    return this.outputLatency + bufferFrames / rate;
  }

  async play(document: ScoreDocument, request: Omit<PlayRequest, 'options' | 'latency'>): Promise<void> {
    const turn = ++this.turn;
    const playing = await this.prepare(document, request, turn);
    if (!playing) return;
    this.finish();
    [this.playing, this.reached] = [playing, playing.plan.from];
    this.switchMetronome();
    this.engine.command({ kind: 'play', what: 'song', plan: planFor(playing) });
    if (playing.record === undefined) this.live.session.selectScore();
    else this.startRecording();
    this.listener.changed();
  }

  stop(): void {
    this.turn++;
    this.engine.command({ kind: 'stop', what: 'song' });
  }

  /** Has the next bar play the text as it is now, perhaps between other `bars`. A text with an error changes nothing. */
  async refresh(document: ScoreDocument, bars?: PlayRequest['bars']): Promise<void> {
    const { playing, turn } = this;
    if (!playing || playing.record !== undefined || playing.plan.follow) return;
    const wanted = { bars: bars ?? (this.replacements.at(-1) ?? playing).bars };
    const next = await this.prepare(document, wanted, turn).catch(() => undefined);
    if (!next || !this.playing) return;
    this.replacements = [...this.replacements.slice(1 - MOST_REPLACEMENTS), next];
    this.engine.command({ kind: 'replace', plan: planFor(next) });
  }

  choose(options: ScoreOptions): void {
    this.options = options;
    if (this.playing) this.switchMetronome();
  }

  /** Undefined if playing has been stopped or started again meanwhile. */
  private async prepare(
    { source, revision }: ScoreDocument,
    request: Omit<PlayRequest, 'options' | 'latency'>,
    turn: number,
  ): Promise<Playing | undefined> {
    const asked = { ...request, options: this.options, latency: this.liveLatency };
    const prepared = await this.reader.call('playback', source, asked, setMasterOf(this.live.session.state));
    if (turn !== this.turn) return undefined;
    this.strips().take(prepared.mix, revision);
    if (!(await this.live.link.ready()))
      throw new InputError('The score cannot be played without all its instruments.');
    const strips = prepared.mixNames.map((name) => this.strips().idOf(name));
    return turn === this.turn ? { ...prepared, id: newSerial(), revision, strips, record: request.record } : undefined;
  }

  private switchMetronome(): void {
    const on = this.options.metronome;
    if (on || (this.playing?.plan.countIn ?? 0) > 0) this.live.link.needMetronome();
    this.engine.command({ kind: 'metronome', on });
  }

  private startRecording(): void {
    const parts: Recording['parts'] = new Map();
    const stopListening = this.engine.listenToPlaying((played, position) => {
      const patch = allStrips(this.live.session.state).find(({ id }) => id === played.strip)?.patch;
      const part = parts.get(played.strip) ?? (patch && { patch, played: [] });
      if (!part || Number.isNaN(position)) return;
      parts.set(played.strip, part);
      // The player keeps time with what comes out of the speakers.
      part.played.push({ ...played, time: position - this.liveLatency });
    });
    this.recording = { parts, stopListening };
  }

  private finish(): void {
    const { playing, recording, options } = this;
    recording?.stopListening();
    [this.playing, this.recording, this.replacements] = [undefined, undefined, []];
    if (playing?.record === undefined || !recording) return;
    const step = options.quantise > 0 ? WHOLE_NOTE / options.quantise : undefined;
    this.listener.recorded({
      track: playing.record,
      parts: [...recording.parts.values()],
      from: playing.plan.from,
      to: this.reached,
      step,
    });
  }

  private show(seconds: Seconds): void {
    if (!this.playing) return;
    const { cues, plan, revision, strips } = this.playing;
    const { barTimes = [] } = plan;
    const tracks = this.live.session.state.score?.strips ?? [];
    const anySolo = tracks.some(({ settings }) => settings.solo === 'on');
    const heard = tracks.filter(({ settings }) => settings.mute === 'off' && (settings.solo === 'on' || !anySolo));
    const latest = indexAt(cues, seconds, ({ start }) => start);
    const lit = cues
      .slice(Math.max(0, latest - MOST_LOOKED_BACK), latest + 1)
      .filter(({ start, end }) => start <= seconds && seconds < Math.max(end, start + SHORTEST_LIGHT))
      .filter(({ track }) => heard.some(({ id }) => id === strips[track]))
      .map(({ range: { from, to } }) => ({ from, to }));
    this.reached = seconds;
    const countingIn = seconds < plan.from && (plan.countIn ?? 0) > 0;
    const now = Math.max(seconds, plan.from);
    const bar = indexAt(barTimes, now, (time) => time);
    const end = barTimes.at(bar + 1) ?? this.playing.lastBarEnd;
    const share = clamp((now - barTimes[bar]) / (end - barTimes[bar]), 0, 1);
    this.broadcast({ kind: 'score-position', revision, seconds, bar, share, countingIn, lit });
  }
}
