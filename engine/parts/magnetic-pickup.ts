import type { Metres } from '../units';

/** The field spreads over about the radius of a pole piece, so the flux stays finite even where the string touches. */
const POLE_RADIUS: Metres = 0.004;
/**
 * A string never sits dead centre, which is why a pickup hears a little of the sideways motion at its own pitch. It is
 * plucked towards the pole, or the two directions of a slanting stroke would partly cancel.
 */
const OFF_CENTRE: Metres = 0.0012;
const REFERENCE_DISTANCE: Metres = 0.006;

function spreadAt(distance: Metres): number {
  return POLE_RADIUS ** 2 + distance ** 2 + OFF_CENTRE ** 2;
}

const REFERENCE_SLOPE = (2 * REFERENCE_DISTANCE) / spreadAt(REFERENCE_DISTANCE) ** 2;

/**
 * How much flux a string has drawn out of a pole piece by moving from rest. Flux falls with distance, faster near the
 * pole than far from it, which adds even harmonics to a wide swing. Scaled so that a small upward movement at the
 * reference distance reads as that movement.
 */
export function fluxChange(distance: Metres, up: Metres, across: Metres): Metres {
  const atRest = spreadAt(distance);
  const further = up * (2 * distance + up) + across * (across - 2 * OFF_CENTRE);
  return further / ((atRest + further) * atRest * REFERENCE_SLOPE);
}
