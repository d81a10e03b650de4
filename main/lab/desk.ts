import type { Desk, Send, Studio } from '../desk';
import type { LabRequest } from './protocol';

export class LabDesk implements Desk<LabRequest> {
  constructor(readonly studio: Studio) {}

  greet(send: Send): void {
    send({ kind: 'lab-state' });
  }

  handle(_request: LabRequest, reply: Send): Promise<void> | void {
    this.greet(reply);
  }

  close(): void {
    // It holds nothing open.
  }
}
