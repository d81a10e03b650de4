import { sinc } from '../../../dsp/scalar';
import type { Row } from '../../../kernels/kernels';
import { MAX_MODES } from '../../../kernels/layout';
import { ModeTerms, USABLE_SHARE_OF_RATE } from '../../../kernels/mode-terms';
import { ResonatorBank } from '../../../kernels/resonator-bank';
import {
  partialFrequency,
  partialsBelow,
  type StiffString,
  wavenumberAt,
  wavenumberOf,
} from '../../../parts/stiff-string';
import type { PartialDecay } from '../../../patches/decay-tables';
import type { Hertz, MetresPerSecond, Newtons, Radians } from '../../../units';
import type { ModalBassKernels } from '../kernel/compiled';

const TOP_OF_HEARING: Hertz = 20000;
/** Pickups hear motion along the body about this many times more faintly, so it can be dropped sooner. */
const SIDEWAYS_ATTENUATION = 5;
/** These hold nearly all of the swing. */
const SWIRLING_MODES = 8;

/** How a string's modes ring. */
export interface Ringing {
  readonly decay: PartialDecay;
  /** The horizontal polarisation beside the vertical one, as ratios. */
  sidewaysSustain: number;
  sidewaysPitch: number;
}

/** A mode slower than `floor` cannot be heard. Above `corner` the floor rises by 12 dB an octave. */
export interface AudibilityFloor {
  floor: MetresPerSecond;
  corner: Hertz;
}

/** The modes of one string up to the top of hearing, in two polarisations. */
export class StringModes {
  readonly vertical: ResonatorBank;
  readonly horizontal: ResonatorBank;
  /** The velocity that one newton gives each mode in one frame. It is 0 for the padding above the audible modes. */
  readonly gains: Row;
  readonly terms: ModeTerms;
  /** Decay per frame, which `setRinging` fills and `tune` reads. */
  readonly verticalLosses: Row;
  readonly horizontalLosses: Row;
  /** What `tune` tunes them to, with any bend and stretch. */
  tension: Newtons = 1;
  /** From the last `cull`: how much the swing lengthens the string, as a share of its length, averaged over time. */
  strain = 0;
  private readonly wavenumbersSquared: Row;
  private sidewaysTension = 1;

  constructor(
    private readonly kernels: ModalBassKernels,
    private readonly rate: Hertz,
    readonly string: StiffString,
  ) {
    this.vertical = new ResonatorBank(kernels);
    this.horizontal = new ResonatorBank(kernels);
    this.gains = kernels.newRow();
    this.wavenumbersSquared = kernels.newRow();
    this.terms = new ModeTerms(kernels);
    this.verticalLosses = kernels.newRow();
    this.horizontalLosses = kernels.newRow();
  }

  get count(): number {
    return this.vertical.count;
  }

  get moving(): boolean {
    return this.vertical.active > 0 || this.horizontal.active > 0;
  }

  /** Leaves it with no modes at all. */
  clear(): void {
    this.strain = 0;
    if (this.count === 0) return;
    this.vertical.resize(0);
    this.horizontal.resize(0);
  }

  /** Follows a change of the string. Each mode keeps its motion. Call `setRinging` and `tune` before the next frame. */
  design(): void {
    const { rate, string } = this;
    const top = wavenumberAt(string, Math.min(TOP_OF_HEARING, USABLE_SHARE_OF_RATE * rate));
    const audible = Math.min(MAX_MODES, partialsBelow(string, top));
    this.vertical.resize(audible);
    this.horizontal.resize(audible);
    const modalMass = (string.massPerLength * string.length) / 2;
    for (let mode = 0; mode < this.count; mode++) {
      const wavenumberSquared = wavenumberOf(string, mode + 1) ** 2;
      const tensionTerm = wavenumberSquared / (string.massPerLength * (2 * rate) ** 2);
      this.wavenumbersSquared.values[mode] = wavenumberSquared;
      this.terms.tension.values[mode] = tensionTerm;
      this.terms.bending.values[mode] = tensionTerm * wavenumberSquared * string.bendingStiffness;
      // Warped like the frequency, so that a steady force deflects each mode exactly as far as it should.
      const warp = sinc((Math.PI * partialFrequency(string, mode + 1)) / rate) ** 2;
      this.gains.values[mode] = mode < audible ? warp / (modalMass * rate ** 2) : 0;
    }
  }

  /** Call `tune` before the next frame. */
  setRinging({ decay, sidewaysSustain, sidewaysPitch }: Ringing): void {
    const { rate, count } = this;
    this.sidewaysTension = sidewaysPitch ** 2;
    for (let mode = 0; mode < count; mode++) {
      decay.find(mode + 1);
      this.verticalLosses.values[mode] = decay.rate / rate;
      this.horizontalLosses.values[mode] = this.verticalLosses.values[mode] / sidewaysSustain;
    }
  }

  tune(): void {
    const { tension } = this;
    this.terms.at(tension).tune(this.vertical, this.verticalLosses);
    this.terms.at(tension * this.sidewaysTension).tune(this.horizontal, this.horizontalLosses);
  }

  /** Measures the amplitudes, and drops the modes that can no longer be heard. */
  cull({ floor, corner }: AudibilityFloor): void {
    const { call } = this.kernels;
    const cornerStiffness = ((2 * Math.PI * corner) / this.rate) ** 2;
    call.cullResonators(this.vertical.address, floor / this.rate, cornerStiffness);
    call.cullResonators(this.horizontal.address, (SIDEWAYS_ATTENUATION * floor) / this.rate, cornerStiffness);
    this.strain = (this.squaredSlopes(this.vertical) + this.squaredSlopes(this.horizontal)) / 8;
  }

  /** Turns the swing towards the other plane. Only the velocities turn, twice as far, so that no displacement jumps. */
  swirl({ angle }: { readonly angle: Radians }): void {
    if (angle === 0) return;
    const up = this.vertical.velocity.values;
    const across = this.horizontal.velocity.values;
    const cosine = Math.cos(2 * angle);
    const sine = Math.sin(2 * angle);
    const count = Math.min(SWIRLING_MODES, this.vertical.active, this.horizontal.active);
    for (let mode = 0; mode < count; mode++) {
      const turned = cosine * up[mode] - sine * across[mode];
      across[mode] = cosine * across[mode] + sine * up[mode];
      up[mode] = turned;
    }
  }

  stop(): void {
    this.vertical.stop();
    this.horizontal.stop();
  }

  private squaredSlopes({ amplitude, active }: ResonatorBank): number {
    return this.kernels.call.weightedDot(amplitude.address, amplitude.address, this.wavenumbersSquared.address, active);
  }
}
