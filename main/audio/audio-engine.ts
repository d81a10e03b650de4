import { EventEmitter, once } from 'node:events';
import { MessageChannel, type MessagePort, type Worker } from 'node:worker_threads';
import { messageOf } from '../../engine/errors';
import type { Recording } from '../../engine/formats/audio/recording';
import type { RackChange } from '../../engine/host/mixer/edits';
import type { MidiMessage } from '../../engine/midi/messages';
import { recordInput } from './capture';
import type { AudioChoice } from './choice';
import { ControlKind, ControlRing, sharedClock } from './control-ring';
import type { Letter, Order, OutputStatus, Report, ThreadSetup } from './messages';
import { Meters } from './meters';
import startThread from './thread?nodeWorker';
import type { TransportCommand, TransportReport } from './transport';

interface Events {
  output: [status: OutputStatus];
  listening: [ports: readonly string[]];
  notice: [text: string];
  transport: [news: TransportReport];
  turned: [change: RackChange];
  program: [message: MidiMessage, strips: readonly number[]];
  /** A message that was played, some moments after it was, with its time on the shared clock. */
  heard: [message: MidiMessage, time: number, fromPort: boolean];
  closed: [stuck: boolean];
}

export type EngineOptions = Omit<ThreadSetup, 'controls' | 'heard' | 'meters' | 'mail'>;

/** Left alone, the thread's space for new objects grows to some 200 MB. */
const HEAP = { maxYoungGenerationSizeMb: 24 };
const RETRY_MS = 5;
const HEARING_PERIOD_MS = 30;

/** The main thread's handle on the audio thread. Nothing sounds until `useOutput`, and `close` must come before exit. */
export class AudioEngine extends EventEmitter<Events> {
  readonly meters = new Meters();
  /** Undefined until the first output has opened. */
  status: OutputStatus | undefined;
  private readonly controls = new ControlRing();
  /** Controls that found the ring full. None may be lost, since a lost release is a stuck note. */
  private readonly backlog: [kind: number, time: number, first: number, second: number][] = [];
  private readonly mail: MessagePort;
  private readonly thread: Worker;
  private readonly closed = once(this, 'closed');
  private readonly heard = new ControlRing();
  private readonly hearing = setInterval(() => this.passHeard(), HEARING_PERIOD_MS);
  private closing = false;

  constructor(options: EngineOptions) {
    super();
    const { port1, port2 } = new MessageChannel();
    this.mail = port1;
    this.setMaxListeners(0);
    const workerData: ThreadSetup = {
      ...options,
      controls: this.controls.memory,
      heard: this.heard.memory,
      meters: this.meters.memory,
      mail: port2,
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
    this.order({ kind: 'output', choice, problem });
    const [status] = await Promise.race([
      opened,
      this.closed.then(() => Promise.reject(new Error('The audio thread has ended.'))),
    ]);
    return status;
  }

  listenTo(ports: readonly string[]): void {
    this.order({ kind: 'listen', ports });
  }

  /** Plays one strip, whatever its zone. With no strip, the message is routed as any MIDI input's are. */
  sendMidi(message: MidiMessage, strip?: number): void {
    this.push(strip === undefined ? ControlKind.portMidi : ControlKind.stripMidi, message, strip ?? 0);
  }

  /** It is taken between two blocks, in turn with the MIDI. */
  post(letter: Letter): void {
    if (this.closing) return;
    this.mail.postMessage(letter);
    this.push(ControlKind.mail, 0, 0);
  }

  /** Records the audio input until the signal aborts. */
  recordInput(signal: AbortSignal): Promise<Recording> {
    return recordInput(this, signal);
  }

  /** Emits `heard` now for all that has been played. */
  passHeard(): void {
    this.heard.drain((kind, time, message) => this.emit('heard', message, time, kind === ControlKind.portMidi));
  }

  transport(command: TransportCommand): void {
    this.post({ kind: 'transport', command });
  }

  /** Null stops the one that is playing. */
  playClip(clip: Recording | null): void {
    this.post({ kind: 'clip', clip });
  }

  /** Fades out and closes the devices. Resolves with whether a dead one still holds a thread. */
  async close(): Promise<boolean> {
    if (!this.closing) this.order({ kind: 'close' });
    this.closing = true;
    clearInterval(this.hearing);
    const [stuck] = (await this.closed) as Events['closed'];
    this.mail.close();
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
    else this.emit('transport', report.news);
  }

  private order(order: Order): void {
    if (!this.closing) this.thread.postMessage(order);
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
