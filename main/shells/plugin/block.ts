// The audio thread's end of the channel that blocks cross. wire.ts draws the layouts.
import { readSync, writeSync } from 'node:fs';
import { WIRE } from './wire';

const { blockDescriptor, channels, headerWords, maxFrames, maxEvents, maxMoves } = WIRE;
const WORD_BYTES = 4;
const PAIR = 2;
const [FRAMES, FLAGS, MOVES, EVENTS, POSITION] = [0, 1, 2, 3, 4];

class Words {
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly whole: Int32Array;
  readonly fractions: Float32Array;

  constructor(count: number) {
    this.whole = new Int32Array(count);
    this.bytes = new Uint8Array(this.whole.buffer);
    this.halves = new Uint16Array(this.whole.buffer);
    this.fractions = new Float32Array(this.whole.buffer);
  }
}

/** One request, and the reply to it. */
export class Block {
  frames = 0;
  flags = 0;
  moves = 0;
  events = 0;
  /** The frame of the song that the DAW's block starts on, or 0 while the transport stands. */
  position = 0;
  private readonly request = new Words(headerWords + PAIR * (maxMoves + maxEvents) + channels * maxFrames);
  private readonly reply = new Words(1 + channels * maxFrames + PAIR * maxMoves);

  /** Waits for the next request. False once the DAW has gone. */
  receive(): boolean {
    const { bytes, whole } = this.request;
    for (let read = 0, wanted = WORD_BYTES * headerWords; read < wanted;) {
      const count = readSync(blockDescriptor, bytes, read, bytes.length - read, null);
      if (count === 0) return false;
      read += count;
      if (read >= WORD_BYTES * headerWords)
        wanted = WORD_BYTES * (headerWords + PAIR * (whole[MOVES] + whole[EVENTS]) + channels * whole[FRAMES]);
    }
    this.frames = whole[FRAMES];
    this.flags = whole[FLAGS];
    this.moves = whole[MOVES];
    this.events = whole[EVENTS];
    this.position = whole[POSITION];
    this.reply.whole[0] = 0;
    return true;
  }

  controlOf(move: number): number {
    return this.request.halves[2 * (headerWords + PAIR * move)];
  }

  offsetOf(move: number): number {
    return this.request.halves[2 * (headerWords + PAIR * move) + 1];
  }

  positionOf(move: number): number {
    return this.request.fractions[headerWords + PAIR * move + 1];
  }

  frameOf(event: number): number {
    return this.request.whole[headerWords + PAIR * (this.moves + event)];
  }

  messageOf(event: number): number {
    return this.request.whole[headerWords + PAIR * (this.moves + event) + 1];
  }

  copyInput(input: Float32Array): void {
    const { fractions } = this.request;
    const start = headerWords + PAIR * (this.moves + this.events);
    for (let index = 0; index < input.length; index++) input[index] = fractions[start + index];
  }

  /** Tells the DAW that a control has moved. */
  report(control: number, position: number): void {
    const { whole, fractions } = this.reply;
    const at = 1 + channels * this.frames + PAIR * whole[0]++;
    whole[at] = control;
    fractions[at + 1] = position;
  }

  send(output: Float32Array): void {
    const { bytes, whole, fractions } = this.reply;
    fractions.set(output, 1);
    const length = WORD_BYTES * (1 + output.length + PAIR * whole[0]);
    for (let written = 0; written < length;) written += writeSync(blockDescriptor, bytes, written, length - written);
  }
}
