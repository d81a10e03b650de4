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
    // A family's level and its overtones add 36 dB to the kit's own.
    loudestDecibels: 80,
  };
}
