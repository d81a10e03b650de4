// Carries out edits of notes on a score's text. Each result is read again, and kept only if nothing else has changed.
import { InputError, quote } from '../../errors';
import { SAME_BEAT } from '../model/grid';
import type { Range } from '../model/range';
import { ChordPlan } from './chord-plan';
import { type Consent, CONSENTS, type EditResult, type NoteEdit } from './edits';
import { InPhrase, NotePlan, type Plan } from './note-plan';
import { type Room, textsWithRoom, withPinnedRoom } from './room';
import { playsTheSame } from './same-music';
import { type Compiler, type Passage, type Rewrite, Source, withChanges } from './source';
import { unfolded } from './unfold';

/** The text that an edit would change is played more than once. */
class SharedText extends InputError {}

const MOST_UNFOLDINGS = 8;
const MOST_BARS_NAMED = 4;

function barList(passages: readonly Passage[]): string {
  const bars = [...new Set(passages.map(({ bar }) => bar + 1))].sort((first, second) => first - second);
  const more = bars.length > MOST_BARS_NAMED ? ` and ${bars.length - MOST_BARS_NAMED} more` : '';
  return `${bars.length > 1 ? 'bars' : 'bar'} ${bars.slice(0, MOST_BARS_NAMED).join(', ')}${more}`;
}

/** The other playings of the passages' words. */
function twinsOf(source: Source, touched: readonly Passage[]): Passage[] {
  const starts = new Set(touched.map(({ layer }) => layer.range.from));
  return source.passages.filter((other) => starts.has(other.layer.range.from) && !touched.includes(other));
}

function* candidates(source: Source, { rooms }: Plan, alone: boolean): Generator<[Source, Room?]> {
  if (!alone || rooms.length === 0) yield [source];
  for (const [index, room] of rooms.entries()) {
    if (!alone) for (const text of textsWithRoom(source, room)) yield [source.with(text), room];
    if (room.silence === '-' || index === rooms.length - 1) yield [source.with(withPinnedRoom(source, room)), room];
  }
}

class Editor {
  private unfoldings = 0;

  constructor(private readonly consents: readonly Consent[]) {}

  apply(source: Source, edit: NoteEdit): Source {
    const plan = edit.kind === 'chords' ? new ChordPlan(source, edit) : new NotePlan(source, edit);
    const alone = this.consents.includes('alone') && edit.kind === 'add';
    for (const [roomy, room] of candidates(source, plan, alone)) {
      if (roomy !== source && !playsTheSame(source, roomy)) continue;
      let rewrite: Rewrite | undefined;
      try {
        rewrite = plan.rewrite(roomy, room);
      } catch (error) {
        if (!(error instanceof InPhrase)) throw error;
        const reason = `These notes come from the pattern ${quote(roomy.slice(error.use))}.`;
        return this.apply(this.unfold(roomy, error.passage, error.use, reason), edit);
      }
      if (!rewrite || (alone && !rewrite.touched.every(({ lane }) => lane.pinned))) continue;
      const twins = twinsOf(roomy, rewrite.touched);
      const used = [...rewrite.touched, ...twins].find(({ layer }) => layer.use);
      const everywhere = this.consents.includes('everywhere') && !(used && this.consents.includes('unfold'));
      if (twins.length > 0 && !everywhere) {
        const word = used?.layer.use && roomy.slice(used.layer.use).replace(/\*\d+$/, '');
        const what =
          word && word !== '%' ? `comes from the pattern ${quote(word)}, which also plays` : 'is played again';
        const reason = `Bar ${rewrite.touched[0].bar + 1} ${what} in ${barList(twins)}.`;
        if (!used?.layer.use) throw new SharedText(reason);
        return this.apply(this.unfold(roomy, used, used.layer.use, reason), edit);
      }
      const after = source.with(withChanges(roomy.text, rewrite.changes));
      const isEdited = after.errors.length === 0 ? plan.exemption(after) : undefined;
      const isInTwin = (track: string, beat: number): boolean =>
        twins.some(
          ({ lane, start, end }) => lane.track.name === track && beat > start - SAME_BEAT && beat < end - SAME_BEAT,
        );
      if (
        isEdited &&
        playsTheSame(
          source,
          after,
          (track, note, isAfter) => isEdited(track, note, isAfter) || isInTwin(track, note.beat),
        )
      )
        return after;
      if (room === undefined && edit.kind !== 'add' && after.errors.length > 0)
        throw new InputError(`That cannot be written: ${after.errors[0]}`);
    }
    throw new InputError(
      'That cannot be written without changing other music, such as a mark that holds for the whole lane. Make this change in the text.',
    );
  }

  private unfold(source: Source, passage: Passage, use: Range, reason: string): Source {
    const may = this.consents.includes('unfold') && this.unfoldings++ < MOST_UNFOLDINGS;
    const text = may ? unfolded(source, passage, use) : undefined;
    const result = text === undefined ? undefined : source.with(text);
    if (result && playsTheSame(source, result)) return result;
    throw may
      ? new InputError(`${reason} It cannot be written out here, so change it in the text.`)
      : new SharedText(reason);
  }
}

function attempt(source: Source, edits: readonly NoteEdit[], consents: readonly Consent[]): Source | InputError {
  try {
    return edits.reduce((edited, edit) => new Editor(consents).apply(edited, edit), source);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** All the edits are made, or none. A refusal offers only what would help. */
export function editNotes(
  text: string,
  edits: readonly NoteEdit[],
  consents: readonly Consent[],
  compile: Compiler,
): EditResult {
  const source = new Source(text, compile);
  if (source.errors.length > 0) return { reason: 'The text has an error. Mend that first.', offers: [] };
  const result = attempt(source, edits, consents);
  if (result instanceof Source) return { text: result.text };
  const helps = (consent: Consent): boolean => {
    if (consents.includes(consent)) return false;
    const next = attempt(source, edits, [...consents, consent]);
    // An unfolded pattern may still lie in a repeat, which is the next question.
    return (
      next instanceof Source || (consent === 'unfold' && next instanceof SharedText && next.message !== result.message)
    );
  };
  return { reason: result.message, offers: result instanceof SharedText ? CONSENTS.filter(helps) : [] };
}
