// Writes what is played on any keys at a cursor, one note or chord at a time.
import { endOf, SAME_BEAT } from '../../../engine/score/model/grid';
import type { Station } from '../../station.svelte';
import type { Song } from '../song.svelte';

export class StepEntry {
  beat = $state(0);
  private chord: number[] = [];
  private held: number[] = [];

  constructor(
    private readonly station: Station,
    private readonly song: Song,
    private readonly length: () => number,
  ) {}

  /** Starts at the first bar on show, with the track armed. Returns the way to stop. */
  listen(): () => void {
    const { station, song } = this;
    [this.beat, this.chord, this.held] = [song.roll?.bars[0].start ?? 0, [], []];
    if (song.strip) song.select(song.strip);
    station.send({ kind: 'score-arm', on: true });
    station.send({ kind: 'window-notes', on: true });
    const stop = station.listen((update) => {
      if (update.kind === 'note' && update.strip === song.strip?.id) this.hear(update.key, update.velocity > 0);
    });
    return () => {
      stop();
      song.stepping = false;
      station.send({ kind: 'window-notes', on: false });
    };
  }

  move(steps: number): void {
    const { song } = this;
    const { bars = [], first = 0 } = song.roll ?? {};
    this.beat = Math.max(0, this.beat + steps * this.length());
    if (bars.length === 0) return;
    if (this.beat > endOf(bars) - SAME_BEAT) song.show(first + bars.length);
    else if (this.beat < bars[0].start - SAME_BEAT) song.show(first - 1);
  }

  /** A chord is written when its last key comes up. */
  private hear(key: number, isDown: boolean): void {
    const { song, beat } = this;
    const { track } = song;
    this.held = isDown ? [...this.held, key] : this.held.filter((other) => other !== key);
    if (isDown && !this.chord.includes(key)) this.chord.push(key);
    if (this.held.length > 0 || this.chord.length === 0 || track === undefined) return;
    const length = this.length();
    this.move(1);
    song.edit(...this.chord.splice(0).map((each) => ({ kind: 'add' as const, track, beat, length, key: each })));
  }
}
