import { OCTAVE } from '../../../dsp/pitch';
import type { Address } from '../../../kernels/kernels';
import { NECK_MATERIALS, type Obstacle } from '../../../parts/fretboard';
import { loadPlectrum, type Plectrum } from '../../../parts/plectrum';
import type { StiffString } from '../../../parts/stiff-string';
import type { Hertz, Metres, MetresPerSecond, Newtons } from '../../../units';
import type { WaveguideBassKernels } from '../kernel/compiled';
import { CELL_COUNT, ON_RAILS } from '../kernel/layout';

/** The junctions on one waveguide: the neck under it, and the plectrum. */
export class StringContacts {
  readonly junctions: Address;
  pad: Address;
  private readonly plectrum: Address;
  private obstacles: readonly Obstacle[] = [];

  constructor(
    private readonly kernels: WaveguideBassKernels,
    private readonly rate: Hertz,
    waveguide: Address,
  ) {
    this.plectrum = kernels.call.createPlectrum();
    this.junctions = kernels.call.createJunctions(waveguide, this.plectrum);
    this.pad = kernels.call.aimPad(this.junctions, 0, 0, 0, 0);
  }

  get stroking(): boolean {
    return this.kernels.call.isPlectrumTouching(this.plectrum) !== 0;
  }

  /** Call `settle` once the string's waves are in place too. */
  placeNeck(string: StiffString, obstacles: readonly Obstacle[]): void {
    // The cells have junctions only at their ends, so the wood between those is left out.
    this.obstacles = obstacles.filter(({ position }) => {
      const frets = OCTAVE * Math.log2(string.length / position);
      return frets > CELL_COUNT || Math.abs(frets - Math.round(frets)) < 0.25;
    });
    this.obstacles.forEach(({ material, position, gap }, index) => {
      const { stiffness, relaxation } = NECK_MATERIALS[material];
      const cell = index < CELL_COUNT ? CELL_COUNT - 1 - index : ON_RAILS;
      this.kernels.call.setJunction(
        this.junctions,
        index,
        cell,
        position / string.length,
        gap,
        stiffness,
        relaxation * this.rate,
      );
    });
  }

  settle(): void {
    this.kernels.call.settleJunctions(this.junctions, this.obstacles.length);
  }

  /** The obstacles that have pushed on the string since this was last asked, with their impulses in N s. */
  takeImpulses(): (Obstacle & { impulse: number })[] {
    return this.obstacles
      .map((obstacle, index) => ({
        ...obstacle,
        impulse: this.kernels.call.takeImpulse(this.junctions, index) / this.rate,
      }))
      .filter(({ impulse }) => impulse > 0);
  }

  /** How much of a force's upward share, if that is negative, is left once the string is `deepest` gaps down. */
  clearedShare(string: StiffString, position: Metres, force: Newtons, up: number, deepest: number): number {
    const slope = (-up * force) / (string.tension * string.length);
    let closed = deepest;
    for (const obstacle of this.obstacles) {
      const depth =
        slope * Math.min(position, obstacle.position) * (string.length - Math.max(position, obstacle.position));
      closed = Math.max(closed, depth / obstacle.gap);
    }
    return (up * deepest) / closed;
  }

  aim(string: StiffString, plectrum: Plectrum, position: Metres, up: number, across: number): void {
    loadPlectrum(this.kernels, this.plectrum, plectrum, this.rate);
    this.pad = this.kernels.call.aimPad(
      this.junctions,
      position / string.length,
      plectrum.width / string.length,
      up,
      across,
    );
  }

  /** A pluck leans with a force and slips; a strike is thrown. */
  touchPlectrum(force: Newtons, throwSpeed: MetresPerSecond, slipSpeed: MetresPerSecond): void {
    const { call } = this.kernels;
    call.placePlectrum(
      this.plectrum,
      call.displacementUnderPad(this.pad),
      force,
      throwSpeed / this.rate,
      slipSpeed / this.rate,
    );
  }

  liftPlectrum(): void {
    this.kernels.call.liftPlectrum(this.plectrum);
  }
}
