// A sheet as alphaTab's model, from which it is drawn and written as Guitar Pro. alphaTab is large, so import this late.
import { model, type Settings } from '@coderline/alphatab';
import { OCTAVE } from '../../dsp/pitch';
import { lengthOfMetre, SAME_BEAT } from '../model/grid';
import { wordsAfter } from './words';
import type { Sheet, SheetBar, SheetChord, SheetNote, SheetTrack } from './sheet';
import { normalNotesOf, noteValuesOf } from './voices';

/** What each of alphaTab's beats and notes was made from. */
export interface Origins {
  readonly beats: Map<model.Beat, SheetChord>;
  readonly notes: Map<model.Note, SheetNote>;
}

const CLEFS = { treble: model.Clef.G2, alto: model.Clef.C3, bass: model.Clef.F4, drums: model.Clef.Neutral };
const DYNAMICS = ['ppp', 'pp', 'p', 'mp', 'mf', 'f', 'ff', 'fff'];
const HAIRPINS = { louder: model.CrescendoType.Crescendo, softer: model.CrescendoType.Decrescendo };
/** The fret over which a natural harmonic is touched, by how far above the string it sounds. */
const NODES: Readonly<Partial<Record<number, number>>> = { 12: 12, 19: 7, 24: 5, 28: 4 };
const DRUM_CHANNEL = 9;

/** alphaTab knows the keys of General MIDI. The others are shown as their nearest kin. */
export function drawnDrum(key: number): number {
  return key >= 35 && key <= 87 ? key : ({ 21: 44, 22: 42, 23: 42, 24: 46, 26: 46 }[key] ?? 37);
}

function noteOf({ key, place, marks }: SheetNote, track: SheetTrack, continues: boolean): model.Note {
  const note = new model.Note();
  if (track.isKit) note.percussionArticulation = drawnDrum(key);
  else if (place && track.hasTablature) Object.assign(note, { string: place.string + 1, fret: place.fret });
  else Object.assign(note, { octave: Math.floor(key / OCTAVE), tone: key % OCTAVE });
  note.isTieDestination = continues;
  const above = place && note.isStringed ? key - track.openKeys[place.string] - place.fret : 0;
  if (above > 0) {
    note.harmonicType = note.fret === 0 ? model.HarmonicType.Natural : model.HarmonicType.Artificial;
    note.harmonicValue = NODES[above] ?? OCTAVE;
    if (note.fret === 0) note.fret = note.harmonicValue;
  }
  if (continues) return note;
  Object.assign(note, { isDead: !!marks.x, isGhost: !!marks.ghost, isStaccato: !!marks.stacc });
  Object.assign(note, { isPalmMute: !!marks.pm, isLetRing: !!marks.ring });
  if (marks.acc) note.accentuated = model.AccentuationType.Normal;
  if (marks.mord) note.ornament = marks.mord[0] < 0 ? model.NoteOrnament.LowerMordent : model.NoteOrnament.UpperMordent;
  if (marks.turn ?? marks.lateturn) note.ornament = model.NoteOrnament.Turn;
  if (marks.vib) note.vibrato = model.VibratoType.Slight;
  if (marks.from && note.isStringed)
    note.slideInType = marks.from[0] < 0 ? model.SlideInType.IntoFromBelow : model.SlideInType.IntoFromAbove;
  const bend = Math.max(0, ...(marks.b ?? marks.br ?? marks.pb ?? []));
  const corners = marks.br ? [0, bend, 0] : marks.pb ? [bend, 0] : [0, bend];
  if (bend > 0 && note.isStringed)
    corners.forEach((value, index) =>
      note.addBendPoint(new model.BendPoint((60 * index) / (corners.length - 1), Math.round(2 * value))),
    );
  return note;
}

function addSymbol(beat: model.Beat, { symbol }: SheetChord): void {
  if (!symbol) return;
  const name = `${symbol.root}${symbol.quality}${symbol.bass === undefined ? '' : `/${symbol.bass}`}`;
  beat.voice.bar.staff.addChord(
    name,
    Object.assign(new model.Chord(), { name, showDiagram: false, showFingering: false }),
  );
  beat.chordId = name;
}

class VoiceWriter {
  private before: model.Beat | undefined;
  private words = '';

  constructor(
    private readonly track: SheetTrack,
    private readonly origins: Origins,
  ) {}

  add(voice: model.Voice, chord: SheetChord): void {
    const { track, before } = this;
    const beat = (this.before = new model.Beat());
    voice.addBeat(beat);
    this.origins.beats.set(beat, chord);
    Object.assign(beat, { duration: chord.value, dots: chord.dots, dynamics: DYNAMICS.indexOf(chord.dynamic) });
    if (chord.tuplet > 1)
      Object.assign(beat, { tupletNumerator: chord.tuplet, tupletDenominator: normalNotesOf(chord.tuplet) });
    if (chord.isGrace) beat.graceType = model.GraceType.BeforeBeat;
    if (chord.hairpin && voice.index === 0) beat.crescendo = HAIRPINS[chord.hairpin];
    addSymbol(beat, chord);
    for (const written of chord.notes) {
      const note = noteOf(written, track, chord.continues);
      const { marks } = written;
      note.dynamics = beat.dynamics;
      beat.addNote(note);
      this.origins.notes.set(note, written);
      if (chord.continues) continue;
      Object.assign(beat, { slap: !!marks.slap, pop: !!marks.pop, tap: !!marks.tap });
      if (marks.down ?? marks.up) beat.pickStroke = marks.down ? model.PickStroke.Down : model.PickStroke.Up;
      if (marks.fermata) beat.fermata = Object.assign(new model.Fermata(), { type: model.FermataType.Medium });
      if (marks.trem ?? marks.rep) beat.tremoloPicking = Object.assign(new model.TremoloPickingEffect(), { marks: 3 });
      const origin = before?.notes.find(({ string }) => track.hasTablature && string === note.string);
      if (origin && marks.s) origin.slideOutType = model.SlideOutType.Legato;
      else if (origin && marks.h) origin.isHammerPullOrigin = true;
      else if (before?.notes.length && !track.hasTablature && (marks.h ?? marks.s)) before.isLegatoOrigin = true;
    }
    if (chord.notes.length === 0 || chord.continues) return;
    const [text, words] = wordsAfter(this.words, chord.notes[0].marks);
    [beat.text, this.words] = [text || null, words];
  }
}

function masterBarOf(bar: SheetBar): model.MasterBar {
  const master = Object.assign(new model.MasterBar(), {
    timeSignatureNumerator: bar.count,
    timeSignatureDenominator: bar.unit,
    isAnacrusis: Math.abs(bar.length - lengthOfMetre(bar)) > SAME_BEAT,
    isRepeatStart: bar.opens ?? false,
    repeatCount: bar.closes ?? 0,
    alternateEndings: bar.ending ?? 0,
  });
  if (bar.swing)
    master.tripletFeel = bar.swing.length < 0.5 ? model.TripletFeel.Triplet16th : model.TripletFeel.Triplet8th;
  if (bar.section !== undefined) master.section = Object.assign(new model.Section(), { text: bar.section });
  if (bar.bpm !== undefined) master.tempoAutomations.push(model.Automation.buildTempoAutomation(false, 0, bar.bpm, 2));
  return master;
}

/** A silent bar has one rest, unless it is a pickup, whose length its rests give. */
function restsOf(bar: SheetBar, dynamic: string): SheetChord[] {
  const values =
    Math.abs(bar.length - lengthOfMetre(bar)) > SAME_BEAT
      ? noteValuesOf(bar.length)
      : [{ value: 1, dots: 0, tuplet: 1 }];
  const silent = { continues: false, tied: false, isGrace: false, notes: [], hairpin: undefined, symbol: undefined };
  return values.map((value) => ({ ...value, ...silent, dynamic, beat: bar.start }));
}

function addTrack(score: model.Score, part: SheetTrack, bars: readonly SheetBar[], origins: Origins): void {
  const [track, staff] = [new model.Track(), new model.Staff()];
  const number = score.tracks.filter(({ isPercussion }) => !isPercussion).length % 15;
  const channel = part.isKit ? DRUM_CHANNEL : number + Number(number >= DRUM_CHANNEL);
  Object.assign(track, { name: part.name, shortName: part.name });
  Object.assign(track.playbackInfo, { program: part.program, primaryChannel: channel, secondaryChannel: channel });
  score.addTrack(track);
  track.addStaff(staff);
  Object.assign(staff, {
    isPercussion: part.isKit,
    showTablature: part.hasTablature,
    displayTranspositionPitch: part.soundsLower ? -OCTAVE : 0,
  });
  if (part.hasTablature) staff.stringTuning = new model.Tuning('', part.openKeys.toReversed());
  const writers = part.voices.map(() => new VoiceWriter(part, origins));
  let dynamic = part.voices[0].flat().at(0)?.dynamic ?? 'mf';
  bars.forEach((written, index) => {
    const bar = Object.assign(new model.Bar(), {
      clef: CLEFS[part.clef],
      keySignature: part.isKit ? 0 : (written.fifths ?? 0),
    });
    staff.addBar(bar);
    part.voices.forEach((chords, place) => {
      const voice = new model.Voice();
      bar.addVoice(voice);
      for (const chord of chords[index].length > 0 || place > 0 ? chords[index] : restsOf(written, dynamic))
        writers[place].add(voice, chord);
      if (voice.beats.length === 0) voice.addBeat(Object.assign(new model.Beat(), { isEmpty: true }));
      dynamic = chords[index].at(-1)?.dynamic ?? dynamic;
    });
  });
}

export function alphaTabScoreOf(
  { title, bars, tracks }: Sheet,
  settings: Settings,
): { score: model.Score; origins: Origins } {
  const score = Object.assign(new model.Score(), { title });
  const origins: Origins = { beats: new Map(), notes: new Map() };
  for (const bar of bars) score.addMasterBar(masterBarOf(bar));
  for (const part of tracks) addTrack(score, part, bars, origins);
  score.finish(settings);
  return { score, origins };
}
