import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { type HostRecord, Sent } from '../../engine/host/records';
import type { LiveHost } from './live-host';
import { type Command, ForThread } from './messages';
import { RingReader } from './record-ring';
import type { Taps } from './taps';
import { Watch } from './watch';

/** What comes from a knob box is heard as if from a MIDI input of this name. */
const KNOB_BOX = 'Knob box';
/** Marks are read where they lie for as long as their note lasts. These hold those of some hundreds of notes. */
const MARK_NUMBERS = 2 ** 13;
const LONGEST_MARKS = 2 ** 10;

/** The audio thread's end of the way from the main thread. */
export class Receiver {
  private readonly ring: RingReader;
  private readonly marks = new Float64Array(MARK_NUMBERS);
  private marksStart = 0;
  private marksEnd = 0;
  /** How many restarts of the host the sender knew of. */
  private restarts = 0;

  constructor(
    memory: SharedArrayBuffer,
    private readonly port: MessagePort,
    private readonly live: LiveHost,
    private readonly taps: Taps,
  ) {
    this.ring = new RingReader(memory);
  }

  /** Takes what has come for the next block. */
  drain(): void {
    for (let record = this.ring.take(); record && record.kind !== ForThread.wait; record = this.ring.take()) {
      if (record.kind === ForThread.command) this.execute(receiveMessageOnPort(this.port)?.message as Command);
      else if (record.kind === ForThread.mark) this.marks[this.marksEnd++] = record.value;
      else if (record.kind === ForThread.resume) this.restarts = record.index;
      else this.pass(record);
    }
  }

  private pass(record: HostRecord): void {
    const { live } = this;
    if (record.kind === Sent.command) record.payload = receiveMessageOnPort(this.port)?.message;
    else if (record.kind === Sent.portMidi) record.payload = KNOB_BOX;
    else if (this.marksEnd > this.marksStart) this.attachMarks(record);
    // It may have been designed for another rate.
    if (this.restarts !== live.restarts) live.drop(record);
    else if (record.kind === ForThread.grow) live.grow(record.layout);
    else live.take(record);
  }

  private attachMarks(record: HostRecord): void {
    record.payload = this.marks;
    record.value = this.marksStart;
    if (this.marksEnd > MARK_NUMBERS - LONGEST_MARKS) this.marksEnd = 0;
    this.marksStart = this.marksEnd;
  }

  private execute(command: Command): void {
    const { live, taps } = this;
    switch (command.kind) {
      case 'watch':
        taps.watch = command.watch && new Watch(command.watch.strip, command.watch.memory);
        return;
      case 'clip':
        return live.clips.play(command.clip);
      case 'tap':
        if (command.clip) live.clips.play(command.clip);
        return taps.set(command.id, command.tap, live.seconds);
    }
  }
}
