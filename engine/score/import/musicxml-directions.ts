// Reads what stands between a MusicXML part's notes: directions, sounds and bar lines.
import { clamp } from '../../dsp/scalar';
import { quote } from '../../errors';
import type { XmlElement } from '../../formats/text/xml';
import { Controller, MAX_DATA, midiMessage, Status } from '../../midi/messages';
import type { Beats } from '../../units';
import type { Metre, Swing } from '../model/grid';
import type { LoudnessSign } from '../model/hairpins';
import type { IgnoredMarks } from '../model/omissions';
import type { Fermata, PieceControl } from '../model/piece';
import type { ImportedNote } from './imported-part';
import { dynamicOf, lengthOfType, type Technique, techniquesOfWords, velocityOfPercent } from './musicxml-marks';
import type { RoadSigns } from './road-signs';
import { meaningOfTempoWords, type TempoSign } from './tempo-signs';

/** What a measure says for the whole score. Beats count from its start. */
export interface Measure extends RoadSigns {
  length: Beats;
  implicit?: boolean;
  metre?: Metre;
  /** From here on there is no metre. */
  unmetred?: boolean;
  fifths?: number;
  swing?: Swing | null;
  readonly tempos: TempoSign[];
  readonly fermatas: Fermata[];
}

export interface MeasureContents {
  readonly notes: ImportedNote[];
  readonly signs: LoudnessSign[];
  readonly techniques: (Technique & { readonly beat: Beats })[];
  readonly controls: PieceControl[];
}

/** Where the reading has got to. */
export interface Cursor {
  beat: Beats;
  /** The next chord has an accent. */
  accent: boolean;
  readonly shared: Measure;
  readonly contents: MeasureContents;
  readonly ignored: IgnoredMarks;
}

/** These only help the eye. */
const PRINT_ONLY = /^(rehearsal|dashes|bracket|octave-shift|image|staff-divide|principal-voice|eyeglasses|symbol)$/;
const CODA_SIGN = /[\ue048\ue049\u{1d10c}]/u;
const SEGNO_SIGN = /[\ue047\u{1d10b}]/u;
const LONGEST_HEADING = 80;
const PEDALS = new Map([
  ['damper-pedal', Controller.sustain],
  ['sostenuto-pedal', Controller.sostenuto],
]);

export function numbersIn(text: string | undefined): number[] {
  return (text?.match(/\d+/g) ?? []).slice(0, 64).map(Number);
}

function pedal({ beat, contents }: Cursor, controller: number, value: number): void {
  contents.controls.push({ beat, event: midiMessage(Status.controller, controller, Math.round(value)) });
}

function readRoad(sound: XmlElement, shared: Measure): void {
  const has = (name: string): boolean => (sound.attribute(name) ?? 'no') !== 'no';
  const visits = numbersIn(sound.attribute('time-only'));
  if (has('dacapo') || has('dalsegno')) {
    const segno = has('dacapo') ? undefined : sound.attribute('dalsegno');
    shared.jump = { ...shared.jump, segno, visits: visits.length > 0 ? visits : undefined };
  }
  if (has('segno')) shared.segno = sound.attribute('segno');
  if (has('coda')) shared.coda = sound.attribute('coda');
  if (has('tocoda')) shared.toCoda = sound.attribute('tocoda');
  if (has('fine')) shared.fine = true;
  if (has('forward-repeat')) shared.opens = true;
}

/** It is `printed` if words or a metronome mark go with it. */
export function readSound(sound: XmlElement, cursor: Cursor, printed = false): void {
  const { beat, shared, contents } = cursor;
  const [bpm, percent] = ['tempo', 'dynamics'].map((name) => Number(sound.attribute(name)));
  if (bpm > 0) shared.tempos.push({ beat, bpm, unprinted: !printed });
  if (percent > 0 && !cursor.accent && contents.signs.at(-1)?.beat !== beat)
    contents.signs.push({ beat, sign: velocityOfPercent(percent) });
  const plucked = sound.attribute('pizzicato');
  if (plucked) contents.techniques.push({ beat, subject: 'stroke', mark: plucked === 'no' ? undefined : 'pizz' });
  const program = sound.child('midi-instrument')?.number('midi-program');
  if (program && program >= 1 && program <= 128)
    contents.techniques.push({ beat, subject: 'program', program: Math.round(program) - 1 });
  for (const [name, controller] of PEDALS) {
    const depth = sound.attribute(name);
    if (depth) pedal(cursor, controller, depth === 'yes' || Number(depth) >= 50 ? MAX_DATA : 0);
  }
  readRoad(sound, shared);
  const swing = sound.child('swing');
  const [first = 1, second = 1] = [swing?.number('first'), swing?.number('second')];
  const length = swing?.child('swing-type')?.text === '16th' ? 0.25 : 0.5;
  const swings = first > 0 && second > 0 && first !== second;
  if (swing) shared.swing = swings ? { share: clamp(first / (first + second), 0.25, 0.8), length } : null;
}

/** Says whether they are about the order of the bars. */
function readRoadWords(words: string, { beat, shared }: Cursor): boolean {
  const [daCapo, dalSegno] = [/\bD\. ?C\b|^DC\b|\bda capo/i.test(words), /\bD\. ?S\b|^DS\b|\bdal segno/i.test(words)];
  if (daCapo || dalSegno) {
    const until = /\bal fine/i.test(words) ? 'fine' : /\bal coda/i.test(words) ? 'coda' : undefined;
    const repeats = /\b(con rep|con ripet|with repeat|mit wiederh)/i.test(words);
    shared.jump = { segno: daCapo ? undefined : '', ...shared.jump, until, repeats };
  } else if (/^\W*fine\W*$/i.test(words)) shared.fine = true;
  else if (/^(to|al|alla|da) (coda|\W*$)/i.test(words)) shared.toCoda ??= '';
  else if (CODA_SIGN.test(words) || /^coda\W*$/i.test(words)) shared.codaSign ??= beat > 0 ? 'end' : 'start';
  else if (SEGNO_SIGN.test(words)) shared.segno ??= '';
  else return false;
  return true;
}

function readWords(words: string, cursor: Cursor, hasTempo: boolean): void {
  const { beat, shared, contents } = cursor;
  if (readRoadWords(words, cursor) || !/\p{L}/u.test(words)) return;
  const techniques = techniquesOfWords(words);
  contents.techniques.push(...techniques.map((technique) => ({ ...technique, beat })));
  const hairpin = /\b(?:(cres[c.])|dim(\b|in)|decres|morendo|smorz|calando|perdendo)/i.exec(words) as
    (string | undefined)[] | null;
  if (hairpin) contents.signs.push({ beat, sign: hairpin[1] ? 'louder' : 'softer' });
  const tempo = meaningOfTempoWords(words);
  if (tempo) shared.tempos.push({ ...tempo, beat });
  const isHeading = /^\p{Lu}|^\d/u.test(words) && !/^sul\b/i.test(words) && beat === 0;
  if (techniques.length > 0 || hairpin) return;
  if (isHeading) addToHeading(words, shared);
  else if (!tempo && !hasTempo) cursor.ignored.add(quote(words.slice(0, 30)));
}

/** A movement's number goes first, wherever the file has it. */
function addToHeading(words: string, shared: Measure): void {
  const { heading = '' } = shared;
  if (heading.includes(words) || heading.length > LONGEST_HEADING) return;
  const parts =
    /^([IVX]+\b|\d|Trio|Coda)/.test(words) && !/^[IVX]+\b/.test(heading) ? [words, heading] : [heading, words];
  shared.heading = parts.join(' ').trim().slice(0, LONGEST_HEADING);
}

function readMetronome(element: XmlElement, { beat, shared, ignored }: Cursor): void {
  const perMinute = Number(/\d+(\.\d+)?/.exec(element.child('per-minute')?.text ?? '')?.[0]);
  const notes: { type: string; dots: number }[] = [];
  for (const { name, text } of element.children) {
    if (name === 'beat-unit') notes.push({ type: text, dots: 0 });
    else if (name === 'beat-unit-dot' && notes.length > 0) notes[notes.length - 1].dots++;
  }
  const units = notes.map(({ type, dots }) => lengthOfType(type, dots));
  if (perMinute * units[0] > 0) shared.tempos.push({ beat, bpm: perMinute * units[0], unprinted: false });
  // The old note on the left lasts as long as the new one on the right.
  else if (units[1] / units[0] > 0) shared.tempos.push({ beat, pace: units[1] / units[0] });
  else ignored.add('metronome mark');
}

export function readDirection(direction: XmlElement, cursor: Cursor): void {
  const { beat, shared, contents } = cursor;
  const sound = direction.child('sound');
  const hasTempo = Number(sound?.attribute('tempo')) > 0;
  const elements = direction.all('direction-type').flatMap(({ children }) => children);
  // Programs cut one phrase into several elements where its type changes.
  const words = elements
    .flatMap(({ name, text }) => (name === 'words' ? text : []))
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim()
    .slice(0, 200);
  readWords(words, cursor, hasTempo);
  for (const element of elements.filter(({ name }) => name !== 'words' && !PRINT_ONLY.test(name))) {
    const [{ name }, type] = [element, element.attribute('type')];
    if (name === 'dynamics') {
      const { velocity, accent } = dynamicOf(element);
      cursor.accent ||= accent;
      if (velocity) contents.signs.push({ beat, sign: velocity });
      else if (!accent && !sound?.attribute('dynamics')) cursor.ignored.add('unusual dynamic');
    } else if (name === 'wedge') {
      if (type !== 'continue')
        contents.signs.push({ beat, sign: type === 'stop' ? 'level' : type === 'crescendo' ? 'louder' : 'softer' });
    } else if (name === 'metronome') {
      if (!hasTempo) readMetronome(element, cursor);
    } else if (name === 'pedal') {
      if (type === 'change' || type === 'stop') pedal(cursor, Controller.sustain, 0);
      if (type === 'change' || type === 'start') pedal(cursor, Controller.sustain, MAX_DATA);
      if (type === 'sostenuto') cursor.ignored.add('sostenuto pedal');
    } else if (name === 'segno') {
      shared.segno ??= '';
    } else if (name === 'coda') {
      if (!shared.jump || words === '') shared.codaSign ??= beat > 0 ? 'end' : 'start';
    } else {
      cursor.ignored.add(name.replaceAll('-', ' '));
    }
  }
  if (sound) readSound(sound, cursor, words !== '' || elements.some(({ name }) => name === 'metronome'));
}

export function readBarLine(line: XmlElement, { beat, shared }: Cursor): void {
  const [repeat, atLeft] = [line.child('repeat'), line.attribute('location') === 'left'];
  if (repeat?.attribute('direction') === 'forward') {
    shared.opens = true;
  } else if (repeat) {
    shared.times = Math.max(1, Math.round(Number(repeat.attribute('times'))) || 2);
    shared.afterJump = repeat.attribute('after-jump') === 'yes';
  } else if (line.child('bar-style')?.text === 'light-heavy' && !atLeft) {
    shared.final = true;
  }
  if (line.child('segno') ?? line.attribute('segno')) shared.segno ??= line.attribute('segno') ?? '';
  if (line.attribute('coda')) shared.coda = line.attribute('coda');
  else if (line.child('coda')) shared.codaSign ??= atLeft ? 'start' : 'end';
  if (line.child('fermata') && beat > 0)
    shared.fermatas.push({ beat: Math.max(0, beat - 1), length: Math.min(1, beat), percent: 200 });
}
