// A sheet as MusicXML 4.0, partwise.
import { OCTAVE } from '../../dsp/pitch';
import type { ChordSpelling } from '../model/chord-names';
import { lengthOfMetre, SAME_BEAT } from '../model/grid';
import { DYNAMICS, type Marks } from '../model/marks';
import { drumName, noteName } from '../model/names';
import type { Sheet, SheetBar, SheetChord, SheetTrack } from './sheet';
import { beatsOf, normalNotesOf } from './voices';
import { wordsAfter } from './words';

type Attributes = Readonly<Record<string, string | number | undefined>>;
/** What is false or undefined is left out. */
type Children = readonly (string | false | undefined)[];

const TYPES: Readonly<Record<number, string>> = {
  1: 'whole',
  2: 'half',
  4: 'quarter',
  8: 'eighth',
  16: '16th',
  32: '32nd',
  64: '64th',
};
const CLEFS = { treble: ['G', 2], alto: ['C', 3], bass: ['F', 4], drums: ['percussion', 2] } as const;
/** Where the drums stand on a staff of five lines, by their keys. Any other takes the snare's place. */
const DRUM_PLACES: Readonly<Record<string, readonly number[]>> = {
  F4: [35, 36],
  D4: [21, 44],
  G4: [41],
  A4: [43],
  B4: [45],
  D5: [47],
  E5: [48, 50, 56],
  F5: [51, 53, 59],
  G5: [22, 23, 24, 26, 42, 46],
  A5: [49, 52, 55, 57],
};
const CROSSED = /^(D4|[FGA]5)$/;
const DRUM_CHANNEL = 10;
/** MusicXML states loudness as a percentage of this velocity. */
const FORTE = 90;
const FINEST_DIVISION = 16;

/** XML has no way to write most control characters. */
function escaped(text: string | number): string {
  return String(text)
    .replace(/[\p{Cc}\p{Surrogate}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function element(name: string, children: Children = [], attributes: Attributes = {}): string {
  const stated = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escaped(value)}"`,
  );
  const inside = children.filter(Boolean).join(/^(score-partwise|part|part-list|measure)$/.test(name) ? '\n' : '');
  return inside === '' ? `<${name}${stated.join('')}/>` : `<${name}${stated.join('')}>${inside}</${name}>`;
}

const text = (name: string, value: string | number, attributes?: Attributes): string =>
  element(name, [escaped(value)], attributes);
const group = (name: string, children: Children): string | false => children.some(Boolean) && element(name, children);
const direction = (what: string, placement: string, sound?: Attributes): string =>
  element('direction', [element('direction-type', [what]), sound && element('sound', [], sound)], { placement });

/** `name` is a letter with any sharp or flat. */
function stepElements(name: string, prefix = ''): Children {
  const alter = { '#': 1, b: -1 }[name[1]];
  return [text(`${prefix}step`, name[0]), alter !== undefined && text(`${prefix}alter`, alter)];
}

function pitchElements(key: number, fifths: number | undefined): Children {
  return [...stepElements(noteName(key, fifths)), text('octave', Math.floor(key / OCTAVE) - 1)];
}

function harmony({ root, quality, bass, kind }: ChordSpelling): string {
  return element('harmony', [
    element('root', stepElements(root, 'root-')),
    text('kind', kind, { text: quality }),
    bass && element('bass', stepElements(bass, 'bass-')),
  ]);
}

function barline(
  { opens, closes, ending }: SheetBar,
  location: 'left' | 'right',
  neighbour: SheetBar | undefined,
): string | false {
  const isLeft = location === 'left';
  const repeat = isLeft
    ? opens && { direction: 'forward' }
    : closes !== undefined && { direction: 'backward', times: closes };
  const type = isLeft ? 'start' : ending === 1 ? 'stop' : 'discontinue';
  const children = [
    !isLeft && (!neighbour || closes !== undefined) && text('bar-style', 'light-heavy'),
    ending !== undefined && neighbour?.ending !== ending && element('ending', [], { number: ending, type }),
    repeat && element('repeat', [], repeat),
  ];
  return children.some(Boolean) && element('barline', children, { location });
}

const isSlurred = (chord: SheetChord | undefined): boolean =>
  chord?.notes.some(({ marks }) => chord.continues || (marks.h ?? marks.s)) ?? false;

class PartWriter {
  private readonly divisions: number;
  private dynamic = '';
  private hairpin: SheetChord['hairpin'];
  private words = '';
  /** By voice. */
  private readonly slurs = new Set<number>();
  private readonly tuplets = new Set<number>();

  constructor(
    private readonly track: SheetTrack,
    private readonly id: string,
    private readonly bars: readonly SheetBar[],
    private readonly isFirst: boolean,
  ) {
    const tuplets = new Set(track.voices.flat(2).map(({ tuplet }) => tuplet));
    this.divisions = [...tuplets].reduce(
      (product, tuplet) => (product % tuplet === 0 ? product : product * tuplet),
      FINEST_DIVISION,
    );
  }

  get part(): string {
    return element(
      'part',
      this.bars.map((_, index) => this.measure(index)),
      { id: this.id },
    );
  }

  private duration(beats: number): string {
    return text('duration', Math.max(1, Math.round(beats * this.divisions)));
  }

  private attributes(bar: SheetBar, before: SheetBar | undefined): string | false {
    const { clef, soundsLower, isKit } = this.track;
    return group('attributes', [
      !before && text('divisions', this.divisions),
      !isKit && (!before || before.fifths !== bar.fifths) && element('key', [text('fifths', bar.fifths ?? 0)]),
      (before?.count !== bar.count || before.unit !== bar.unit) &&
        element('time', [text('beats', bar.count), text('beat-type', bar.unit)]),
      !before &&
        element('clef', [
          text('sign', CLEFS[clef][0]),
          text('line', CLEFS[clef][1]),
          soundsLower && text('clef-octave-change', -1),
        ]),
    ]);
  }

  private measure(index: number): string {
    const { bars, isFirst } = this;
    const [bar, before] = [bars[index], index > 0 ? bars[index - 1] : undefined];
    const isPickup = Math.abs(bar.length - lengthOfMetre(bar)) > SAME_BEAT;
    let written = 0;
    const voices = this.track.voices.flatMap((voice, number) => {
      const chords = voice[index];
      if (chords.length === 0 && number > 0) return [];
      const backup = written > 0 && element('backup', [this.duration(written)]);
      written =
        chords.length > 0 ? chords.reduce((sum, chord) => sum + (chord.isGrace ? 0 : beatsOf(chord)), 0) : bar.length;
      if (chords.length === 0)
        return element('note', [element('rest', [], { measure: 'yes' }), this.duration(bar.length), text('voice', 1)]);
      return [
        backup,
        ...chords.flatMap((chord, at) =>
          this.chord(chord, chords.at(at + 1) ?? voice.at(index + 1)?.at(0), number + 1, bar),
        ),
      ];
    });
    const metronome = element('metronome', [text('beat-unit', 'quarter'), text('per-minute', bar.bpm ?? 0)]);
    const children = [
      barline(bar, 'left', before),
      this.attributes(bar, before),
      isFirst && bar.section !== undefined && direction(text('rehearsal', bar.section), 'above'),
      isFirst && bar.bpm !== undefined && direction(metronome, 'above', { tempo: bar.bpm }),
      isFirst && !bar.swing !== !before?.swing && direction(text('words', bar.swing ? 'Swing' : 'Straight'), 'above'),
      ...voices,
      index === bars.length - 1 && this.hairpin && direction(element('wedge', [], { type: 'stop' }), 'below'),
      barline(bar, 'right', bars.at(index + 1)),
    ];
    return element('measure', children, { number: bar.passes[0] + 1, implicit: isPickup ? 'yes' : undefined });
  }

  /** The first voice carries the signs of the whole staff. */
  private signs({ dynamic, hairpin, notes, continues }: SheetChord): Children {
    const [words, inForce] = notes.length > 0 && !continues ? wordsAfter(this.words, notes[0].marks) : ['', this.words];
    const wedge = (type: string): string => direction(element('wedge', [], { type }), 'below');
    const signs = [
      this.hairpin && hairpin !== this.hairpin && wedge('stop'),
      dynamic !== this.dynamic &&
        direction(element('dynamics', [element(dynamic)]), 'below', {
          dynamics: ((100 * DYNAMICS[dynamic]) / FORTE).toFixed(2),
        }),
      hairpin && hairpin !== this.hairpin && wedge(hairpin === 'louder' ? 'crescendo' : 'diminuendo'),
      words !== '' && direction(text('words', words), 'above'),
    ];
    [this.dynamic, this.hairpin, this.words] = [dynamic, hairpin, inForce];
    return signs;
  }

  /** Starts or stops a slur or a bracket where it should begin or end. */
  private span(open: Set<number>, name: string, voice: number, goesOn: boolean): string | false {
    if (goesOn === open.has(voice)) return false;
    if (goesOn) open.add(voice);
    else open.delete(voice);
    return element(name, [], { type: goesOn ? 'start' : 'stop', number: voice });
  }

  private chord(chord: SheetChord, next: SheetChord | undefined, voice: number, bar: SheetBar): Children {
    const { value, dots, tuplet, isGrace, continues, tied, symbol } = chord;
    const end = (chord.beat + beatsOf(chord) - bar.start) * FINEST_DIVISION;
    const slursOn =
      chord.notes.length > 0 && !this.track.isKit && isSlurred(next) && (!next?.continues || this.slurs.has(voice));
    const spans = [
      this.span(this.slurs, 'slur', voice, slursOn),
      !isGrace && this.span(this.tuplets, 'tuplet', voice, tuplet > 1 && Math.abs(end - Math.round(end)) > 1e-3),
    ];
    const ties = (name: string): Children => [
      continues && element(name, [], { type: 'stop' }),
      tied && element(name, [], { type: 'start' }),
    ];
    const notes = (chord.notes.length > 0 ? chord.notes : [undefined]).map((note, index) => {
      const place = Object.keys(DRUM_PLACES).find((name) => DRUM_PLACES[name].includes(note?.key ?? 0)) ?? 'C5';
      const { isKit } = this.track;
      const unpitched = element('unpitched', [text('display-step', place[0]), text('display-octave', place[1])]);
      const isCrossed = isKit ? CROSSED.test(place) : note?.marks.x !== undefined;
      return element('note', [
        isGrace && element('grace', [], { slash: 'yes' }),
        index > 0 && element('chord'),
        !note ? element('rest') : isKit ? unpitched : element('pitch', pitchElements(note.key, bar.fifths)),
        !isGrace && this.duration(beatsOf(chord)),
        ...ties('tie'),
        note && isKit && element('instrument', [], { id: `${this.id}-${note.key}` }),
        text('voice', voice),
        text('type', TYPES[value]),
        dots > 0 && element('dot'),
        tuplet > 1 &&
          element('time-modification', [text('actual-notes', tuplet), text('normal-notes', normalNotesOf(tuplet))]),
        note &&
          (isCrossed || note.marks.ghost) &&
          text('notehead', isCrossed ? 'x' : 'normal', { parentheses: note.marks.ghost && 'yes' }),
        group('notations', [
          ...ties('tied'),
          ...(index === 0 ? spans : []),
          ...(note ? this.notations(continues ? {} : note.marks) : []),
        ]),
      ]);
    });
    return [...(voice === 1 ? this.signs(chord) : []), symbol && harmony(symbol), ...notes];
  }

  private notations(marks: Marks): Children {
    const bend = Math.max(0, ...(marks.b ?? marks.br ?? []));
    return [
      group('ornaments', [
        (marks.tr ?? marks.trb) && element('trill-mark'),
        marks.mord && element(marks.mord[0] < 0 ? 'mordent' : 'inverted-mordent'),
        marks.turn && element('turn'),
        marks.lateturn && element('delayed-turn'),
        (marks.trem ?? marks.rep) && text('tremolo', 3, { type: 'single' }),
      ]),
      group('technical', [
        marks.down && element('down-bow'),
        marks.up && element('up-bow'),
        marks.harm && element('harmonic', [element('sounding-pitch')]),
        marks.tap && element('tap'),
        bend > 0 && element('bend', [text('bend-alter', bend)]),
      ]),
      marks.fermata && element('fermata'),
      group('articulations', [marks.acc && element('accent'), marks.stacc && element('staccato')]),
    ];
  }
}

function scorePart({ name, isKit, program, voices }: SheetTrack, id: string, index: number): string {
  const keys = isKit ? [...new Set(voices.flat(2).flatMap(({ notes }) => notes.map(({ key }) => key)))] : [undefined];
  const melodic = (index % 15) + 1;
  const channel = isKit ? DRUM_CHANNEL : melodic + Number(melodic >= DRUM_CHANNEL);
  const named = keys.map((key) =>
    element('score-instrument', [text('instrument-name', key === undefined ? name : (drumName(key) ?? 'drum'))], {
      id: `${id}-${key ?? 'I'}`,
    }),
  );
  const played = keys.map((key) =>
    element(
      'midi-instrument',
      [
        text('midi-channel', channel),
        text('midi-program', program + 1),
        key !== undefined && text('midi-unpitched', key + 1),
      ],
      { id: `${id}-${key ?? 'I'}` },
    ),
  );
  return element('score-part', [text('part-name', name), ...named, ...played], { id });
}

export function musicXmlOf({ title, bars, tracks }: Sheet): string {
  const ids = tracks.map((_, index) => `P${index + 1}`);
  const children = [
    title !== '' && element('work', [text('work-title', title)]),
    element('identification', [element('encoding', [text('software', 'Soundpost')])]),
    element(
      'part-list',
      tracks.map((track, index) => scorePart(track, ids[index], index)),
    ),
    ...tracks.map((track, index) => new PartWriter(track, ids[index], bars, index === 0).part),
  ];
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('score-partwise', children, { version: '4.0' })}\n`;
}
