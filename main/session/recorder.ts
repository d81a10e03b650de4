// Records a performance: the first pair of outputs to a WAV file, and all that was played to a MIDI file beside it.
import { closeSync, openSync, writeSync } from 'node:fs';
import { type MidiEvent, writeMidi } from 'midi-file';
import { messageOf } from '../../engine/errors';
import { WavEncoder } from '../../engine/formats/audio/wav-encoder';
import { channelOf, type MidiMessage } from '../../engine/midi/messages';
import { eventOf } from '../../engine/score/export/midi-file';
import type { AudioEngine } from '../audio/audio-engine';
import { type Capture, capture } from '../audio/capture';
import { sharedClock } from '../audio/control-ring';
import { writeWholeFile } from '../files/pending-file';
import { onFile } from '../files/system-errors';

/** With this tempo and division, a tick is half a millisecond. */
const MICROSECONDS_PER_BEAT = 500000;
const TICKS_PER_BEAT = 1000;
const TICKS_PER_MS = (1000 * TICKS_PER_BEAT) / MICROSECONDS_PER_BEAT;

export function midiPathOf(wavPath: string): string {
  return `${wavPath.replace(/\.wav$/i, '')}.mid`;
}

export class Recorder {
  private readonly descriptor: number;
  private readonly encoder: WavEncoder;
  private readonly capture: Capture;
  private readonly start = sharedClock();
  private readonly played: { tick: number; message: MidiMessage }[] = [];
  private trouble: string | undefined;
  private stopped = false;

  /** Neither file may exist yet. `ended` is told what was written, however the recording stops. */
  constructor(
    private readonly engine: AudioEngine,
    private readonly path: string,
    private readonly ended: (outcome: string) => void,
  ) {
    this.descriptor = onFile(path, 'written', () => openSync(path, 'wx'));
    const changed = (): void => this.stop('The sample rate changed, which ended the recording.');
    this.capture = capture(engine, 'output', (channels) => this.write(channels), changed);
    this.encoder = new WavEncoder(this.capture.rate, 24);
    engine.passHeard();
    engine.on('heard', this.hear);
  }

  stop(reason?: string): void {
    if (this.stopped) return;
    this.stopped = true;
    this.capture.stop();
    this.engine.passHeard();
    this.engine.off('heard', this.hear);
    closeSync(this.descriptor);
    let midi = ` and ${midiPathOf(this.path)}`;
    try {
      this.writeMidi();
    } catch (error) {
      midi = '';
      this.trouble ??= messageOf(error);
    }
    const seconds = (this.encoder.frames / this.capture.rate).toFixed(1);
    this.ended([reason, this.trouble, `Recorded ${seconds} s to ${this.path}${midi}.`].filter(Boolean).join(' '));
  }

  private readonly hear = (message: MidiMessage, time: number): void => {
    this.played.push({ tick: Math.max(0, Math.round((time - this.start) * TICKS_PER_MS)), message });
  };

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
        for (let done = 0; done < bytes.length;)
          done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
        writeSync(descriptor, encoder.header(), 0, undefined, 0);
      });
    } catch (error) {
      this.trouble = `The recording stopped early: ${messageOf(error)}`;
      setImmediate(() => this.stop());
    }
  }

  private writeMidi(): void {
    const played = this.played.sort((first, second) => first.tick - second.tick);
    const events = played.map(({ tick, message }, index) => ({
      ...eventOf(message, channelOf(message)),
      deltaTime: tick - (index > 0 ? played[index - 1].tick : 0),
    }));
    const rest = Math.max(0, Math.round((sharedClock() - this.start) * TICKS_PER_MS) - (played.at(-1)?.tick ?? 0));
    const track: MidiEvent[] = [
      { deltaTime: 0, type: 'setTempo', meta: true, microsecondsPerBeat: MICROSECONDS_PER_BEAT },
      ...events,
      { deltaTime: rest, type: 'endOfTrack', meta: true },
    ];
    const header = { format: 0, numTracks: 1, ticksPerBeat: TICKS_PER_BEAT } as const;
    writeWholeFile(midiPathOf(this.path), Uint8Array.from(writeMidi({ header, tracks: [track] })));
  }
}
