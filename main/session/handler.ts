import { join } from 'node:path';
import { InputError } from '../../engine/errors';
import { decodeText } from '../../engine/formats/text/decode';
import { stripName } from '../../engine/host/sets/session-state';
import { calibrate } from '../../engine/instruments/drums/sensors/calibration';
import { teachZones, ZONE_NAMES } from '../../engine/instruments/drums/sensors/teaching';
import { makeFolder } from '../files/system-errors';
import type { RequestHandler, Send, Services } from '../request-handler';
import { Calibrator } from './calibrator';
import type { Controllers } from './controllers';
import { draftOf, newSet } from './draft';
import { heldGesture } from './history';
import type { RackRequest, RackUpdate } from './protocol';
import { Recorder } from './recorder';
import type { Session } from './session';
import type { Slots } from './slots';

/** Edits are stored this long after the first, so that a crash loses little and a moving knob does not write all the time. */
const DRAFT_DELAY_MS = 250;
const STEPS_AFTER_A_TURN = String([true, false]);

/** Answers for the rack, and remembers it. */
export class RackHandler implements RequestHandler<RackRequest> {
  private readonly calibrator: Calibrator;
  private recorder: Recorder | undefined;
  /** Whether the windows believe that there is a step to undo, and one to redo. */
  private steps = '';
  private draftTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly services: Services,
    private readonly session: Session,
    private readonly controllers: Controllers,
    private readonly slots?: Slots,
  ) {
    this.calibrator = new Calibrator(services.engine);
    const changed = (update: RackUpdate): void => {
      services.broadcast(update);
      this.draftTimer ??= setTimeout(() => this.keepDraft(), DRAFT_DELAY_MS);
    };
    session.on('change', () => changed(this.sessionUpdate()));
    session.on('turn', (change) => {
      this.steps = STEPS_AFTER_A_TURN;
      changed({ kind: 'turned', change });
    });
    session.on('history', () => {
      if (this.steps !== this.stepsNow) services.broadcast(this.sessionUpdate());
    });
    controllers.on('status', () => this.tellStatus());
    slots?.on('change', () => this.tellStatus());
  }

  greet(send: Send): void {
    send(this.sessionUpdate());
    this.tellStatus(send);
  }

  handle(request: RackRequest, reply: Send): Promise<void> | void {
    const { session, controllers, services } = this;
    switch (request.kind) {
      case 'rack-turn':
        return session.turn(request, request.value, request.drag ? heldGesture(request.drag) : request.gesture);
      case 'rack-select':
        return session.select(request.strip);
      case 'rack-add':
        return session.addStrip(request.patch);
      case 'rack-remove':
        return session.removeStrip(request.strip);
      case 'rack-port':
        return session.choosePort(request.strip, request.port);
      case 'rack-load-patch':
        return session.loadPatch(request.id, request.strip);
      case 'rack-load-version':
        return session.loadVersion(request.id, request.number);
      case 'rack-load-set':
        return session.openSet(request.id === null ? newSet() : services.sets.get(request.id), request.id);
      case 'rack-compare':
        return session.compare();
      case 'rack-undo':
        return session.go('undo');
      case 'rack-redo':
        return session.go('redo');
      case 'rack-panic':
        services.engine.command({ kind: 'panic' });
        return services.broadcast({ kind: 'panicked' });
      case 'rack-learn':
        return controllers.learn(request.control);
      case 'rack-forget':
        return session.bind(request, null);
      case 'rack-slot':
        if (!this.slots) throw new InputError('Only the plugin has slots for automation.');
        return this.slots.assign(session.selected, request, request.slot);
      case 'rack-retune': {
        const { part, file } = request;
        return session.retune({
          [part]: file && { name: file.name, text: decodeText(Buffer.from(file.base64, 'base64')).text },
        });
      }
      case 'rack-programs':
        services.remember('programChanges', (controllers.programChanges = request.mode));
        return this.tellStatus();
      case 'rack-knob-box':
        services.remember('knobBox', request.choice);
        return controllers.useKnobBox(request.choice);
      case 'rack-record':
        return request.on ? this.record() : this.recorder?.stop();
      case 'rack-calibrate':
        return this.calibrate(request, reply);
    }
  }

  close(): void {
    this.calibrator.cancel();
    this.recorder?.stop();
    if (this.draftTimer) this.keepDraft();
  }

  private get stepsNow(): string {
    return String([this.session.can('undo'), this.session.can('redo')]);
  }

  private sessionUpdate(): RackUpdate {
    const { session } = this;
    this.steps = this.stepsNow;
    return {
      kind: 'workbench',
      state: { ...session.state, canUndo: session.can('undo'), canRedo: session.can('redo') },
    };
  }

  private tellStatus(send: Send = this.services.broadcast): void {
    const { learning, programChanges, knobBox } = this.controllers;
    const state = {
      learning,
      programChanges,
      recording: this.recorder !== undefined,
      calibrating: this.calibrator.gate,
      teaching: this.calibrator.teaching,
      knobBox: knobBox?.choice ?? null,
      knobBoxProblem: knobBox?.problem ?? null,
      slots: this.slots?.targets,
    };
    send({ kind: 'stage', state });
  }

  private keepDraft(): void {
    clearTimeout(this.draftTimer);
    this.draftTimer = undefined;
    this.services.remember('rack', draftOf(this.session.state));
  }

  private record(): void {
    const { engine, home, broadcast } = this.services;
    if (!engine.status) throw new InputError('The audio has not started yet. Try again in a moment.');
    const folder = join(home, 'recordings');
    makeFolder(folder);
    const name = `${new Date().toISOString().replace(/[:.]/g, '-')}.wav`;
    this.recorder ??= new Recorder(
      engine,
      join(folder, name),
      (id) => stripName(this.session.state, id),
      (text) => {
        this.recorder = undefined;
        broadcast({ kind: 'notice', text });
        this.tellStatus();
      },
    );
    this.tellStatus();
  }

  private async calibrate(
    { step, teaches }: Extract<RackRequest, { kind: 'rack-calibrate' }>,
    reply: Send,
  ): Promise<void> {
    const { calibrator, session } = this;
    const { teaching } = calibrator;
    try {
      if (step === 'cancel') {
        calibrator.cancel();
        return;
      }
      if (step !== 'finish' && (teaches ?? null) !== teaching) calibrator.cancel();
      if (step !== 'finish') calibrator.teaching = teaches ?? null;
      const listening = step === 'finish' ? calibrator.finish() : calibrator.listen(step);
      this.tellStatus();
      const takes = await listening;
      if (!Array.isArray(takes)) return;
      const { id: strip, patch } = session.selected;
      if (patch.instrument !== 'drums')
        throw new InputError('Only drums have sensors. Choose them, and calibrate again.');
      const lessons = takes.map(({ gate, recording }) => ({ zone: ZONE_NAMES[gate % ZONE_NAMES.length], recording }));
      const { changes, report } =
        teaching === null ? calibrate(patch.parameters, takes) : teachZones(patch.parameters, teaching, lessons);
      for (const [key, value] of Object.entries(changes))
        session.turn({ strip, scope: 'patch', key }, value, 'calibration');
      reply({ kind: 'notice', text: report.join(' ') });
    } catch (error) {
      calibrator.cancel();
      throw error;
    } finally {
      this.tellStatus();
    }
  }
}
