import type { NoteMarks } from '../instruments/note-marks';
import type { MidiMessage } from '../midi/messages';
import type { Seconds } from '../units';
import { HostRecord, NO_LAYOUT, type RecordSink, Reported } from './records';
import type { Timebase } from './timebase';

/** Writes a host's reports as records. */
export class Reporter {
  /** Whether played events are reported. */
  recording = false;
  /** The song, while one plays. */
  song: { readonly seconds: Seconds } | undefined;
  private readonly record = new HostRecord();

  constructor(
    private readonly time: Timebase,
    private readonly sink: RecordSink = () => undefined,
  ) {}

  turned(change: HostRecord): void {
    this.sendChange(Reported.turned, change);
  }

  /** Comes before `program`, for each strip that hears it. */
  listener(strip: number): void {
    this.record.set(Reported.number, 0, NO_LAYOUT, 0).value = strip;
    this.sink(this.record);
  }

  program(message: MidiMessage): void {
    this.sink(this.record.set(Reported.program, 0, NO_LAYOUT, message));
  }

  playback(kind: number, { id, seconds }: { readonly id: number; readonly seconds: Seconds }): void {
    this.record.set(kind, 0, NO_LAYOUT, id).value = seconds;
    this.sink(this.record);
  }

  /** Comes before `played`, for each parameter that a key switch has set. */
  technique(layout: number, index: number, values: Float64Array): void {
    this.record.set(Reported.technique, 0, layout, index).value = values[index];
    this.sink(this.record);
  }

  played(strip: number, layout: number, message: MidiMessage, marks: NoteMarks): void {
    const { record } = this;
    for (let at = 0; !marks.isPlain && at < marks.length; at++) {
      record.set(Reported.number, 0, NO_LAYOUT, 0).value = marks.numbers[marks.start + at];
      this.sink(record);
    }
    this.sendMoment();
    record.set(Reported.played, strip, layout, message).value = marks.string;
    this.sink(record);
  }

  playedChange(change: HostRecord): void {
    this.sendMoment();
    this.sendChange(Reported.playedChange, change);
  }

  private sendMoment(): void {
    const { record, time } = this;
    record.set(Reported.moment, 0, NO_LAYOUT, 0).time = time.now / time.rate;
    record.value = this.song ? this.song.seconds : NaN;
    this.sink(record);
  }

  private sendChange(kind: number, change: HostRecord): void {
    this.record.copy(change);
    this.record.kind = kind;
    this.sink(this.record);
  }
}
