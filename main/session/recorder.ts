// Records a performance: the first pair of outputs to a WAV file, and what each instrument was played, after its
// zone, to a MIDI file beside it.
import { closeSync, openSync } from 'node:fs';
import { messageOf } from '../../engine/errors';
import { WavEncoder } from '../../engine/formats/audio/wav-encoder';
import type { PlayedEvent, TimedEvent } from '../../engine/host/events';
import { channelOf, type MidiMessage, startsNote } from '../../engine/midi/messages';
import { eventOf, midiBytesOf, trackName, trackOf } from '../../engine/score/export/midi-file';
import type { Seconds } from '../../engine/units';
import type { AudioEngine } from '../audio/audio-engine';
import { type Capture, capture } from '../audio/capture';
import { writeWholeFile, writeAll } from '../files/pending-file';
import { onFile } from '../files/system-errors';

/** With this tempo and division, a tick is half a millisecond. */
const MICROSECONDS_PER_BEAT = 500000;
const TICKS_PER_BEAT = 1000;
const TICKS_PER_SECOND = (1e6 * TICKS_PER_BEAT) / MICROSECONDS_PER_BEAT;

interface Track {
  readonly name: string;
  readonly events: TimedEvent<MidiMessage>[];
}

export function midiPathOf(wavPath: string): string {
  return `${wavPath.replace(/\.wav$/i, '')}.mid`;
}

export class Recorder {
  private readonly descriptor: number;
  private readonly encoder: WavEncoder;
  private readonly capture: Capture;
  private readonly stopListening: () => void;
  /** By the strips' ids. */
  private readonly tracks = new Map<number, Track>();
  private lostTechniques = false;
  private trouble: string | undefined;
  private stopped = false;

  /** Neither file may exist yet. `ended` is told what was written, however the recording stops. */
  constructor(
    engine: AudioEngine,
    private readonly path: string,
    private readonly nameOf: (strip: number) => string | undefined,
    private readonly ended: (outcome: string) => void,
  ) {
    this.descriptor = onFile(path, 'written', () => openSync(path, 'wx'));
    const changed = (): void => this.stop('The sample rate changed, which ended the recording.');
    this.capture = capture(engine, 'output', (channels) => this.write(channels), changed);
    this.encoder = new WavEncoder(this.capture.rate, 24);
    this.stopListening = engine.listenToPlaying((played) => this.hear(played));
  }

  stop(reason?: string): void {
    if (this.stopped) return;
    this.stopped = true;
    this.capture.stop();
    this.stopListening();
    closeSync(this.descriptor);
    let midi = ` and ${midiPathOf(this.path)}`;
    try {
      this.writeMidi();
    } catch (error) {
      midi = '';
      this.trouble ??= messageOf(error);
    }
    const seconds = (this.encoder.frames / this.capture.rate).toFixed(1);
    const lost = this.lostTechniques && 'MIDI cannot carry the strings, techniques and knob turns that were played.';
    this.ended([reason, this.trouble, `Recorded ${seconds} s to ${this.path}${midi}.`, lost].filter(Boolean).join(' '));
  }

  private hear({ time, strip, event, articulation }: PlayedEvent): void {
    this.lostTechniques ||= typeof event !== 'number' || articulation !== undefined;
    if (typeof event !== 'number') return;
    const track = this.tracks.get(strip) ?? { name: this.nameOf(strip) ?? '', events: [] };
    this.tracks.set(strip, track);
    track.events.push({ time, event });
  }

  /** The header is kept true as it goes, so that a crash or a full disk leaves a file that plays. */
  private write([left, right]: Float32Array[]): void {
    if (this.trouble !== undefined) return;
    const { encoder, descriptor } = this;
    const position = encoder.header().length + encoder.frames * encoder.frameBytes;
    const bytes = new Uint8Array(left.length * encoder.frameBytes);
    try {
      encoder.checkRoomFor(encoder.frames + left.length);
      encoder.encode(left, right, left.length, new DataView(bytes.buffer), 0);
      onFile(this.path, 'written', () => {
        writeAll(descriptor, bytes, position);
        writeAll(descriptor, encoder.header(), 0);
      });
    } catch (error) {
      this.trouble = `The recording stopped early: ${messageOf(error)}`;
      setImmediate(() => this.stop());
    }
  }

  /** One track for each instrument that had notes, on the clock of the WAV file. */
  private writeMidi(): void {
    const tickOf = (time: Seconds): number => Math.max(0, Math.round(time * TICKS_PER_SECOND));
    const all = [...this.tracks.values()];
    const withNotes = all.filter(({ events }) => events.some(({ event }) => startsNote(event)));
    const kept = withNotes.length > 0 ? withNotes : [all.at(0) ?? { name: '', events: [] }];
    const tracks = kept.map(({ name, events }, index) => {
      const tempo = { type: 'setTempo', meta: true, microsecondsPerBeat: MICROSECONDS_PER_BEAT } as const;
      const heading = [...(index === 0 ? [tempo] : []), trackName(name)].map((event) => ({ tick: 0, turn: 0, event }));
      const placed = events.map(({ time, event }) => ({
        tick: tickOf(time - this.capture.start),
        turn: 0,
        event: eventOf(event, channelOf(event)),
      }));
      return trackOf([...heading, ...placed], tickOf(this.encoder.frames / this.capture.rate));
    });
    writeWholeFile(midiPathOf(this.path), midiBytesOf(tracks, TICKS_PER_BEAT, tracks.length > 1 ? 1 : 0));
  }
}
