// Decodes what people really record: our own formats, then MP3, M4A and Ogg by a library, then anything by ffmpeg.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../engine/errors';
import { checkLength, MAX_SAMPLES, sourceOfBytes } from '../../engine/formats/audio/bytes';
import { type CompressedFormat, compressedFormatOf, withIndexFirst } from '../../engine/formats/audio/compressed';
import { audioLayoutOf, decodeAudio } from '../../engine/formats/audio/decoder';
import type { Recording } from '../../engine/formats/audio/recording';

interface Decoded {
  readonly numberOfChannels: number;
  getChannelData(channel: number): Float32Array;
}

interface WebAudio {
  readonly OfflineAudioContext: new (
    channels: number,
    frames: number,
    rate: number,
  ) => { decodeAudioData(bytes: ArrayBuffer): Promise<Decoded> };
}

const RATE = 48000;
/** The library decodes a whole file before its length is known. At 128 kbit/s this is half an hour. */
const MAX_COMPRESSED_BYTES = 32 * 2 ** 20;
/** ffmpeg is told the container, so that no file can lead it to read others. */
const DEMUXERS: Record<CompressedFormat, string> = {
  MP3: 'mp3',
  M4A: 'mov',
  Ogg: 'ogg',
  Opus: 'ogg',
  WebM: 'matroska',
};

async function byLibrary(bytes: Uint8Array): Promise<Recording | undefined> {
  try {
    const { OfflineAudioContext } = createRequire(import.meta.url)('node-web-audio-api') as WebAudio;
    const decoded = await new OfflineAudioContext(1, 1, RATE).decodeAudioData(Uint8Array.from(bytes).buffer);
    const channels = Array.from({ length: decoded.numberOfChannels }, (_, at) => decoded.getChannelData(at).slice());
    return channels.at(0)?.length ? { rate: RATE, channels } : undefined;
  } catch {
    return undefined;
  }
}

function byFfmpeg(bytes: Uint8Array, format: CompressedFormat): Recording {
  const folder = mkdtempSync(join(tmpdir(), 'soundpost-'));
  try {
    writeFileSync(join(folder, 'input'), bytes);
    const flags = `-v error -nostdin -f ${DEMUXERS[format]} -i input -vn -ac 1 -ar ${RATE} -f f32le -`.split(' ');
    const { status, stdout, error } = spawnSync('ffmpeg', flags, { cwd: folder, maxBuffer: 4 * MAX_SAMPLES });
    const code = error && 'code' in error ? error.code : undefined;
    if (code === 'ENOBUFS') checkLength({ rate: RATE, channels: 1, frames: Infinity });
    if (error) {
      throw new InputError(
        `this ${format} file cannot be read without ffmpeg. Install that, or save the recording as WAV in an editor such as Audacity.`,
      );
    }
    if (status !== 0 || stdout.length === 0)
      throw new InputError(`this ${format} file is damaged, or has no sound in it.`);
    return { rate: RATE, channels: [new Float32Array(Uint8Array.from(stdout).buffer)] };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function decodeAnyAudio(bytes: Uint8Array): Promise<Recording> {
  const source = sourceOfBytes(bytes);
  // FLAC can lie behind the same tag as MP3.
  const format = audioLayoutOf(source) ? undefined : compressedFormatOf(source);
  if (!format) return decodeAudio(source);
  if (bytes.length > MAX_COMPRESSED_BYTES)
    throw new InputError(`a compressed recording may be at most ${MAX_COMPRESSED_BYTES / 2 ** 20} MB. Split it.`);
  const recording = (await byLibrary(format === 'M4A' ? withIndexFirst(bytes) : bytes)) ?? byFfmpeg(bytes, format);
  checkLength({ rate: RATE, channels: recording.channels.length, frames: recording.channels[0].length });
  return recording;
}
