// The one API that every shell offers to its windows.
import { EventEmitter } from 'node:events';
import { messageOf, within } from '../engine/errors';
import { readPatch } from '../engine/patches/patch-file';
import { endsNote, firstOf, type MidiMessage, midiMessage, startsNote, Status } from '../engine/performance/midi';
import { AudioEngine } from './audio/audio-engine';
import { PatchLoader } from './audio/patch-loader';
import type { FileDialogs, Send, Studio } from './desk';
import { LabDesk } from './lab/desk';
import { ScoreDesk } from './score/desk';
import { Rig } from './devices/rig';
import { cacheFolder, prepare } from './jobs/preparation';
import { prepareAside } from './jobs/prepare-aside';
import { oneForEachInstrument } from '../engine/rack/warm-up';
import { FACTORY_PATCHES } from './library/factory';
import { factorySummaries, PatchLibrary } from './library/patches';
import { DEFAULT_PREFERENCES, type Preferences, readPreferences, writePreference } from './library/preferences';
import { Store } from './library/store';
import { checkRequest, type LibraryState, type Request, type Update } from './protocol';
import { Workbench } from './workbench';

/** One window's line to the workstation. */
export interface Connection {
  /** Takes anything. What is not a valid request, or fails, comes back to this window as a notice. */
  request(data: unknown): void;
  close(): void;
}

const METER_PERIOD_MS = 33;
/** Edits are stored this long after the first, so that a crash loses little and a moving knob does not flog the disk. */
const DRAFT_DELAY_MS = 1000;

function isFor<Name extends string>(
  desk: Name,
  request: Request,
): request is Extract<Request, { kind: `${Name}-${string}` }> {
  return request.kind.startsWith(`${desk}-`);
}

export class Workstation extends EventEmitter<{ quit: []; update: [update: Update] }> {
  private readonly store: Store;
  private readonly library: PatchLibrary;
  private readonly workbench: Workbench;
  private readonly engine: AudioEngine;
  private readonly loader: PatchLoader;
  private readonly rig: Rig;
  private readonly lab: LabDesk;
  private readonly scores: ScoreDesk;
  private readonly meterTimer: NodeJS.Timeout;
  private draftTimer: NodeJS.Timeout | undefined;
  private libraryProblem: string | null = null;
  private closed = false;

  /** `home` is the library's folder. The workstation plays on, with factory patches, if that cannot be used. */
  constructor(home: string, dialogs?: FileDialogs) {
    super();
    this.setMaxListeners(0);
    this.store = new Store(home);
    this.library = new PatchLibrary(this.store);
    const preferences = this.tryLibrary(() => readPreferences(this.store)) ?? DEFAULT_PREFERENCES;
    this.workbench = new Workbench(this.library, preferences.workbench);
    const { patch } = this.workbench.state;
    const cache = cacheFolder(home);
    // Nothing sounds or shows yet, so this thread can do any slow work itself.
    this.engine = new AudioEngine({
      patch: prepare(patch, cache),
      rehearse: oneForEachInstrument(FACTORY_PATCHES.values()).map((factory) => prepare(factory, cache)),
      quality: 'live',
      seed: Date.now(),
    });
    const notify = (text: string): void => void this.emit('update', { kind: 'notice', text });
    this.engine.on('notice', notify);
    this.loader = new PatchLoader(this.engine, patch, cache, prepareAside, notify);
    this.rig = new Rig(this.engine, preferences.audio, preferences.ignoredMidiPorts);
    this.rig.on('change', () => this.emit('update', { kind: 'rig', state: this.rig.state }));
    const studio: Studio = {
      home,
      store: this.store,
      library: this.library,
      engine: this.engine,
      dialogs,
      broadcast: (update) => void this.emit('update', update),
      currentPatch: () => this.workbench.state.patch,
      adopt: (adopted) => {
        const id = this.library.add(adopted);
        this.edit({ kind: 'load-patch', id });
        return id;
      },
    };
    this.lab = new LabDesk(studio);
    this.scores = new ScoreDesk(studio);
    this.meterTimer = setInterval(
      () => this.emit('update', { kind: 'meters', reading: this.engine.meters.take() }),
      METER_PERIOD_MS,
    );
  }

  /** Opens the devices. Resolves with a line for each thing that is missing. */
  async start(): Promise<string[]> {
    await this.rig.refresh();
    const { output, midiProblem } = this.rig.state;
    return [...new Set([output?.problem, midiProblem, this.libraryProblem])].filter((line) => typeof line === 'string');
  }

  connect(send: (update: Update) => void): Connection {
    const heldKeys = new Set<number>();
    const play = (message: MidiMessage): void => {
      if (startsNote(message)) heldKeys.add(firstOf(message));
      if (endsNote(message)) heldKeys.delete(firstOf(message));
      this.engine.sendMidi(message);
    };
    send({ kind: 'library', state: this.libraryState() });
    send({ kind: 'workbench', state: this.workbench.state });
    send({ kind: 'rig', state: this.rig.state });
    this.lab.greet(send);
    this.scores.greet(send);
    this.on('update', send);
    return {
      request: (data) => {
        if (this.closed) return;
        this.handle(data, play, send).catch((error: unknown) => {
          if (!this.closed) send({ kind: 'notice', text: messageOf(error) });
        });
      },
      close: () => {
        this.off('update', send);
        // A window that has gone will never lift its keys.
        for (const key of heldKeys) play(midiMessage(Status.noteOff, key, 0));
      },
    };
  }

  /** Must be awaited on every way out. Resolves with whether a dead device still holds a thread. */
  close(): Promise<boolean> {
    if (!this.closed) {
      this.closed = true;
      clearInterval(this.meterTimer);
      if (this.draftTimer) this.rememberWorkbench();
      this.lab.close();
      this.scores.close();
      this.store.close();
      this.loader.close();
      this.rig.close();
    }
    return this.engine.close();
  }

  private async handle(data: unknown, play: (message: MidiMessage) => void, reply: Send): Promise<void> {
    const request = checkRequest(data);
    if (isFor('lab', request)) return this.lab.handle(request, reply);
    if (isFor('score', request)) return this.scores.handle(request, reply);
    switch (request.kind) {
      case 'midi':
        play(midiMessage(...request.bytes));
        break;
      case 'choose-audio':
        this.remember('audio', request.choice);
        await this.rig.chooseAudio(request.choice);
        break;
      case 'want-midi-port':
        this.rig.wantMidiPort(request.name, request.wanted);
        this.remember('ignoredMidiPorts', [...this.rig.ignoredPorts]);
        break;
      case 'refresh-devices':
        await this.rig.refresh();
        break;
      case 'quit':
        this.emit('quit');
        break;
      default:
        this.edit(request);
    }
  }

  private edit(
    request: Extract<Request, { kind: `${'load' | 'save' | 'delete' | 'import'}-patch` | 'set-parameter' }>,
  ): void {
    const { workbench, loader } = this;
    if (request.kind === 'set-parameter') {
      workbench.setParameter(request.key, request.value);
      loader.edit(workbench.state.patch, request.key);
    } else {
      if (request.kind === 'save-patch') workbench.save(request.name);
      else if (request.kind === 'delete-patch') workbench.delete(request.id);
      else loader.load(workbench.load(request.kind === 'load-patch' ? request.id : this.importPatch(request)));
      this.emit('update', { kind: 'library', state: this.libraryState() });
    }
    this.emit('update', { kind: 'workbench', state: workbench.state });
    this.draftTimer ??= setTimeout(() => {
      this.rememberWorkbench();
    }, DRAFT_DELAY_MS);
  }

  private importPatch({ fileName, base64 }: { fileName: string; base64: string }): string {
    return this.library.add(within(fileName, () => readPatch(Buffer.from(base64, 'base64'))));
  }

  private rememberWorkbench(): void {
    clearTimeout(this.draftTimer);
    this.draftTimer = undefined;
    this.remember('workbench', this.workbench.remembered);
  }

  private remember<Key extends keyof Preferences>(key: Key, value: Preferences[Key]): void {
    const wasSound = this.libraryProblem === null;
    this.tryLibrary(() => {
      writePreference(this.store, key, value);
    });
    if (wasSound && this.libraryProblem !== null) this.emit('update', { kind: 'notice', text: this.libraryProblem });
  }

  private libraryState(): LibraryState {
    const patches = this.tryLibrary(() => this.library.list()) ?? factorySummaries();
    return { patches, problem: this.libraryProblem };
  }

  private tryLibrary<Result>(work: () => Result): Result | undefined {
    try {
      this.libraryProblem = null;
      return work();
    } catch (error) {
      this.libraryProblem = messageOf(error);
      return undefined;
    }
  }
}
