import { lerp } from '../engine/dsp/scalar';
import type { Control } from '../engine/host/mixer/edits';
import { MASTER_PARAMETERS } from '../engine/host/parameters';
import {
  allStrips,
  declarationsOf,
  masterOf,
  selectedStrip,
  type SessionStrip,
  withChange,
} from '../engine/host/sets/session-state';
import type { Parameter, ParameterValue } from '../engine/patches/parameters';
import type { AudioChoice } from '../main/audio/choice';
import type { MeterReading } from '../main/audio/meters';
import type { DeviceState } from '../main/devices/device-manager';
import type { LibraryState } from '../main/library/protocol';
import type { Request, Update } from '../main/protocol';
import type { ScoreState } from '../main/score/protocol';
import type { PerformanceStatus, SessionStatus } from '../main/session/protocol';
import type { WindowState } from '../main/session/window-protocol';
import { findBridge } from './bridge';
import { download } from './files';
import { WindowSound } from './status/window-sound.svelte';

const MOST_NOTICES = 4;
/** The share of each reading in the load that is shown, which would otherwise flicker. */
const LOAD_SHARE = 0.05;

interface Reading {
  readonly parameter: Parameter;
  readonly value: ParameterValue;
  /** The MIDI controller that it has learned. */
  readonly controller: number | undefined;
  /** Only a set keeps learned controllers, and a score's tracks are not in it. */
  readonly learnable: boolean;
  readonly ofTrack: boolean;
}

/** The workstation as the window knows it. The window changes nothing itself: it asks, and is told. */
export class Station {
  session = $state.raw<SessionStatus>();
  score = $state.raw<ScoreState>();
  library = $state.raw<LibraryState>({ patches: [], sets: [], factorySets: [], problem: null, backup: null });
  performance = $state.raw<PerformanceStatus>();
  devices = $state.raw<DeviceState>();
  meters = $state.raw<MeterReading>({ left: 0, right: 0, input: 0, strips: [], load: 0, dropouts: 0, midiMessages: 0 });
  load = $state(0);
  window = $state.raw<WindowState>({
    theme: 'dark',
    welcomed: true,
    demo: false,
    preview: null,
    networks: [],
    tablet: null,
  });
  notices = $state.raw<readonly string[]>([]);
  lost = $state(false);
  minimised = $state(false);
  /** By instrument, the patch that was last under the player's hands. */
  readonly lastPatches: Partial<Record<string, string>> = {};
  readonly sound = new WindowSound((request) => this.send(request));
  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- Nothing is drawn from it.
  private readonly listeners = new Set<(update: Update) => void>();
  private readonly bridge = findBridge(() => (this.lost = true));

  constructor() {
    this.bridge.connect((update) => {
      this.receive(update);
    });
  }

  /** The instrument under the player's hands. */
  get strip(): SessionStrip | undefined {
    return this.session && selectedStrip(this.session);
  }

  /** Whether this is the editor of a plugin, whose DAW has the devices, the song and the other instruments. */
  get inPlugin(): boolean {
    return this.performance?.slots !== undefined;
  }

  /** Why nothing can be heard, if that is so. */
  get silence(): string | null {
    const output = this.devices?.output;
    return output && !output.device && !this.sound.on ? output.problem : null;
  }

  /** With no sound card the window plays it, since a demo is asked for in order to be heard. */
  playDemo(on: boolean): void {
    if (on && this.silence) this.sound.start();
    this.send({ kind: 'window-demo', on });
  }

  /** Asked for a second time, it stops. */
  preview(what: 'patch' | 'help', name: string): void {
    if (this.silence) this.sound.start();
    this.send(
      this.window.preview === name ? { kind: 'window-demo', on: false } : { kind: 'window-preview', what, name },
    );
  }

  /** Resolves with the next update that `read` makes something of. */
  next<Result>(read: (update: Update) => Result | undefined): Promise<Result> {
    return new Promise((resolve) => {
      const stop = this.listen((update) => {
        const result = read(update);
        if (result === undefined) return;
        stop();
        resolve(result);
      });
    });
  }

  send(request: Request): void {
    this.bridge.send(request);
  }

  /** A control that has just left the rack reads as the master level, until it is taken off the page. */
  reading({ strip: id, scope, key }: Control): Reading {
    const { session } = this;
    const strip = scope === 'master' ? this.strip : session && allStrips(session).find((other) => other.id === id);
    if (!session || !strip || !Object.hasOwn(declarationsOf(strip, scope), key))
      return { parameter: MASTER_PARAMETERS.level, value: 0, controller: undefined, learnable: false, ofTrack: false };
    const { learned } = scope === 'master' ? session.set : strip;
    const ofTrack = scope !== 'master' && strip.track !== undefined;
    return {
      parameter: declarationsOf(strip, scope)[key],
      value: { master: masterOf(session), strip: strip.settings, patch: strip.patch.parameters }[scope][key],
      controller: learned.find((binding) => binding.scope === scope && binding.key === key)?.controller,
      learnable: declarationsOf(strip, scope)[key].kind !== 'tuning' && !ofTrack,
      ofTrack,
    };
  }

  /** The turns of one `drag` are undone together. */
  turn({ strip, scope, key }: Control, value: ParameterValue, drag?: string): void {
    this.send({ kind: 'rack-turn', strip, scope, key, value, drag });
  }

  chooseAudio(change: Partial<AudioChoice>): void {
    if (!this.devices) return;
    // A device takes a while to open, and the next choice must build on this one.
    this.devices = { ...this.devices, choice: { ...this.devices.choice, ...change } };
    this.send({ kind: 'devices-choose-audio', choice: this.devices.choice });
  }

  /** Hears every update. Returns the way to stop. */
  listen(listener: (update: Update) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  midi(status: number, first: number, second: number): void {
    this.send({ kind: 'midi', bytes: [status, first, second] });
  }

  notify(text: string): void {
    this.dismiss(text);
    this.notices = [...this.notices, text].slice(-MOST_NOTICES);
  }

  dismiss(text: string): void {
    this.notices = this.notices.filter((other) => other !== text);
  }

  private receive(update: Update): void {
    if (this.lost && this.sound.on) this.sound.start();
    this.lost = false;
    if (update.kind === 'rig' && update.state.output?.device) this.sound.stop();
    if (update.kind === 'workbench') this.session = update.state;
    else if (update.kind === 'turned' && this.session)
      this.session = { ...withChange(this.session, update.change), canUndo: true, canRedo: false };
    else if (update.kind === 'stage') this.performance = update.state;
    else if (update.kind === 'score-state') this.score = update.state;
    else if (update.kind === 'library') this.library = update.state;
    else if (update.kind === 'rig') this.devices = update.state;
    else if (update.kind === 'meters')
      [this.meters, this.load] = [update.reading, lerp(this.load, update.reading.load, LOAD_SHARE)];
    else if (update.kind === 'window') this.window = update.state;
    else if (update.kind === 'sound') this.sound.play(update);
    else if (update.kind === 'shown') this.minimised = !update.shown;
    else if (update.kind === 'exported') download(update.fileName, [update.text]);
    else if (update.kind === 'notice') this.notify(update.text);
    const strip = update.kind === 'workbench' ? this.strip : undefined;
    if (strip?.patchId) this.lastPatches[strip.patch.instrument] = strip.patchId;
    for (const listener of this.listeners) listener(update);
  }
}
