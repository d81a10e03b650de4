// A MusicXML score, part-wise or time-wise, as a piece.
import { clamp } from '../../dsp/scalar';
import { InputError, quote } from '../../errors';
import { plainName } from '../../formats/text/plain';
import { parseXml, type XmlElement } from '../../formats/text/xml';
import { type Bar, COMMON_TIME, endOf, lengthOfMetre, type Tempo } from '../model/grid';
import { byBeat, MAX_ITEMS, type PatchFinder, type Piece } from '../model/piece';
import { MAX_TRACKS } from '../model/timeline';
import { TEMPO_RANGE } from '../text/band/settings';
import { ImportedPart } from './imported-part';
import { type Measure, MusicXmlPart } from './musicxml-part';
import { playOrder } from './play-order';

export const MAX_NOTATION_BYTES = 64 * 1024 * 1024;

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
  if (parts.size > MAX_TRACKS) throw new InputError(`it has ${parts.size} parts, and the limit is ${MAX_TRACKS}.`);
  return parts;
}

/** As they are written, with no starts yet. A short measure is filled out, unless it is an upbeat or makes room for one. */
function barsOf(measures: readonly Measure[]): Omit<Bar, 'start'>[] {
  let current: Omit<Bar, 'start' | 'length'> = COMMON_TIME;
  return measures.map(
    ({ metre, fifths = current.fifths, swing = current.swing, length, implicit, times, passes, fine, jump }, index) => {
      current = { ...current, ...metre, fifths, swing: swing ?? undefined };
      const atJoin =
        index === 0 ||
        [
          implicit,
          times,
          passes,
          fine,
          jump,
          measures[index - 1].times,
          measures.at(index + 1)?.implicit,
          measures.at(index + 1)?.opens,
        ].some(Boolean);
      return { ...current, length: atJoin && length > 1e-3 ? length : Math.max(length, lengthOfMetre(current)) };
    },
  );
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
  const written = barsOf(measures);
  const order = playOrder(measures);
  const sizeOf = (index: number): number =>
    parts.reduce(
      (sum, { contents }) => sum + Object.values<unknown[]>({ ...contents.at(index) }).flat().length,
      measures[index].tempos.length,
    );
  const sizes = measures.map((_, index) => sizeOf(index));
  if (order.reduce((sum, index) => sum + sizes[index], 0) > MAX_ITEMS)
    throw new InputError(`it has more than ${MAX_ITEMS} notes, with its repeats written out.`);
  const bars: Bar[] = [];
  for (const index of order) bars.push({ ...written[index], start: endOf(bars) });
  /** Everything of one kind in the order in which it is played, with its beat from the start. */
  const played = <Item extends { beat: number }>(itemsOf: (index: number) => readonly Item[] | undefined): Item[] =>
    order.flatMap((index, place) =>
      (itemsOf(index) ?? []).map((item) => ({ ...item, beat: bars[place].start + item.beat })),
    );
  const tempos = played<Tempo>((index) => measures[index].tempos).map(({ beat, bpm }) => ({
    beat,
    bpm: clamp(bpm, TEMPO_RANGE.min, TEMPO_RANGE.max),
  }));
  const notices: string[] = [];
  const tracks = parts.flatMap(({ facts, mix, contents }) => {
    const part = new ImportedPart(facts);
    for (const note of played((index) => contents.at(index)?.notes).sort(byBeat)) part.add(note);
    for (const sign of played((index) => contents.at(index)?.signs)) part.signs.push(sign);
    for (const control of [...mix, ...played((index) => contents.at(index)?.controls)]) part.controls.push(control);
    return part.finish(findPatch, notices);
  });
  const title = root.child('work')?.child('work-title') ?? root.child('movement-title');
  return { title: plainName(title?.text ?? ''), bars, tempos: tempos.sort(byBeat), tracks, notices };
}
