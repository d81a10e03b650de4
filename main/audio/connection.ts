import { EventEmitter } from 'node:events';
import { MessageChannel, type Worker, type WorkerOptions } from 'node:worker_threads';
import { type HostReports, reportReader } from '../../engine/host/reports';
import type { Hertz } from '../../engine/units';
import { AUDIO_HEAP } from './heap-limit';
import type { ThreadSetup } from './messages';
import { Meters } from './meters';
import { newRingMemory, RingReader } from './record-ring';
import { Sender } from './sender';

export type EngineOptions = Omit<ThreadSetup, 'sent' | 'reported' | 'meters' | 'port'>;

/** A rack that fails this often within the time is not sent again. */
const MOST_RESTARTS = 4;
const RESTARTS_MS = 2000;

/** The main thread's side of all that it shares with a thread that renders blocks. */
export class Connection<More extends Record<keyof More, unknown[]> = object> extends EventEmitter<
  HostReports & More & { notice: [text: string] }
> {
  readonly meters = new Meters();
  readonly sender: Sender;
  protected readonly setup: ThreadSetup;
  private readonly channel = new MessageChannel();
  private readonly reports: RingReader;
  private readonly read = reportReader((...report) => {
    if (report[0] === 'restarted') this.refill(report[1]);
    else (this as EventEmitter).emit(report[0], ...report.slice(1));
  });
  private restartTimes: number[] = [];
  private open = true;

  constructor(options: EngineOptions) {
    super();
    const [sent, reported] = [newRingMemory(), newRingMemory()];
    this.setup = { ...options, sent, reported, meters: this.meters.memory, port: this.channel.port2 };
    this.sender = new Sender(sent, this.channel.port1, options.quality, options.rate);
    this.reports = new RingReader(reported);
    this.setMaxListeners(0);
    void this.followReports();
  }

  /** Emits now what is waiting. */
  takeReports(): void {
    for (let record = this.reports.take(); record; record = this.reports.take()) this.read(record);
  }

  disconnect(): void {
    this.open = false;
    this.sender.close();
    this.reports.wake();
    this.channel.port1.close();
  }

  protected start(startThread: (options: WorkerOptions) => Worker): Worker {
    return startThread({ workerData: this.setup, transferList: [this.setup.port], resourceLimits: AUDIO_HEAP });
  }

  private async followReports(): Promise<void> {
    while (await this.reports.ready().then(() => this.open)) this.takeReports();
  }

  private refill(rate: Hertz): void {
    const now = performance.now();
    this.restartTimes = [...this.restartTimes.filter((time) => time > now - RESTARTS_MS), now];
    const failing = this.restartTimes.length > MOST_RESTARTS;
    if (failing) (this as EventEmitter).emit('notice', 'The rack could not be built again. Load a set.');
    this.sender.restart(rate, !failing);
  }
}
