// Reads AIFF and AIFF-C files.
import decodeAiff from '@audio/decode-aiff';
import { InputError, quote } from '../../errors';
import { type AudioLayout, type ByteSource, tagOf } from './bytes';
import { findChunks, FIRST_CHUNK } from './chunks';
import { decodePcm, type PcmStorage } from './pcm-decoder';

const COMMON_BYTES = 18;
/** Before the samples: their offset, and a block size that nobody uses. */
const SOUND_HEADER_BYTES = 8;
const EXPONENT_BIAS = 16383;
const IMA_PACKET = { bytes: 34, frames: 64 };
const PLAIN: Readonly<Record<string, Partial<PcmStorage>>> = {
  none: {},
  twos: {},
  in24: { sampleBytes: 3 },
  in32: { sampleBytes: 4 },
  sowt: { littleEndian: true },
  'raw ': { coding: 'unsigned', sampleBytes: 1 },
  fl32: { coding: 'float', sampleBytes: 4 },
  fl64: { coding: 'float', sampleBytes: 8 },
};

export function isAiffFile(source: ByteSource): boolean {
  const head = source.read(0, FIRST_CHUNK);
  return tagOf(head) === 'FORM' && ['AIFF', 'AIFC'].includes(tagOf(head, 8));
}

/** `pcm` is left out if the samples are compressed. */
function readStorage(source: ByteSource): { layout: AudioLayout; pcm?: PcmStorage } {
  const chunks = findChunks(source, false);
  const common = chunks.get('COMM');
  const sound = chunks.get('SSND');
  if (!common || common.size < COMMON_BYTES) throw new InputError('this AIFF file does not state its format.');
  if (!sound || sound.size < SOUND_HEADER_BYTES) throw new InputError('this AIFF file ends before its audio begins.');
  const { head } = common;
  const [channels, stated, bits] = [head.getUint16(0), head.getUint32(2), head.getUint16(6)];
  // An 80-bit floating-point number.
  const rate = Math.round(head.getUint32(10) * 2 ** (head.getUint16(8) - EXPONENT_BIAS - 31));
  if (channels === 0 || !(rate > 0 && rate < 2 ** 32)) throw new InputError('this AIFF file has a damaged format.');
  const named = tagOf(source.read(8, 4)) === 'AIFC' && common.size >= COMMON_BYTES + 4;
  const coding = named ? tagOf(source.read(common.start + COMMON_BYTES, 4)).toLowerCase() : 'none';
  const skipped = SOUND_HEADER_BYTES + sound.head.getUint32(0);
  const held = (bytes: number): number =>
    Math.min(stated, Math.floor(Math.max(0, sound.size - skipped) / (bytes * channels))) || 0;
  if (coding === 'alaw' || coding === 'ulaw') return { layout: { rate, channels, frames: held(1) } };
  if (coding === 'ima4') return { layout: { rate, channels, frames: IMA_PACKET.frames * held(IMA_PACKET.bytes) } };
  if (!Object.hasOwn(PLAIN, coding)) {
    throw new InputError(`this AIFF file is compressed with ${quote(coding)}. Save it as plain PCM.`);
  }
  const form = { coding: 'signed', sampleBytes: Math.ceil(bits / 8), littleEndian: false, ...PLAIN[coding] } as const;
  const layout = { rate, channels, frames: held(form.sampleBytes) };
  return { layout, pcm: { ...form, ...layout, dataStart: sound.start + skipped } };
}

export function readAiffLayout(source: ByteSource): AudioLayout {
  return readStorage(source).layout;
}

export function decodeAiffSamples(source: ByteSource): Float32Array[] {
  const { layout, pcm } = readStorage(source);
  if (pcm) return decodePcm(source, pcm);
  try {
    return decodeAiff(source.read(0, source.size)).channelData.map((samples) => samples.subarray(0, layout.frames));
  } catch {
    throw new InputError('this compressed AIFF file cannot be read. Save it as plain PCM.');
  }
}
