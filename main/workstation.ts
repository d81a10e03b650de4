// The one API that every shell offers to its windows.
import { EventEmitter } from 'node:events';
import { InputError, messageOf, unlessRefused } from '../engine/errors';
import { declarationsOf } from '../engine/host/sets/session-state';
import type { Articulation } from '../engine/instruments/articulation';
import {
  endsNote,
  firstOf,
  isPedal,
  liftsPedal,
  type MidiMessage,
  midiMessage,
  secondOf,
  startsNote,
  Status,
} from '../engine/midi/messages';
import { checkValue } from '../engine/patches/parameters';
import { AudioEngine } from './audio/audio-engine';
import type { AskForInput } from './devices/device-manager';
import { DeviceHandler } from './devices/handler';
import { cacheFolder } from './jobs/preparation';
import { LabHandler } from './lab/handler';
import { LibraryHandler } from './library/handler';
import { PatchLibrary } from './library/patches';
import { DEFAULT_PREFERENCES, type Preferences, readPreferences, writePreference } from './library/preferences';
import { SetLibrary } from './library/sets';
import { Store } from './library/store';
import { checkRequest, type Request, type Update } from './protocol';
import type { FileDialogs, Send, Services } from './request-handler';
import { type MayLeave, ScoreHandler } from './score/handler';
import { rememberedState, setRackAside } from './session/draft';
import { RackHandler } from './session/handler';
import { LiveSession } from './session/live-session';
import { Session } from './session/session';
import type { Slots } from './session/slots';
import { type Serve, WindowHandler } from './session/window-handler';
import { startWarmEngine } from './session/warm-engine';

/** One window's line to the workstation. */
export interface Connection {
  /** Takes anything. What is not a valid request, or fails, comes back to this window as a notice. */
  request(data: unknown): void;
  close(): void;
}

type Play = (message: MidiMessage, articulation?: Articulation) => void;

/** What an instance of the plugin has running before its editor is opened. */
export interface PluginParts extends Pick<Services, 'store' | 'library' | 'sets' | 'engine'> {
  readonly live: LiveSession;
  readonly slots: Slots;
}

/** An instance is one strip, and its DAW has the devices, the song and the recorder. */
const NOT_IN_A_PLUGIN =
  /^(devices-|lab-|score-|quit$|window-tablet$|rack-(add|load-set|port|programs|knob-box|record)$)/;

interface Handlers {
  readonly library: LibraryHandler;
  readonly rack: RackHandler;
  readonly devices: DeviceHandler;
  readonly lab?: LabHandler;
  readonly score?: ScoreHandler;
  readonly window: WindowHandler;
}

function isFor<Name extends keyof Handlers>(
  handler: Name,
  request: Request,
): request is Extract<Request, { kind: `${Name}-${string}` }> {
  return request.kind.startsWith(`${handler}-`);
}

export class Workstation extends EventEmitter<{ quit: []; update: [update: Update] }> {
  private readonly store: Store;
  private readonly engine: AudioEngine;
  private readonly live: LiveSession;
  private readonly handlers: Handlers;
  private readonly plugin: PluginParts | undefined;
  /** What happened before any window was there to be told. */
  private readonly untold: string[] = [];
  private rememberingFails = false;
  private closed = false;

  /**
   * `home` is the library's folder. The workstation plays on, with factory patches, if that cannot be used. `running` is what the
   * shell has started already: an engine with an empty rack, or a plugin's whole session.
   */
  constructor(home: string, running: AudioEngine | PluginParts = startWarmEngine(home)) {
    super();
    const plugin = (this.plugin = running instanceof AudioEngine ? undefined : running);
    this.setMaxListeners(0);
    const store = (this.store = plugin?.store ?? new Store(home, (text) => this.notify(text)));
    const preferences = unlessRefused(() => readPreferences(store)) ?? DEFAULT_PREFERENCES;
    const { library, sets, engine, live } =
      running instanceof AudioEngine ? this.resume(home, preferences, running) : running;
    const { session } = live;
    this.engine = engine;
    this.live = live;
    const services: Services = {
      home,
      store,
      library,
      sets,
      engine,
      broadcast: (update) => void this.emit('update', update),
      remember: (key, value) => this.remember(key, value),
      currentPatch: () => session.selected.patch,
      adopt: (patch) => {
        const id = library.add(patch);
        this.handlers.library.changed();
        session.tryPatch(id);
        return id;
      },
    };
    this.handlers = {
      library: new LibraryHandler(services, session, () => this.handlers.score?.libraryChanged()),
      rack: new RackHandler(services, session, live.controllers, plugin?.slots),
      devices: new DeviceHandler(services, session, preferences),
      ...(!plugin && { lab: new LabHandler(services), score: new ScoreHandler(services, live) }),
      window: new WindowHandler(services, session, live.link, { ...preferences, ...(plugin && { welcomed: true }) }),
    };
  }

  /** Opens the devices. Resolves with a line for each thing that is missing. */
  async start(): Promise<string[]> {
    const { devices } = this.handlers.devices;
    const problems = [this.handlers.library.state.problem, ...this.untold];
    await devices.refresh();
    const { output, midiProblem } = devices.state;
    return [...new Set([output?.problem, midiProblem, ...problems])].filter((line) => typeof line === 'string');
  }

  /** Gives the workstation a way to show its window on a tablet, should the player ask for that. */
  offerTablet(serve: Serve): void {
    this.handlers.window.serve = serve;
  }

  /** For a shell whose system must be asked before an audio input is opened. */
  askForInputBy(ask: AskForInput): void {
    this.handlers.devices.devices.askForInput = ask;
  }

  /** Opens a music file in the editor. `mayDiscard` is asked first if that holds unsaved text. */
  async openScore(path: string, mayDiscard: MayLeave): Promise<void> {
    await this.handlers.score?.openGiven(path, mayDiscard);
  }

  /** Only the desktop's own window has `dialogs`. Any other may be far from the computer's screen. */
  connect(send: Send, dialogs?: FileDialogs): Connection {
    const heldKeys = new Set<number>();
    const heldPedals = new Set<number>();
    const play: Play = (message, articulation) => {
      if (startsNote(message)) heldKeys.add(firstOf(message));
      if (endsNote(message)) heldKeys.delete(firstOf(message));
      if (liftsPedal(message)) heldPedals.delete(firstOf(message));
      else if (isPedal(message)) heldPedals.add(firstOf(message));
      this.play(message, articulation);
    };
    for (const handler of this.allHandlers()) handler.greet(send);
    for (const text of this.untold.splice(0)) send({ kind: 'notice', text });
    this.on('update', send);
    return {
      request: (data) => {
        if (this.closed) return;
        this.handle(data, play, send, dialogs).catch((error: unknown) => {
          if (!this.closed) send({ kind: 'notice', text: messageOf(error) });
        });
      },
      close: () => {
        this.off('update', send);
        this.handlers.window.forget(send);
        this.handlers.score?.exporter.forget(send);
        // A window that has gone will never lift its keys or its pedals.
        for (const key of heldKeys) play(midiMessage(Status.noteOff, key, 0));
        for (const pedal of heldPedals) play(midiMessage(Status.controller, pedal, 0));
      },
    };
  }

  /** Must be awaited on every way out. Resolves with whether a dead device still holds a thread. */
  close(): Promise<boolean> {
    if (!this.closed) {
      this.closed = true;
      for (const handler of this.allHandlers()) handler.close();
      this.live.close();
      this.store.close();
    }
    return this.engine.close();
  }

  /** Tells the windows, or else the next one to connect. */
  notify(text: string): void {
    if (!this.emit('update', { kind: 'notice', text }) && !this.untold.includes(text)) this.untold.push(text);
  }

  /** Takes up the rack that was last played. */
  private resume(home: string, preferences: Preferences, engine: AudioEngine): Omit<PluginParts, 'store' | 'slots'> {
    const notify = (text: string): void => this.notify(text);
    const library = new PatchLibrary(this.store);
    const sets = new SetLibrary(this.store);
    const state = rememberedState(preferences, library, (why) => notify(setRackAside(preferences.rack, why, home)));
    const session = new Session(library, sets, state);
    const cache = cacheFolder(home);
    engine.on('notice', notify);
    const live = new LiveSession(engine, session, { patches: library, sets, cache, notify, seed: Date.now() });
    live.controllers.programChanges = preferences.programChanges;
    live.controllers.useKnobBox(preferences.knobBox);
    return { library, sets, engine, live };
  }

  private allHandlers(): Required<Handlers>[keyof Handlers][] {
    return Object.values({ ...this.handlers });
  }

  private async handle(data: unknown, play: Play, reply: Send, dialogs?: FileDialogs): Promise<void> {
    const { library, rack, devices, lab, score, window } = this.handlers;
    const request = checkRequest(data);
    if (this.plugin && NOT_IN_A_PLUGIN.test(request.kind))
      throw new InputError('The plugin plays one instrument, and leaves that to your DAW or to Soundpost itself.');
    if (request.kind === 'rack-panic') window.stopDemo();
    if (isFor('rack', request)) await rack.handle(request, reply);
    else if (isFor('library', request)) library.handle(request, reply);
    else if (isFor('devices', request)) await devices.handle(request, reply);
    else if (isFor('lab', request)) await lab?.handle(request, reply);
    else if (isFor('score', request)) await score?.handle(request, reply, dialogs);
    else if (isFor('window', request)) await window.handle(request, reply);
    else if (request.kind === 'midi') play(midiMessage(...request.bytes), request.manner);
    else this.emit('quit');
  }

  private play(message: MidiMessage, articulation: Articulation | undefined): void {
    const strip = this.live.session.selected;
    if (!articulation || !startsNote(message)) return this.engine.sendMidi(message, strip.id);
    for (const [key, value] of Object.entries(articulation.parameters ?? {}))
      checkValue(declarationsOf(strip, 'patch'), key, value);
    const note = { kind: 'note', key: firstOf(message), velocity: secondOf(message), articulation } as const;
    this.engine.command({ kind: 'direct', strip: strip.id, event: note });
  }

  private remember<Key extends keyof Preferences>(key: Key, value: Preferences[Key]): void {
    // A plugin's rack belongs to its project.
    if (this.plugin && key === 'rack') return;
    try {
      writePreference(this.store, key, value);
      this.rememberingFails = false;
    } catch (error) {
      if (!this.rememberingFails) this.notify(messageOf(error));
      this.rememberingFails = true;
    }
  }
}
