// Writes out what a pattern's name or a % stands for, in the one place where it stands.
import { lengthText, marksText } from '../export/lane-text';
import { chordName } from '../model/chord-names';
import { DYNAMICS } from '../model/marks';
import { drumName } from '../model/names';
import type { Range } from '../model/range';
import { splitWord } from '../text/band/endings';
import type { Item, Layer, Sound } from '../text/band/model';
import type { BandTrack } from '../text/band/tracks';
import { splice } from '../text/edit';
import { gridDrumsOf } from './grid-cells';
import { noteBody, soundText } from './lane-draft';
import { endOfMusicAt, withLinesAt } from './room';
import { type Passage, type Source, withChanges } from './source';

function textOfSound(sound: Sound, track: BandTrack, kind: Layer['kind'], length: string): string {
  const { chord, notes } = sound;
  if (!chord) {
    const words = notes.map((note) => ({ body: noteBody(note, track), marks: marksText(note.marks), tied: note.tied }));
    return kind === 'chords' && notes.length === 0 ? `N.C.${' -'.repeat(sound.length - 1)}` : soundText(words, length);
  }
  const ending = marksText(chord.marks) + (chord.tied ? '~' : '');
  const name = chordName(chord.symbol);
  return kind === 'chords' ? `${name}${ending}${' -'.repeat(sound.length - 1)}` : `"${name}"${length}${ending}`;
}

function textOfItems(source: Source, items: readonly Item[], track: BandTrack, kind: Layer['kind']): string {
  let carried = NaN;
  const wordOf = (item: Item): string => {
    switch (item.kind) {
      case 'sound': {
        const isSaid = item.length === carried || item.length === 0 || (item.fillsBar && items.length === 1);
        if (item.length > 0) carried = item.length;
        return textOfSound(item, track, kind, isSaid ? '' : `:${lengthText(item.length)}`);
      }
      case 'loudness':
        return (
          Object.keys(DYNAMICS).find((name) => DYNAMICS[name] === item.sign) ?? (item.sign === 'louder' ? '<' : '>')
        );
      case 'marks':
        return (item.afresh ? '!ord' : '') + marksText(item.marks);
      case 'strum':
        return `strum=${item.cells || 'off'}`;
      case 'change':
        return source.slice(item.range);
      case 'gesture':
        return `{${source.slice(item.range)}}`;
      default:
        return '';
    }
  };
  return items.map(wordOf).filter(Boolean).join(' ');
}

function textOfLayer(source: Source, { layer, lane }: Passage): string {
  if (layer.items.length === 0) return 'R';
  return layer.kind === 'grid' ? source.slice(layer.range) : textOfItems(source, layer.items, lane.track, layer.kind);
}

/** The notes after a pattern take their length and octave from those before it, and must go on doing so. */
function withNextNoteSpelled(source: Source, { lane }: Passage, use: Range, insert: string): string {
  const later = source.passages
    .filter((passage) => passage.lane === lane && !passage.layer.use && passage.layer.kind === 'notes')
    .flatMap(({ layer }) => layer.items.filter((item) => item.kind === 'sound'))
    .filter(({ text, use: own }) => !own && text && text.from > use.from);
  const changes = [{ from: use.from, to: use.to, insert }];
  const pitched = later.find(({ notes }) => notes.length > 0)?.notes[0];
  const [body] = pitched ? splitWord(source.slice(pitched.range)) : [''];
  if (pitched && /^[A-G][#bn]*(@|$)/.test(body))
    changes.push({
      from: pitched.range.from,
      to: pitched.range.from + body.length,
      insert: noteBody(pitched, lane.track),
    });
  const timed = later.find(({ length, fillsBar }, index) => length > 0 && !(fillsBar && index > 0))?.text;
  if (timed && !source.slice(timed).includes(':')) {
    const text = source.slice(timed);
    const at = timed.from + (Math.max(text.lastIndexOf(']'), text.lastIndexOf('"')) + 1 || splitWord(text)[0].length);
    changes.push({ from: at, to: at, insert: `:${lengthText(timed.length)}` });
  }
  return withChanges(source.text, changes);
}

/** The line that a pattern gave a drum or the chords. */
function laneNameOf({ layer }: Passage): string | undefined {
  if (layer.kind === 'chords') return 'chords';
  const key = layer.items.find((item): item is Sound => item.kind === 'sound' && item.notes.length > 0)?.notes[0].key;
  return layer.kind === 'grid' && key !== undefined ? drumName(gridDrumsOf(key)[0]) : undefined;
}

/** `passage` is one that `use` gives, or that holds it. The caller checks that the result plays the same. */
export function unfolded(source: Source, passage: Passage, use: Range): string | undefined {
  const { lane, layer } = passage;
  if (layer.use?.from !== use.from) {
    const inPhrase = layer.items.map((item) => item.kind === 'sound' && item.use?.from === use.from);
    const items = layer.items.slice(inPhrase.indexOf(true), inPhrase.lastIndexOf(true) + 1);
    return withNextNoteSpelled(source, passage, use, textOfItems(source, items, lane.track, layer.kind));
  }
  const passes = source.passages.filter((other) => other.lane === lane && other.layer.use?.from === use.from);
  // A repeat plays the same layers again, while a count after the word gives them again too.
  const times = Number(/\*(\d+)$/.exec(source.slice(use))?.[1] ?? 1);
  const firstBar = passes[0].bar;
  const again = passes.find(
    ({ bar, layer: other }) => bar > firstBar && other.range.from === passes[0].layer.range.from,
  );
  const length = source.plain[use.from] === '%' ? times : times * ((again?.bar ?? Infinity) - firstBar);
  const given = passes.filter(
    ({ bar }, index) =>
      bar < firstBar + length && passes.slice(1, index + 1).every((each, at) => each.bar - passes[at].bar <= 1),
  );
  const count = given[given.length - 1].bar + 1 - firstBar;
  const ownKind = given.every((each) => laneNameOf(each) === undefined || lane.name !== '');
  if (ownKind && given.length === count)
    return withNextNoteSpelled(source, passage, use, given.map((each) => textOfLayer(source, each)).join(' | '));
  const lines = new Map<string, string[]>();
  for (const each of given.filter((other) =>
    other.layer.items.some((item) => item.kind !== 'sound' || item.notes.length > 0 || item.chord),
  )) {
    const name = laneNameOf(each) ?? 'unfolded';
    const bars = lines.get(name) ?? Array<string>(count).fill('R');
    lines.set(name, bars.with(each.bar - firstBar, textOfLayer(source, each)));
  }
  const emptied = source.with(splice(source.text, use, count > 1 ? `R*${count}` : 'R'));
  const heads = [...lines].map(([name, bars]) => ({ head: `${lane.track.name} ${name}`, bars }));
  return withLinesAt(emptied, endOfMusicAt(emptied, use.from), heads, firstBar);
}
