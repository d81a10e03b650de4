// A MusicXML score, part-wise or time-wise, as a piece. alphaTab's reader cannot serve: its model has no names for segnos
// and codas, no time that a grace note steals, no velocity of a single note, and no word of what it has passed over.
import { InputError, quote } from '../../errors';
import { plainName } from '../../formats/text/plain';
import { parseXml, type XmlElement } from '../../formats/text/xml';
import { withFermatas } from '../model/fermatas';
import { type Bar, COMMON_TIME, endOf, lengthOfMetre, SAME_BEAT } from '../model/grid';
import type { Omission } from '../model/omissions';
import { type PatchFinder, type Piece } from '../model/piece';
import { type ImportedNote, ImportedPart, RESTORED_LOUDNESS } from './imported-part';
import type { Measure, MeasureContents } from './musicxml-directions';
import { MusicXmlPart } from './musicxml-part';
import { inPlayOrder, playOrder, type Restored } from './play-order';
import { temposInPlayOrder } from './tempo-signs';
import { checkNoteCount, checkPartCount } from './limits';

type PlacedTechnique = MeasureContents['techniques'][number];

const NEAR = 1e-3;
const PIZZICATO_STRINGS = 45;
const RESTORED_TECHNIQUES: Restored<PlacedTechnique> = {
  subjectOf: ({ subject }) => subject,
  initial: (['stroke', 'contact', 'mute', 'program'] as const).map((subject) => ({ beat: 0, subject })),
};

export function looksLikeMusicXml(head: string): boolean {
  return /^\s*</.test(head) && /<(!DOCTYPE )?score-(part|time)wise/.test(head);
}

/** The measures of each part, by the part's id. */
function partsOf(root: XmlElement): Map<string, { measure: XmlElement; music: XmlElement }[]> {
  const parts = new Map<string, { measure: XmlElement; music: XmlElement }[]>();
  const timewise = root.name === 'score-timewise';
  root.all(timewise ? 'measure' : 'part').forEach((outer, outerIndex) => {
    outer.all(timewise ? 'part' : 'measure').forEach((music, index) => {
      const id = (timewise ? music : outer).attribute('id') ?? String(timewise ? index : outerIndex);
      if (!parts.has(id)) parts.set(id, []);
      parts.get(id)?.push({ measure: timewise ? outer : music, music });
    });
  });
  checkPartCount(parts.size);
  return parts;
}

/** As they are written, with no starts yet. A short measure is filled out, unless it is an upbeat or part of a split bar. */
function barsOf(measures: readonly Measure[], starts: ReadonlySet<number>): Omit<Bar, 'start'>[] {
  let current: Omit<Bar, 'start' | 'length'> = COMMON_TIME;
  let [unmetred, splitUntil] = [false, -1];
  return measures.map((measure, index) => {
    const {
      metre,
      fifths = current.fifths,
      swing = current.swing,
      length,
      implicit,
      times,
      passes,
      fine,
      jump,
    } = measure;
    current = { ...current, ...metre, fifths, swing: swing ?? undefined };
    unmetred = measure.unmetred ?? (unmetred && !metre);
    const full = lengthOfMetre(current);
    let [last, filled] = [index, length];
    while (
      index > splitUntil &&
      filled < full - NEAR &&
      last < index + 3 &&
      (measures.at(last + 1)?.length ?? 0) > NEAR
    )
      filled += measures[++last].length;
    if (last > index && Math.abs(filled - full) < NEAR) splitUntil = last;
    const [before, after] = [measures[index - 1] as Measure | undefined, measures.at(index + 1)];
    const isMeant = [
      unmetred || index <= splitUntil || starts.has(index) || starts.has(index + 1),
      ...[
        implicit,
        times,
        passes,
        fine,
        jump,
        before?.times,
        before?.jump,
        measure.opens,
        after?.implicit,
        after?.opens,
      ],
    ].some(Boolean);
    return { ...current, length: isMeant && length > NEAR ? length : Math.max(length, full) };
  });
}

/** Gives each note the ways of playing that are in force at it. Both lists are in order. */
function withTechniques(notes: readonly ImportedNote[], techniques: readonly PlacedTechnique[]): ImportedNote[] {
  const inForce = new Map<string, PlacedTechnique>();
  let passed = 0;
  return notes.map((note) => {
    for (; passed < techniques.length && techniques[passed].beat < note.beat + SAME_BEAT; passed++)
      inForce.set(techniques[passed].subject, techniques[passed]);
    const program = inForce.get('program')?.program;
    // Notation programs change to this sound for pizz., which the same instrument plays.
    const names = [...inForce.values()]
      .flatMap(({ mark }) => mark ?? [])
      .concat(program === PIZZICATO_STRINGS ? 'pizz' : []);
    const marks =
      names.length > 0 ? { ...note.marks, ...Object.fromEntries(names.map((name) => [name, []])) } : note.marks;
    return { ...note, marks, program: program === PIZZICATO_STRINGS ? undefined : program };
  });
}

export function importMusicXml(text: string, findPatch: PatchFinder): Piece {
  const root = parseXml(text);
  if (!/^score-(part|time)wise$/.test(root.name))
    throw new InputError(`this XML is not a MusicXML score: it holds ${quote(root.name)}.`);
  const listed = root.child('part-list')?.all('score-part') ?? [];
  const measures: Measure[] = [];
  const parts = [...partsOf(root)].map(
    ([id, written], index) =>
      new MusicXmlPart(listed.find((entry) => entry.attribute('id') === id) ?? listed.at(index), written, measures),
  );
  const { order, movements } = playOrder(measures);
  const starts = new Set([0, ...movements.map(({ bar }) => order[bar])]);
  const written = barsOf(measures, starts);
  const sizeOf = (index: number): number =>
    parts.reduce(
      (sum, { contents }) => sum + Object.values<unknown[]>({ ...contents.at(index) }).flat().length,
      measures[index].tempos.length + measures[index].fermatas.length,
    );
  const sizes = measures.map((_, index) => sizeOf(index));
  checkNoteCount(order.reduce((sum, index) => sum + sizes[index], 0));
  const bars: Bar[] = [];
  for (const index of order) bars.push({ ...written[index], start: endOf(bars) });
  const tempos = withFermatas(
    temposInPlayOrder(
      measures.map((measure) => measure.tempos),
      order,
      bars,
      movements,
    ),
    inPlayOrder(order, bars, (index) =>
      measures[index].fermatas.map((fermata) => ({
        ...fermata,
        length: Math.min(fermata.length, written[index].length - fermata.beat),
      })),
    ),
  );
  const omissions: Omission[] = [];
  const tracks = parts.flatMap(({ facts, mix, contents, ignored }) => {
    const part = new ImportedPart(facts, ignored);
    const notes = inPlayOrder(order, bars, (index) => contents.at(index)?.notes);
    const techniques = inPlayOrder(order, bars, (index) => contents.at(index)?.techniques, RESTORED_TECHNIQUES);
    for (const note of withTechniques(notes, techniques)) part.add(note);
    const signs = inPlayOrder(order, bars, (index) => contents.at(index)?.signs, RESTORED_LOUDNESS);
    const controls = inPlayOrder(order, bars, (index) => contents.at(index)?.controls);
    return part.finish(signs, [...mix, ...controls], findPatch, omissions);
  });
  const title = root.child('work')?.child('work-title') ?? root.child('movement-title');
  return { title: plainName(title?.text ?? ''), bars, ...tempos, tracks, movements, omissions };
}
