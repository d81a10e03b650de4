import type { BodyOrder } from '../../engine/instruments/guitar/body/body-solution';
import type { TopSurvey } from '../../engine/instruments/guitar/body/top-survey';
import SurveyWorker from './survey-worker?worker';

/** Solves one top at a time, and then the latest, however many were asked for between. */
export class Surveyor {
  survey = $state.raw<TopSurvey>();
  busy = $state(false);
  private readonly worker = new SurveyWorker();
  private working = false;
  private next: BodyOrder | undefined;

  constructor(notify: (text: string) => void) {
    this.worker.addEventListener('message', ({ data }: MessageEvent<TopSurvey>) => {
      this.survey = data;
      this.goOn();
    });
    this.worker.addEventListener('error', ({ message }) => {
      notify(`This top's modes cannot be drawn (${message}). Undo the last change.`);
      this.goOn();
    });
  }

  ask(order: BodyOrder): void {
    this.next = order;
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
