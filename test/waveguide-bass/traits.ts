export function traitsOf() {
  // Nothing reaches a pickup before the wave from the hand does, and the thumb is some 100 mm from the nearest.
  return { startFrames: 96 };
}
