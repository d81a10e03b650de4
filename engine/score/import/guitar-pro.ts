// A Guitar Pro file as a piece. alphaTab reads the file and follows its repeats; it is large, so import this late.
import { importer, Logger, LogLevel, midi, model, Settings } from '@coderline/alphatab';
import { clamp } from '../../dsp/scalar';
import { InputError } from '../../errors';
import { plainName } from '../../formats/text/plain';
import { Controller, MAX_DATA, midiMessage, Status } from '../../midi/messages';
import type { Beats } from '../../units';
import { type Bar, COMMON_TIME, endOf, isMetre, lengthOfMetre, MAX_BARS, type Swing, type Tempo } from '../model/grid';
import { DYNAMICS, type Marks } from '../model/marks';
import { byBeat, MAX_ITEMS, type PatchFinder, type Piece, type PieceTrack } from '../model/piece';
import { MAX_TRACKS } from '../model/timeline';
import { TEMPO_RANGE } from '../text/band/settings';
import { evenBend, ImportedPart, PHRASE_SLUR } from './imported-part';
import { MAX_NOTATION_BYTES } from './musicxml';

/** A bend's corners lie on sixtieths of the note, and count quarter tones. */
const BEND_PLACES = 60;
const VOICES_IN_A_STAFF = 4;
const MIXER_STEP = 8;
const {
  TripletFeel: Feel,
  SlideOutType: Out,
  SlideInType: In,
  BrushType: Brush,
  PickStroke: Pick,
  CrescendoType: Wedge,
} = model;

const SWINGS: Readonly<Partial<Record<model.TripletFeel, Swing>>> = {
  [Feel.Triplet8th]: { share: 2 / 3, length: 0.5 },
  [Feel.Triplet16th]: { share: 2 / 3, length: 0.25 },
  [Feel.Dotted8th]: { share: 0.75, length: 0.5 },
  [Feel.Dotted16th]: { share: 0.75, length: 0.25 },
  [Feel.Scottish8th]: { share: 0.25, length: 0.5 },
  [Feel.Scottish16th]: { share: 0.25, length: 0.25 },
};

/** The bars in the order in which they are played. alphaTab works that out only on its way to MIDI. */
function playedBars(score: model.Score, settings: Settings): model.MasterBar[] {
  let events = 0;
  const count = (): void => {
    if (++events > MAX_ITEMS || generator.tickLookup.masterBars.length > MAX_BARS)
      throw new InputError(`it has more than ${MAX_ITEMS} notes or ${MAX_BARS} bars, with its repeats written out.`);
  };
  const ignore = (): void => undefined;
  const generator: midi.MidiFileGenerator = new midi.MidiFileGenerator(score, settings, {
    addNote: count,
    addRest: count,
    addTimeSignature: ignore,
    addControlChange: ignore,
    addProgramChange: ignore,
    addTempo: ignore,
    addNoteBend: ignore,
    addBend: ignore,
    addTickShift: ignore,
    finishTrack: ignore,
  });
  generator.generate();
  return generator.tickLookup.masterBars.map(({ masterBar }) => masterBar);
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
    trem: beat.tremoloPicking && [4 * 2 ** beat.tremoloPicking.marks],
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

function addBeat(part: ImportedPart, beat: model.Beat, at: Beats, voice: number): void {
  const { staff } = beat.voice.bar;
  const length = lengthOf(beat);
  for (const note of beat.notes) {
    const drum =
      staff.track.percussionArticulations.at(note.percussionArticulation)?.outputMidiNumber ??
      note.percussionArticulation;
    const key = note.isPercussion ? drum : note.realValue;
    const stringNumber = note.isStringed ? staff.tuning.length + 1 - note.string : undefined;
    part.add({
      beat: at,
      length,
      key,
      velocity: 0,
      voice,
      marks: marksOf(note),
      stringNumber,
      continues: note.isTieDestination,
    });
  }
  if (beat.deadSlapped && staff.tuning.length > 0) {
    part.add({
      beat: at,
      length,
      key: Math.min(...staff.tuning) + staff.capo,
      velocity: 0,
      voice,
      marks: { slap: [], x: [] },
      continues: false,
    });
  }
}

function trackOf(
  track: model.Track,
  played: readonly model.MasterBar[],
  bars: readonly Bar[],
  findPatch: PatchFinder,
  notices: string[],
): PieceTrack[] {
  const [{ tuning, capo, isPercussion }] = track.staves;
  const { program, volume, balance } = track.playbackInfo;
  const part = new ImportedPart({
    name: track.name,
    program,
    percussion: isPercussion,
    tuning: isPercussion ? [] : tuning.toReversed(),
    capo,
  });
  const mix = (beat: Beats, controller: number, value: number): void =>
    void part.controls.push({
      beat,
      event: midiMessage(Status.controller, controller, clamp(Math.round(value * MIXER_STEP), 0, MAX_DATA)),
    });
  mix(0, Controller.volume, volume);
  mix(0, Controller.pan, balance);
  let last: { dynamics?: model.DynamicValue; crescendo: model.CrescendoType } = { crescendo: Wedge.None };
  played.forEach(({ index }, place) => {
    for (const staff of track.staves.filter((each) => index < each.bars.length)) {
      for (const voice of musicOf(staff.bars[index]).voices.filter(({ isEmpty }) => !isEmpty)) {
        let at = bars[place].start;
        for (const beat of voice.beats) {
          const { dynamics, crescendo } = beat;
          if (beat.notes.length > 0 && voice.index === 0) {
            const name = model.DynamicValue[dynamics].toLowerCase().slice(0, 3);
            if (dynamics !== last.dynamics && Object.hasOwn(DYNAMICS, name))
              part.signs.push({ beat: at, sign: DYNAMICS[name] });
            if (crescendo !== last.crescendo)
              part.signs.push({
                beat: at,
                sign: crescendo === Wedge.None ? 'level' : crescendo === Wedge.Crescendo ? 'louder' : 'softer',
              });
            last = { dynamics, crescendo };
          }
          for (const { type, value } of beat.automations) {
            if (type === model.AutomationType.Volume || type === model.AutomationType.Balance)
              mix(at, type === model.AutomationType.Volume ? Controller.volume : Controller.pan, value);
          }
          addBeat(part, beat, at, VOICES_IN_A_STAFF * staff.index + voice.index);
          at += lengthOf(beat);
        }
      }
    }
  });
  return part.finish(findPatch, notices);
}

export function importGuitarPro(bytes: Uint8Array, findPatch: PatchFinder): Piece {
  const settings = new Settings();
  settings.importer.maxDecodingBufferSize = MAX_NOTATION_BYTES;
  // Before version 6 the texts are in a code page. Later versions name their encoding.
  if (bytes[1] === 'F'.charCodeAt(0)) settings.importer.encoding = 'windows-1252';
  Logger.logLevel = LogLevel.None;
  let score: model.Score;
  let played: model.MasterBar[];
  try {
    score = importer.ScoreLoader.loadScoreFromBytes(bytes, settings);
    if (score.tracks.length > MAX_TRACKS)
      throw new InputError(`it has ${score.tracks.length} parts, and the limit is ${MAX_TRACKS}.`);
    played = playedBars(score, settings);
  } catch (error) {
    if (error instanceof InputError) throw error;
    // The reader's own words for it would mean nothing to a musician.
    throw new InputError('this Guitar Pro file is damaged, locked, or older than version 3.');
  }
  const bars: Bar[] = [];
  const tempos: Tempo[] = [{ beat: 0, bpm: score.tempo }];
  for (const bar of played) {
    const stated = { count: bar.timeSignatureNumerator, unit: bar.timeSignatureDenominator };
    const metre = isMetre(stated) ? stated : COMMON_TIME;
    const voices = score.tracks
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
    const [start, length] = [
      endOf(bars),
      bar.isAnacrusis && filled > 0 ? filled : Math.max(filled, lengthOfMetre(metre)),
    ];
    const fifths = score.tracks.at(0)?.staves[0].bars.at(bar.index)?.keySignature ?? 0;
    bars.push({ ...metre, start, length, fifths: clamp(fifths, -7, 7), swing: SWINGS[bar.tripletFeel] });
    for (const { ratioPosition, value } of bar.tempoAutomations)
      tempos.push({ beat: start + ratioPosition * length, bpm: value });
  }
  const notices: string[] = [];
  return {
    title: plainName(score.title),
    bars,
    tempos: tempos.filter(({ bpm }) => bpm >= TEMPO_RANGE.min && bpm <= TEMPO_RANGE.max).sort(byBeat),
    tracks: score.tracks.flatMap((track) => trackOf(track, played, bars, findPatch, notices)),
    notices,
  };
}
