import { EventEmitter } from 'node:events';
import { z } from 'zod';
import { messageOf, quote } from '../../engine/errors';
import type { AudioEngine } from '../audio/audio-engine';
import { watchMidiPorts } from '../midi/port-watcher';
import { hasVirtualPorts, isFree, VIRTUAL_PORT } from '../midi/rtmidi';

export interface MidiPort {
  readonly name: string;
  readonly wanted: boolean;
  readonly connected: boolean;
}

/** Null takes every input that is not ignored. A list leaves all others to other programs. */
export const onlyPortsSchema = z.array(z.string()).nullable();

export interface PortChoice {
  readonly ignored: readonly string[];
  readonly only: readonly string[] | null;
}

export const ALL_PORTS: PortChoice = { ignored: [], only: null };

const RETRY_MS = 2000;

/** Connects the engine to every MIDI input that is wanted, whenever it is there and free. */
export class MidiPorts extends EventEmitter<{ change: []; notice: [text: string] }> {
  problem: string | null = null;
  private names: readonly string[] = [];
  private connected: readonly string[] = [];
  private readonly unplugged = new Set<string>();
  /** Wanted, but they would not open. */
  private held: readonly string[] = [];
  private stopWatching: (() => void) | undefined;
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly engine: AudioEngine,
    public choice: PortChoice,
  ) {
    super();
    engine.on('listening', (ports, refused) => this.followEngine(ports, refused));
  }

  get ports(): MidiPort[] {
    return this.names.map((name) => ({ name, wanted: this.wants(name), connected: this.connected.includes(name) }));
  }

  /** `problem` is what a survey has found wrong with the MIDI system. */
  start(problem: string | null): void {
    if (this.stopWatching) return;
    this.problem = problem;
    if (problem !== null) return;
    try {
      this.stopWatching = watchMidiPorts((found) => this.followPorts(found));
      this.retry = setInterval(() => this.retryHeld(), RETRY_MS);
    } catch (error) {
      this.problem = messageOf(error);
    }
  }

  want(name: string, wanted: boolean): void {
    const { ignored, only } = this.choice;
    const listed = (names: readonly string[], isIn: boolean): string[] => [
      ...names.filter((other) => other !== name),
      ...(isIn ? [name] : []),
    ];
    this.choice = { ignored: listed(ignored, !wanted), only: only && listed(only, wanted) };
    this.listen();
  }

  /** Those that are in use now stay so. */
  takeNewPorts(take: boolean): void {
    this.choice = { ...this.choice, only: take ? null : this.names.filter((name) => this.wants(name)) };
    this.listen();
  }

  close(): void {
    clearInterval(this.retry);
    this.stopWatching?.();
  }

  private wants(name: string): boolean {
    const { ignored, only } = this.choice;
    return !ignored.includes(name) && (only?.includes(name) ?? true);
  }

  private followPorts(found: readonly string[]): void {
    const names = hasVirtualPorts() ? [...found, VIRTUAL_PORT] : found;
    for (const name of this.connected.filter((port) => !names.includes(port))) {
      this.unplugged.add(name);
      this.emit('notice', `The MIDI input ${quote(name)} was unplugged, and its notes were released.`);
    }
    for (const name of names)
      if (this.unplugged.delete(name)) this.emit('notice', `The MIDI input ${quote(name)} is back.`);
    this.names = names;
    this.listen();
  }

  private followEngine(connected: readonly string[], refused: readonly string[]): void {
    const held = refused.filter((name) => this.names.includes(name));
    for (const name of held.filter((port) => !this.held.includes(port))) {
      this.emit(
        'notice',
        `The MIDI input ${quote(name)} would not open. Another program, such as a DAW, probably holds it, and Soundpost ` +
          'takes it as soon as it is free. To leave it to that program, switch it off in Settings.',
      );
    }
    for (const name of this.held.filter((port) => connected.includes(port)))
      this.emit('notice', `The MIDI input ${quote(name)} is free, and is connected.`);
    [this.connected, this.held] = [connected, held];
    this.emit('change');
  }

  /** A port is tried from this thread first, since a refusal can take longer than a block. */
  private retryHeld(): void {
    if (this.held.some(isFree)) this.listen();
  }

  private listen(): void {
    this.engine.listenTo(this.names.filter((name) => this.wants(name)));
  }
}
