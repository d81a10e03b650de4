export const traitsOf = (id) => ({
  // The wave has to travel from the pick to a pickup before anything sounds.
  startFrames: 40,
  // A high harmonic is one partial, however it is struck.
  brightens: !id.endsWith('/harmonics'),
  // Under the palm a high note is over before its pitch is read, and before the finger is heard to leave it.
  ...(id.endsWith('/muted') && { highestPitched: 72, releasedWith: { handNoise: 0 } }),
});
