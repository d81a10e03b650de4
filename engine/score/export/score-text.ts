// A piece as the text of a score.
import { clamp } from '../../dsp/scalar';
import { slugOf } from '../../formats/text/slug';
import { Controller, firstOf, Status, statusOf } from '../../midi/messages';
import { PERCENT } from '../../units';
import { type Bar, lengthOfMetre, SAME_BEAT, type Tempo } from '../model/grid';
import { CIRCLE_OF_FIFTHS } from '../model/names';
import type { Piece, PieceControl, PieceTrack } from '../model/piece';
import { voicesOf } from '../model/rhythm';
import { settingFor } from '../text/band/controls';
import { isKeyword } from '../text/band/lines';
import { TEMPO_RANGE } from '../text/band/settings';
import { valueText } from '../text/syntax/parser';
import { controlBars, decimal, lengthText, settingBars, VoiceText } from './lane-text';

export interface LaneText {
  readonly head: string;
  readonly bars: readonly string[];
}

const WIDTH = 116;
const MOST_BARS_IN_A_LINE = 4;
const LONGEST_NAME = 20;

function namesOf(tracks: readonly PieceTrack[]): string[] {
  const names: string[] = [];
  for (const { name } of tracks) {
    const slug = Array.from(slugOf(name, 'track')).slice(0, LONGEST_NAME).join('').replace(/-$/, '');
    const stem = isKeyword(slug) || !/^\p{L}/u.test(slug) ? `part-${slug}` : slug;
    let unique = stem;
    for (let copy = 2; names.includes(unique); copy++) unique = `${stem}-${copy}`;
    names.push(unique);
  }
  return names;
}

/** Volume and pan at the start go on the track's own line. */
function isMix({ beat, event }: PieceControl): boolean {
  return (
    beat === 0 &&
    typeof event === 'number' &&
    statusOf(event) === Status.controller &&
    [Controller.volume, Controller.pan].some((each) => each === firstOf(event))
  );
}

const tempoText = ({ bpm }: Tempo): string => decimal(clamp(bpm, TEMPO_RANGE.min, TEMPO_RANGE.max), 6);

function changesAt(bar: Bar, before: Bar | undefined): string[] {
  const swingText = (each: Bar | undefined): string =>
    each?.swing ? `swing ${decimal(each.swing.share / PERCENT, 2)}:${lengthText(each.swing.length)}` : 'swing off';
  return [
    bar.count === before?.count && bar.unit === before.unit ? [] : `time ${bar.count}/${bar.unit}`,
    (bar.fifths ?? 0) === (before?.fifths ?? 0) ? [] : `key ${CIRCLE_OF_FIFTHS[(bar.fifths ?? 0) + 7]}`,
    swingText(bar) === swingText(before) ? [] : swingText(bar),
    Math.abs(bar.length - lengthOfMetre(bar)) < SAME_BEAT ? [] : `pickup ${lengthText(bar.length)}`,
  ].flat();
}

/** The bar lines of the lanes stand under one another, where there is room. */
export function systemText(lanes: readonly LaneText[], from: number, to: number): string[] {
  const playing = lanes.filter(({ bars }) => bars.slice(from, to).some(Boolean));
  const shown = playing.length > 0 ? playing : lanes.slice(0, 1);
  const widest = (texts: readonly string[]): number =>
    Math.max(...texts.map(({ length }) => length).filter((length) => length < WIDTH), 1);
  const headWidth = widest(shown.map(({ head }) => `${head}:`));
  const widths = Array.from({ length: to - from }, (_, index) => widest(shown.map(({ bars }) => bars[from + index])));
  return shown.map(({ head, bars }) => {
    const texts = widths.map((width, index) => (bars[from + index] || 'R').padEnd(widths.length > 1 ? width : 0));
    return `${`${head}:`.padEnd(headWidth)} | ${texts.join(' | ')} |`;
  });
}

export function formatPiece({ title, bars, tempos, tracks }: Piece): string {
  const names = namesOf(tracks);
  const lanes = tracks.flatMap(({ notes, controls, player }, index): LaneText[] => [
    ...voicesOf(notes).map((voice, number, all) => ({
      head: number === 0 ? names[index] : `${names[index]} ${number + 1}`,
      bars: new VoiceText(voice, player, bars, all.length === 1).bars,
    })),
    {
      head: `${names[index]} controls`,
      bars: controlBars(
        controls.filter((control) => !isMix(control)),
        bars,
      ),
    },
  ]);
  const changes = tempos.filter((tempo, index) => tempo.bpm !== tempos[index - 1]?.bpm);
  const later = changes
    .filter(({ beat }) => beat > 0)
    .map((tempo) => ({ beat: tempo.beat, text: `tempo=${tempoText(tempo)}` }));
  if (tracks.length > 0) lanes.push({ head: `${names[0]} tempo`, bars: settingBars(later, bars) });
  const first = changes.findLast(({ beat }) => beat <= 0);
  const lines = [
    ...(title === '' ? [] : [`title "${title.replace(/["“”„‟«»″＂]/g, "'").slice(0, 200)}"`]),
    ...(first ? [`tempo ${tempoText(first)}`] : []),
    ...tracks.map(({ player, controls }, index) => {
      const pairs = [
        ...Object.entries(player.parameters).map(([key, value]) => `${key} = ${valueText(value)}`),
        ...new Map(
          controls
            .filter(isMix)
            .map(({ event }) => [firstOf(Number(event)), settingFor(Number(event))?.replace('=', ' = ')]),
        ).values(),
      ];
      return `track ${names[index]} ${player.id}${pairs.length > 0 ? ` { ${pairs.join('  ')} }` : ''}`;
    }),
  ];
  const widthOf = (index: number): number => Math.max(...lanes.map((lane) => lane.bars[index].length)) + 3;
  for (let from = 0, to = 1; from < bars.length && tracks.length > 0; from = to++) {
    let width = LONGEST_NAME + widthOf(from);
    const fits = (): boolean => (width += widthOf(to)) <= WIDTH && changesAt(bars[to], bars[to - 1]).length === 0;
    while (to < Math.min(bars.length, from + MOST_BARS_IN_A_LINE) && fits()) to++;
    lines.push('', `--- // bar ${from + 1}`, ...changesAt(bars[from], bars[from - 1]), ...systemText(lanes, from, to));
  }
  return `${lines.join('\n')}\n`;
}
