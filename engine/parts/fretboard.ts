// The geometry of a fretted neck. Positions along a string are measured from the bridge, where pickups and hands are.
import type { Metres } from '../units';

export const FRET_COUNT = 24;

export interface NeckSetup {
  scaleLength: Metres;
  /** The open string's gap above the 12th fret. */
  action: Metres;
  /** How far the middle of the neck sags below a straight edge from the nut to the last fret. */
  relief: Metres;
  fretHeight: Metres;
  /** How far the nut holds the string above the line of the frets. */
  nutHeight: Metres;
}

export interface Obstacle {
  material: 'fret' | 'wood';
  position: Metres;
  /** From the string at rest down to it. */
  gap: Metres;
}

/** A set-up that would leave a string lying on a fret is read as one that only just clears it. */
const SMALLEST_GAP: Metres = 2e-5;

/** The vibrating length that a fret leaves. Fret 0 is the nut, and fractions lie between frets. */
export function fretPosition(scaleLength: Metres, fret: number): Metres {
  return scaleLength * 2 ** (-fret / 12);
}

/** The height of the frets' tops. String tension bows a neck into very nearly a parabola. */
function crownHeight(setup: NeckSetup, position: Metres): Metres {
  const along = (setup.scaleLength - position) / (setup.scaleLength - fretPosition(setup.scaleLength, FRET_COUNT));
  return -4 * setup.relief * along * (1 - along);
}

/** The gap from a string that is stopped at `fret` down to the line of the frets' tops, at some position under it. */
export class Clearance {
  fret = NaN;
  position: Metres = 0;
  gap: Metres = 0;

  measure(setup: NeckSetup): void {
    const { fret, position } = this;
    const length = fretPosition(setup.scaleLength, fret);
    const stopHeight = fret === 0 ? setup.nutHeight : crownHeight(setup, length);
    // The 12th fret is halfway along, so the action there fixes the saddle.
    const saddle = 2 * (crownHeight(setup, setup.scaleLength / 2) + setup.action) - setup.nutHeight;
    const stringHeight = saddle + ((stopHeight - saddle) * position) / length;
    this.gap = Math.max(SMALLEST_GAP, stringHeight - crownHeight(setup, position));
  }
}

const sharedClearance = new Clearance();

/** The same as a function. V8 may box its numbers, so code that runs for each note keeps a `Clearance`. */
export function gapAt(setup: NeckSetup, fret: number, position: Metres): Metres {
  sharedClearance.fret = fret;
  sharedClearance.position = position;
  sharedClearance.measure(setup);
  return sharedClearance.gap;
}

/** All that a stopped string can hit: each higher fret, the wood between them, and the end of the board. */
export class NeckObstacles {
  /** The first `count` are in use, from the stop towards the bridge. */
  readonly records: readonly Obstacle[] = Array.from({ length: 2 * FRET_COUNT + 1 }, () => ({
    material: 'wood',
    position: 0,
    gap: 0,
  }));
  count = 0;
  private readonly clearance = new Clearance();

  /** A board with no frets lies where their tops would, and is met at each semitone above the stop. */
  layOut(setup: NeckSetup, { fret }: { readonly fret: number }, fretless: boolean): void {
    const { clearance } = this;
    clearance.fret = fret;
    this.count = 0;
    for (let semitones = fret + 0.5; semitones <= FRET_COUNT + 0.5; semitones += 0.5) {
      const between = Math.round(2 * (semitones - fret)) % 2 !== 0;
      if (between && fretless) continue;
      const obstacle = this.records[this.count++];
      obstacle.material = between || fretless ? 'wood' : 'fret';
      obstacle.position = clearance.position = fretPosition(setup.scaleLength, semitones);
      clearance.measure(setup);
      obstacle.gap = clearance.gap + (between ? setup.fretHeight : 0);
    }
  }
}

/** Stiffness in N/m, and the dashpot beside it as a relaxation time in seconds. Wood gives more and absorbs more. */
export const NECK_MATERIALS = {
  fret: { stiffness: 2e6, relaxation: 2.5e-5 },
  wood: { stiffness: 5e5, relaxation: 1e-4 },
} as const;
