// Where an event comes from. A MIDI input goes by its name, and no input's name can hold a null character.

export const Origin = {
  /** The keys, fretboard, kit and bow on the screen. */
  window: '\0window',
  song: '\0song',
  demo: '\0demo',
  /** A MIDI file that plays a set. It stands in for every input. */
  file: '\0file',
} as const;

/** Whether it is from a piece that is written down already, and so is never recorded. */
export function isSequenced(origin: string): boolean {
  return origin === Origin.song || origin === Origin.file;
}
