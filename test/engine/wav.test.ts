// SoX is the outside witness, both as a reader of our files and as a writer of others.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sourceOfBytes } from '../../engine/formats/audio/bytes';
import { audioLayoutOf, decodeAudio } from '../../engine/formats/audio/decoder';
import { WavEncoder } from '../../engine/formats/audio/wav-encoder';
import { scratchFolder } from '../support/scratch';
import { need, onPath } from '../support/tools';

const layoutOf = (bytes) => audioLayoutOf(sourceOfBytes(bytes));

function encode(left, right, bits) {
  const encoder = new WavEncoder(44100, bits);
  const data = new DataView(new ArrayBuffer(left.length * encoder.frameBytes));
  encoder.encode(Float32Array.from(left), Float32Array.from(right), left.length, data, 0);
  return Buffer.concat([encoder.header(), Buffer.from(data.buffer)]);
}

test.for([16, 24, 32])('SoX reads back what is written at %i bits, clipped and not wrapped', (bits, { skip }) => {
  need(skip, onPath('sox'), 'sudo apt install sox');
  const input = encode([0, 0.5, -0.123456, 3], [0, -1, 0.999, -3], bits);
  const output = execFileSync('sox', '-V1 -t wav - -t f64 -'.split(' '), { input });
  [0, 0, 0.5, -1, -0.123456, 0.999, 1, -1].forEach((sample, index) => {
    expect(Math.abs(output.readDoubleLE(8 * index) - sample)).toBeLessThan(
      sample === 0 ? 1e-12 : 2 ** (2 - Math.min(bits, 24)),
    );
  });
});

const SOURCE = 'synth 12345s sine 440 sine 620 pinknoise gain -3'.split(' ');

function soxFile(name, format, channels = 2) {
  const file = join(scratchFolder(onTestFinished), name);
  execFileSync('sox', ['-V1', '-R', '-r', '22050', '-c', `${channels}`, '-n', ...format.split(' '), file, ...SOURCE]);
  return file;
}

test.for([
  ...['-b 8', '-b 24', '-b 32', '-B -b 16', '-e float -b 32', '-e float -b 64'].map((format) => ['wav', format, 3]),
  ...['-e a-law', '-e mu-law', '-B -e mu-law', '-e ms-adpcm'].map((format) => ['wav', format, 2]),
  ['wav', '-e ima-adpcm', 2, 0.03],
  ...['-b 8', '-b 16', '-b 24'].map((format) => ['aiff', format, 3]),
  ...['-b 16', '-e float -b 32'].map((format) => ['aifc', format, 2]),
  ...['-b 8', '-b 16 -C 0', '-b 16 -C 8', '-b 24'].map((format) => ['flac', format, 2]),
  ['flac', '-b 24', 5],
])('%s as SoX writes it with "%s" is read as SoX reads it', ([kind, format, channels, error = 1e-6], { skip }) => {
  need(skip, onPath('sox'), 'sudo apt install sox');
  const file = soxFile(`tone.${kind}`, format, channels);
  const source = sourceOfBytes(readFileSync(file));
  expect(audioLayoutOf(source)).toEqual({ rate: 22050, channels, frames: 12345 });
  const expected = execFileSync('sox', ['-V1', file, '-t', 'f32', '-L', '-']);
  const decoded = decodeAudio(source).channels;
  expect(decoded.map(({ length }) => length)).toEqual(Array(channels).fill(12345));
  const errors = decoded.flatMap((samples, channel) =>
    [...samples].map((sample, frame) => Math.abs(sample - expected.readFloatLE(4 * (frame * channels + channel)))),
  );
  expect(errors.reduce((worst, each) => Math.max(worst, each))).toBeLessThan(error);
});

test('FLAC behind an ID3 tag is read, cut off it keeps its whole frames, and damaged it is refused', ({ skip }) => {
  need(skip, onPath('sox'), 'sudo apt install sox');
  const whole = readFileSync(soxFile('tone.flac', '-b 16'));
  const framesIn = (bytes) => decodeAudio(sourceOfBytes(bytes)).channels[0].length;
  expect(framesIn(Buffer.concat([Buffer.from('ID3\x03\0\0\0\0\x01\x02'), Buffer.alloc(130), whole]))).toBe(12345);
  expect(framesIn(whole.subarray(0, -1))).toBe(3 * 4096);
  whole[1000] ^= 4;
  expect(() => framesIn(whole)).toThrow(/damaged at 0.0 s/);
});

test('a header that was never finished does not hide the sound', () => {
  const bytes = encode(Array(10).fill(0.5), Array(10).fill(0), 16);
  bytes.writeUInt32LE(0, bytes.indexOf('data') + 4);
  expect(layoutOf(bytes).frames).toBe(10);
});

test('what is not audio, is too long, or holds no numbers is refused by name', () => {
  expect(() => decodeAudio(sourceOfBytes(Buffer.from('<html></html>')))).toThrow(/not a WAV, AIFF or FLAC/);
  const bytes = encode([0, 0], [0, 0], 32);
  bytes.writeFloatLE(NaN, bytes.length - 4);
  expect(() => decodeAudio(sourceOfBytes(bytes))).toThrow(/not usable numbers/);
  bytes.writeUInt32LE(2 ** 30 + 8, bytes.indexOf('data') + 4);
  expect(() => decodeAudio({ ...sourceOfBytes(bytes), size: bytes.length + 2 ** 30 - 8 })).toThrow(/at most/);
});

test('a recording that was cut off has the frames that are there', () => {
  const whole = encode(Array(10).fill(0), Array(10).fill(0), 16);
  expect(layoutOf(whole.subarray(0, -9)).frames).toBe(7);
  expect(() => layoutOf(whole.subarray(0, 38))).toThrow(/ends before its audio/);
  expect(() => layoutOf(whole.subarray(0, 25))).toThrow(/does not state its format/);
});

test('a file that would pass 4 GB is refused before it is begun', () => {
  expect(() => new WavEncoder(192000, 32).checkRoomFor(192000 * 3600)).toThrow(/4 GB/);
});
