// A few bars with a bend and an automated control, and what `soundpost render` makes of them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../support/command';
import { midiFile, tempo } from '../support/midi-files';
import { RATE } from './daw.js';

/** Each is [frame, ...bytes]. They fall inside blocks of every usual size, and on Ardour's ticks of 12.5 frames. */
export const NOTES = [
  [4825, 0x90, 33, 100],
  [20025, 0x80, 33, 64],
  [24025, 0x90, 40, 67],
  [30025, 0xe0, 0, 96],
  [36025, 0xe0, 127, 127],
  [42025, 0xe0, 0, 64],
  [47125, 0x80, 40, 64],
  [47525, 0xb0, 11, 100],
  [48025, 0x90, 45, 119],
  [80025, 0x80, 45, 64],
];
export const FRAMES = 2 * RATE;

/** A render has the same move as a learned controller, whose middle is exactly 50%. */
export const AUTOMATION = { frame: 51325, before: 50, after: 100 };
export const LEARNED = [{ controller: 20, scope: 'patch', key: 'tone' }];
export const asController = (frame) => [
  [0, 0xb0, 20, 64],
  [frame, 0xb0, 20, 127],
];

/** Interleaved. */
export function samplesOf(path) {
  const file = readFileSync(path);
  const start = file.indexOf('data') + 8;
  return new Float32Array(new Uint8Array(file.subarray(start, start + file.readUInt32LE(start - 4))).buffer);
}

export function renderFile(folder, set, input, rate = RATE) {
  writeFileSync(join(folder, 'song.set.json'), JSON.stringify(set));
  const flags = ['--rack', 'song.set.json', '--bits', 32, '--rate', rate, '--threads', 1];
  const { status, stderr } = run(folder, ['render', input, '-o', 'render.wav', ...flags]);
  if (status !== 0) throw new Error(stderr);
  return samplesOf(join(folder, 'render.wav'));
}

/** A beat lasts so many frames, and has so many ticks. */
export function midiFileOf(events, { frames, ticks, rate }) {
  const sorted = events.toSorted(([one], [other]) => one - other);
  const track = sorted.map(([frame, ...bytes], index) => [
    ((frame - (sorted[index - 1]?.[0] ?? 0)) * ticks) / frames,
    ...bytes,
  ]);
  return midiFile([[tempo(0, (1e6 * frames) / rate), ...track]], { format: 0, division: ticks });
}

export function render(folder, set, events, rate = RATE) {
  writeFileSync(join(folder, 'song.mid'), midiFileOf(events, { frames: rate / 10, ticks: rate / 10, rate }));
  return renderFile(folder, set, 'song.mid', rate);
}

export function peakOf(samples) {
  return samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
}

/** The largest difference, in dB below the render's peak. A render ends once it is silent. */
export function differenceOf(heard, rendered, lateFrames = 0) {
  const differences = heard.map((sample, index) => sample - (rendered[index - 2 * lateFrames] ?? 0));
  return 20 * Math.log10(peakOf(differences) / peakOf(rendered));
}
