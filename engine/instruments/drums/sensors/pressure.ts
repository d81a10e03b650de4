// A force-sensing resistor in a voltage divider, as in Varjasi, section 4.2.
import { clamp } from '../../../dsp/scalar';
import { PERCENT } from '../../../units';

function conductance(share: number): number {
  return share / (1 - share);
}

/**
 * The divider gives Rm / (Rm + R) of its supply, which flattens as the force grows. The sensor's conductance 1 / R
 * is what goes with the force, so that is worked back out. Both arguments are shares of the supply; `full` is in percent.
 */
export function pressureOfDivider(output: number, full: number): number {
  return conductance(clamp(output, 0, full * PERCENT)) / conductance(full * PERCENT);
}
