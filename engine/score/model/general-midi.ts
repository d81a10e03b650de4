import type { KeyRange } from '../../instruments/instrument';
import { INSTRUMENTS } from '../../instruments/registry';
import { isKit } from './names';
import { type Player, valuesOf } from './piece';
import type { Track } from './timeline';

export interface Casting {
  /** The factory patch that plays a track. */
  readonly patch: string;
  /** False when the track asks for an instrument that has no model. */
  readonly exact: boolean;
}

const PROGRAMS = 128;
const FAMILY_SIZE = 8;
const ACOUSTIC_BASS = 32;
/** The section plays it, with a stroke that the import gives each note. */
export const TREMOLO_STRINGS = 44;
/** Organs, harp, choirs, pads and the synthesiser's effects hold chords, which a section can and a soloist cannot. */
const CHORDAL = [
  { from: 16, to: 21, patch: 'violin/section' },
  { from: 23, to: 23, patch: 'violin/section' },
  { from: 46, to: 46, patch: 'violin/section-pizzicato' },
  { from: 52, to: 55, patch: 'violin/section' },
  { from: 88, to: 103, patch: 'violin/section' },
];
const KITS = INSTRUMENTS.flatMap(({ kits = {} }) => Object.entries(kits));

/** Sitar to kalimba, tinkle bell and steel drums are plucked or struck, though their neighbour is the fiddle. */
const RINGING = [104, 105, 106, 107, 108, 112, 114];

function distanceBetween(first: number, second: number): number {
  const related = Math.floor(first / FAMILY_SIZE) === Math.floor(second / FAMILY_SIZE);
  return Math.abs(first - second) + (related ? 0 : PROGRAMS);
}

/** The violin family by the lowest note of each. */
const BOWED = Object.entries({ 'violin/arco': 55, 'violin/viola': 48, 'violin/cello': 36, 'violin/double-bass': 0 });
const GUITAR = { lowest: 40, highest: 84, middle: 60 };

/** Another patch than the nearest program's, where that would have to move the notes by octaves. */
function standInFor({ program, span }: Pick<Track, 'program' | 'span'>, nearest: string): string | undefined {
  if (!span) return nearest.startsWith('violin/') ? BOWED[0][0] : undefined;
  const bowed = BOWED.find(([, lowest]) => span.lowest >= lowest)?.[0];
  if (nearest.startsWith('violin/')) return bowed;
  if (!nearest.includes('guitar/')) return undefined;
  if (span.lowest < GUITAR.lowest && span.highest <= GUITAR.middle) return 'modal-bass/finger';
  return program === undefined && span.highest > GUITAR.highest && bowed === BOWED[0][0] ? bowed : undefined;
}

export function spanOf(keys: readonly number[]): KeyRange {
  return {
    lowest: keys.reduce((low, key) => Math.min(low, key), Infinity),
    highest: keys.reduce((high, key) => Math.max(high, key), 0),
  };
}

/** General MIDI keeps families together, so the nearest program, of the same family if possible, is a fair guess. */
export function castTrack(track: Pick<Track, 'program' | 'percussion' | 'player' | 'span' | 'role'>): Casting {
  if (track.player) return { patch: track.player.id, exact: true };
  if (track.role) return { patch: track.role.patch, exact: track.role.standsFor.length === 0 };
  const wanted = track.program ?? 0;
  if (track.percussion)
    return { patch: (KITS.findLast(([program]) => Number(program) <= wanted) ?? KITS[0])[1], exact: true };
  // The waveguide bass is still written as this program, as it was in the release.
  if (wanted === ACOUSTIC_BASS) return { patch: 'violin/upright', exact: true };
  if (RINGING.includes(wanted)) return { patch: 'guitar/steel', exact: false };
  const chordal = CHORDAL.find(({ from, to }) => wanted >= from && wanted <= to);
  if (chordal) return { patch: chordal.patch, exact: false };
  const [nearest] = INSTRUMENTS.flatMap(({ programs, kits }) =>
    Object.entries(programs)
      .map(([program, patch]) => ({ patch, distance: distanceBetween(Number(program), wanted) }))
      // Drums stand in for nothing.
      .filter(({ distance }) => distance === 0 || !kits),
  ).sort((first, second) => first.distance - second.distance);
  const exact = nearest.distance === 0;
  return { patch: (exact ? undefined : standInFor(track, nearest.patch)) ?? nearest.patch, exact };
}

/** The General MIDI program of a patch, or else of its instrument. */
export function programOf(player: Player): Pick<Track, 'program' | 'percussion'> {
  const { instrument } = player.patch;
  if (isKit(instrument, valuesOf(player))) {
    const program = Number(KITS.find(([, patch]) => patch === player.id)?.[0] ?? 0);
    return { program: program > 0 ? program : undefined, percussion: true };
  }
  const programs = Object.entries(INSTRUMENTS.find(({ id }) => id === instrument)?.programs ?? {}).filter(
    ([program]) => Number(program) !== TREMOLO_STRINGS,
  );
  const programFor = (id: string): [string, string] | undefined => programs.find(([, patch]) => patch === id);
  const section = valuesOf(player).ensemble === 'section' ? 'violin/section' : 'violin/arco';
  const usual = player.id === 'violin/pizzicato' ? 'violin/section-pizzicato' : section;
  const [program] = programFor(player.id) ?? programFor(usual) ?? programs[0];
  return { program: Number(program), percussion: false };
}
