import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { messageOf } from '../../engine/errors';
import type { Recording } from '../../engine/formats/audio/recording';
import type { HostReports } from '../../engine/host/reports';
import type { HostCommand } from '../../engine/host/sequencer/commands';
import type { MidiMessage } from '../../engine/midi/messages';
import { recordInput } from './capture';
import type { AudioChoice } from './choice';
import { Connection, type EngineOptions } from './connection';
import type { Command, DeviceCommand, OutputStatus, Report } from './messages';
import { startAudioThread } from './start-thread';
import { type Loopback, timingOf } from './timing';

interface Events {
  output: [status: OutputStatus];
  listening: [ports: readonly string[], refused: readonly string[]];
  closed: [stuck: boolean];
}

/** The main thread's handle on the audio thread. Nothing sounds until `useOutput`, and `close` must come before exit. */
export class AudioEngine extends Connection<Events> {
  /** Undefined until the first output has opened. */
  status: OutputStatus | undefined;
  private readonly closed = once(this, 'closed');
  private closing = false;
  private loopbacks: readonly Loopback[] = [];

  /** The thread is waiting for its set-up. A plugin's thread takes its blocks from a DAW and has no devices. */
  constructor(
    options: EngineOptions,
    private readonly thread: Worker = startAudioThread(),
  ) {
    super(options);
    thread.postMessage(this.setup, [this.setup.port]);
    this.thread.on('message', (report: Report) => {
      this.pass(report);
    });
    this.thread.on('error', (error) => this.emit('notice', `The audio thread failed: ${messageOf(error)}`));
    this.thread.on('exit', () => this.emit('closed', false));
  }

  /** With a `problem`, no card is tried and the engine runs in silence. */
  async useOutput(choice: AudioChoice, problem: string | null): Promise<OutputStatus> {
    const opened = once(this, 'output') as Promise<Events['output']>;
    this.tellDevices({ kind: 'output', choice, problem });
    const [status] = await Promise.race([
      opened,
      this.closed.then(() => Promise.reject(new Error('The audio thread has ended.'))),
    ]);
    return status;
  }

  /** From now on, the latency of a setting that has been measured is the measured one. */
  useLoopbacks(loopbacks: readonly Loopback[]): void {
    this.loopbacks = loopbacks;
    this.status &&= { ...this.status, ...timingOf(this.status, loopbacks) };
  }

  listenTo(ports: readonly string[]): void {
    this.tellDevices({ kind: 'listen', ports });
  }

  /** From the keys on the screen, with the selected strip's id. With none, it is routed as any MIDI input's are. */
  sendMidi(message: MidiMessage, selected?: number): void {
    this.sender.sendMidi(message, selected);
  }

  /** It is taken between two blocks, in turn with the MIDI. */
  post(command: Command): void {
    this.sender.post(command);
  }

  command(command: HostCommand): void {
    this.sender.command(command);
  }

  /** Hears what reaches each instrument from a performer. Returns the way to stop, which hands over the rest first. */
  listenToPlaying(listener: (...report: HostReports['played']) => void): () => void {
    this.takeReports();
    this.on('played', listener).command({ kind: 'record', on: true });
    return () => {
      this.takeReports();
      if (this.off('played', listener).listenerCount('played') === 0) this.command({ kind: 'record', on: false });
    };
  }

  /** Records the audio input until the signal aborts. */
  recordInput(signal: AbortSignal): Promise<Recording> {
    return recordInput(this, signal);
  }

  /** Null stops the one that is playing. */
  playClip(clip: Recording | null): void {
    this.post({ kind: 'clip', clip });
  }

  /** Fades out and closes the devices. Resolves with whether a dead one still holds a thread. */
  async close(): Promise<boolean> {
    if (!this.closing) this.tellDevices({ kind: 'close' });
    this.closing = true;
    this.sender.close();
    const [stuck] = (await this.closed) as Events['closed'];
    this.disconnect();
    // audify never lets go of its callbacks, so the thread may not end by itself. Its stream is closed by now.
    this.thread.unref();
    return stuck;
  }

  private pass(report: Report): void {
    // A host that was restarted for a new rate is filled before anyone hears of that rate.
    this.takeReports();
    if (report.kind === 'output') {
      this.status = { ...report.format, ...timingOf(report.format, this.loopbacks), problem: report.problem };
      this.emit('output', this.status);
    } else if (report.kind === 'listening') this.emit('listening', report.ports, report.refused);
    else if (report.kind === 'notice') this.emit('notice', report.text);
    else this.emit('closed', report.stuck);
  }

  private tellDevices(command: DeviceCommand): void {
    if (!this.closing) this.thread.postMessage(command);
  }
}
