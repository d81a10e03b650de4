// Works out which words change when a bar is given other chord symbols, or a strum.
import { InputError, quote } from '../../errors';
import type { Difference } from '../../formats/text/difference';
import { readChord } from '../model/chords';
import { SAME_BEAT } from '../model/grid';
import { CHORD_LANE } from '../text/band/line-reader';
import { readSetting } from '../text/band/settings';
import { simpleName } from '../text/band/tracks';
import { wordsOf } from '../text/band/words';
import type { NoteEdit } from './edits';
import type { Plan } from './note-plan';
import type { Room } from './room';
import type { Exemption } from './same-music';
import type { Passage, Rewrite, Source } from './source';

const SILENCE = 'N.C.';

function isChordPassage({ lane, layer }: Passage): boolean {
  return layer.length > 0 && (layer.kind === 'chords' || simpleName(lane.name) === CHORD_LANE);
}

export class ChordPlan implements Plan {
  readonly rooms: readonly Room[];
  private readonly symbols: string | undefined;

  constructor(
    private readonly before: Source,
    private readonly edit: Extract<NoteEdit, { kind: 'chords' }>,
  ) {
    const track = before.track(edit.track);
    if (track.isKit) throw new InputError('Drums play no chords.');
    const words = edit.symbols?.match(/\S+/g)?.map((word) => word[0].toUpperCase() + word.slice(1));
    const wrong = words?.find((word, index) => !readChord(word) && word !== SILENCE && !(word === '-' && index > 0));
    if (wrong) throw new InputError(`${quote(wrong)} is not a chord. Write one such as C, F#m7, Bbmaj7, Dsus4 or G/B.`);
    if (edit.strum !== undefined) readSetting(track, `strum=${edit.strum}`, { from: 0, to: 0 });
    this.symbols = edit.symbols === undefined ? undefined : (words?.join(' ') ?? SILENCE);
    this.rooms = [{ track: track.name, lane: CHORD_LANE, first: edit.bar, last: edit.bar, silence: SILENCE }];
  }

  rewrite(source: Source): Rewrite | undefined {
    const { track, bar, strum } = this.edit;
    const passage = source.passagesOf(track).find((each) => each.bar === bar && isChordPassage(each));
    if (!passage) return undefined;
    const { items, range } = passage.layer;
    const first = items.findIndex(({ kind }) => kind === 'sound');
    const sounds = items.filter((item) => item.kind === 'sound');
    const from = (sounds[0].use ?? sounds[0].text ?? range).from;
    const changes: Difference[] = [];
    if (this.symbols !== undefined) {
      if (first + sounds.length < items.length)
        throw new InputError(`Bar ${bar + 1} has signs between its chords. Change them in the text.`);
      changes.push({ from, to: range.to, insert: this.symbols });
    }
    if (strum !== undefined) {
      const stated = wordsOf(source.plain, { from: range.from, to: from }).find(({ text }) => /^strum *=/.test(text));
      const insert = `strum=${strum}`;
      changes.push(stated ? { from: stated.from, to: stated.to, insert } : { from, to: from, insert: `${insert} ` });
    }
    return { changes, touched: [passage] };
  }

  exemption(after: Source): Exemption {
    const { track, bar, strum } = this.edit;
    const { start, length } = after.bars(bar + 1)[bar];
    const end = strum === undefined ? start + length : Infinity;
    const [old, now] = [this.before, after].map(
      (source) =>
        new Set(
          source
            .passagesOf(track)
            .filter(isChordPassage)
            .map(({ lane }) => lane.voice),
        ),
    );
    const { name } = after.track(track);
    return (other, { beat, voice }, isAfter) =>
      other === name && (isAfter ? now : old).has(voice) && beat > start - SAME_BEAT && beat < end - SAME_BEAT;
  }
}
