// The pads as a drummer needs them: all of one shape, with their drums by number.
import { KEY_COUNT } from '../../../midi/messages';
import type { DecayRate, Semitones } from '../../../units';
import { drumNamed } from '../kit';
import type { MalletName } from '../mallets';
import { type DrumData, type Pad, PAD_NAMES, PADS, padsOf } from '../pads';
import type { Motion } from '../percussion/motions';

/** `Pad` says what each field means. One that it leaves out is NaN, or has its usual value. */
export class PlayedPad {
  readonly drum: number;
  readonly position: number = NaN;
  readonly damping: DecayRate = NaN;
  readonly strength: number = NaN;
  readonly openness: number = NaN;
  readonly tuning: Semitones = NaN;
  readonly tool: MalletName;
  readonly motion: Motion | undefined;
  readonly also: PlayedPad | undefined;

  constructor({
    drum,
    position = NaN,
    damping = 0,
    strength = 1,
    openness = NaN,
    tuning = 0,
    tool = 'stick',
    motion,
    also,
  }: Pad) {
    this.drum = drumNamed(drum);
    this.position = position;
    this.damping = damping;
    this.strength = strength;
    this.openness = openness;
    this.tuning = tuning;
    this.tool = tool;
    this.motion = motion;
    this.also = also && new PlayedPad(also);
  }
}

const ALL: readonly Pad[] = Object.values(PADS);
export const PLAYED_PADS: readonly PlayedPad[] = ALL.map((pad) => new PlayedPad(pad));
export const NO_PAD = -1;

export function playedPad(name: string): PlayedPad {
  return PLAYED_PADS[(PAD_NAMES as readonly string[]).indexOf(name)];
}

/** For each key, its pad's place in PLAYED_PADS. */
export function padTableOf(data: DrumData | undefined): Int8Array {
  const table = new Int8Array(KEY_COUNT).fill(NO_PAD);
  for (const [key, pad] of padsOf(data)) table[key] = ALL.indexOf(pad);
  return table;
}
