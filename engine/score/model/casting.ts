// Chooses what plays a part of an imported file, from its program, its name and its notes.
import { clamp } from '../../dsp/scalar';
import type { KeyRange } from '../../instruments/instrument';
import { castTrack } from './general-midi';
import type { Role } from './piece';
import { namesDrums, programName, programNamed } from './program-names';

export interface Part {
  readonly name: string;
  readonly program: number | undefined;
  readonly percussion: boolean;
  readonly span?: KeyRange;
}

const PIANO = 0;
const [VIOLIN, CELLO, DOUBLE_BASS, PIZZICATO, FINGER_BASS] = [40, 42, 43, 45, 33];
const ENSEMBLES = [48, 49, 50, 51];
const FIRST_EFFECT = 120;
/** The programs that are kits on the percussion channel. */
const KIT_PROGRAMS = [0, 1, 8, 16, 24, 25, 32, 40, 48];
const EFFECTS_KIT = 56;
const MIDDLE_C = 60;

/** Programs that are drums at any pitch: their keys from low to high, and how many semitones each one takes. */
const STRUCK: Readonly<Partial<Record<number, { readonly keys: readonly number[]; readonly step: number }>>> = {
  113: { keys: [68, 67], step: 12 },
  115: { keys: [77, 76], step: 12 },
  116: { keys: [87], step: 12 },
  117: { keys: [41, 43, 45, 47, 48, 50], step: 4 },
  118: { keys: [41, 43, 45, 47, 48, 50], step: 4 },
  119: { keys: [49], step: 12 },
};

const isSoloString = (program: number): boolean => program >= VIOLIN && program <= DOUBLE_BASS;

/** A name counts where the program says nothing, has no model, or is only of the right family. */
function programFor({ name, program }: Part): number | undefined {
  const named = programNamed(name);
  if (program === undefined || program === PIANO || named === undefined) return named ?? program;
  if (isSoloString(program) || ENSEMBLES.includes(program))
    return named === FINGER_BASS ? DOUBLE_BASS : isSoloString(named) ? named : program;
  // A bass with no model is as likely to be a singer.
  const isPlain = named !== FINGER_BASS && program < FIRST_EFFECT && !STRUCK[program];
  const hasModel = (each: number): boolean => castTrack({ program: each, percussion: false }).exact;
  return isPlain && !hasModel(program) && hasModel(named) ? named : program;
}

/** Whether a part that is not on a percussion channel is drums all the same. */
export function isNamedKit({ name, program }: Pick<Part, 'name' | 'program'>): boolean {
  return namesDrums(name) && (program === undefined || KIT_PROGRAMS.includes(program));
}

/** The name of a sound effect, which nothing plays. */
export function effectOf(part: Part): string | undefined {
  if (part.percussion) return part.program === EFFECTS_KIT ? 'Sound effects' : undefined;
  const program = programFor(part) ?? PIANO;
  return program >= FIRST_EFFECT ? programName(program) : undefined;
}

/** For a program such as the wood block, the kit's key for each of its own. */
export function drumKeysOf(part: Part): ((key: number) => number) | undefined {
  const struck = part.percussion ? undefined : STRUCK[programFor(part) ?? PIANO];
  if (!struck) return undefined;
  const { keys, step } = struck;
  return (key) => keys[clamp(Math.floor((key - MIDDLE_C) / step + keys.length / 2), 0, keys.length - 1)];
}

export function roleOf(part: Part): Role {
  if (part.percussion) return { patch: castTrack(part).patch, instrument: 'Drums', standsFor: [], divides: false };
  const program = programFor(part);
  const instrument = programName(program ?? PIANO);
  if (STRUCK[program ?? PIANO]) {
    const { patch } = castTrack({ program: undefined, percussion: true });
    return { patch, instrument, standsFor: [instrument], divides: false };
  }
  const soloist = program === PIZZICATO ? programNamed(part.name) : undefined;
  if (soloist === VIOLIN || soloist === CELLO)
    return {
      patch: soloist === CELLO ? 'violin/cello-pizzicato' : 'violin/pizzicato',
      instrument,
      standsFor: [],
      divides: true,
    };
  const { patch, exact } = castTrack({ ...part, program });
  const divides = !exact || patch.includes('section') || ENSEMBLES.includes(part.program ?? PIANO);
  return { patch, instrument, standsFor: exact ? [] : [instrument], divides };
}

/** Some programs write a bare number where the name belongs. */
export function nameFor(name: string, { instrument }: Pick<Role, 'instrument'>): string {
  return /^[\d\s]*$/.test(name) ? instrument : name;
}
