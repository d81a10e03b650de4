// Makes room for music where a lane has none, by writing silent bars that can then be edited like any other.
import type { Range } from '../model/range';
import type { Lane } from '../text/band/form';
import type { BandLine } from '../text/band/lines';
import { simpleName } from '../text/band/tracks';
import { linesOf, splice } from '../text/edit';
import { type Passage, type Source, withChanges } from './source';

export interface Room {
  readonly track: string;
  readonly lane: string;
  /** From 0. */
  readonly first: number;
  readonly last: number;
  /** What a silent bar holds in such a lane. */
  readonly silence: string;
}

/** A line that is longer than this goes on below. */
const LINE_WIDTH = 84;

function restBars(count: number): string[] {
  return count <= 0 ? [] : [count === 1 ? 'R' : `R*${count}`];
}

function placeOf({ layer }: Passage): Range {
  return layer.use ?? layer.range;
}

function isRestBar(source: Source, { layer }: Passage): boolean {
  return layer.use?.from === layer.range.from && source.plain[layer.use.from] === 'R';
}

/** The end of the line that a place is on, after any comment, and after the lines that continue it. */
export function endOfMusicAt(source: Source, at: number): number {
  const lines = linesOf(source.text);
  let index = lines.findLastIndex(({ range }) => range.from <= at);
  while (lines.at(index + 1)?.kind === 'continuation') index++;
  const { to } = lines[index].range;
  return to + (/^[ \t;]*(\/\/.*)?(?=\n|$)/.exec(source.text.slice(to))?.[0].length ?? 0);
}

/**
 * Puts lines of music at a place, each with as many bars of rest in front as bring it to the bar `first`. Where a
 * line starts depends on all that stands above it, so that is found by reading it.
 */
export function withLinesAt(
  source: Source,
  at: number,
  lines: readonly { head: string; bars: readonly string[] }[],
  first: number,
): string | undefined {
  const ending = /^(\n|$)/.test(source.text.slice(at, at + 1)) ? '' : '\n';
  // The first line of music stands apart from the declarations.
  const opening = source.passages.length === 0 ? '\n' : '';
  const written = (rests: readonly number[]): string[] =>
    lines.map(({ head, bars }, index) => `\n${head}: | ${[...restBars(rests[index]), ...bars].join(' | ')} |`);
  const withLines = (texts: string[]): string =>
    splice(source.text, { from: at, to: at }, opening + texts.join('') + ending);
  const trial = written(lines.map(() => 0));
  const { passages } = source.with(withLines(trial));
  let from = at + opening.length;
  const rests = trial.map(({ length }) => {
    const to = (from += length);
    const own = passages.find((passage) => placeOf(passage).from >= to - length && placeOf(passage).from < to);
    return first - (own?.bar ?? Infinity);
  });
  return rests.every((count) => count >= 0) ? withLines(written(rests)) : undefined;
}

function withRestsOpened(source: Source, own: readonly Passage[], { first, last, silence }: Room): string {
  const wanted = own.filter((passage) => passage.bar >= first && passage.bar <= last && isRestBar(source, passage));
  const words = new Map(wanted.map((passage) => [passage.layer.range.from, passage]));
  const changes = [...words.values()].map(({ layer: { range }, bar }) => {
    const count = Number(/\*(\d+)/.exec(source.slice(range))?.[1] ?? 1);
    const earlier = own.filter((other) => other.layer.range.from === range.from && other.bar < bar).length;
    const start = bar - (earlier % count);
    const [from, to] = [Math.max(first, start), Math.min(last + 1, start + count)];
    const bars = [
      ...restBars(from - start),
      ...Array<string>(to - from).fill(silence),
      ...restBars(start + count - to),
    ];
    return { from: range.from, to: range.to, insert: bars.join(' | ') };
  });
  return withChanges(source.text, changes);
}

function withLineLengthened(source: Source, before: Passage, { first, last, silence }: Room): string | undefined {
  const { text, plain } = source;
  const line: BandLine | undefined = linesOf(text).findLast(({ range }) => range.from <= placeOf(before).from);
  if (!line || !source.slice(line.body).includes('|')) return undefined;
  const next = source.barAt(before.end);
  const bars = [...restBars(first - next), ...Array<string>(last + 1 - Math.max(first, next)).fill(silence)];
  const { to } = line.range;
  const lineStart = text.lastIndexOf('\n', to - 1) + 1;
  if (to - lineStart < LINE_WIDTH)
    return splice(text, { from: to, to }, `${plain[to - 1] === '|' ? '' : ' |'} ${bars.join(' | ')} |`);
  const end = endOfMusicAt(source, to);
  return splice(
    text,
    { from: end, to: end },
    `\n${' '.repeat(plain.indexOf('|', lineStart) - lineStart)}| ${bars.join(' | ')} |`,
  );
}

function headOf({ track, lane }: Room): string {
  return lane === '' ? track : `${track} ${lane}`;
}

/** Texts in which the lane may have those bars, the tidiest first. The caller checks that they play the same. */
export function* textsWithRoom(source: Source, room: Room): Generator<string> {
  const { first, last, silence } = room;
  const isOwn = ({ name }: Lane): boolean => simpleName(name) === simpleName(room.lane);
  const ofTrack = source.passagesOf(room.track);
  const own = ofTrack.filter(({ lane }) => isOwn(lane));
  const opened = withRestsOpened(source, own, room);
  const inRoom = own.filter(({ bar, end }) => bar <= last && source.barAt(end) > first);
  const next = Math.max(first, ...inRoom.map(({ end }) => source.barAt(end)));
  if (opened !== source.text) {
    yield* next > last ? [opened] : textsWithRoom(source.with(opened), room);
    return;
  }
  if (next > last) return;
  const before = own.findLast(({ bar }) => bar < next);
  const lengthened = before && withLineLengthened(source, before, { ...room, first: next });
  if (lengthened) yield lengthened;
  const lines = [{ head: headOf(room), bars: Array<string>(last + 1 - next).fill(silence) }];
  const holds = ({ bar, lane }: Passage): boolean => bar === next && !lane.pinned;
  const neighbours = [ofTrack.findLast(holds), source.passages.findLast(holds)].filter((each) => each !== undefined);
  const places = [...neighbours.map((each) => endOfMusicAt(source, placeOf(each).from)), source.text.trimEnd().length];
  for (const at of own.some(({ lane }) => lane.pinned) ? [] : new Set(places)) {
    const text = withLinesAt(source, at, lines, next);
    if (text !== undefined) yield text;
  }
}

/** A line that is given its bar can go anywhere, and no repeat takes it along. */
export function withPinnedRoom({ text }: Source, room: Room): string {
  const bars = Array<string>(room.last + 1 - room.first).fill(room.silence);
  return `${text.trimEnd()}\n${headOf(room)} @${room.first + 1}: | ${bars.join(' | ')} |\n`;
}
