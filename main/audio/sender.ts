import type { MessagePort } from 'node:worker_threads';
import { editsBetween, EMPTY_MIXER, type MixerEdit } from '../../engine/host/mixer/edits';
import { CommandPacker } from '../../engine/host/packer';
import { HostRecord, layoutOfInstrument, NO_LAYOUT, Sent, STRIP_LAYOUT } from '../../engine/host/records';
import type { HostCommand } from '../../engine/host/sequencer/commands';
import type { Quality } from '../../engine/instruments/context';
import type { MidiMessage } from '../../engine/midi/messages';
import type { Hertz } from '../../engine/units';
import { sharedClock } from './clock';
import { USUAL_RATE } from './drivers/driver';
import { type Command, ForThread, RESERVE } from './messages';
import { RingWriter } from './record-ring';

const RETRY_MS = 5;
/** For patches and strips that ring on after they have been replaced. */
const SPARE = 3;
/** A smaller array is copied sooner than it is handed over. */
const WORTH_TRANSFERRING_BYTES = 4096;

function largeBuffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    const { buffer } = value;
    if (buffer instanceof ArrayBuffer && buffer.byteLength >= WORTH_TRANSFERRING_BYTES) found.add(buffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) largeBuffersIn(part, found);
  }
  return found;
}

/** The main thread's end of the way to the audio thread. It does all the work that a command calls for. */
export class Sender {
  private readonly ring: RingWriter;
  private packer: CommandPacker;
  private readonly own = new HostRecord();
  /** All of one command falls on one frame. */
  private time = 0;
  private restarts = 0;
  /** How many strips and models the host has built, by their layouts. */
  private readonly built = new Map<number, number>();
  /** A new host must be told these again. */
  private readonly switches = new Map<string, HostCommand>();
  private retry: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    memory: SharedArrayBuffer,
    private readonly port: MessagePort,
    private readonly quality: Quality,
    rate: Hertz = USUAL_RATE,
  ) {
    this.ring = new RingWriter(memory);
    this.packer = this.packerFor(rate);
  }

  command(command: HostCommand): void {
    if (['metronome', 'record', 'arm'].includes(command.kind)) this.switches.set(command.kind, command);
    if (command.kind === 'edits') this.growFor(command.edits);
    else if (command.kind === 'add' || command.kind === 'load') this.growFor([command]);
    this.time = sharedClock();
    try {
      this.packer.pack(command);
    } finally {
      this.publish();
    }
  }

  /** From the keys on the screen, with the selected strip's id. With none, it is routed as any MIDI input's are. */
  sendMidi(message: MidiMessage, selected?: number): void {
    this.time = sharedClock();
    this.write(this.own.set(selected === undefined ? Sent.portMidi : Sent.keys, selected ?? 0, NO_LAYOUT, message));
    this.publish();
  }

  post(command: Command): void {
    this.carry(command);
    this.write(this.own.set(ForThread.command, 0, NO_LAYOUT, 0));
    this.publish();
  }

  /** Leaves what is sent after this for a later block. */
  wait(): void {
    this.write(this.own.set(ForThread.wait, 0, NO_LAYOUT, 0));
    this.publish();
  }

  /** Fills a host that has been built again, with all that the last one held, or else with nothing. */
  restart(rate: Hertz, refill: boolean): void {
    const edits = refill ? editsBetween(EMPTY_MIXER, this.packer.config) : [];
    this.packer = this.packerFor(rate);
    this.built.clear();
    this.write(this.own.set(ForThread.resume, 0, NO_LAYOUT, ++this.restarts));
    for (const command of [{ kind: 'edits', edits } as const, ...this.switches.values()]) this.command(command);
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.retry);
  }

  private packerFor(rate: Hertz): CommandPacker {
    return new CommandPacker({ rate, quality: this.quality }, (record) => {
      if (record.kind === Sent.command) this.carry(record.payload);
      for (const mark of record.kind === Sent.direct ? ((record.payload as Float64Array | undefined) ?? []) : []) {
        this.own.set(ForThread.mark, 0, NO_LAYOUT, 0).value = mark;
        this.write(this.own);
      }
      this.write(record);
    });
  }

  /** Has the host build, one to a block, what a large score needs beyond its reserve. */
  private growFor(edits: readonly MixerEdit[]): void {
    const { strips } = this.packer.config;
    const added = edits.flatMap((edit) => (edit.kind === 'add' ? edit.strip : []));
    const loaded = edits.flatMap((edit) => (edit.kind === 'load' ? edit : []));
    const models = [...strips, ...added, ...loaded].map(({ patch }) => layoutOfInstrument(patch?.instrument));
    const layouts = [...models, ...[...strips, ...added].map(() => STRIP_LAYOUT)];
    for (const layout of new Set(layouts)) {
      const wanted = layout === NO_LAYOUT ? 0 : layouts.filter((other) => other === layout).length + SPARE;
      let built = this.built.get(layout) ?? (layout === STRIP_LAYOUT ? RESERVE.strips : RESERVE.models);
      for (; built < wanted; built++) {
        this.write(this.own.set(ForThread.grow, 0, layout, 0));
        this.wait();
      }
      this.built.set(layout, built);
    }
  }

  /** Large arrays are handed over, so that the audio thread need not copy them. They may be in use here, so a copy goes. */
  private carry(message: unknown): void {
    if (this.closed) return;
    const copy = structuredClone(message);
    this.port.postMessage(copy, [...largeBuffersIn(copy)]);
  }

  private write(record: HostRecord): void {
    record.time = this.time;
    if (!this.closed) this.ring.write(record);
  }

  private publish(): void {
    if (this.ring.publish() || this.closed) return;
    this.retry ??= setTimeout(() => {
      this.retry = undefined;
      this.publish();
    }, RETRY_MS);
  }
}
