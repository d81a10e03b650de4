// Hours of random playing. After each round the hands let go, and the rack must fall silent by itself.
import { setTimeout as pause } from 'node:timers/promises';
import type { MidiMessage } from '../../engine/midi/messages';
import type { Patch } from '../../engine/patches/patch';
import type { Seconds } from '../../engine/units';
import type { AudioEngine } from '../audio/audio-engine';
import { cacheFolder, prepare } from '../jobs/preparation';
import { HostLink } from '../session/host-link';
import type { Session } from '../session/session';
import type { HeadlessEngine } from './headless-engine';
import { Monkey, STEP } from './monkey';
import { BLOCK_MS, type Figure, percentile } from './timing';

/** What is soaked. */
export interface Subject {
  play(message: MidiMessage): void;
  /** Lets one step of time pass, and resolves with the highest sample in it. */
  pass(): Promise<number>;
  panic(): void;
}

export interface SoakOptions {
  readonly minutes: number;
  readonly seed: number;
  readonly signal: AbortSignal;
  readonly fault: (text: string) => void;
  readonly progress: (share: number) => void;
}

const ROUND: Seconds = 120;
const LONGEST_TAIL: Seconds = 40;
const MEMORY_PARTS = 4;
const FAULT = /unstable|failed|could not/;

export function offlineSubject(engine: HeadlessEngine, session: Session, fault: (text: string) => void): Subject {
  const notify = (text: string): void => {
    if (FAULT.test(text)) fault(text);
  };
  const prepareAside = (patch: Patch): Promise<unknown> => Promise.resolve(prepare(patch).prepared);
  const { sender } = engine.on('notice', notify);
  new HostLink(session, {
    send: (command) => sender.command(command),
    cache: cacheFolder(),
    prepareAside,
    notify,
    seed: 1,
  });
  return {
    play: (message) => sender.sendMidi(message),
    panic: () => sender.command({ kind: 'panic' }),
    pass: async () => (await engine.run(Math.round((1000 * STEP) / BLOCK_MS), 'peak')).figures[0],
  };
}

export function liveSubject(engine: AudioEngine, fault: (text: string) => void): Subject {
  engine.on('notice', (text) => FAULT.test(text) && fault(text));
  engine.on('output', ({ problem }) => problem !== null && fault(problem));
  let due = performance.now();
  return {
    play: (message) => engine.sendMidi(message),
    panic: () => engine.command({ kind: 'panic' }),
    async pass() {
      await pause(Math.max(0, (due += 1000 * STEP) - performance.now()));
      const { left, right } = engine.meters.take();
      return Math.max(left, right);
    },
  };
}

export async function soak(session: Session, subject: Subject, options: SoakOptions): Promise<Figure[]> {
  const { minutes, seed, signal, fault, progress } = options;
  const hands = new Monkey(session, (message) => subject.play(message), seed);
  const megabytes: number[] = [];
  let time: Seconds = 0;
  const pass = async (): Promise<number> => {
    const peak = await subject.pass();
    if (!(peak <= 1)) fault(`A sample of ${peak} came at ${time.toFixed(1)} s.`);
    time += STEP;
    return peak;
  };
  while (time < 60 * minutes && !signal.aborted) {
    for (let step = 0; step < Math.min(ROUND, 60 * minutes) / STEP && !options.signal.aborted; step++) {
      hands.step();
      await pass();
      if (step % 250 === 0) megabytes.push(process.memoryUsage.rss() / 2 ** 20);
    }
    hands.letGo();
    const end = time + LONGEST_TAIL;
    for (let quiet: Seconds = 0; quiet < 1 && time < end;) quiet = (await pass()) === 0 ? quiet + STEP : 0;
    if (time >= end) {
      fault(`A note was still sounding at ${time.toFixed(0)} s, ${LONGEST_TAIL} s after the hands let go.`);
      subject.panic();
    }
    progress(time / (60 * minutes));
  }
  const size = Math.ceil(megabytes.length / MEMORY_PARTS);
  return [
    { name: 'played', value: time / 60, unit: 'min' },
    ...Array.from({ length: Math.ceil(megabytes.length / size) }, (_, part) => ({
      name: `memory in quarter ${part + 1}, median`,
      value: percentile(megabytes.slice(part * size, (part + 1) * size), 0.5),
      unit: 'MB',
    })),
  ];
}
