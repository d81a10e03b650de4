// A Guitar Pro file as a piece. alphaTab reads the file; it is large, so import this late.
import { importer, Logger, LogLevel, model, Settings } from '@coderline/alphatab';
import { OCTAVE } from '../../dsp/pitch';
import { clamp } from '../../dsp/scalar';
import { InputError } from '../../errors';
import { plainName } from '../../formats/text/plain';
import { Controller, firstOf, MAX_DATA, midiMessage, Status } from '../../midi/messages';
import { type Beats, PERCENT } from '../../units';
import { withFermatas } from '../model/fermatas';
import { type Bar, COMMON_TIME, endOf, isMetre, lengthOfMetre, type Metre, type Swing } from '../model/grid';
import type { LoudnessSign } from '../model/hairpins';
import { DYNAMICS, type Marks } from '../model/marks';
import { IgnoredMarks, type Omission } from '../model/omissions';
import { type Fermata, MAX_NOTATION_BYTES, type PatchFinder, type Piece, type PieceControl } from '../model/piece';
import { checkedGpx } from './gpx';
import { mixerMovesOf } from './guitar-pro-mixer';
import { rasgueadoOf, roadSignsOf } from './guitar-pro-signs';
import { evenBend, type ImportedNote, ImportedPart, PHRASE_SLUR, RESTORED_LOUDNESS } from './imported-part';
import { inPlayOrder, playOrder } from './play-order';
import { temposInPlayOrder, type TempoSign } from './tempo-signs';
import { checkNoteCount, checkPartCount } from './limits';

/** What a track has in one bar as it is written. Beats count from its start. */
interface BarContents {
  readonly notes: ImportedNote[];
  readonly signs: LoudnessSign[];
  readonly controls: PieceControl[];
  readonly fermatas: Fermata[];
}

const MAJOR_SCALE = [0, 2, 4, 5, 7, 9, 11];
/** In percent, for short, medium and long ones. */
const FERMATAS = [150, 200, 300];
const GRACE_LENGTH: Beats = 1 / 8;
/** A bend's corners lie on sixtieths of the note, and count quarter tones. */
const BEND_PLACES = 60;
const VOICES_IN_A_STAFF = 4;
const MIXER_STEP = 8;
const MIXER_TOP = 16;
const {
  TripletFeel: Feel,
  SlideOutType: Out,
  SlideInType: In,
  BrushType: Brush,
  PickStroke: Pick,
  CrescendoType: Wedge,
  NoteOrnament: Ornament,
  AutomationType: Automation,
} = model;

const SWINGS: Readonly<Partial<Record<model.TripletFeel, Swing>>> = {
  [Feel.Triplet8th]: { share: 2 / 3, length: 0.5 },
  [Feel.Triplet16th]: { share: 2 / 3, length: 0.25 },
  [Feel.Dotted8th]: { share: 0.75, length: 0.5 },
  [Feel.Dotted16th]: { share: 0.75, length: 0.25 },
  [Feel.Scottish8th]: { share: 0.25, length: 0.5 },
  [Feel.Scottish16th]: { share: 0.25, length: 0.25 },
};

function ornamentOf({ ornament, realValue, beat }: model.Note): Marks {
  const inScale = (key: number): boolean =>
    MAJOR_SCALE.includes((((key - 7 * beat.voice.bar.keySignature) % OCTAVE) + OCTAVE) % OCTAVE);
  const [above, below] = [1, -1].map((way) => (inScale(realValue + way) ? way : 2 * way));
  if (ornament === Ornament.UpperMordent) return { mord: [above] };
  if (ornament === Ornament.LowerMordent) return { mord: [below] };
  return { turn: ornament === Ornament.Turn ? [above, below] : [below, above] };
}

/** A grace note on the beat takes a thirty-second, or at most half, from the note after it. */
function stolenBy(beat: model.Beat): number[] | undefined {
  const main = beat.graceGroup?.beats.at(-1)?.nextBeat;
  if (beat.graceType !== model.GraceType.OnBeat || !main || lengthOf(main) === 0) return undefined;
  const graces = beat.graceGroup?.beats.length ?? 1;
  return [Math.round(Math.min(50 / graces, GRACE_LENGTH / lengthOf(main) / PERCENT))];
}

function marksOf(note: model.Note): Marks {
  const { beat, slideOrigin, slideOutType, slideInType } = note;
  const corners = note.hasBend ? note.bendPoints : beat.whammyBarPoints;
  const flags = {
    slap: beat.slap,
    pop: beat.pop,
    tap: beat.tap || note.isLeftHandTapped,
    harm: note.isHarmonic,
    x: note.isDead && !note.isPercussion,
    ghost: note.isGhost,
    acc: note.accentuated === model.AccentuationType.Normal || note.accentuated === model.AccentuationType.Heavy,
    ring: note.isLetRing,
    stacc: note.isStaccato,
    pm: note.isPalmMute,
    [PHRASE_SLUR]: beat.isLegatoDestination,
    h: note.isHammerPullDestination,
    s: slideOrigin !== null,
    vib: note.vibrato !== model.VibratoType.None || beat.vibrato !== model.VibratoType.None,
    down: beat.pickStroke === Pick.Down || beat.brushType === Brush.BrushDown || beat.brushType === Brush.ArpeggioDown,
    up: beat.pickStroke === Pick.Up || beat.brushType === Brush.BrushUp || beat.brushType === Brush.ArpeggioUp,
    arp: beat.brushType === Brush.ArpeggioDown || beat.brushType === Brush.ArpeggioUp,
    knock: beat.golpe !== model.GolpeType.None && beat.notes.length === 1 && note.isDead,
    grace: beat.graceType !== model.GraceType.None,
  };
  const numbers = {
    b: corners?.length ? evenBend(corners.map(({ offset, value }) => [offset / BEND_PLACES, value / 2])) : undefined,
    from: slideInType === In.None ? undefined : [slideInType === In.IntoFromBelow ? -2 : 2],
    fall: [Out.OutUp, Out.PickSlideUp].includes(slideOutType)
      ? [5]
      : [Out.OutDown, Out.PickSlideDown].includes(slideOutType)
        ? [-5]
        : undefined,
    tr: note.isTrill ? [note.trillValue - note.realValueWithoutHarmonic] : undefined,
    [(beat.tremoloPicking?.marks ?? 0) < 3 ? 'rep' : 'trem']: beat.tremoloPicking && [
      4 * 2 ** beat.tremoloPicking.marks,
    ],
    steal: beat.notes[0] === note ? stolenBy(beat) : stolenBy(beat) && [0],
    ...(note.ornament === Ornament.None ? {} : ornamentOf(note)),
  };
  return Object.fromEntries<readonly number[]>([
    ...Object.entries(flags).flatMap(([name, on]) => (on ? [[name, []] as const] : [])),
    ...Object.entries(numbers).flatMap(([name, values]) => (values ? [[name, values] as const] : [])),
  ]);
}

/** A sign that repeats bars stands for their music. */
function musicOf(written: model.Bar): model.Bar {
  let bar = written;
  while (bar.simileMark !== model.SimileMark.None) {
    const source = bar.simileMark === model.SimileMark.Simple ? bar.previousBar : bar.previousBar?.previousBar;
    if (!source) break;
    bar = source;
  }
  return bar;
}

/** From the note's own value, since alphaTab's ticks are rounded. */
function lengthOf({ duration, dots, graceType, hasTuplet, tupletNumerator, tupletDenominator }: model.Beat): Beats {
  if (graceType !== model.GraceType.None) return 0;
  const unit: number = duration;
  return (unit > 0 ? 4 / unit : -4 * unit) * (2 - 2 ** -dots) * (hasTuplet ? tupletDenominator / tupletNumerator : 1);
}

function notesOf(beat: model.Beat, at: Beats, voice: number): ImportedNote[] {
  const { staff } = beat.voice.bar;
  const plain = { beat: at, length: lengthOf(beat), velocity: 0, voice, continues: false };
  const chord = beat.notes.map((note): ImportedNote => {
    const drum =
      staff.track.percussionArticulations.at(note.percussionArticulation)?.outputMidiNumber ??
      note.percussionArticulation;
    return {
      ...plain,
      key: note.isPercussion ? drum : note.realValue,
      marks: marksOf(note),
      stringNumber: note.isStringed ? staff.tuning.length + 1 - note.string : undefined,
      continues: note.isTieDestination,
    };
  });
  if (beat.deadSlapped && staff.tuning.length > 0)
    chord.push({ ...plain, key: Math.min(...staff.tuning) + staff.capo, marks: { slap: [], x: [] } });
  return beat.hasRasgueado ? rasgueadoOf(beat.rasgueado, chord) : chord;
}

function mixer(beat: Beats, controller: number, value: number): PieceControl {
  return {
    beat,
    event: midiMessage(Status.controller, controller, clamp(Math.round(value * MIXER_STEP), 0, MAX_DATA)),
  };
}

/** Reads a track bar by bar, with the dynamic and the sound that each note has as it is written. */
class TrackReader {
  readonly ignored = new IgnoredMarks();
  readonly contents: BarContents[];
  private program: number | undefined;
  private last: { dynamics?: model.DynamicValue; crescendo: model.CrescendoType } = { crescendo: Wedge.None };

  constructor(readonly track: model.Track) {
    this.contents = track.score.masterBars.map(({ index }) => {
      const contents: BarContents = { notes: [], signs: [], controls: [], fermatas: [] };
      for (const staff of track.staves.filter((each) => index < each.bars.length))
        this.readBar(staff.bars[index], contents);
      return contents;
    });
  }

  private readBar(bar: model.Bar, contents: BarContents): void {
    for (const { ratioPosition, pedalType } of bar.sustainPedals) {
      const beat = ratioPosition * lengthOfMetre(metreOf(bar.masterBar));
      contents.controls.push(
        mixer(beat, Controller.sustain, pedalType === model.SustainPedalMarkerType.Up ? 0 : MAX_DATA),
      );
    }
    for (const voice of musicOf(bar).voices.filter(({ isEmpty, index }) => !isEmpty || index === 0)) {
      let at = 0;
      for (const beat of voice.beats) {
        if (beat.notes.length > 0 && voice.index === 0) this.readLoudness(beat, at, contents.signs);
        for (const { type, value } of beat.automations) {
          if (type === Automation.Volume) contents.controls.push(mixer(at, Controller.volume, value));
          else if (type === Automation.Balance) contents.controls.push(mixer(at, Controller.pan, value));
          else if (type === Automation.Instrument && !bar.staff.isPercussion) this.program = value & MAX_DATA;
        }
        if (beat.fermata)
          contents.fermatas.push({ beat: at, length: lengthOf(beat), percent: FERMATAS[beat.fermata.type] });
        if (beat.fade !== model.FadeType.None) this.ignored.add('fade');
        if (beat.wahPedal !== model.WahPedal.None) this.ignored.add('wah');
        for (const note of notesOf(beat, at, VOICES_IN_A_STAFF * bar.staff.index + voice.index))
          contents.notes.push({ ...note, program: this.program });
        at += lengthOf(beat);
      }
    }
  }

  private readLoudness({ dynamics, crescendo }: model.Beat, beat: Beats, signs: LoudnessSign[]): void {
    const name = model.DynamicValue[dynamics].toLowerCase().slice(0, 3);
    if (dynamics !== this.last.dynamics && Object.hasOwn(DYNAMICS, name)) signs.push({ beat, sign: DYNAMICS[name] });
    if (crescendo !== this.last.crescendo || (crescendo !== Wedge.None && dynamics !== this.last.dynamics))
      signs.push({
        beat,
        sign: crescendo === Wedge.None ? 'level' : crescendo === Wedge.Crescendo ? 'louder' : 'softer',
      });
    this.last = { dynamics, crescendo };
  }
}

function metreOf(bar: model.MasterBar): Metre {
  const stated = { count: bar.timeSignatureNumerator, unit: bar.timeSignatureDenominator };
  return isMetre(stated) ? stated : COMMON_TIME;
}

function barOf(bar: model.MasterBar): Omit<Bar, 'start'> {
  const { tracks } = bar.score;
  const metre = metreOf(bar);
  const voices = tracks
    .flatMap(({ staves }) => staves.flatMap((staff) => staff.bars.at(bar.index)?.voices ?? []))
    .filter(({ isEmpty }) => !isEmpty);
  // A bar that is too full takes the time that it needs. Rests at its end do not count.
  const filled = Math.max(
    0,
    ...voices.map(({ beats }) =>
      beats
        .slice(0, bar.isAnacrusis ? undefined : beats.findLastIndex(({ isRest }) => !isRest) + 1)
        .reduce((sum, beat) => sum + lengthOf(beat), 0),
    ),
  );
  const length = bar.isAnacrusis && filled > 0 ? filled : Math.max(filled, lengthOfMetre(metre));
  const fifths = tracks.at(0)?.staves[0].bars.at(bar.index)?.keySignature ?? 0;
  return { ...metre, length, fifths: clamp(fifths, -7, 7), swing: SWINGS[bar.tripletFeel] };
}

function readScore(bytes: Uint8Array, isOld: boolean): model.Score {
  const settings = new Settings();
  settings.importer.maxDecodingBufferSize = MAX_NOTATION_BYTES;
  // Before version 6 the texts are in a code page. Later versions name their encoding.
  if (isOld) settings.importer.encoding = 'windows-1252';
  Logger.logLevel = LogLevel.None;
  try {
    return importer.ScoreLoader.loadScoreFromBytes(bytes, settings);
  } catch {
    // The reader's own words for it would mean nothing to a musician.
    throw new InputError('this Guitar Pro file is damaged, locked, or older than version 3.');
  }
}

/** `gpif` is the XML inside a file of version 7. */
export function importGuitarPro(bytes: Uint8Array, findPatch: PatchFinder, gpif?: string): Piece {
  const isOld = bytes[1] === 'F'.charCodeAt(0);
  const score = readScore(checkedGpx(bytes), isOld);
  checkPartCount(score.tracks.length);
  const written = score.masterBars.map(barOf);
  const readers = score.tracks.map((track) => new TrackReader(track));
  mixerMovesOf(
    gpif,
    written.map(({ length }) => length),
  ).forEach((moves, track) => {
    for (const { bar, beat, controller, value } of moves)
      readers.at(track)?.contents[bar].controls.push(mixer(beat, controller, value * MIXER_TOP));
  });
  const { order } = playOrder(score.masterBars.map(roadSignsOf), [0]);
  const sizes = written.map((_, index) =>
    readers.reduce((sum, { contents }) => sum + contents[index].notes.length + contents[index].controls.length, 0),
  );
  checkNoteCount(order.reduce((sum, index) => sum + sizes[index], 0));
  const bars: Bar[] = [];
  for (const index of order) bars.push({ ...written[index], start: endOf(bars) });
  const signs = score.masterBars.map(({ tempoAutomations, index }): TempoSign[] =>
    [
      ...(index === 0 ? [{ beat: 0, bpm: score.tempo }] : []),
      // The reader calls every change in an old file gradual.
      ...tempoAutomations.map(({ ratioPosition, value, isLinear }) => ({
        beat: clamp(ratioPosition, 0, 1) * written[index].length,
        bpm: value,
        glides: isLinear && !isOld,
      })),
    ].filter(({ bpm }) => bpm > 0),
  );
  const tempos = withFermatas(
    temposInPlayOrder(signs, order, bars, []),
    inPlayOrder(order, bars, (index) => readers.flatMap(({ contents }) => contents[index].fermatas)),
  );
  const hasSolo = score.tracks.some(({ playbackInfo }) => playbackInfo.isSolo);
  const omissions: Omission[] = [];
  const tracks = readers.flatMap(({ track, contents, ignored }) => {
    const [{ tuning, capo, isPercussion: percussion }] = track.staves;
    const { program, volume, balance, isMute, isSolo } = track.playbackInfo;
    const muted = hasSolo ? !isSolo : isMute;
    const facts = { name: track.name, program, percussion, tuning: percussion ? [] : tuning.toReversed(), capo, muted };
    const part = new ImportedPart(facts, ignored);
    for (const note of inPlayOrder(order, bars, (index) => contents[index].notes)) part.add(note);
    const initial = [mixer(0, Controller.volume, volume), mixer(0, Controller.pan, balance)];
    const restored = { initial, subjectOf: ({ event }: PieceControl) => String(firstOf(Number(event))) };
    const controls = inPlayOrder(order, bars, (index) => contents[index].controls, restored);
    const loudness = inPlayOrder(order, bars, (index) => contents[index].signs, RESTORED_LOUDNESS);
    return part.finish(loudness, [...initial, ...controls], findPatch, omissions);
  });
  return { title: plainName(score.title), bars, ...tempos, tracks, omissions };
}
