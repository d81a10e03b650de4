// Draws a sheet as SVG, and finds where its bars, notes and strings have come to lie.
import type { rendering } from '@coderline/alphatab';
import type { Range } from '../../../engine/score/model/range';
import { engrave, type Engraved } from '../../../engine/score/notation/engraver';
import type { Sheet } from '../../../engine/score/notation/sheet';
import { beatsOf } from '../../../engine/score/notation/voices';

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where a note is drawn, and where it is written. */
export interface Spot extends Point {
  readonly range: Range;
}

/** A string of the tablature at one time. */
export interface TabCell extends Point {
  readonly track: string;
  readonly beat: number;
  /** What a new note here would take. */
  readonly length: number;
  readonly string: number;
  readonly openKey: number;
  readonly note: { readonly beat: number; readonly key: number } | undefined;
}

export interface DrawnBar {
  readonly passes: readonly number[];
  readonly top: number;
  readonly height: number;
  /** Shares of its length, in order, and where they are drawn. */
  readonly stops: readonly { readonly share: number; readonly x: number }[];
}

export interface Engraving {
  /** SVG, in which alphaTab has escaped all text. */
  readonly systems: readonly string[];
  readonly spots: readonly Spot[];
  readonly cells: readonly TabCell[];
  readonly bars: readonly DrawnBar[];
  readonly fontSize: number;
}

function drawnBarOf(
  sheet: Sheet,
  { origins }: Engraved,
  { index, bars, visualBounds: box }: rendering.MasterBarBounds,
): DrawnBar {
  const { start, length, passes } = sheet.bars[index];
  const stops = bars
    .flatMap(({ beats }) => beats)
    .flatMap(({ beat, onNotesX: x }) => {
      const chord = origins.beats.get(beat);
      return chord?.notes.length ? [{ share: (chord.beat - start) / length, x }] : [];
    })
    .sort((first, second) => first.share - second.share);
  const opening = stops.at(0)?.share === 0 ? [] : [{ share: 0, x: box.x }];
  return { passes, top: box.y, height: box.h, stops: [...opening, ...stops, { share: 1, x: box.x + box.w }] };
}

/** Of a track's two staves in a bar, the tablature is the lower. */
function cellsOf(sheet: Sheet, { origins }: Engraved, { bars }: rendering.MasterBarBounds): TabCell[] {
  return sheet.tracks.flatMap(({ name: track, hasTablature, openKeys }, index) => {
    const staff = hasTablature ? bars.findLast(({ bar }) => bar.staff.track.index === index) : undefined;
    const chords = (staff?.beats ?? []).flatMap(({ beat, onNotesX: x }) => {
      const chord = origins.beats.get(beat);
      return chord && !chord.isGrace ? [{ ...chord, x }] : [];
    });
    const { y = 0, h = 0 } = staff?.visualBounds ?? {};
    return chords
      .filter(({ beat }, at) => chords.findIndex((other) => other.beat === beat) === at)
      .flatMap((chord) =>
        openKeys.map((openKey, string) => ({
          track,
          beat: chord.beat,
          length: chord.notes.length > 0 ? beatsOf(chord) : Math.min(1, beatsOf(chord)),
          string,
          openKey,
          note: chords
            .flatMap(({ beat, notes }) => (beat === chord.beat ? notes : []))
            .find(({ place }) => place?.string === string),
          x: chord.x,
          y: y + (h * (openKeys.length - 1 - string)) / Math.max(1, openKeys.length - 1),
        })),
      );
  });
}

export function drawSheet(sheet: Sheet, width: number, scale: number): Engraving {
  const engraved = engrave(sheet, width, scale);
  const { bounds, origins } = engraved;
  const bars = bounds?.staffSystems.flatMap((system) => system.bars) ?? [];
  const spots = bars
    .flatMap((bar) => bar.bars.flatMap(({ beats }) => beats.flatMap(({ notes }) => notes ?? [])))
    .flatMap(({ note, noteHeadBounds: { x, y, w, h } }) => {
      const range = origins.notes.get(note)?.range;
      return range ? [{ x: x + w / 2, y: y + h / 2, range }] : [];
    });
  return {
    // Its black follows the theme.
    systems: engraved.systems.map(({ drawing }) =>
      String(drawing).replace(/(fill|stroke)="(#000000|#222211|rgba\(0,0,0,[\d.]+\))"/g, '$1="currentColor"'),
    ),
    spots,
    cells: bars.flatMap((bar) => cellsOf(sheet, engraved, bar)),
    bars: bars.map((bar) => drawnBarOf(sheet, engraved, bar)),
    fontSize: engraved.musicFontSize,
  };
}

export function playheadIn({ stops }: DrawnBar, share: number): number {
  const next = Math.max(
    1,
    stops.findIndex((stop) => stop.share > Math.min(share, 0.999)),
  );
  const [before, after] = [stops[next - 1], stops[next]];
  return before.x + ((after.x - before.x) * (share - before.share)) / (after.share - before.share);
}
