// How far the frets lie under one string.
import { gapAt, type NeckSetup } from '../../../parts/fretboard';
import { MILLIMETRE } from '../../../units';
import type { GuitarFamilyKernels } from '../kernel/compiled';
import { MAX_FRETS } from '../kernel/layout';
import type { FamilyValues } from '../parameters';
import type { FdtdString } from './fdtd-string';

export class Frets {
  /** From the straight string down to each, in metres. */
  readonly gaps = new Float64Array(MAX_FRETS + 1);
  private readonly setup: NeckSetup = { scaleLength: 0, action: 0, relief: 0, fretHeight: 0, nutHeight: 0 };

  constructor(
    private readonly call: GuitarFamilyKernels['call'],
    private readonly fdtd: FdtdString,
    private readonly values: FamilyValues,
  ) {}

  /** The string's state is its motion about the shape that a finger on `settledFret` gives it, so the crowns are too. */
  place(settledFret: number): void {
    const { fdtd, gaps, setup, values } = this;
    const { grid } = fdtd;
    const { length, frets } = grid.design;
    setup.scaleLength = length;
    setup.action = values.action * MILLIMETRE;
    setup.relief = values.relief * MILLIMETRE;
    setup.nutHeight = values.nutHeight * MILLIMETRE;
    this.measureGaps();
    const apex = grid.positionOfFret(settledFret);
    for (let fret = 1; fret <= frets; fret++) {
      const position = grid.positionOfFret(fret);
      const sunk = gaps[settledFret] * (position <= apex ? position / apex : (length - position) / (length - apex));
      this.call.setStringFret(
        fdtd.address,
        fret - 1,
        fdtd.addressOf(grid.fretNodes[fret]),
        Math.min(0, sunk - gaps[fret]),
      );
    }
  }

  private measureGaps(): void {
    const { grid } = this.fdtd;
    for (let fret = 1; fret <= grid.design.frets; fret++)
      this.gaps[fret] = gapAt(this.setup, 0, grid.positionOfFret(fret));
  }
}
