// Writes the violin's example MIDI files from the notes below: node scripts/violin-examples.js
import { mkdirSync, writeFileSync } from 'node:fs';
import { writeMidi } from 'midi-file';
import { inProject } from './project.js';

const NOTE_NAMES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];
const VIOLIN_PROGRAM = 40;
const SIXTEENTH = 120;
const SLUR_OVERLAP = 15;

const threeOctaves = Array.from(
  { length: 37 },
  (_, step) => `${NOTE_NAMES[(7 + step) % 12]}${3 + Math.floor((7 + step) / 12)}`,
);

/** A note is its name, then its length in sixteenths if that is not one, then a tilde if it is slurred to the next. */
const EXAMPLES = {
  'chromatic-scale': {
    title: 'A chromatic scale over three octaves',
    tempo: 40,
    velocity: 85,
    notes: `${threeOctaves.join(' ')}:4`,
  },
  'dvorak-largo': {
    title: 'Dvorak, Symphony No. 9: Largo',
    tempo: 52,
    velocity: 72,
    notes: `F#4:3~ A4 A4:4  F#4:3~ E4~ D4:4  E4:3~ F#4 A4:3~ F#4  E4:8
            F#4:3~ A4 A4:4  F#4:3~ E4~ D4:4  E4:2~ F#4:2 E4:3~ D4  D4:8
            B4:3~ D5 D5:4  C#5:2~ A4:2~ B4:4  B4:2~ D5:2 C#5:2~ A4:2  B4:8`,
  },
  'bach-presto': {
    title: 'Bach, Partita No. 1, BWV 1002: Double (Presto)',
    tempo: 116,
    velocity: 95,
    notes: `B4
            B4:2 A4 G4  F#4 E4 D4 C#4  B3 D4 C#4 B3
            A#3 C#4 D4 E4  F#4 G#4 A#4 B4  C#5 D5 E5 C#5
            D5 B4 A4 G4  F#4 E4 D4 C#4  B3 D4 C#4 B3
            C#4 E4 F#4 G4  A4 B4 C#5 D5  E5 F#5 G5 E5
            F#5 D5 C#5 B4  A4 G4 F#4 E4  D4 F#4 E4 D4
            E4 G4 A4 B4  C5 D5 E5 F#5  G5 E5 F#5 G5
            A#4 C#5 D5 E5  F#5:8`,
  },
};

/**
 * @param {string} notes
 * @param {number} velocity
 * @returns {import('midi-file').MidiEvent[]}
 */
function eventsOf(notes, velocity) {
  let now = 0;
  const timed = [...notes.matchAll(/([A-G]#?)(\d)(?::(\d+))?(~?)/g)].flatMap(([, name, octave, length = '1', slur]) => {
    const noteNumber = NOTE_NAMES.indexOf(name) + 12 * (Number(octave) + 1);
    const start = now;
    now += Number(length) * SIXTEENTH;
    return /** @type {const} */ ([
      { tick: start, type: 'noteOn', noteNumber },
      { tick: now + (slur ? SLUR_OVERLAP : 0), type: 'noteOff', noteNumber },
    ]);
  });
  timed.sort((first, second) => first.tick - second.tick);
  return timed.map(({ tick, ...event }, index) => ({
    ...event,
    velocity,
    channel: 0,
    deltaTime: tick - (timed[index - 1]?.tick ?? 0),
  }));
}

mkdirSync(inProject('presets/violin/examples'), { recursive: true });
for (const [name, { title, tempo, velocity, notes }] of Object.entries(EXAMPLES)) {
  /** @type {import('midi-file').MidiEvent[]} */
  const track = [
    { deltaTime: 0, meta: true, type: 'trackName', text: title },
    { deltaTime: 0, meta: true, type: 'setTempo', microsecondsPerBeat: Math.round(6e7 / tempo) },
    { deltaTime: 0, type: 'programChange', channel: 0, programNumber: VIOLIN_PROGRAM },
    ...eventsOf(notes, velocity),
    { deltaTime: 0, meta: true, type: 'endOfTrack' },
  ];
  const bytes = writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat: 4 * SIXTEENTH }, tracks: [track] });
  writeFileSync(inProject(`presets/violin/examples/${name}.mid`), Uint8Array.from(bytes));
}
