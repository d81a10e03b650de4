export function traitsOf() {
  // Nothing reaches a pickup before the wave from the hand does, and the thumb is some 100 mm from the nearest.
  // A finger that lifts is meant to be heard, and is no click.
  return { startFrames: 96, releasedWith: { handNoise: 0 } };
}
