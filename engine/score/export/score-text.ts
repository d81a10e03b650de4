// A piece as the text of a score.
import { InputError } from '../../errors';
import { slugOf } from '../../formats/text/slug';
import { groupBy } from '../../group-by';
import { Controller, firstOf, Status, statusOf } from '../../midi/messages';
import { PERCENT } from '../../units';
import { type Bar, barIndexAt, endOf, lengthOfMetre, LONGEST_BAR, SAME_BEAT } from '../model/grid';
import { endOfNotes, loudnessOf } from '../model/hairpins';
import { DYNAMICS } from '../model/marks';
import { CIRCLE_OF_FIFTHS, isKit } from '../model/names';
import { byBeat, type Fermata, type Piece, type PieceControl, type PieceTrack, valuesOf } from '../model/piece';
import { voicesOf } from '../model/rhythm';
import { settingFor } from '../text/band/controls';
import { isKeyword } from '../text/band/lines';
import { valueText } from '../text/syntax/parser';
import { gridsOf } from './grid-text';
import { decimal, fermataText, lengthText, placeOf, signText, type Surroundings, VoiceText } from './lane-text';
import { controlBars, settingBars, tempoSettings } from './settings-text';

export interface LaneText {
  readonly head: string;
  readonly bars: readonly string[];
  /** For a grid: its drum, and the marks that hold all through it. */
  readonly drum?: string;
  readonly standing?: string;
}

const WIDTH = 116;
const MOST_BARS_IN_A_LINE = 4;
const LONGEST_NAME = 20;
/** A longer line goes on after a backslash. */
const LONGEST_LINE = 160;
/** With a kit's grids and the lanes of signs, a track stays within its limit of lanes. */
const MOST_VOICES = 12;
/** A bar becomes a pattern if it comes this often and is longer than a name, in a lane with this share of such bars. */
const PATTERN = { times: 3, letters: 14, share: 0.4 };

function namesOf(tracks: readonly PieceTrack[]): string[] {
  const names: string[] = [];
  for (const { name } of tracks) {
    const slug = Array.from(slugOf(name, 'track')).slice(0, LONGEST_NAME).join('').replace(/-$/, '');
    const stem = isKeyword(slug) || slug === 'master' || !/^\p{L}/u.test(slug) ? `part-${slug}` : slug;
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

const quoted = (text: string): string =>
  `"${text
    .replace(/["“”„‟«»″＂]/g, "'")
    .replace(/\s+/g, ' ')
    .slice(0, 140)}"`;

function wrapped(line: string): string {
  if (line.length <= LONGEST_LINE) return line;
  const lines = [''];
  for (const [word] of line.matchAll(/(?:[^ "]|"[^"]*")+/g)) {
    if (lines[lines.length - 1].length + word.length >= WIDTH) lines.push('   ');
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join(' \\\n').trimStart();
}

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
    return wrapped(`${`${head}:`.padEnd(headWidth)} | ${texts.join(' | ')} |`);
  });
}

function lanesOf(track: PieceTrack, name: string, piece: Piece, shared: Surroundings): LaneText[] {
  const { notes, controls, player, signs } = track;
  const { bars } = piece;
  const levelAt = signs && loudnessOf(signs, endOfNotes(notes));
  const around = { ...shared, levelAt, signs: groupBy(signs ?? [], placeOf) };
  const { grids, others } = isKit(player.patch.instrument, valuesOf(player))
    ? gridsOf(notes, bars, { levelAt, keepsLengths: piece.keepsLengths ?? false })
    : { grids: [], others: notes };
  const voices = voicesOf(others);
  const rest = voices
    .splice(MOST_VOICES - 1)
    .flat()
    .sort(byBeat);
  const lanes = [...voices, ...(rest.length > 0 ? [rest] : [])].map((voice, number) => ({
    head: number === 0 ? name : `${name} ${number + 1}`,
    bars: new VoiceText(voice, player, bars, around).bars,
  }));
  const isPlain = signs?.length === 1 && signs[0].sign === DYNAMICS.mf;
  const dynamics = (isPlain ? [] : [...around.signs.values()])
    .flat()
    .map((sign) => ({ beat: sign.beat, text: signText(sign) }));
  return [
    ...lanes,
    ...grids.map((grid) => ({ ...grid, head: `${name} ${grid.drum}` })),
    { head: `${name} dynamics`, bars: settingBars(dynamics, bars) },
    {
      head: `${name} controls`,
      bars: controlBars(
        controls.filter((control) => !isMix(control)),
        bars,
      ),
    },
  ];
}

/** A bar that comes often is written once as a pattern, and any other that follows itself as a sign. */
function withPatterns(lanes: readonly LaneText[]): { lanes: LaneText[]; patterns: string[] } {
  const patterns: string[] = [];
  const counts = { beat: 0, riff: 0 };
  const shortened = lanes.map((lane) => {
    const names = new Map<string, string>();
    const written = lane.bars.filter(Boolean);
    const frequent = [...groupBy(written, (bar) => bar)].filter(
      ([text, all]) => all.length >= PATTERN.times && text.length >= PATTERN.letters,
    );
    const isLooped = frequent.reduce((sum, [, all]) => sum + all.length, 0) >= PATTERN.share * written.length;
    for (const [text] of isLooped ? frequent : []) {
      const kind = lane.drum ? 'beat' : 'riff';
      const name = `${kind}${++counts[kind]}`;
      names.set(text, name);
      patterns.push(wrapped(`pattern ${name}${lane.drum ? ` ${lane.drum}` : ''}: | ${text} |`));
    }
    const again = (text: string, index: number): string =>
      text.length >= PATTERN.letters && text === lane.bars[index - 1] ? '%' : text;
    return { ...lane, bars: lane.bars.map((text, index) => names.get(text) ?? again(text, index)) };
  });
  return { lanes: shortened, patterns };
}

function trackLines({ player, controls, muted }: PieceTrack, name: string): string[] {
  const mix = controls
    .filter(isMix)
    .map(({ event }) => [firstOf(Number(event)), settingFor(Number(event))?.replace('=', ' = ')] as const);
  const pairs = [
    ...Object.entries(player.parameters).map(([key, value]) => `${key} = ${valueText(value)}`),
    ...new Map(mix).values(),
  ];
  return [
    `track ${name} ${player.id}${pairs.length > 0 ? ` { ${pairs.join('  ')} }` : ''}`,
    ...(muted ? [`mix ${name} { mute = on }`] : []),
  ];
}

export function formatPiece(piece: Piece): string {
  const { title, bars, tracks, fermatas = [] } = piece;
  if (bars.some(({ length }) => length > LONGEST_BAR))
    throw new InputError(
      `a bar is longer than the ${LONGEST_BAR} beats that a score's may be. It can be rendered as it is.`,
    );
  const names = namesOf(tracks);
  const held = new Set<Fermata>();
  const shared = { fermatas: new Map(fermatas.map((fermata) => [placeOf(fermata), fermata])), held };
  const { lanes, patterns } = withPatterns(
    tracks.flatMap((track, index) => lanesOf(track, names[index], piece, shared)),
  );
  const { first, later } = tempoSettings(piece.writtenTempos ?? piece.tempos, endOf(bars));
  const rests = fermatas
    .filter((fermata) => !held.has(fermata))
    .map((fermata) => ({ ...fermata, text: `r:${lengthText(fermata.length)}${fermataText(fermata)}` }));
  const movements = new Map(piece.movements?.map((movement) => [movement.bar, `movement ${quoted(movement.title)}`]));
  // The tempo that a movement starts with stands under its title.
  const leading = new Map(
    later.flatMap((setting) => {
      const bar = barIndexAt(bars, setting.beat);
      const leads = movements.has(bar) && setting.beat < bars[bar].start + SAME_BEAT && setting.text.includes('=');
      return leads ? [[setting, bar] as const] : [];
    }),
  );
  const tempoLines = new Map([...leading].map(([{ text }, bar]) => [bar, text.replace('=', ' ')]));
  lanes.push(
    {
      head: `${names[0]} tempo`,
      bars: settingBars(
        later.filter((setting) => !leading.has(setting)),
        bars,
      ),
    },
    { head: `${names[0]} holds`, bars: settingBars(rests, bars) },
  );
  const standing = lanes.flatMap(({ head, standing: marks }) => (marks ? `${head}: ${marks}` : []));
  const lines = [
    ...(title === '' ? [] : [`title ${quoted(title)}`]),
    ...(first ? [`tempo ${first}`] : []),
    ...tracks.flatMap((track, index) => trackLines(track, names[index])),
    ...[patterns, standing].flatMap((group) => (group.length > 0 ? ['', ...group] : [])),
  ];
  const widthOf = (index: number): number => Math.max(...lanes.map((lane) => lane.bars[index].length)) + 3;
  for (let from = 0, to = 1; from < bars.length && tracks.length > 0; from = to++) {
    let width = LONGEST_NAME + widthOf(from);
    const fits = (): boolean =>
      (width += widthOf(to)) <= WIDTH && changesAt(bars[to], bars[to - 1]).length === 0 && !movements.has(to);
    while (to < Math.min(bars.length, from + MOST_BARS_IN_A_LINE) && fits()) to++;
    const heading = `${movements.get(from) ?? '---'} // bar ${from + 1}`;
    lines.push(
      '',
      heading,
      ...changesAt(bars[from], bars[from - 1]),
      ...(tempoLines.has(from) ? [tempoLines.get(from) ?? ''] : []),
      ...systemText(lanes, from, to),
    );
  }
  return `${lines.join('\n')}\n`;
}
