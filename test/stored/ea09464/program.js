// A program written against the package as it was released. It prints what it found, and writes two WAV files.
import { writeFileSync } from 'node:fs';
import { loadPatch, patchIds, renderNotes, renderScore, wavOf } from 'soundpost';

const patch = loadPatch('modal-bass/pick', { action: 3, stroke: 'finger' });
writeFileSync('mine.json', JSON.stringify({ ...patch, name: 'Mine' }));

const notices = [];
const options = { rate: 22050, quality: 'studio', seed: 7, warn: (notice) => notices.push(notice) };
const notes = [
  { key: 45, seconds: 1 },
  { key: 5, velocity: 100, start: 0.5, seconds: 0.1 },
];
const note = renderNotes(loadPatch('mine.json'), notes, options);
writeFileSync('note.wav', wavOf(note));
const tune = renderScore('tempo 240\nbass: | r:4 D2:2. |', { rate: 16000, quality: 'live' });
writeFileSync('tune.wav', wavOf(tune, 32));

let refusal;
try {
  loadPatch('modal-bass/pick', { action: -1 });
} catch (error) {
  refusal = error;
}

const short = { rate: 8000, left: new Float32Array(10), right: new Float32Array(10) };
console.log(
  JSON.stringify({
    listed: patchIds().includes('modal-bass/pick'),
    patch: [patch.format, patch.instrument, patch.parameters.action, patch.parameters.stroke],
    rates: [note.rate, tune.rate, renderNotes('modal-bass/slap', [{ key: 40, seconds: 0.05 }]).rate],
    stereo: [note, tune].every(({ left, right }) => left instanceof Float32Array && right.length === left.length),
    warned: notices.length > 0,
    bits: [16, 24, 32].map((bits) => Buffer.from(wavOf(short, bits)).readUInt16LE(34)),
    refused: refusal instanceof Error && refusal.message.includes('action'),
  }),
);
