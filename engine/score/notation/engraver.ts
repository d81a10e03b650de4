// Lays a sheet out in systems with alphaTab, for the window and for paper alike.
import { LayoutMode, model, NotationElement, type platform, rendering, Settings } from '@coderline/alphatab';
import { alphaTabScoreOf, type Origins } from './alphatab-score';
import type { Sheet } from './sheet';

export interface EngravedSystem {
  /** What the canvas made of it. */
  readonly drawing: unknown;
  readonly height: number;
}

export interface Engraved {
  readonly systems: readonly EngravedSystem[];
  readonly bounds: rendering.BoundsLookup | null;
  readonly origins: Origins;
  readonly musicFontSize: number;
}

const HIDDEN = [
  NotationElement.GuitarTuning,
  NotationElement.EffectCapo,
  NotationElement.ScoreTitle,
  NotationElement.ChordDiagrams,
];

/** CSS pixels on paper for each of alphaTab's. A part's staves are 7 mm high, a quartet's 5.2 mm and a band's 4.8 mm. */
export function paperScaleOf({ tracks }: Sheet): number {
  const staves = tracks.length + tracks.filter(({ hasTablature }) => hasTablature).length;
  return tracks.length === 1 ? 0.73 : staves <= 4 ? 0.55 : 0.5;
}

function settingsFor({ tracks }: Sheet, scale: number): Settings {
  const settings = new Settings();
  Object.assign(settings.core, { engine: 'svg', enableLazyLoading: false, includeNoteBounds: true });
  Object.assign(settings.display, {
    scale,
    padding: [12, 8],
    stretchForce: 0.7,
    layoutMode: LayoutMode.Page,
    // Stems, dynamics and words of neighbouring staves need this much between them.
    notationStaffPaddingTop: 7,
    notationStaffPaddingBottom: 7,
    trackStaffPaddingBetween: 12,
    // Systems must stand further apart than their own staves do.
    systemPaddingBottom: tracks.length > 1 ? 52 : 18,
  });
  const { resources } = settings.display;
  resources.barNumberColor = resources.secondaryGlyphColor = resources.mainGlyphColor;
  resources.elementFonts.set(
    NotationElement.EffectChordNames,
    new model.Font('Arial', 15, model.FontStyle.Plain, model.FontWeight.Bold),
  );
  resources.elementFonts.set(NotationElement.BarNumber, new model.Font('Arial', 13));
  for (const element of HIDDEN) settings.notation.elements.set(element, false);
  return settings;
}

/** Without a canvas, each system is SVG in which alphaTab has escaped all text. */
export function engrave(sheet: Sheet, width: number, scale: number, own?: platform.ICanvas): Engraved {
  const settings = settingsFor(sheet, scale);
  const { resources } = settings.display;
  const { score, origins } = alphaTabScoreOf(sheet, settings);
  score.title = '';
  // alphaTab would draw a section's name over the signs of its first note.
  for (const bar of score.masterBars) {
    const [first] = score.tracks[0].staves[0].bars[bar.index].voices[0].beats;
    if (bar.section) first.text = `[${bar.section.text}] ${first.text ?? ''}`.trim();
    bar.section = null;
  }
  Object.assign(score.stylesheet, {
    barNumberDisplay: model.BarNumberDisplay.AllBars,
    multiTrackTrackNamePolicy: model.TrackNamePolicy.AllSystems,
    singleTrackTrackNamePolicy: model.TrackNamePolicy.Hidden,
  });
  const renderer = new rendering.ScoreRenderer(settings);
  const canvas = (renderer.canvas = own ?? renderer.canvas);
  if (canvas) {
    // alphaTab counts the bars that it is given, and a page or a repeat starts elsewhere.
    const fillText = canvas.fillText.bind(canvas);
    const numberOf = (text: string): string => String((sheet.bars.at(Number(text) - 1)?.passes[0] ?? 0) + 1);
    canvas.fillText = (text, x, y) =>
      fillText(
        canvas.font === resources.elementFonts.get(NotationElement.BarNumber) && /^\d+ *$/.test(text)
          ? numberOf(text)
          : text,
        x,
        y,
      );
  }
  const systems: EngravedSystem[] = [];
  renderer.width = width;
  renderer.error.on((error) => {
    throw error;
  });
  renderer.partialRenderFinished.on(({ renderResult: drawing, height, firstMasterBarIndex }) => {
    if (firstMasterBarIndex >= 0) systems.push({ drawing, height });
  });
  renderer.renderScore(
    score,
    score.tracks.map(({ index }) => index),
  );
  const bounds = renderer.boundsLookup;
  renderer.destroy();
  return { systems, bounds, origins, musicFontSize: resources.engravingSettings.musicFontSize };
}
