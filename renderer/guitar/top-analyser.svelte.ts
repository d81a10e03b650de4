import type { BodyDesignInput } from '../../engine/instruments/guitar/body/body-solution';
import type { TopAnalysis } from '../../engine/instruments/guitar/body/top-analysis';
import AnalysisWorker from './analysis-worker?worker';

/** Solves one top at a time, and then the latest, however many were asked for between. */
export class TopAnalyser {
  analysis = $state.raw<TopAnalysis>();
  busy = $state(false);
  private readonly worker = new AnalysisWorker();
  private working = false;
  private next: BodyDesignInput | undefined;

  constructor(notify: (text: string) => void) {
    this.worker.addEventListener('message', ({ data }: MessageEvent<TopAnalysis>) => {
      this.analysis = data;
      this.goOn();
    });
    this.worker.addEventListener('error', ({ message }) => {
      notify(`This top's modes cannot be drawn (${message}). Undo the last change.`);
      this.goOn();
    });
  }

  ask(input: BodyDesignInput): void {
    this.next = input;
    if (!this.working) this.goOn();
  }

  close(): void {
    this.worker.terminate();
  }

  private goOn(): void {
    this.busy = this.working = this.next !== undefined;
    if (this.next) this.worker.postMessage(this.next);
    this.next = undefined;
  }
}
