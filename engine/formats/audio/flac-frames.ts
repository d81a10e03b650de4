// One frame of FLAC, as RFC 9639 lays it out.
import type { FlacBits } from './flac-bits';

const SYNC = 0x7ffc;
/** By their codes. Code 0 means the stream's own. */
const SAMPLE_BITS = [0, 8, 12, 0, 16, 20, 24, 32];
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];
const Subframe = { constant: 0, verbatim: 1, firstFixed: 8, firstLinear: 32 };
const Stereo = { leftSide: 8, sideRight: 9, midSide: 10 };
const RATE_BITS: Readonly<Record<number, number | undefined>> = { 12: 8, 13: 16, 14: 16 };

function blockSizeOf(code: number, bits: FlacBits): number {
  if (code === 6 || code === 7) return bits.unsigned(8 * (code - 5)) + 1;
  if (code < 2) return 192 * code;
  return code < 6 ? 144 << code : 1 << code;
}

function readResidual(bits: FlacBits, samples: Float64Array, order: number): void {
  const parameterBits = 4 + bits.unsigned(2);
  const partitionOrder = bits.unsigned(4);
  for (let partition = 1, at = order; partition <= 1 << partitionOrder; partition++) {
    const end = partition * (samples.length >> partitionOrder);
    const parameter = bits.unsigned(parameterBits);
    const rawBits = parameter === (1 << parameterBits) - 1 ? bits.unsigned(5) : undefined;
    const unit = 2 ** parameter;
    for (; at < end; at++) {
      if (rawBits === undefined) {
        const folded = bits.unary() * unit + bits.unsigned(parameter);
        samples[at] = folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
      } else samples[at] = bits.signed(rawBits);
    }
  }
}

function readSubframe(bits: FlacBits, frames: number, wholeBits: number): Float64Array {
  const samples = new Float64Array(frames);
  const kind = bits.unsigned(7);
  const wasted = bits.unsigned(1) === 1 ? bits.unary() + 1 : 0;
  const width = wholeBits - wasted;
  if (kind === Subframe.constant) return samples.fill(bits.signed(width) * 2 ** wasted);
  const linear = kind >= Subframe.firstLinear;
  let weights = FIXED_PREDICTORS.at(kind - Subframe.firstFixed) ?? [];
  const order = kind === Subframe.verbatim ? frames : linear ? kind - Subframe.firstLinear + 1 : weights.length;
  for (let at = 0; at < order; at++) samples[at] = bits.signed(width);
  let scale = 1;
  if (linear) {
    const precision = bits.unsigned(4) + 1;
    scale = 2 ** -bits.signed(5);
    weights = Array.from({ length: order }, () => bits.signed(precision));
  }
  if (kind !== Subframe.verbatim) readResidual(bits, samples, order);
  for (let at = order; at < frames; at++) {
    let sum = 0;
    for (let lag = 0; lag < order; lag++) sum += weights[lag] * samples[at - 1 - lag];
    samples[at] += Math.floor(sum * scale);
  }
  return wasted === 0 ? samples : samples.map((sample) => sample * 2 ** wasted);
}

function restoreStereo(assignment: number, [first, second]: readonly Float64Array[]): void {
  for (let at = 0; at < first.length; at++) {
    if (assignment === Stereo.sideRight) first[at] += second[at];
    else {
      if (assignment === Stereo.midSide) first[at] += Math.ceil(second[at] / 2);
      second[at] = first[at] - second[at];
    }
  }
}

/** The next frame's channels at a full scale of 1. Undefined if it is damaged, or is no frame. */
export function readFlacFrame(bits: FlacBits, streamBits: number): Float32Array[] | undefined {
  const start = bits.at;
  if (bits.unsigned(16) >> 1 !== SYNC) return undefined;
  const [sizeCode, rateCode, assignment] = [bits.unsigned(4), bits.unsigned(4), bits.unsigned(4)];
  const width = SAMPLE_BITS[bits.unsigned(4) >> 1] || streamBits;
  // The frame's number, whose leading ones count its bytes.
  const numberBytes = Math.clz32(~(bits.unsigned(8) << 24));
  bits.unsigned(8 * Math.max(0, numberBytes - 1));
  const frames = blockSizeOf(sizeCode, bits);
  // The rate, and the header's own checksum, which the frame's covers too.
  bits.unsigned((RATE_BITS[rateCode] ?? 0) + 8);
  const paired = assignment >= Stereo.leftSide;
  const side = assignment === Stereo.sideRight ? 0 : 1;
  const channels = Array.from({ length: paired ? 2 : assignment + 1 }, (_, channel) =>
    readSubframe(bits, frames, width + Number(paired && channel === side)),
  );
  bits.align();
  if (bits.checksumFrom(start) !== bits.unsigned(16)) return undefined;
  if (paired) restoreStereo(assignment, channels);
  const step = 2 ** (1 - width);
  return channels.map((samples) => new Float32Array(samples.map((sample) => sample * step)));
}
