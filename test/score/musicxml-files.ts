// Small MusicXML scores, at one beat a second and four divisions to the beat.
import { midiFileOf } from '../../engine/score/export/midi-file';
import { formatPiece } from '../../engine/score/export/score-text';
import { transcribe } from '../../engine/score/export/transcribe';
import { importMidi } from '../../engine/score/import/midi-import';
import { importMusicXml } from '../../engine/score/import/musicxml';
import { perform } from '../../engine/score/perform/perform';
import { allNotesIn, findPatch, timelineOf } from './reading';

/** `name` is such as C, F#5 or Bb3. */
export function note(name, beats = 4, more = '', attributes = '') {
  const [, step, sign, octave] = /^(.)([#b]?)(\d?)$/.exec(name);
  const pitch = `<step>${step}</step><alter>${{ '#': 1, b: -1, '': 0 }[sign]}</alter><octave>${octave || 4}</octave>`;
  return `<note ${attributes}><pitch>${pitch}</pitch><duration>${4 * beats}</duration>${more}</note>`;
}

export const notations = (inside) => `<notations>${inside}</notations>`;
export const direction = (inside) => `<direction><direction-type>${inside}</direction-type></direction>`;
export const words = (text) => direction(`<words>${text}</words>`);
export const sound = (attributes) => `<sound ${attributes}/>`;

export function scoreOf(measures, { name = 'Violin', program, attributes = '', numbers = [] } = {}) {
  const midi = program ? `<midi-instrument><midi-program>${program}</midi-program></midi-instrument>` : '';
  const opening = `<attributes><divisions>4</divisions>${attributes}</attributes><sound tempo="60"/>`;
  const body = measures.map(
    (music, index) =>
      `<measure number="${numbers[index] ?? index + 1}">${index === 0 ? opening : ''}${music}</measure>`,
  );
  const list = `<part-list><score-part id="P"><part-name>${name}</part-name>${midi}</score-part></part-list>`;
  return `<score-partwise>${list}<part id="P">${body.join('')}</part></score-partwise>`;
}

export const timelineOfXml = (...given) => perform(importMusicXml(scoreOf(...given), findPatch)).timeline;
export const textOf = (timeline, tidy) => formatPiece(transcribe(timeline, findPatch, tidy));

/** The notes of its MIDI file, and then those of its text's. */
export const playedBothWays = (timeline) =>
  [timeline, timelineOf(textOf(timeline))].map((each) => allNotesIn(importMidi(midiFileOf(each))));
