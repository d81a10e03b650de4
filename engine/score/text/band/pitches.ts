// Reads what a note is: a name, a fret on a string, or a drum. Faults are thrown as input errors.
import { keyName, OCTAVE } from '../../../dsp/pitch';
import { InputError, quote } from '../../../errors';
import { MAX_DATA } from '../../../midi/messages';
import type { ParameterValues } from '../../../patches/parameters';
import { readChord } from '../../model/chords';
import { type Marks, marksOf } from '../../model/marks';
import { DRUM_KEYS, keyOfNote, stepOf } from '../../model/names';
import { remedyFor } from '../syntax/diagnostics';
import { refuseComma } from './endings';
import type { BandTrack } from './tracks';

export interface Pitch {
  readonly key: number;
  readonly string?: number;
  readonly marks: Marks;
}

/** What sounds above the open string when it is touched over these frets. */
export const NODES: Readonly<Partial<Record<string, number>>> = {
  12: 12,
  7: 19,
  19: 19,
  5: 24,
  24: 24,
  4: 28,
  9: 28,
  16: 28,
};
const HIGHEST_FRET = 27;
const BARE_NOTE = /^([A-G])(#{1,2}|b{1,2}|n|)$/;

export function highestFretOf(instrument: string, { frets }: Partial<ParameterValues>): number {
  return Number(frets ?? (instrument === 'violin' ? HIGHEST_FRET : 24));
}

export function isNoteName(name: string): boolean {
  return BARE_NOTE.test(name) || keyOfNote(name) !== undefined;
}

function refusal(name: string, track: BandTrack, patterns: readonly string[]): InputError {
  if (/^['‘’‚]/.test(name)) return new InputError(`${name} has single quotes. A chord goes in double ones, as "Am".`);
  if (/^[a-g][#b]?$/.test(name))
    return new InputError(
      `${quote(name)} needs an octave, as in ${name}3, or a capital letter. Did you mean ${name[0].toUpperCase()}${name.slice(1)}?`,
    );
  if (/^H\d?$/.test(name)) return new InputError(`the note H is called B here. Did you mean B${name.slice(1)}?`);
  if (/^\d+$/.test(name))
    return new InputError(
      `a fret needs its string, as in ${name}@${track.stringNames.at(0) ?? 'E'}, and a length its note, as in E2:${name}.`,
    );
  if (readChord(name))
    return new InputError(`${name} is a chord, so it goes in quotes, or on a line of chords. Did you mean "${name}"?`);
  const usual = track.isKit
    ? 'Write a drum such as kick or snare, or name the drum before the colon for a grid.'
    : 'Write a note such as F#3, a fret such as 5@A, or r for a rest.';
  const remedy = remedyFor(name, [...patterns, ...(track.isKit ? DRUM_KEYS.keys() : [])], usual);
  return new InputError(`${quote(name)} is not a note, and no pattern above has that name. ${remedy}`);
}

/** A note with no octave takes the one that is nearest to the key `near`. */
export function readPitch(body: string, marks: Marks, track: BandTrack, near: number, patterns: () => string[]): Pitch {
  refuseComma(body);
  const [name, stringName, extra] = body.split('@') as [string, string?, string?];
  if (extra !== undefined) throw new InputError(`${quote(body)} names two strings. Put a space between two notes.`);
  const string = stringName === undefined ? undefined : track.stringNamed(stringName);
  const open = string === undefined ? undefined : track.openKeys[string];
  if (/^x$/i.test(name) && !track.isKit) {
    if (!marksOf(track.instrument.id).has('x'))
      throw new InputError('this instrument has no dead notes. Write r for a rest.');
    return { key: open ?? near, string, marks: { ...marks, x: [] } };
  }
  if (open !== undefined && /^\d+$/.test(name)) {
    const highest = highestFretOf(track.instrument.id, track.values);
    if (Number(name) > highest) throw new InputError(`there is no fret ${name}. The highest is ${highest}.`);
    return { key: open + (marks.harm ? (NODES[name] ?? Number(name) + OCTAVE) : Number(name)), string, marks };
  }
  const bare = BARE_NOTE.exec(name);
  const step = bare ? stepOf(bare[1], bare[2]) : 0;
  const drum = track.isKit ? DRUM_KEYS.get(name.toLowerCase()) : undefined;
  const key = drum ?? (bare ? step + OCTAVE * Math.round((near - step) / OCTAVE) : keyOfNote(name));
  if (key === undefined) throw refusal(name, track, patterns());
  if (key < 0 || key > MAX_DATA) throw new InputError(`${name} is outside the notes that there are, C-1 to G9.`);
  if (open !== undefined && key < open) {
    throw new InputError(
      `${keyName(key)} is below the ${stringName} string, which starts at ${keyName(open)}. Choose a lower string.`,
    );
  }
  return { key, string, marks };
}
