// SoX is the outside witness, both as a reader of our files and as a writer of others.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WavEncoder } from '../../engine/audio-files/wav-encoder';
import { readWavLayout } from '../../engine/audio-files/wav-layout';
import { scratchFolder } from '../support/scratch';
import { need, onPath } from '../support/tools';

const layoutOf = (bytes) =>
  readWavLayout({ size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) });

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

test.for(['-b 8', '-b 24', '-B -b 16', '-e float -b 64', '-e a-law', '-e ima-adpcm', '-e ms-adpcm'])(
  'the layout of SoX\'s "%s" is read',
  (format, { skip }) => {
    need(skip, onPath('sox'), 'sudo apt install sox');
    const file = join(scratchFolder(onTestFinished), 'tone.wav');
    execFileSync('sox', [
      '-V1',
      '-r',
      '22050',
      '-c',
      '2',
      '-n',
      ...format.split(' '),
      file,
      'synth',
      '1234s',
      'sine',
      '440',
    ]);
    expect(layoutOf(readFileSync(file))).toEqual({ rate: 22050, channels: 2, frames: 1234 });
  },
);

test('a recording that was cut off has the frames that are there', () => {
  const whole = encode(Array(10).fill(0), Array(10).fill(0), 16);
  expect(layoutOf(whole.subarray(0, -9)).frames).toBe(7);
  expect(() => layoutOf(whole.subarray(0, 38))).toThrow(/ends before its audio/);
  expect(() => layoutOf(whole.subarray(0, 25))).toThrow(/does not state its format/);
});

test('a file that would pass 4 GB is refused before it is begun', () => {
  expect(() => new WavEncoder(192000, 32).checkRoomFor(192000 * 3600)).toThrow(/4 GB/);
});
