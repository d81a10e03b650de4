// The window's lab: its files, its jobs, and the last result.
import { InputError, messageOf, unlessRefused, within } from '../../engine/errors';
import { checkPatch } from '../../engine/instruments/patch-check';
import { instrumentById } from '../../engine/instruments/registry';
import { checkSettings, type Settings } from '../../engine/lab/job';
import { type LabFile, runJob } from '../jobs/lab-jobs';
import { cacheFolder } from '../jobs/preparation';
import type { RequestHandler, Send, Services } from '../request-handler';
import { ClipPreview } from './clip-preview';
import { fileOfInput } from './input-file';
import { type InputFile, InputList } from './input-list';
import { JobQueue } from './job-queue';
import { type Measurement, Measurements, type MeasurementSummary } from './measurements';
import type { LabRequest, LabUpdate } from './protocol';
import { allStarts, startsFor } from './starts';
import { Uploads } from './uploads';

interface Result {
  readonly number: number;
  readonly measurement: Measurement;
  readonly fileIds: readonly number[];
  readonly savedAs: string | null;
}

/** How a result with no recorded notes is played. */
const PLAIN_NOTE = { velocity: 90, seconds: 2.5 };

export class LabHandler implements RequestHandler<LabRequest> {
  private readonly inputs = new InputList();
  private readonly uploads = new Uploads();
  private readonly jobs: JobQueue;
  private readonly preview: ClipPreview;
  private readonly measurements: Measurements;
  private result: Result | null = null;
  private results = 0;
  private recorder: AbortController | undefined;
  private closed = false;

  constructor(private readonly services: Services) {
    this.jobs = new JobQueue((job) => this.tell({ kind: 'lab-job', job }));
    this.preview = new ClipPreview(services.engine);
    this.measurements = new Measurements(services.store);
  }

  greet(send: Send): void {
    send(this.stateUpdate());
    send(this.resultUpdate());
    send({ kind: 'lab-job', job: this.jobs.state });
  }

  handle(request: LabRequest, reply: Send): Promise<void> | void {
    switch (request.kind) {
      case 'lab-greet':
        this.greet(reply);
        return;
      case 'lab-upload':
        return this.receive(request, reply);
      case 'lab-record':
        if (request.on) return this.record();
        this.recorder?.abort();
        return;
      case 'lab-look': {
        const survey = this.inputs.files.find(({ id }) => id === request.file)?.survey;
        if (survey) reply({ kind: 'lab-survey', file: request.file, survey });
        return;
      }
      case 'lab-fit':
        return this.fit(request.settings, request.from);
      case 'lab-suggest':
        return this.suggest(reply);
      case 'lab-cancel':
        this.jobs.cancel();
        return;
      case 'lab-hear-take': {
        const { file } = this.inputs.get(request.file);
        const { from, to } = this.inputs.takeOf(request.file, request.take);
        return this.preview.play(`take ${request.file} ${request.take}`, (signal) =>
          runJob('recordedClip', { file, span: { from, to } }, signal),
        );
      }
      case 'lab-hear-model':
        return this.hearModel(request.likeness);
      case 'lab-hush':
        this.preview.stop();
        return;
      case 'lab-open':
        return this.open(request.id);
      case 'lab-remove':
        this.inputs.remove(request.file);
        break;
      case 'lab-clear':
        this.clear();
        break;
      case 'lab-skip':
        this.inputs.skip(request.file, request.take, request.skipped);
        break;
      case 'lab-save':
        this.save(request.name);
        break;
      case 'lab-delete':
        this.measurements.delete(request.id);
    }
    this.tellState();
  }

  close(): void {
    this.closed = true;
    this.recorder?.abort();
    this.jobs.cancel();
    this.preview.cancelPending();
  }

  private async receive(request: Extract<LabRequest, { kind: 'lab-upload' }>, reply: Send): Promise<void> {
    const { upload, name } = request;
    let bytes: Uint8Array | undefined;
    let accepted = false;
    try {
      bytes = within(name, () => this.uploads.take(request));
      accepted = true;
    } finally {
      reply({ kind: 'lab-received', upload, accepted });
    }
    if (bytes) await this.survey(this.inputs.add({ name, origin: `${name}, added in the window`, bytes, skipped: [] }));
  }

  private async record(): Promise<void> {
    if (this.recorder) return;
    const recorder = (this.recorder = new AbortController());
    let file: LabFile;
    try {
      this.tellState();
      file = fileOfInput(await this.services.engine.recordInput(recorder.signal), new Date());
    } finally {
      this.recorder = undefined;
      this.tellState();
    }
    if (!this.closed) await this.survey(this.inputs.add(file));
  }

  /** A file that is refused, or whose analysis is cancelled, leaves the input list. */
  private async survey(input: InputFile): Promise<void> {
    this.tellState();
    try {
      input.survey = await this.jobs.run(input.file.name, (signal, progress) =>
        runJob('survey', { file: input.file }, signal, progress),
      );
    } finally {
      if (!input.survey) this.inputs.remove(input.id);
      this.tellState();
    }
  }

  private async fit(settings: Settings, from: 'nearest' | 'current'): Promise<void> {
    const files = this.inputs.files.map(({ file }) => file);
    const fileIds = this.inputs.files.map(({ id }) => id);
    checkSettings(settings, files.length);
    const starts = from === 'current' ? [this.services.currentPatch()] : startsFor(settings);
    const report = await this.jobs.run('Fitting', (signal, progress) =>
      runJob('fit', { settings, files, starts }, signal, progress),
    );
    if (report) this.show({ number: ++this.results, measurement: { settings, files, report }, fileIds, savedAs: null });
  }

  private async suggest(reply: Send): Promise<void> {
    const files = this.inputs.files.map(({ file }) => file);
    if (files.length === 0) throw new InputError('There is no recording to go by.');
    const instrument = await this.jobs.run('Listening', (signal, progress) =>
      runJob('suggest', { files, patches: allStarts() }, signal, progress),
    );
    if (instrument) reply({ kind: 'lab-suggestion', instrument });
  }

  private hearModel(index: number | undefined): Promise<void> {
    const { number, measurement } = this.lastResult();
    const { patch, likenesses } = measurement.report;
    const [key] = instrumentById(patch.instrument).busiestChord(patch.parameters);
    const { seconds, velocity } = PLAIN_NOTE;
    const stroke = (index === undefined ? undefined : likenesses.at(index)) ?? { key, velocity, seconds };
    const job = { patch, stroke, seconds: stroke.seconds, cache: cacheFolder(this.services.home) };
    return this.preview.play(`model ${number} ${index ?? ''}`, (signal) => runJob('modelClip', job, signal));
  }

  private save(name: string): void {
    const result = this.lastResult();
    const named = checkPatch({ ...result.measurement.report.patch, name });
    const measurement = { ...result.measurement, report: { ...result.measurement.report, patch: named } };
    const savedAs = this.services.adopt({ ...named, measurement: this.measurements.add(measurement) });
    this.show({ ...result, measurement, savedAs });
  }

  private async open(id: string): Promise<void> {
    const measurement = this.measurements.get(id);
    this.clear();
    const added = measurement.files.map((file) => this.inputs.add(file));
    this.show({ number: ++this.results, measurement, fileIds: added.map((each) => each.id), savedAs: null });
    this.tellState();
    await Promise.all(
      added.map((each) =>
        this.survey(each).catch((error: unknown) =>
          this.services.broadcast({ kind: 'notice', text: messageOf(error) }),
        ),
      ),
    );
  }

  private clear(): void {
    this.jobs.cancel();
    this.inputs.files = [];
    this.show(null);
  }

  private lastResult(): Result {
    if (!this.result) throw new InputError('Nothing has been fitted yet.');
    return this.result;
  }

  private show(result: Result | null): void {
    this.result = result;
    this.tell(this.resultUpdate());
  }

  private tell(update: LabUpdate): void {
    if (!this.closed) this.services.broadcast(update);
  }

  private tellState(): void {
    if (!this.closed) this.tell(this.stateUpdate());
  }

  private stateUpdate(): LabUpdate {
    const state = { files: this.inputs.state, recording: this.recorder !== undefined, measurements: this.stored() };
    return { kind: 'lab-state', state };
  }

  private resultUpdate(): LabUpdate {
    if (!this.result) return { kind: 'lab-result', result: null };
    const { number, measurement, fileIds, savedAs } = this.result;
    const { patch, ...shown } = measurement.report;
    return {
      kind: 'lab-result',
      result: { ...shown, number, name: patch.name, settings: measurement.settings, files: fileIds, savedAs },
    };
  }

  /** A library that cannot be used is reported by the workstation, and the lab works on without it. */
  private stored(): MeasurementSummary[] {
    return unlessRefused(() => this.measurements.list()) ?? [];
  }
}
