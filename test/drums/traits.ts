const HAND_KEYS = [60, 62, 64];
const KEYS = {
  'drums/timpani': [36, 43, 50],
  'drums/frame-drum': HAND_KEYS,
  'drums/darbuka': HAND_KEYS,
  'drums/cajon': [36, 38, 48],
  'drums/brushes': [36, 38, 48],
};

export function traitsOf(id) {
  return {
    pitched: false,
    keys: KEYS[id] ?? [36, 38, 48, 42],
    // Bristles hiss alike at any speed, and a drum machine's sine wave has no overtones to gain.
    brightens: !/brushes|machine/.test(id),
    // A kettledrum rings for as long as it likes.
    sleepSeconds: 7,
    ringsOn: true,
    // These only multiply the sound of the modes, whose energy cymbals.test.ts bounds by that of the strokes.
    gains: /Level$|Overtones$|^gate\dGain$/,
    // Wires bounce chaotically, so one stroke's buzz differs from the next by a decibel or two.
    seeds: [1, 2, 3, 4],
  };
}
