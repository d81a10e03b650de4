// The coils that the selector puts into the circuit.
import { gainOfDecibels, type Metres, MILLIMETRE } from '../../units';
import { MAX_COILS } from '../guitar-family/kernel/layout';
import type { ElectricValues } from './parameters';

export const PICKUPS = ['bridge', 'middle', 'neck'] as const;
export type PickupName = (typeof PICKUPS)[number];

/** A humbucker's two coils each have fewer turns than a single coil. Its figures are against that coil's. */
export const HUMBUCKER = { spacing: 0.018, turns: 0.72, inductance: 1.8 };

export function isSelected({ pickup }: ElectricValues, name: PickupName): boolean {
  return pickup.includes(name);
}

export class Selector {
  count = 0;
  readonly positions = new Float64Array(MAX_COILS);
  /** The share of each coil's voltage that reaches the knobs. */
  readonly gains = new Float64Array(MAX_COILS);
  /** Of all together, against one single coil's. */
  inductance = NaN;
  /** Of the pickup that is being connected. */
  private position: Metres = NaN;
  private strength = NaN;

  /** Sources in parallel act as one, in which each counts by the inverse of its impedance. */
  follow(values: ElectricValues): void {
    this.count = 0;
    this.inductance = Infinity;
    this.position = values.bridgePickupPosition * MILLIMETRE;
    this.strength = gainOfDecibels(values.pickupBalance / 2);
    if (isSelected(values, 'bridge')) this.connect(values.bridgePickup);
    this.position = values.middlePickupPosition * MILLIMETRE;
    this.strength = 1;
    if (isSelected(values, 'middle')) this.connect(values.middlePickup);
    this.position = values.neckPickupPosition * MILLIMETRE;
    this.strength = gainOfDecibels(-values.pickupBalance / 2);
    if (isSelected(values, 'neck')) this.connect(values.neckPickup);
    for (let coil = 0; coil < this.count; coil++) this.gains[coil] *= this.inductance;
  }

  private connect(kind: ElectricValues['neckPickup']): void {
    const coils = kind === 'single' ? 1 : 2;
    const inductance = kind === 'single' ? 1 : HUMBUCKER.inductance;
    for (let coil = 0; coil < coils; coil++) {
      this.positions[this.count] = this.position + (coil - (coils - 1) / 2) * HUMBUCKER.spacing;
      this.gains[this.count++] = (this.strength * (kind === 'single' ? 1 : HUMBUCKER.turns)) / inductance;
    }
    this.inductance = 1 / (1 / this.inductance + 1 / inductance);
  }
}
