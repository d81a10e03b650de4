// Exports the open score: to where a dialog says, or else to a scratch folder from which the window fetches it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, join } from 'node:path';
import { InputError } from '../../engine/errors';
import { slugOf } from '../../engine/formats/text/slug';
import { writeTextFile, writeWholeFile } from '../files/pending-file';
import { renderToFiles } from '../jobs/render';
import type { FileDialogs, Send } from '../request-handler';
import { Downloads } from './downloads';
import type { ExportFormat } from './protocol';
import type { ScoreSource, SetMaster } from './reader';
import type { ReaderClient } from './reader-client';

const KINDS = {
  wav: ['WAV', 'wav'],
  stems: ['WAV', 'wav'],
  flac: ['FLAC', 'flac'],
  midi: ['MIDI', 'mid'],
  musicxml: ['MusicXML', 'musicxml'],
  gp: ['Guitar Pro', 'gp'],
  pdf: ['PDF', 'pdf'],
  text: ['Score', 'score'],
} as const;
const WAV = { rate: 48000, bits: 24, quality: 'live', blockFrames: 512, dry: false } as const;

interface Wanted {
  readonly format: ExportFormat;
  /** The one track that notation is to have. */
  readonly part?: string;
}

export class Exporter {
  progress: number | null = null;
  private stopper: AbortController | undefined;
  private readonly downloads = new Map<Send, Downloads>();

  constructor(
    private readonly reader: ReaderClient,
    private readonly changed: () => void,
  ) {}

  async export(source: ScoreSource, set: SetMaster, wanted: Wanted, reply: Send, dialogs?: FileDialogs): Promise<void> {
    if (this.stopper) throw new InputError('An export is under way. Wait for it, or cancel it.');
    const [kind, extension] = KINDS[wanted.format];
    const part = wanted.part === undefined ? '' : `-${slugOf(wanted.part, 'part')}`;
    const name = `${basename(source.name, extname(source.name))}${part}.${extension}`;
    const { signal } = (this.stopper = new AbortController());
    let scratch: string | undefined;
    try {
      const output = dialogs
        ? await dialogs.save(name, { name: kind, extensions: [extension] })
        : join((scratch = mkdtempSync(join(tmpdir(), 'soundpost-'))), name);
      if (output === undefined) return;
      this.show(0);
      const paths = await this.write(source, set, wanted, output, signal, reply);
      signal.throwIfAborted();
      if (scratch === undefined) {
        reply({ kind: 'notice', text: `Wrote ${output}.` });
        return;
      }
      const downloads = this.downloads.get(reply) ?? new Downloads(reply);
      this.downloads.set(reply, downloads);
      downloads.add(scratch, paths);
      scratch = undefined;
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      if (scratch !== undefined) rmSync(scratch, { recursive: true, force: true });
      this.stopper = undefined;
      this.show(null);
    }
  }

  /** Sends a window the next piece of what it has exported. */
  fetch(reply: Send): void {
    this.downloads.get(reply)?.sendPiece();
  }

  /** Stops the export that is being written. Those that are finished still go to their windows. */
  cancel(): void {
    this.stopper?.abort();
  }

  /** For a window that has gone. */
  forget(window: Send): void {
    this.downloads.get(window)?.close();
    this.downloads.delete(window);
  }

  close(): void {
    this.cancel();
    for (const window of this.downloads.keys()) this.forget(window);
  }

  private show(progress: number | null): void {
    if (progress === this.progress) return;
    this.progress = progress;
    this.changed();
  }

  private async write(
    source: ScoreSource,
    set: SetMaster,
    { format, part }: Wanted,
    output: string,
    signal: AbortSignal,
    reply: Send,
  ): Promise<readonly string[]> {
    if (format === 'text') {
      writeTextFile(output, source.text);
      return [output];
    }
    if (format !== 'wav' && format !== 'stems' && format !== 'flac') {
      const { reader } = this;
      const { bytes, notices } = await (format === 'midi'
        ? reader.call('midi', source)
        : reader.call('notation', source, format, part));
      signal.throwIfAborted();
      writeWholeFile(output, bytes);
      for (const text of notices) reply({ kind: 'notice', text });
      return [output];
    }
    const { paths } = await renderToFiles(await this.reader.call('arrangement', source, set), {
      ...WAV,
      flac: format === 'flac',
      output,
      stems: format === 'stems' ? `${output.replace(/\.wav$/i, '')}-stems` : undefined,
      aside: true,
      signal,
      warn: (text) => reply({ kind: 'notice', text }),
      progress: (share) => this.show(Math.floor(100 * share) / 100),
    });
    return paths;
  }
}
