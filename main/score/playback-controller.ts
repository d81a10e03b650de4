// Has the audio thread play the open score, follows where it has got to, and collects what is recorded.
import type { TimedEvent } from '../../engine/host/events';
import type { Take } from '../../engine/score/export/take';
import { indexAt, WHOLE_NOTE } from '../../engine/score/model/grid';
import { MILLISECOND, type Seconds } from '../../engine/units';
import type { TransportReport } from '../audio/transport';
import type { Services } from '../request-handler';
import type { ScoreDocument } from './document';
import type { ScoreOptions, ScoreState } from './protocol';
import type { Playback, PlayOrder } from './reader';
import type { ReaderClient } from './reader-client';

/** No more of the notes before the present one are looked at for whether they still sound. */
const MOST_LOOKED_BACK = 512;
const SHORTEST_LIGHT: Seconds = 0.08;

interface Playing extends Playback {
  readonly revision: string;
  readonly record: string | undefined;
}

export class PlaybackController {
  options: ScoreOptions = {
    loop: false,
    metronome: false,
    follow: false,
    muted: [],
    soloed: [],
    quantise: 16,
    countIn: 1,
  };
  private playing: Playing | undefined;
  /** What waits for the next pass of a loop. */
  private next: Playing | undefined;
  /** Plays that the audio thread has not yet begun. An end that it reports meanwhile is an earlier one's. */
  private starting = 0;
  private turn = 0;
  private heard: TimedEvent[] = [];
  private reached: Seconds = 0;
  private latency: Seconds = 0;

  constructor(
    private readonly services: Services,
    private readonly reader: ReaderClient,
    private readonly changed: () => void,
    private readonly recorded: (track: string, take: Take) => void,
  ) {
    services.engine.on('output', ({ latencyMs }) => (this.latency = latencyMs * MILLISECOND));
    services.engine.on('transport', (report) => this.follow(report));
  }

  get transport(): ScoreState['transport'] {
    return !this.playing ? 'stopped' : this.playing.record === undefined ? 'playing' : 'recording';
  }

  async play(document: ScoreDocument, order: Pick<PlayOrder, 'from' | 'to' | 'record'>): Promise<void> {
    const turn = ++this.turn;
    const playing = await this.prepare(document, order);
    if (turn !== this.turn) return;
    this.finish();
    [this.playing, this.reached] = [playing, playing.run.from];
    this.starting++;
    this.mute();
    this.services.engine.transport({ kind: 'play', arrangement: playing.arrangement, run: playing.run });
    this.changed();
  }

  stop(): void {
    this.turn++;
    this.services.engine.transport({ kind: 'stop' });
  }

  /** Has the next pass of a loop play the text as it is now. A text with an error leaves the loop as it was. */
  async refresh(document: ScoreDocument): Promise<void> {
    const { playing, turn } = this;
    if (!playing || playing.record !== undefined || playing.run.follow || !(playing.run.loop || this.options.loop))
      return;
    const next = await this.prepare(document, { bars: playing.bars }).catch(() => undefined);
    if (!next || turn !== this.turn || !this.playing) return;
    this.next = next;
    this.services.engine.transport({ kind: 'replace', arrangement: next.arrangement, run: next.run });
  }

  choose(options: ScoreOptions): void {
    this.options = options;
    this.mute();
  }

  private async prepare(
    { source, revision }: ScoreDocument,
    order: Omit<PlayOrder, 'options' | 'latency'>,
  ): Promise<Playing> {
    const playback = await this.reader.call('playback', source, {
      ...order,
      options: this.options,
      latency: this.latency,
    });
    return { ...playback, revision, record: order.record };
  }

  private get silent(): string[] {
    const { muted, soloed } = this.options;
    const names = this.playing?.names ?? [];
    const solo = names.filter((name) => soloed.includes(name));
    return names.filter((name) => (solo.length > 0 ? !solo.includes(name) : muted.includes(name)));
  }

  private mute(): void {
    this.services.engine.transport({ kind: 'mute', names: this.silent, metronome: this.options.metronome });
  }

  private follow(report: TransportReport): void {
    if (report.kind === 'started') this.starting--;
    if (this.starting > 0) return;
    if (report.kind === 'heard') {
      this.heard.push({ time: report.time, event: report.message & ~0xf });
    } else if (report.kind === 'position') {
      this.show(report.time);
    } else if (report.kind === 'replaced') {
      this.playing = this.next ?? this.playing;
      this.mute();
    } else if (report.kind === 'finished') {
      this.finish();
      this.changed();
    }
  }

  private finish(): void {
    const { playing, heard: events, options } = this;
    [this.playing, this.next, this.heard] = [undefined, undefined, []];
    const step = options.quantise > 0 ? WHOLE_NOTE / options.quantise : undefined;
    if (playing?.record !== undefined)
      this.recorded(playing.record, { events, from: playing.run.from, to: this.reached, step });
  }

  private show(seconds: Seconds): void {
    if (!this.playing) return;
    const { cues, barTimes, revision, names } = this.playing;
    const { silent } = this;
    const latest = indexAt(cues, seconds, ({ start }) => start);
    const lit = cues
      .slice(Math.max(0, latest - MOST_LOOKED_BACK), latest + 1)
      .filter(
        ({ start, end, track }) =>
          start <= seconds && seconds < Math.max(end, start + SHORTEST_LIGHT) && !silent.includes(names[track]),
      )
      .map(({ range: { from, to } }) => ({ from, to }));
    this.reached = seconds;
    this.services.broadcast({
      kind: 'score-position',
      revision,
      seconds,
      bar: indexAt(barTimes, seconds, (time) => time),
      lit,
    });
  }
}
