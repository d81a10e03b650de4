import { EventEmitter, once } from 'node:events';
import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import { messageOf } from '../../engine/errors';
import type { Recording } from '../../engine/formats/audio/recording';
import type { RackChange } from '../../engine/host/mixer/edits';
import type { HostCommand } from '../../engine/host/sequencer/commands';
import type { MidiMessage } from '../../engine/midi/messages';
import type { PlayedEvent } from '../../engine/score/perform/played-events';
import type { Seconds } from '../../engine/units';
import { recordInput } from './capture';
import type { AudioChoice } from './choice';
import { ControlKind, ControlRing, sharedClock } from './control-ring';
import type { Command, DeviceCommand, OutputStatus, PlayedReport, Report, ThreadSetup } from './messages';
import { Meters } from './meters';
import startThread from './thread?nodeWorker';

interface Events {
  output: [status: OutputStatus];
  listening: [ports: readonly string[]];
  notice: [text: string];
  position: [id: number, position: Seconds];
  replaced: [id: number];
  finished: [id: number, position: Seconds];
  turned: [change: RackChange];
  program: [message: MidiMessage, strips: readonly number[]];
  /** These two come some moments after the fact. The first is from any MIDI input. */
  controller: [message: MidiMessage];
  played: [played: PlayedEvent, position: Seconds];
  closed: [stuck: boolean];
}

export type EngineOptions = Omit<ThreadSetup, 'controls' | 'moved' | 'meters' | 'port'>;

/** Left alone, the thread's space for new objects grows to some 200 MB. */
const HEAP = { maxYoungGenerationSizeMb: 24 };
const RETRY_MS = 5;
const REPORT_PERIOD_MS = 30;

/** The main thread's handle on the audio thread. Nothing sounds until `useOutput`, and `close` must come before exit. */
export class AudioEngine extends EventEmitter<Events> {
  readonly meters = new Meters();
  /** Undefined until the first output has opened. */
  status: OutputStatus | undefined;
  private readonly controls = new ControlRing();
  /** Controls that found the ring full. None may be lost, since a lost release is a stuck note. */
  private readonly backlog: [kind: number, time: number, first: number, second: number][] = [];
  private readonly port: MessagePort;
  private readonly thread: Worker;
  private readonly closed = once(this, 'closed');
  private readonly moved = new ControlRing();
  private readonly reportTimer = setInterval(() => this.takeReports(), REPORT_PERIOD_MS);
  private closing = false;

  constructor(options: EngineOptions) {
    super();
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.setMaxListeners(0);
    const workerData: ThreadSetup = {
      ...options,
      controls: this.controls.memory,
      moved: this.moved.memory,
      meters: this.meters.memory,
      port: port2,
    };
    this.thread = startThread({ workerData, transferList: [port2], resourceLimits: HEAP });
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

  listenTo(ports: readonly string[]): void {
    this.tellDevices({ kind: 'listen', ports });
  }

  /** From the keys on the screen, with the selected strip's id. With none, it is routed as any MIDI input's are. */
  sendMidi(message: MidiMessage, selected?: number): void {
    this.push(selected === undefined ? ControlKind.portMidi : ControlKind.keys, message, selected ?? 0);
  }

  /** It is taken between two blocks, in turn with the MIDI. */
  post(command: Command): void {
    if (this.closing) return;
    this.port.postMessage(command);
    this.push(ControlKind.message, 0, 0);
  }

  command(command: HostCommand): void {
    this.post({ kind: 'host', command });
  }

  /** Hears what reaches each instrument from a performer. Returns the way to stop, which hands over the rest first. */
  listenToPlaying(listener: (...report: Events['played']) => void): () => void {
    this.takeReports();
    this.on('played', listener).post({ kind: 'record', on: true });
    return () => {
      this.takeReports();
      if (this.off('played', listener).listenerCount('played') === 0) this.post({ kind: 'record', on: false });
    };
  }

  /** Records the audio input until the signal aborts. */
  recordInput(signal: AbortSignal): Promise<Recording> {
    return recordInput(this, signal);
  }

  /** Emits now the `controller` and `played` events that are waiting. */
  takeReports(): void {
    this.moved.drain((_kind, _time, message) => this.emit('controller', message));
    for (let report; (report = receiveMessageOnPort(this.port)?.message as PlayedReport | undefined);)
      this.emit('played', report.played, report.position);
  }

  /** Null stops the one that is playing. */
  playClip(clip: Recording | null): void {
    this.post({ kind: 'clip', clip });
  }

  /** Fades out and closes the devices. Resolves with whether a dead one still holds a thread. */
  async close(): Promise<boolean> {
    if (!this.closing) this.tellDevices({ kind: 'close' });
    this.closing = true;
    clearInterval(this.reportTimer);
    const [stuck] = (await this.closed) as Events['closed'];
    this.port.close();
    // audify never lets go of its callbacks, so the thread may not end by itself. Its stream is closed by now.
    this.thread.unref();
    return stuck;
  }

  private pass(report: Report): void {
    if (report.kind === 'output') this.emit('output', (this.status = report.status));
    else if (report.kind === 'turned') this.emit('turned', report.change);
    else if (report.kind === 'program') this.emit('program', report.message, report.strips);
    else if (report.kind === 'listening') this.emit('listening', report.ports);
    else if (report.kind === 'notice') this.emit('notice', report.text);
    else if (report.kind === 'closed') this.emit('closed', report.stuck);
    else if (report.kind === 'replaced') this.emit('replaced', report.id);
    else this.emit(report.kind, report.id, report.position);
  }

  private tellDevices(command: DeviceCommand): void {
    if (!this.closing) this.thread.postMessage(command);
  }

  private push(kind: number, first: number, second: number): void {
    if (this.backlog.push([kind, sharedClock(), first, second]) === 1) this.flush();
  }

  private flush(): void {
    const refused = this.backlog.findIndex((record) => !this.controls.push(...record));
    this.backlog.splice(0, refused < 0 ? Infinity : refused);
    if (refused < 0 || this.closing) return;
    setTimeout(() => {
      this.flush();
    }, RETRY_MS);
  }
}
