import type { Desk, Send, Studio } from '../desk';
import type { ScoreRequest } from './protocol';

export class ScoreDesk implements Desk<ScoreRequest> {
  constructor(readonly studio: Studio) {}

  greet(send: Send): void {
    send({ kind: 'score-state' });
  }

  handle(_request: ScoreRequest, reply: Send): Promise<void> | void {
    this.greet(reply);
  }

  close(): void {
    // It holds nothing open.
  }
}
