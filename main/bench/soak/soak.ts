// Hours of random playing and editing in a workstation. After each round the score stops and the hands let go, and all
// must then fall silent by itself.
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { allStrips, type SessionStrip } from '../../../engine/host/sets/session-state';
import { formatSet, type RackSet, setOf } from '../../../engine/host/sets/set';
import type { Seconds } from '../../../engine/units';
import { SampleRing } from '../../audio/sample-ring';
import { FACTORY_PATCHES } from '../../library/factory';
import type { Update } from '../../protocol';
import { Workstation } from '../../workstation';
import { soloists } from '../band';
import { inScratchHome } from '../scratch-home';
import { type Figure, percentile } from '../timing';
import { Dice, STEP } from './dice';
import { Exports } from './exports';
import { Monkey } from './monkey';
import type { PacedEngine } from './pace';
import { ScoreMonkey } from './score-monkey';
import { SoakWindow } from './window';

export interface SoakOptions {
  readonly minutes: number;
  readonly seed: number;
  readonly signal: AbortSignal;
  readonly fault: (text: string) => void;
  /** Hears each kind of notice that is no fault, once. */
  readonly remark: (text: string) => void;
  readonly progress: (share: number) => void;
}

const ROUND: Seconds = 120;
const LONGEST_TAIL: Seconds = 40;
const EXPORT_PERIOD: Seconds = 30;
const MEMORY_PERIOD: Seconds = 10;
const MEMORY_PARTS = 4;
/** The score's position is told many times in this, and a device takes many blocks. */
const LONGEST_GAP: Seconds = 10;
/** For what another thread has been asked to do. */
const PATIENCE_MS = 300000;
const LOOK_MS = 20;
/** No other listener's id comes near it. */
const TAP = -1;
/** The engine's own failures, refused requests, and errors that were not meant for a user's eyes. */
const FAULT =
  /unstable|failed|could not|cannot be played|refused|error|undefined|null|NaN|is not (a function|iterable)/i;

/** Every instrument, each on a channel of its own and with its effects. */
export function soakedSet(): RackSet {
  const strips = soloists(true).flatMap((set) => set.strips);
  return setOf(
    'Soak',
    strips.map((strip, index) => ({ ...strip, settings: { ...strip.settings, channel: index + 1 } })),
  );
}

/** As flags of `soundpost render`, so that a fault can be looked for there. */
function settingsOf({ patch, patchId }: SessionStrip): string {
  const usual = FACTORY_PATCHES.get(patchId ?? '')?.parameters;
  const changed = Object.entries(patch.parameters).filter(([key, value]) => value !== usual?.[key]);
  return `(--patch ${patchId ?? patch.name}${changed.map(([key, value]) => ` --set ${key}=${value}`).join('')})`;
}

class Soak {
  private readonly window: SoakWindow;
  private readonly hands: Monkey;
  private readonly editor: ScoreMonkey;
  private readonly exports: Exports;
  private readonly output = new SampleRing(2);
  private readonly megabytes: number[] = [];
  private readonly remarks = new Set<string>();
  private steps = 0;
  private lastBlockTime: Seconds = 0;
  private position = { seconds: 0, toldAt: 0, loops: 0 };
  private playing = false;
  private stripPeaks: readonly number[] = [];

  constructor(
    workstation: Workstation,
    home: string,
    private readonly paced: PacedEngine,
    private readonly options: SoakOptions,
  ) {
    const { engine } = paced;
    const dice = new Dice(options.seed);
    this.exports = new Exports(join(home, 'exports'), (text) => this.fault(text));
    this.window = new SoakWindow(workstation, this.exports.dialogs).on('update', (update) => this.hear(update));
    this.hands = new Monkey(this.window, (message) => engine.sendMidi(message), dice);
    this.editor = new ScoreMonkey(this.window, new Dice(dice.below(2 ** 32)));
    engine.on('output', ({ problem }) => problem !== null && this.fault(problem));
    engine.post({ kind: 'tap', id: TAP, tap: { source: 'output', channels: 2, memory: this.output.memory } });
    const base64 = Buffer.from(formatSet(soakedSet())).toString('base64');
    this.window.send({ kind: 'library-import', fileName: 'soak.json', base64 });
  }

  private get time(): Seconds {
    return this.steps * STEP;
  }

  async run(): Promise<Figure[]> {
    const { minutes, signal, progress } = this.options;
    while (this.time < 60 * minutes && !signal.aborted) {
      await this.play(Math.min(ROUND, 60 * minutes));
      await this.fallSilent();
      progress(this.time / (60 * minutes));
    }
    const { megabytes } = this;
    const size = Math.ceil(megabytes.length / MEMORY_PARTS);
    return [
      { name: 'played', value: this.time / 60, unit: 'min' },
      { name: 'loops of the score', value: this.position.loops, unit: '' },
      { name: 'edits of its notes', value: this.editor.noteEdits, unit: '' },
      { name: 'exports', value: this.exports.written, unit: '' },
      ...Array.from({ length: Math.ceil(megabytes.length / size) }, (_, part) => ({
        name: `memory in quarter ${part + 1}, median`,
        value: percentile(megabytes.slice(part * size, (part + 1) * size), 0.5),
        unit: 'MB',
      })),
    ];
  }

  private async play(length: Seconds): Promise<void> {
    const { editor, exports } = this;
    editor.start();
    await this.until(() => this.playing, 'The score did not start.');
    this.position = { ...this.position, seconds: 0, toldAt: this.time };
    let [exportTime, loudest] = [this.time + EXPORT_PERIOD / 2, 0];
    for (const end = this.time + length; this.time < end && !this.options.signal.aborted;) {
      this.hands.step();
      editor.step();
      if (this.time >= exportTime && !exports.busy && !editor.hasSlip) {
        exports.begin(this.window);
        exportTime += EXPORT_PERIOD;
      }
      loudest = Math.max(loudest, await this.pass());
      if (this.time < this.position.toldAt + LONGEST_GAP) continue;
      this.fault('The looping score has stopped.');
      this.position.toldAt = Infinity;
    }
    if (loudest === 0 && !this.options.signal.aborted) this.fault('Nothing was heard in a whole round.');
  }

  private async fallSilent(): Promise<void> {
    this.editor.stop();
    this.hands.letGo();
    const end = this.time + LONGEST_TAIL;
    for (let quiet: Seconds = 0; quiet < 1 && this.time < end;) quiet = (await this.pass()) === 0 ? quiet + STEP : 0;
    if (this.time >= end) {
      const sounding = allStrips(this.window.session).filter((_, index) => this.stripPeaks[index] > 0);
      this.fault(
        `${sounding.map(settingsOf).join(', ') || 'Something'} still sounds ${LONGEST_TAIL} s after its last note.`,
      );
      this.window.send({ kind: 'rack-panic' });
    }
    await this.until(() => !this.exports.busy, 'An export did not end.');
  }

  /** Lets a step pass, and gives the highest of its samples. */
  private async pass(): Promise<number> {
    if (this.steps % Math.round(MEMORY_PERIOD / STEP) === 0) this.megabytes.push(process.memoryUsage.rss() / 2 ** 20);
    await this.paced.playUntil(++this.steps * STEP);
    const channels = this.output.take();
    let peak = 0;
    for (const samples of channels) for (const sample of samples) peak = Math.max(peak, Math.abs(sample));
    if (!(peak <= 1)) this.fault(`A sample of ${peak} came.`);
    if (channels[0].length > 0) this.lastBlockTime = this.time;
    if (this.time > this.lastBlockTime + LONGEST_GAP) {
      this.fault('The audio thread has stopped rendering.');
      this.lastBlockTime = Infinity;
    }
    return peak;
  }

  /** Offline the sound waits meanwhile. Live it plays on, and the steps that were missed follow at once. */
  private async until(isDone: () => boolean, otherwise: string): Promise<void> {
    const end = performance.now() + PATIENCE_MS;
    const waits = (): boolean => !isDone() && !this.options.signal.aborted;
    while (waits() && performance.now() < end) await pause(LOOK_MS);
    if (waits()) this.fault(otherwise);
  }

  private hear(update: Update): void {
    this.exports.hear(update);
    if (update.kind === 'notice') this.notice(update.text);
    else if (update.kind === 'meters') this.stripPeaks = update.reading.strips;
    else if (update.kind === 'score-state') this.playing = update.state.transport === 'playing';
    else if (update.kind === 'score-position') {
      const { seconds, loops } = this.position;
      this.position = {
        seconds: update.seconds,
        toldAt: this.time,
        loops: loops + Number(update.seconds < seconds / 2),
      };
    } else if (update.kind === 'score-check' && update.revision === this.window.score.revision) {
      const error = update.check.diagnostics.find(({ severity }) => severity === 'error');
      if (error && !this.editor.hasSlip) this.fault(`An edit has broken the score: ${error.message}`);
    }
  }

  private notice(text: string): void {
    const named = allStrips(this.window.session).filter(({ patch }) => text.includes(patch.name));
    if (FAULT.test(text)) return this.fault([text, ...named.map(settingsOf)].join(' '));
    const kind = text.replace(/^Wrote .*|^[^:.]*: |[A-G][#b]?-?\d|\d+/g, '');
    if (kind !== '' && !this.remarks.has(kind)) this.options.remark(text);
    this.remarks.add(kind);
  }

  private fault(text: string): void {
    this.options.fault(`At ${this.time.toFixed(1)} s: ${text}`);
  }
}

export function soak(paced: PacedEngine, options: SoakOptions): Promise<Figure[]> {
  return inScratchHome(async (home) => {
    const workstation = new Workstation(home, paced.engine);
    try {
      return await new Soak(workstation, home, paced, options).run();
    } finally {
      await workstation.close();
    }
  });
}
