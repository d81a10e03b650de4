// Exports the open score: to where a dialog says, or else to a scratch folder from which the window fetches it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, join } from 'node:path';
import { InputError } from '../../engine/errors';
import { withSource } from '../files/byte-source';
import { writeTextFile, writeWholeFile } from '../files/pending-file';
import { renderToFiles } from '../jobs/render';
import type { FileDialogs, Send } from '../request-handler';
import type { ExportFormat } from './protocol';
import type { ScoreSource } from './reader';
import type { ReaderClient } from './reader-client';

const PIECE_BYTES = 1 << 21;
const KINDS = { wav: ['WAV', 'wav'], stems: ['WAV', 'wav'], midi: ['MIDI', 'mid'], text: ['Score', 'score'] } as const;
const WAV = { rate: 48000, bits: 24, quality: 'live', blockFrames: 512, dry: false } as const;

export class Exporter {
  progress: number | null = null;
  private stopper: AbortController | undefined;
  private scratch: string | undefined;
  private toFetch: string[] = [];
  private fetched = 0;

  constructor(
    private readonly reader: ReaderClient,
    private readonly changed: () => void,
  ) {}

  async export(source: ScoreSource, format: ExportFormat, reply: Send, dialogs?: FileDialogs): Promise<void> {
    if (this.stopper) throw new InputError('An export is under way. Wait for it, or cancel it.');
    const [kind, extension] = KINDS[format];
    const name = `${basename(source.name, extname(source.name))}.${extension}`;
    this.cancel();
    const { signal } = (this.stopper = new AbortController());
    try {
      const output = dialogs
        ? await dialogs.save(name, { name: kind, extensions: [extension] })
        : join((this.scratch = mkdtempSync(join(tmpdir(), 'soundpost-'))), name);
      if (output === undefined) return;
      this.show(0);
      const paths = await this.write(source, format, output, signal, reply);
      if (dialogs) reply({ kind: 'notice', text: `Wrote ${output}.` });
      else this.toFetch = [...paths];
      this.fetch(reply);
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      this.stopper = undefined;
      this.show(null);
    }
  }

  /** Sends the next piece of what has been exported. */
  fetch(reply: Send): void {
    const path = this.toFetch.at(0);
    if (path === undefined) return;
    const bytes = withSource(path, (file) => file.read(this.fetched, PIECE_BYTES));
    const last = bytes.length < PIECE_BYTES;
    this.fetched = last ? 0 : this.fetched + bytes.length;
    if (last) this.toFetch.shift();
    reply({ kind: 'score-file', name: basename(path), base64: Buffer.from(bytes).toString('base64'), last });
    if (this.toFetch.length === 0) this.cancel();
  }

  cancel(): void {
    this.stopper?.abort();
    if (this.scratch !== undefined) rmSync(this.scratch, { recursive: true, force: true });
    [this.scratch, this.toFetch, this.fetched] = [undefined, [], 0];
  }

  private show(progress: number | null): void {
    if (progress === this.progress) return;
    this.progress = progress;
    this.changed();
  }

  private async write(
    source: ScoreSource,
    format: ExportFormat,
    output: string,
    signal: AbortSignal,
    reply: Send,
  ): Promise<readonly string[]> {
    if (format === 'text') writeTextFile(output, source.text);
    else if (format === 'midi') writeWholeFile(output, await this.reader.call('midi', source));
    if (format === 'text' || format === 'midi') return [output];
    const { paths } = await renderToFiles(await this.reader.call('arrangement', source), {
      ...WAV,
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
