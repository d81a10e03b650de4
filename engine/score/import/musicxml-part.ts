// Reads one part of a MusicXML file, measure by measure as it is written.
import { OCTAVE } from '../../dsp/pitch';
import type { XmlElement } from '../../formats/text/xml';
import { Controller, MAX_DATA, midiMessage, Status } from '../../midi/messages';
import { type Beats, CENT } from '../../units';
import { programNamed } from '../model/general-midi';
import { isMetre, type Metre, type Swing, type Tempo } from '../model/grid';
import type { LoudnessSign } from '../model/hairpins';
import { stepOf } from '../model/names';
import type { PieceControl } from '../model/piece';
import { NODES } from '../text/band/pitches';
import { type ImportedNote, type PartFacts, PHRASE_SLUR } from './imported-part';
import { dynamicOf, followWords, marksOfNote } from './musicxml-marks';
import type { RoadSigns } from './play-order';

/** What a measure says for the whole score. Beats count from its start. */
export interface Measure extends RoadSigns {
  length: Beats;
  implicit?: boolean;
  metre?: Metre;
  fifths?: number;
  swing?: Swing | null;
  readonly tempos: Tempo[];
}

export interface MeasureContents {
  readonly notes: ImportedNote[];
  readonly signs: LoudnessSign[];
  readonly controls: PieceControl[];
}

const NOTE_TYPES = ['long', 'breve', 'whole', 'half', 'quarter', 'eighth', '16th', '32nd', '64th', '128th', '256th'];
/** Where drums usually stand on the staff, for a file that does not say which is which. */
const DRUM_LINES: Readonly<Partial<Record<string, number>>> = {
  D4: 44,
  E4: 36,
  F4: 36,
  G4: 41,
  A4: 43,
  B4: 45,
  C5: 38,
  D5: 48,
  E5: 50,
  F5: 51,
  G5: 42,
  A5: 49,
  B5: 57,
};
const SNARE = 38;
const MAJOR_SCALE = [0, 2, 4, 5, 7, 9, 11];
const VOICES_IN_A_STAFF = 8;
/** The velocity that MusicXML calls 100 percent. */
const FORTE = 90;

function lengthOfType(type: string | undefined, dots: number): Beats {
  const index = NOTE_TYPES.indexOf(type ?? '');
  return index < 0 ? NaN : 2 ** (4 - index) * (2 - 2 ** -dots);
}

function keyOf(element: XmlElement, prefix: string): number {
  const step = element.child(`${prefix}step`)?.text ?? '';
  const octave = element.number(`${prefix}octave`) ?? 4;
  return /^[A-G]$/i.test(step) ? stepOf(step) + (element.number(`${prefix}alter`) ?? 0) + OCTAVE * (octave + 1) : NaN;
}

export class MusicXmlPart {
  readonly contents: MeasureContents[] = [];
  private readonly drumKeys = new Map<string | undefined, number>();
  private readonly standing = new Set<string>();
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
  private position: Beats = 0;
  private previous: { beat: Beats; note: ImportedNote | undefined } = { beat: 0, note: undefined };

  /** `listed` is its entry in the part list. What holds for all parts goes into `measures`. */
  constructor(
    private readonly listed: XmlElement | undefined,
    written: readonly { readonly measure: XmlElement; readonly music: XmlElement }[],
    measures: Measure[],
  ) {
    for (const instrument of listed?.all('midi-instrument') ?? []) {
      const key = instrument.number('midi-unpitched');
      if (key !== undefined) this.drumKeys.set(instrument.attribute('id'), key - 1);
    }
    written.forEach(({ measure, music }, index) => {
      const shared = (measures[index] ??= { length: 0, tempos: [] });
      if (measure.attribute('implicit') === 'yes') shared.implicit = true;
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
    return {
      name,
      // Programs that play through a sample library write the first program, a piano, for every part.
      program: stated === undefined || stated === 0 ? (programNamed(sound ?? name) ?? stated) : stated,
      percussion: this.unpitched > this.pitched || instrument?.number('midi-channel') === 10,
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
    const contents: MeasureContents = { notes: [], signs: [], controls: [] };
    this.contents.push(contents);
    this.position = 0;
    if (this.passes) shared.passes ??= this.passes;
    for (const element of music.children) {
      const duration = Math.max(0, element.number('duration') ?? 0) / this.divisions;
      if (element.name === 'note') this.readNote(element, duration, contents);
      else if (element.name === 'backup') this.position = Math.max(0, this.position - duration);
      else if (element.name === 'forward') this.position += duration;
      else if (element.name === 'attributes') this.readAttributes(element, shared);
      else if (element.name === 'direction') this.readDirection(element, shared, contents);
      else if (element.name === 'sound') this.readSound(element, shared);
      else if (element.name === 'barline') this.readBarLine(element, shared);
      shared.length = Math.max(shared.length, this.position);
    }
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
    for (const details of attributes.all('staff-details')) {
      const strings = details
        .all('staff-tuning')
        .sort((low, high) => Number(low.attribute('line')) - Number(high.attribute('line')));
      const tuning = strings.map((string) => Math.round(keyOf(string, 'tuning-')));
      if (tuning.length > 0 && tuning.every(Number.isFinite)) this.tuning = tuning;
      this.capo = Math.round(details.number('capo') ?? this.capo);
    }
  }

  private readBarLine(line: XmlElement, shared: Measure): void {
    const [repeat, ending] = [line.child('repeat'), line.child('ending')];
    if (repeat?.attribute('direction') === 'forward') shared.opens = true;
    else if (repeat) shared.times = Math.max(1, Number(repeat.attribute('times')) || 2);
    if (!ending) return;
    const passes = (ending.attribute('number')?.match(/\d+/g) ?? []).slice(0, 64).map(Number);
    if (passes.length > 0) shared.passes ??= passes;
    this.passes = ending.attribute('type') === 'start' && passes.length > 0 ? passes : undefined;
  }

  private readSound(sound: XmlElement, shared: Measure): void {
    const has = (name: string): boolean => (sound.attribute(name) ?? 'no') !== 'no';
    const bpm = Number(sound.attribute('tempo'));
    if (bpm > 0) shared.tempos.push({ beat: this.position, bpm });
    if (sound.attribute('pizzicato')) followWords(this.standing, has('pizzicato') ? 'pizz' : 'arco');
    if (has('dacapo') || has('dalsegno')) shared.jump = has('dacapo') ? 'start' : 'segno';
    if (has('segno')) shared.segno = true;
    if (has('coda')) shared.coda = true;
    if (has('tocoda')) shared.toCoda = true;
    if (has('fine')) shared.fine = true;
    const swing = sound.child('swing');
    const [first = 1, second = 1] = [swing?.number('first'), swing?.number('second')];
    const length = swing?.child('swing-type')?.text === '16th' ? 0.25 : 0.5;
    if (swing)
      shared.swing =
        first > 0 && second > 0 && first !== second
          ? { share: Math.max(0.25, Math.min(0.8, first / (first + second))), length }
          : null;
  }

  private readDirection(direction: XmlElement, shared: Measure, { signs, controls }: MeasureContents): void {
    const beat = this.position;
    const sound = direction.child('sound');
    const marked = signs.length;
    for (const element of direction.all('direction-type').flatMap(({ children }) => children)) {
      const [{ name, text }, type] = [element, element.attribute('type')];
      if (name === 'dynamics') {
        const { velocity, accent } = dynamicOf(element);
        this.accent ||= accent;
        if (velocity) signs.push({ beat, sign: velocity });
      } else if (name === 'wedge' && type !== 'continue') {
        signs.push({ beat, sign: type === 'stop' ? 'level' : type === 'crescendo' ? 'louder' : 'softer' });
      } else if (name === 'metronome' && !sound?.attribute('tempo')) {
        const perMinute = Number(/\d+(\.\d+)?/.exec(element.child('per-minute')?.text ?? '')?.[0]);
        const bpm = perMinute * lengthOfType(element.child('beat-unit')?.text, element.all('beat-unit-dot').length);
        if (bpm > 0) shared.tempos.push({ beat, bpm });
      } else if (name === 'pedal') {
        const values = type === 'change' ? [0, MAX_DATA] : type === 'start' ? [MAX_DATA] : type === 'stop' ? [0] : [];
        controls.push(
          ...values.map((value) => ({ beat, event: midiMessage(Status.controller, Controller.sustain, value) })),
        );
      } else if (name === 'words') {
        this.readWords(text, shared, signs);
      } else if (name === 'segno' || (name === 'coda' && !sound?.attribute('tocoda'))) {
        shared[name] = true;
      }
    }
    const percent = Number(sound?.attribute('dynamics'));
    if (percent > 0 && signs.length === marked && !this.accent)
      signs.push({ beat, sign: Math.min(MAX_DATA, Math.ceil((FORTE * percent) / 100)) });
    if (sound) this.readSound(sound, shared);
  }

  private readWords(words: string, shared: Measure, signs: LoudnessSign[]): void {
    followWords(this.standing, words);
    if (/^(cresc|dim|decresc)/i.test(words))
      signs.push({ beat: this.position, sign: /^c/i.test(words) ? 'louder' : 'softer' });
    if (/^(D\. ?C\.|da capo)/i.test(words)) shared.jump ??= 'start';
    if (/^(D\. ?S\.|dal segno)/i.test(words)) shared.jump ??= 'segno';
    if (/^fine\W*$/i.test(words)) shared.fine = true;
    if (/^to coda/i.test(words)) shared.toCoda = true;
  }

  private readNote(element: XmlElement, duration: Beats, { notes, signs }: MeasureContents): void {
    const inChord = element.child('chord') !== undefined;
    const length = element.child('grace') ? 0 : duration;
    const beat = inChord ? this.previous.beat : this.position;
    const below = inChord ? this.previous.note : undefined;
    if (!inChord) this.position += length;
    this.previous = { beat, note: below };
    const staff = element.number('staff') ?? 1;
    const notations = element.all('notations').flatMap((each) => each.descendants());
    const find = (name: string): XmlElement | undefined => notations.find((each) => each.name === name);
    const dynamics = find('dynamics');
    const velocity = dynamics && dynamicOf(dynamics).velocity;
    if (velocity) signs.push({ beat, sign: velocity });
    const pitch = element.child('cue') ? NaN : this.pitchOf(element, staff);
    if (Number.isNaN(pitch)) return;
    const voice =
      VOICES_IN_A_STAFF * (staff % VOICES_IN_A_STAFF) + ((element.number('voice') ?? 1) % VOICES_IN_A_STAFF);
    const written = Math.round(pitch - (this.transpositions.get(staff) ?? this.transpositions.get(0) ?? 0));
    const degree = (((written + 1 - 7 * this.fifths) % OCTAVE) + OCTAVE) % OCTAVE;
    const own = marksOfNote(element, notations, MAJOR_SCALE.includes(degree) ? 1 : 2);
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
    if (own.harm && stringNumber > 0 && open && /^\d+$/.test(fret) && NODES[fret]) key = open + this.capo + NODES[fret];
    const extra = [...this.standing, ...(slurred ? [PHRASE_SLUR] : []), ...(this.accent ? ['acc'] : [])];
    const cents = Math.round((pitch - Math.round(pitch)) / CENT);
    const marks = {
      ...own,
      ...Object.fromEntries(extra.map((name) => [name, []])),
      ...(cents === 0 ? {} : { cents: [cents] }),
    };
    const continues = [...element.all('tie'), ...notations].some(
      (each) => /^tied?$/.test(each.name) && each.attribute('type') === 'stop',
    );
    this.accent = false;
    notes.push({ beat, length, key, velocity: 0, voice, marks, stringNumber, continues });
    this.previous.note ??= notes.at(-1);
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
    const line = `${unpitched.child('display-step')?.text ?? ''}${unpitched.number('display-octave') ?? 4}`;
    const only = this.drumKeys.size === 1 ? [...this.drumKeys.values()][0] : undefined;
    return this.drumKeys.get(note.child('instrument')?.attribute('id')) ?? only ?? DRUM_LINES[line] ?? SNARE;
  }
}
