// Draws a page of a score with alphaTab.
import { LayoutMode, model, NotationElement, rendering, Settings, SystemsLayoutMode } from '@coderline/alphatab';
import { lengthOfMetre } from '../../engine/score/model/grid';
import type { Range } from '../../engine/score/model/range';
import type { Sheet, SheetChord, SheetNote, SheetTrack } from '../../engine/score/notation/sheet';

/** Where a note is drawn, and where it is written. */
export interface Spot {
  readonly x: number;
  readonly y: number;
  readonly range: Range;
}

export interface Engraving {
  /** SVG, in which alphaTab has escaped all text. */
  readonly systems: readonly string[];
  readonly spots: readonly Spot[];
  readonly fontSize: number;
}

const SCALE = 0.8;
const OCTAVE = 12;
const WORDS = ['pizz', 'legno', 'pont', 'tasto', 'spicc', 'ric', 'mart', 'sord', 'knock', 'tr', 'trb', 'trem'];
const HIDDEN = [NotationElement.GuitarTuning, NotationElement.EffectDynamics, NotationElement.EffectCapo];

function clefOf({ isKit, openKeys }: SheetTrack): model.Clef {
  const lowest = openKeys.at(0) ?? 0;
  if (isKit) return model.Clef.Neutral;
  return lowest >= 55 || (openKeys.length > 5 && lowest > 30)
    ? model.Clef.G2
    : lowest >= 48
      ? model.Clef.C3
      : model.Clef.F4;
}

/** alphaTab knows the keys of General MIDI. Electronic kits send 22 and 26 for the edge of the hi-hat. */
function drawnDrum(key: number): number {
  return key >= 35 && key <= 87 ? key : ({ 22: 42, 26: 46 }[key] ?? 37);
}

function noteOf({ key, place, marks }: SheetNote, track: SheetTrack, continues: boolean): model.Note {
  const note = new model.Note();
  if (track.isKit) note.percussionArticulation = drawnDrum(key);
  else if (place && track.instrument !== 'violin') Object.assign(note, { string: place.string + 1, fret: place.fret });
  else Object.assign(note, { octave: Math.floor(key / OCTAVE), tone: key % OCTAVE });
  note.isTieDestination = continues && !track.isKit;
  if (continues) return note;
  if (marks.harm && place && note.isStringed) {
    const natural = place.fret === 0;
    note.harmonicType = natural ? model.HarmonicType.Natural : model.HarmonicType.Artificial;
    note.harmonicValue = { 19: 7, 24: 5 }[natural ? key - track.openKeys[place.string] : 0] ?? OCTAVE;
    if (natural) note.fret = note.harmonicValue;
  }
  Object.assign(note, { isDead: !!marks.x, isGhost: !!marks.ghost, isStaccato: !!marks.stacc, isPalmMute: !!marks.pm });
  if (marks.acc) note.accentuated = model.AccentuationType.Normal;
  if (marks.vib) note.vibrato = model.VibratoType.Slight;
  const bend = Math.max(0, ...(marks.b ?? marks.br ?? []));
  const corners = marks.br ? [0, bend, 0] : [0, bend];
  if (bend > 0 && note.isStringed)
    corners.forEach((value, index) =>
      note.addBendPoint(new model.BendPoint((60 * index) / (corners.length - 1), Math.round(2 * value))),
    );
  return note;
}

function addChord(voice: model.Voice, chord: SheetChord, track: SheetTrack, ranges: Map<model.Note, Range>): void {
  const beat = new model.Beat();
  const before = voice.beats.at(-1);
  voice.addBeat(beat);
  Object.assign(beat, { duration: chord.value, dots: chord.dots });
  if (chord.tuplet > 1)
    Object.assign(beat, { tupletNumerator: chord.tuplet, tupletDenominator: 2 ** Math.floor(Math.log2(chord.tuplet)) });
  // Tablature can show only the notes that the player found a string for.
  const fretted = track.openKeys.length > 0 && track.instrument !== 'violin';
  for (const written of chord.notes.filter(({ place }) => !fretted || place)) {
    const note = noteOf(written, track, chord.continues);
    const { marks, range } = written;
    beat.addNote(note);
    if (range) ranges.set(note, range);
    if (chord.continues) continue;
    Object.assign(beat, { slap: !!marks.slap, pop: !!marks.pop, tap: !!marks.tap });
    if (marks.grace) beat.graceType = model.GraceType.BeforeBeat;
    if (marks.down ?? marks.up) beat.pickStroke = marks.down ? model.PickStroke.Down : model.PickStroke.Up;
    beat.text = WORDS.filter((word) => marks[word]).join(' ') || null;
    const origin = before?.notes.find(({ string }) => fretted && string === note.string);
    if (origin && marks.s) origin.slideOutType = model.SlideOutType.Legato;
    else if (origin && marks.h) origin.isHammerPullOrigin = true;
    else if (before && !fretted && (marks.h ?? marks.s)) before.isLegatoOrigin = true;
  }
}

function scoreOf({ bars, tracks, bpm }: Sheet, ranges: Map<model.Note, Range>): model.Score {
  const score = new model.Score();
  for (const bar of bars) {
    const master = new model.MasterBar();
    Object.assign(master, {
      timeSignatureNumerator: bar.count,
      timeSignatureDenominator: bar.unit,
      isAnacrusis: bar.length < lengthOfMetre(bar),
    });
    score.addMasterBar(master);
  }
  score.masterBars[0].tempoAutomations.push(model.Automation.buildTempoAutomation(false, 0, Math.round(bpm), 2));
  score.stylesheet.barNumberDisplay = model.BarNumberDisplay.Hide;
  for (const part of tracks) {
    const [track, staff] = [new model.Track(), new model.Staff()];
    const fretted = part.openKeys.length > 0 && part.instrument !== 'violin';
    Object.assign(track, { name: part.name, shortName: part.name });
    score.addTrack(track);
    track.addStaff(staff);
    Object.assign(staff, {
      isPercussion: part.isKit,
      showTablature: fretted,
      displayTranspositionPitch: fretted ? -OCTAVE : 0,
    });
    if (fretted) staff.stringTuning = new model.Tuning('', part.openKeys.toReversed());
    bars.forEach(({ fifths = 0 }, index) => {
      const bar = Object.assign(new model.Bar(), { clef: clefOf(part), keySignature: part.isKit ? 0 : fifths });
      staff.addBar(bar);
      (part.voices.length > 0 ? part.voices : [[]]).forEach((written, number) => {
        const voice = new model.Voice();
        bar.addVoice(voice);
        for (const chord of written.at(index) ?? []) addChord(voice, chord, part, ranges);
        if (voice.beats.length === 0)
          voice.addBeat(Object.assign(new model.Beat(), { duration: model.Duration.Whole, isEmpty: number > 0 }));
      });
    });
  }
  return score;
}

export function engrave(sheet: Sheet, width: number): Engraving {
  const settings = new Settings();
  Object.assign(settings.core, { engine: 'svg', enableLazyLoading: false, includeNoteBounds: true });
  Object.assign(settings.display, {
    scale: SCALE,
    padding: [12, 8],
    layoutMode: LayoutMode.Page,
    systemsLayoutMode: SystemsLayoutMode.Automatic,
  });
  for (const element of HIDDEN) settings.notation.elements.set(element, false);
  const ranges = new Map<model.Note, Range>();
  const score = scoreOf(sheet, ranges);
  score.finish(settings);
  const renderer = new rendering.ScoreRenderer(settings);
  const systems: string[] = [];
  renderer.width = width;
  renderer.error.on((error) => {
    throw error;
  });
  // Its black follows the theme.
  renderer.partialRenderFinished.on(
    ({ renderResult }) =>
      void systems.push(String(renderResult).replace(/"(#000000|#222211|rgba\(0,0,0,[\d.]+\))"/g, '"currentColor"')),
  );
  renderer.renderScore(
    score,
    score.tracks.map(({ index }) => index),
  );
  const spots = [...ranges].flatMap(([note, range]) =>
    (renderer.boundsLookup?.findBeats(note.beat) ?? []).flatMap(({ notes }) =>
      (notes ?? [])
        .filter((each) => each.note === note)
        .map(({ noteHeadBounds: { x, y, w, h } }) => ({ x: x + w / 2, y: y + h / 2, range })),
    ),
  );
  renderer.destroy();
  return { systems, spots, fontSize: settings.display.resources.engravingSettings.musicFontSize };
}
