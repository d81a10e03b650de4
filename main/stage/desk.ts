import { join } from 'node:path';
import { calibrate } from '../../engine/instruments/drums/sensors/calibration';
import { withParameters } from '../../engine/patches/patch';
import { decodeText } from '../../engine/text/decode';
import { InputError } from '../../engine/errors';
import type { Desk, Send, Studio } from '../desk';
import { makeFolder } from '../files/system-errors';
import { Calibrator } from './calibrator';
import { draftOf, newSet } from './draft';
import type { LiveStage } from './live-stage';
import type { RackRequest, RackUpdate } from './protocol';
import { Recorder } from './recorder';

/** Edits are stored this long after the first, so that a crash loses little and a moving knob does not flog the disk. */
const DRAFT_DELAY_MS = 250;

/** Answers for the rack, and remembers it. */
export class RackDesk implements Desk<RackRequest> {
  private readonly calibrator: Calibrator;
  private recorder: Recorder | undefined;
  private draftTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly studio: Studio,
    private readonly stage: LiveStage,
  ) {
    this.calibrator = new Calibrator(studio.engine);
    const changed = (update: RackUpdate): void => {
      studio.broadcast(update);
      this.draftTimer ??= setTimeout(() => this.keepDraft(), DRAFT_DELAY_MS);
    };
    stage.workbench.on('change', () => changed(this.workbenchUpdate()));
    stage.workbench.on('turn', (change) => changed({ kind: 'turned', change }));
    stage.on('status', () => this.tellStatus());
  }

  greet(send: Send): void {
    send(this.workbenchUpdate());
    this.tellStatus(send);
  }

  handle(request: RackRequest, reply: Send): Promise<void> | void {
    const { stage, studio } = this;
    const { workbench } = stage;
    switch (request.kind) {
      case 'rack-turn':
        return workbench.turn(request, request.value, request.gesture);
      case 'rack-select':
        return workbench.select(request.strip);
      case 'rack-add':
        return workbench.addStrip(request.patch);
      case 'rack-remove':
        return workbench.removeStrip(request.strip);
      case 'rack-port':
        return workbench.choosePort(request.strip, request.port);
      case 'rack-load-patch':
        return workbench.loadPatch(request.id, request.strip);
      case 'rack-load-version':
        return workbench.loadVersion(request.id, request.number);
      case 'rack-load-set':
        return workbench.openSet(request.id === null ? newSet() : studio.sets.get(request.id), request.id);
      case 'rack-compare':
        return workbench.compare();
      case 'rack-undo':
        return workbench.undo();
      case 'rack-redo':
        return workbench.redo();
      case 'rack-panic':
        studio.engine.post({ kind: 'panic' });
        return studio.broadcast({ kind: 'panicked' });
      case 'rack-learn':
        return stage.learn(request.control);
      case 'rack-forget':
        return workbench.bind(request, null);
      case 'rack-retune': {
        const { part, file } = request;
        return workbench.retune({
          [part]: file && { name: file.name, text: decodeText(Buffer.from(file.base64, 'base64')).text },
        });
      }
      case 'rack-programs':
        studio.remember('programChanges', (stage.programChanges = request.mode));
        return this.tellStatus();
      case 'rack-knob-box':
        studio.remember('knobBox', request.choice);
        return stage.useKnobBox(request.choice);
      case 'rack-record':
        return request.on ? this.record() : this.recorder?.stop();
      case 'rack-calibrate':
        return this.calibrate(request.step, reply);
    }
  }

  close(): void {
    this.calibrator.cancel();
    this.recorder?.stop();
    if (this.draftTimer) this.keepDraft();
  }

  private workbenchUpdate(): RackUpdate {
    const { state, history } = this.stage.workbench;
    return { kind: 'workbench', state: { ...state, canUndo: history.canUndo, canRedo: history.canRedo } };
  }

  private tellStatus(send: Send = this.studio.broadcast): void {
    const { learning, programChanges, knobBox } = this.stage;
    const state = {
      learning,
      programChanges,
      recording: this.recorder !== undefined,
      calibrating: this.calibrator.gate,
      knobBox: knobBox?.choice ?? null,
      knobBoxProblem: knobBox?.problem ?? null,
    };
    send({ kind: 'stage', state });
  }

  private keepDraft(): void {
    clearTimeout(this.draftTimer);
    this.draftTimer = undefined;
    this.studio.remember('rack', draftOf(this.stage.workbench.state));
  }

  private record(): void {
    const { engine, home, broadcast } = this.studio;
    if (!engine.status) throw new InputError('The audio has not started yet. Try again in a moment.');
    const folder = join(home, 'recordings');
    makeFolder(folder);
    const name = `${new Date().toISOString().replace(/[:.]/g, '-')}.wav`;
    this.recorder ??= new Recorder(engine, join(folder, name), (text) => {
      this.recorder = undefined;
      broadcast({ kind: 'notice', text });
      this.tellStatus();
    });
    this.tellStatus();
  }

  private async calibrate(step: number | 'finish' | 'cancel', reply: Send): Promise<void> {
    const { calibrator, stage } = this;
    try {
      if (step === 'cancel') {
        calibrator.cancel();
        return;
      }
      const listening = step === 'finish' ? calibrator.finish() : calibrator.listen(step);
      this.tellStatus();
      const takes = await listening;
      if (!Array.isArray(takes)) return;
      const { patch } = stage.workbench.selected;
      if (patch.instrument !== 'drums')
        throw new InputError('Only drums have sensors. Choose them, and calibrate again.');
      const { changes, report } = calibrate(patch.parameters, takes);
      stage.workbench.editPatch((before) => withParameters(before, changes));
      reply({ kind: 'notice', text: report.join(' ') });
    } catch (error) {
      calibrator.cancel();
      throw error;
    } finally {
      this.tellStatus();
    }
  }
}
