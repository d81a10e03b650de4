import { type BenchStrip, selectedStrip, withChange } from '../engine/stage/bench';
import type { MeterReading } from '../main/audio/meters';
import type { RigState } from '../main/devices/rig';
import type { LibraryState } from '../main/library/protocol';
import type { Request, Update } from '../main/protocol';
import type { StageStatus, WorkbenchState } from '../main/stage/protocol';
import { findBridge } from './bridge';

const MOST_NOTICES = 4;

/** The workstation as the window knows it. The window changes nothing itself: it asks, and is told. */
export class Station {
  workbench = $state.raw<WorkbenchState>();
  library = $state.raw<LibraryState>({ patches: [], sets: [], problem: null, backup: null });
  stage = $state.raw<StageStatus>();
  rig = $state.raw<RigState>();
  meters = $state.raw<MeterReading>({ left: 0, right: 0, input: 0, strips: [], load: 0, dropouts: 0, midiMessages: 0 });
  notices = $state.raw<readonly string[]>([]);
  lost = $state(false);
  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- Nothing is drawn from it.
  private readonly listeners = new Set<(update: Update) => void>();
  private readonly bridge = findBridge(() => (this.lost = true));

  constructor() {
    this.bridge.connect((update) => {
      this.receive(update);
    });
  }

  /** The instrument under the player's hands. */
  get strip(): BenchStrip | undefined {
    return this.workbench && selectedStrip(this.workbench);
  }

  send(request: Request): void {
    this.bridge.send(request);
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
    this.lost = false;
    if (update.kind === 'workbench') this.workbench = update.state;
    else if (update.kind === 'turned' && this.workbench)
      this.workbench = { ...withChange(this.workbench, update.change), canUndo: true, canRedo: false };
    else if (update.kind === 'stage') this.stage = update.state;
    else if (update.kind === 'library') this.library = update.state;
    else if (update.kind === 'rig') this.rig = update.state;
    else if (update.kind === 'meters') this.meters = update.reading;
    else if (update.kind === 'notice') this.notify(update.text);
    for (const listener of this.listeners) listener(update);
  }
}
