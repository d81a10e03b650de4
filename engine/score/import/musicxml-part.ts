// Reads one part of a MusicXML file, measure by measure as it is written.
import { OCTAVE } from '../../dsp/pitch';
import type { XmlElement } from '../../formats/text/xml';
import { Controller, MAX_DATA, midiMessage, Status } from '../../midi/messages';
import { type Beats, CENT } from '../../units';
import { isMetre, SAME_BEAT } from '../model/grid';
import { stepOf } from '../model/names';
import { IgnoredMarks } from '../model/omissions';
import type { PieceControl } from '../model/piece';
import { programNamed } from '../model/program-names';
import { NODES } from '../text/band/pitches';
import { type ImportedNote, type PartFacts, PHRASE_SLUR } from './imported-part';
import {
  type Cursor,
  type Measure,
  type MeasureContents,
  numbersIn,
  readBarLine,
  readDirection,
  readSound,
} from './musicxml-directions';
import { drumsOf } from './musicxml-drums';
import { dynamicOf, fermataOf, marksOfNote, type Neighbours, tremoloValue } from './musicxml-marks';
import { joinTremolo, weighGraces } from './musicxml-ornaments';

const VOICES_IN_A_STAFF = 8;
const LETTERS = 'CDEFGAB';
const ORDER_OF_SHARPS = 'FCGDAEB';
const ALTERATIONS = new Map([
  ['flat-flat', -2],
  ['flat', -1],
  ['natural-flat', -1],
  ['natural', 0],
  ['sharp', 1],
  ['natural-sharp', 1],
  ['double-sharp', 2],
  ['sharp-sharp', 2],
]);

function keyOf(element: XmlElement, prefix: string): number {
  const step = element.child(`${prefix}step`)?.text ?? '';
  const octave = element.number(`${prefix}octave`) ?? 4;
  return /^[A-G]$/i.test(step) ? stepOf(step) + (element.number(`${prefix}alter`) ?? 0) + OCTAVE * (octave + 1) : NaN;
}

export class MusicXmlPart {
  readonly contents: MeasureContents[] = [];
  readonly ignored = new IgnoredMarks();
  private readonly drumOf: (note: XmlElement) => number;
  /** The alterations of the measure so far, by staff, letter and octave. */
  private readonly accidentals = new Map<string, number>();
  private readonly slurs = new Map<number, Set<string>>();
  private tuning: number[] = [];
  private capo = 0;
  private unpitched = 0;
  private pitched = 0;
  private divisions = 1;
  private readonly transpositions = new Map<number, number>();
  private fifths = 0;
  private passes: readonly number[] | undefined;
  private accent = false;
  private previous: { beat: Beats; note: ImportedNote | undefined; accent?: boolean } = { beat: 0, note: undefined };
  /** The measure's grace notes, and its tremolos between two chords, by their places among its notes. */
  private graces: { readonly index: number; readonly element: XmlElement }[] = [];
  private tremolos: { readonly index: number; readonly value: number }[] = [];

  /** `listed` is its entry in the part list. What holds for all parts goes into `measures`. */
  constructor(
    private readonly listed: XmlElement | undefined,
    written: readonly { readonly measure: XmlElement; readonly music: XmlElement }[],
    measures: Measure[],
  ) {
    this.drumOf = drumsOf(listed);
    let lastNumber = NaN;
    written.forEach(({ measure, music }, index) => {
      const shared = (measures[index] ??= { length: 0, tempos: [], fermatas: [] });
      if (measure.attribute('implicit') === 'yes') shared.implicit = true;
      const number = /^\d+$/.test(measure.attribute('number') ?? '') ? Number(measure.attribute('number')) : NaN;
      // Some programs give the number 0 to every upbeat.
      const next = Number(written.at(index + 1)?.measure.attribute('number'));
      if (number <= 1 && number < lastNumber && !(next > number + 1)) shared.renumbered = true;
      if (number >= 0) lastNumber = number;
      this.readMeasure(music, shared);
    });
  }

  get facts(): PartFacts {
    const { listed, tuning, capo } = this;
    const instrument = listed?.child('midi-instrument');
    const program = instrument?.number('midi-program');
    const names = [listed?.child('part-name'), listed?.child('score-instrument')?.child('instrument-name')];
    const name = names.find((each) => each?.text)?.text ?? 'Part';
    const stated = program !== undefined && program >= 1 && program <= 128 ? Math.round(program) - 1 : undefined;
    const sound = listed?.child('score-instrument')?.child('instrument-sound')?.text;
    const percussion = this.unpitched > this.pitched || instrument?.number('midi-channel') === 10;
    return {
      name,
      // Programs that play through a sample library write the first program, a piano, for every part.
      program:
        stated === undefined || stated === 0
          ? percussion
            ? undefined
            : (programNamed(sound ?? '') ?? stated)
          : stated,
      percussion,
      tuning,
      capo,
    };
  }

  /** Its place in the mix. */
  get mix(): PieceControl[] {
    const instrument = this.listed?.child('midi-instrument');
    const [volume, pan] = [instrument?.number('volume'), instrument?.number('pan')];
    const settings = [
      [Controller.volume, volume && (volume * MAX_DATA) / 100],
      [Controller.pan, pan && 64 + 63 * Math.sin((pan * Math.PI) / 180)],
    ] as const;
    return settings.flatMap(([number, value]) =>
      value && value > 0
        ? [{ beat: 0, event: midiMessage(Status.controller, number, Math.min(MAX_DATA, Math.round(value))) }]
        : [],
    );
  }

  private readMeasure(music: XmlElement, shared: Measure): void {
    const contents: MeasureContents = { notes: [], signs: [], techniques: [], controls: [] };
    const cursor: Cursor = { beat: 0, accent: this.accent, shared, contents, ignored: this.ignored };
    this.contents.push(contents);
    this.accidentals.clear();
    this.previous = { beat: 0, note: undefined };
    [this.graces, this.tremolos] = [[], []];
    if (this.passes) shared.passes ??= this.passes;
    for (const element of music.children) {
      const duration = Math.max(0, element.number('duration') ?? 0) / this.divisions;
      if (element.name === 'note') this.readNote(element, duration, cursor);
      else if (element.name === 'backup') cursor.beat = Math.max(0, cursor.beat - duration);
      else if (element.name === 'forward') cursor.beat += duration;
      else if (element.name === 'attributes') this.readAttributes(element, shared);
      else if (element.name === 'direction') readDirection(element, cursor);
      else if (element.name === 'sound') readSound(element, cursor);
      else if (element.name === 'barline') this.readBarLine(element, cursor);
      shared.length = Math.max(shared.length, cursor.beat);
    }
    this.accent = cursor.accent;
    if (shared.metre && shared.tempos.some(({ beat, bpm, named }) => beat < SAME_BEAT && (bpm ?? named)))
      shared.fresh = true;
    weighGraces(contents.notes, this.graces);
    for (const { index, value } of this.tremolos.toReversed()) joinTremolo(contents.notes, index, value);
  }

  private readAttributes(attributes: XmlElement, shared: Measure): void {
    const divisions = attributes.number('divisions') ?? 0;
    if (divisions > 0) this.divisions = divisions;
    for (const transpose of attributes.all('transpose')) {
      this.transpositions.set(
        Number(transpose.attribute('number') ?? 0),
        (transpose.number('chromatic') ?? 0) + OCTAVE * (transpose.number('octave-change') ?? 0),
      );
    }
    const fifths = attributes.child('key')?.number('fifths');
    this.fifths = fifths ?? this.fifths;
    if (fifths !== undefined && Math.abs(fifths) <= 7 && (this.transpositions.get(0) ?? 0) % OCTAVE === 0)
      shared.fifths ??= Math.round(fifths);
    const time = attributes.child('time');
    const count =
      time
        ?.child('beats')
        ?.text.split('+')
        .reduce((sum, part) => sum + Number(part), 0) ?? 0;
    const metre = { count, unit: time?.number('beat-type') ?? 0 };
    if (isMetre(metre)) shared.metre ??= metre;
    if (time?.child('senza-misura')) shared.unmetred = true;
    for (const details of attributes.all('staff-details')) {
      const strings = details
        .all('staff-tuning')
        .sort((low, high) => Number(low.attribute('line')) - Number(high.attribute('line')));
      const tuning = strings.map((string) => Math.round(keyOf(string, 'tuning-')));
      if (tuning.length > 0 && tuning.every(Number.isFinite)) this.tuning = tuning;
      this.capo = Math.round(details.number('capo') ?? this.capo);
    }
  }

  private readBarLine(line: XmlElement, cursor: Cursor): void {
    readBarLine(line, cursor);
    const ending = line.child('ending');
    if (!ending) return;
    const passes = numbersIn(ending.attribute('number')).filter((pass) => pass > 0);
    if (passes.length > 0) cursor.shared.passes ??= passes;
    this.passes = ending.attribute('type') === 'start' && passes.length > 0 ? passes : undefined;
  }

  private readNote(element: XmlElement, duration: Beats, cursor: Cursor): void {
    const { notes, signs } = cursor.contents;
    const inChord = element.child('chord') !== undefined;
    const length = element.child('grace') ? 0 : duration;
    const beat = inChord ? this.previous.beat : cursor.beat;
    const below = inChord ? this.previous.note : undefined;
    const accent = inChord ? this.previous.accent : cursor.accent && length > 0;
    if (!inChord) cursor.beat += length;
    this.previous = { beat, note: below, accent };
    const staff = element.number('staff') ?? 1;
    const notations = element.all('notations').flatMap((each) => each.descendants());
    const find = (name: string): XmlElement | undefined => notations.find((each) => each.name === name);
    const dynamics = find('dynamics');
    const velocity = dynamics && dynamicOf(dynamics).velocity;
    if (velocity) signs.push({ beat, sign: velocity });
    const fermata = find('fermata');
    if (fermata) cursor.shared.fermatas.push({ beat, length, percent: fermataOf(fermata) });
    const pitch = element.child('cue') ? NaN : this.pitchOf(element, staff);
    if (Number.isNaN(pitch)) return;
    const voice =
      VOICES_IN_A_STAFF * (staff % VOICES_IN_A_STAFF) + ((element.number('voice') ?? 1) % VOICES_IN_A_STAFF);
    const own = marksOfNote(element, notations, this.neighboursOf(element, staff), this.ignored);
    const tremolo = find('tremolo');
    const kind = tremolo?.attribute('type') ?? 'single';
    if (tremolo && kind === 'start' && !inChord)
      this.tremolos.push({ index: notes.length, value: tremoloValue(element, tremolo, length) });
    else if (tremolo && !kind.startsWith('st')) {
      const value = tremoloValue(element, tremolo, length);
      // Only one of three beams or more is played as fast as can be.
      own[kind === 'single' && value < 32 ? 'rep' : 'trem'] = [value];
    }
    // Some programs mark only the first note of a chord.
    for (const name of below ? ['trem', 'rep'] : []) if (below?.marks[name]) own[name] = below.marks[name];
    let key = Math.round(pitch);
    const slurred = inChord ? below?.marks[PHRASE_SLUR] : (this.slurs.get(voice)?.size ?? 0) > 0;
    this.followSlurs(voice, notations);
    // A diamond over a stopped note shows where the string is touched.
    if (below && element.child('notehead')?.text === 'diamond' && NODES[key - below.key]) {
      notes[notes.lastIndexOf(below)] = {
        ...below,
        key: below.key + (NODES[key - below.key] ?? 0),
        marks: { ...below.marks, harm: [] },
      };
      return;
    }
    const [stringNumber, fret] = [Number(find('string')?.text), find('fret')?.text ?? ''];
    const open = this.tuning.at(-stringNumber);
    if ('harm' in own && stringNumber > 0 && open && /^\d+$/.test(fret) && NODES[fret])
      key = open + this.capo + NODES[fret];
    const extra = [...(slurred ? [PHRASE_SLUR] : []), ...(accent ? ['acc'] : [])];
    const cents = Math.round((pitch - Math.round(pitch)) / CENT);
    const marks = {
      ...own,
      ...Object.fromEntries(extra.map((name) => [name, []])),
      ...(cents === 0 ? {} : { cents: [cents] }),
    };
    const continues = [...element.all('tie'), ...notations].some(
      (each) => /^tied?$/.test(each.name) && each.attribute('type') === 'stop',
    );
    if (length > 0) cursor.accent = false;
    else this.graces.push({ index: notes.length, element });
    notes.push({ beat, length, key, velocity: 0, voice, marks, stringNumber, continues });
    this.previous.note ??= notes.at(-1);
  }

  /** An ornament follows the key signature and the accidentals of its measure. */
  private neighboursOf(note: XmlElement, staff: number): Neighbours {
    const pitch = note.child('pitch');
    const step = LETTERS.indexOf(pitch?.child('step')?.text.toUpperCase() ?? 'C');
    const place = 7 * (pitch?.number('octave') ?? 4) + step;
    const alter = pitch?.number('alter') ?? 0;
    this.accidentals.set(`${staff} ${place}`, alter);
    return (way, accidental) => {
      const letter = LETTERS[(step + way + 7) % 7];
      const order = ORDER_OF_SHARPS.indexOf(letter);
      const inKey = order < this.fifths ? 1 : order >= 7 + this.fifths ? -1 : 0;
      const other = ALTERATIONS.get(accidental ?? '') ?? this.accidentals.get(`${staff} ${place + way}`) ?? inKey;
      const natural = way * ((way * (stepOf(letter) - stepOf(LETTERS[step])) + OCTAVE) % OCTAVE);
      return Math.round(natural + other - alter);
    };
  }

  private followSlurs(voice: number, notations: readonly XmlElement[]): void {
    const open = this.slurs.get(voice) ?? new Set();
    this.slurs.set(voice, open);
    const slurs = notations.filter(({ name }) => name === 'slur');
    const numbered = (type: string): string[] =>
      slurs.filter((slur) => slur.attribute('type') === type).map((slur) => slur.attribute('number') ?? '1');
    // A slur may end in another voice than it began in.
    for (const number of numbered('stop'))
      if (!open.delete(number)) for (const other of this.slurs.values()) other.delete(number);
    for (const number of numbered('start')) open.add(number);
  }

  /** As it sounds, or NaN for a rest. */
  private pitchOf(note: XmlElement, staff: number): number {
    const [pitch, unpitched] = [note.child('pitch'), note.child('unpitched')];
    if (pitch) {
      this.pitched++;
      return keyOf(pitch, '') + (this.transpositions.get(staff) ?? this.transpositions.get(0) ?? 0);
    }
    if (!unpitched) return NaN;
    this.unpitched++;
    return this.drumOf(note);
  }
}
