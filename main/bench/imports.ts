// How the work of importing and converting grows with the size of a file.
import { midiFileOf } from '../../engine/score/export/midi-file';
import { formatPiece } from '../../engine/score/export/score-text';
import { transcribe } from '../../engine/score/export/transcribe';
import { importMidi } from '../../engine/score/import/midi-import';
import { importMusicXml } from '../../engine/score/import/musicxml';
import type { Timeline } from '../../engine/score/model/timeline';
import { omissionsOf } from '../../engine/score/perform/arrange';
import { perform } from '../../engine/score/perform/perform';
import { importScore } from '../../engine/score/text/compile';
import { surroundingsOf } from '../files/input-files';
import { bytesAllocatedBy } from './heap';
import type { Figure } from './timing';

const NOTES = 16000;
const GROWTH = 10;
const NOTES_IN_A_BAR = 16;
const TEMPO = 480;
const RUNS = 3;

const stepOf = (index: number): string => 'CDEFGAB'[(index * index + (index >> 3)) % 7];

function inBars(notes: number, noteOf: (index: number) => string): string[] {
  return Array.from({ length: notes / NOTES_IN_A_BAR }, (_, bar) =>
    Array.from({ length: NOTES_IN_A_BAR }, (_, place) => noteOf(bar * NOTES_IN_A_BAR + place)).join(' '),
  );
}

function musicXmlOf(notes: number): string {
  const pitchOf = (index: number): string => `<pitch><step>${stepOf(index)}</step><octave>4</octave></pitch>`;
  const measures = inBars(notes, (index) => `<note>${pitchOf(index)}<duration>1</duration></note>`).map(
    (music) => `<measure><attributes><divisions>4</divisions></attributes><sound tempo="${TEMPO}"/>${music}</measure>`,
  );
  return `<score-partwise><part id="P">${measures.join('')}</part></score-partwise>`;
}

/** The least of a few runs, so that compiling the code does not count. */
function costOf(work: () => unknown): { seconds: number; bytes: number } {
  const runs = Array.from({ length: RUNS }, () => {
    const before = process.cpuUsage();
    const bytes = bytesAllocatedBy(work);
    const { user, system } = process.cpuUsage(before);
    return { seconds: (user + system) / 1e6, bytes };
  });
  return {
    seconds: Math.min(...runs.map(({ seconds }) => seconds)),
    bytes: Math.min(...runs.map(({ bytes }) => bytes)),
  };
}

export function importFigures(): Figure[] {
  const { readResponse, findPatch } = surroundingsOf('bench.score');
  const scoreOf = (notes: number): string =>
    `tempo ${TEMPO}\nguitar: | ${inBars(notes, (index) => `${stepOf(index)}4:16!v${40 + ((index * 37) % 80)}`).join(' | ')} |`;
  const read = (text: string): Timeline => importScore('bench.score', text, readResponse, findPatch);
  const asText = (timeline: Timeline): unknown => [
    omissionsOf(timeline, findPatch),
    formatPiece(transcribe(timeline, findPatch)),
  ];
  const jobs: Record<string, (notes: number) => () => unknown> = {
    'score to MIDI': (notes) => midiFileOf.bind(undefined, read(scoreOf(notes))),
    'MIDI to text': (notes) => {
      const bytes = midiFileOf(read(scoreOf(notes)));
      return () => asText(importMidi(bytes));
    },
    'MusicXML to text': (notes) => {
      const text = musicXmlOf(notes);
      return () => asText(perform(importMusicXml(text, findPatch)).timeline);
    },
  };
  return Object.entries(jobs).flatMap(([name, jobFor]) => {
    const [small, large] = [NOTES, GROWTH * NOTES].map((notes) => costOf(jobFor(notes)));
    return [
      { name: `${name}, ${NOTES} notes: CPU time`, value: small.seconds, unit: 's' },
      { name: `${name}, ${GROWTH} times the notes: CPU time`, value: large.seconds / small.seconds, unit: 'times' },
      { name: `${name}, ${GROWTH} times the notes: memory allocated`, value: large.bytes / small.bytes, unit: 'times' },
    ];
  });
}
