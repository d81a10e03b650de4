// What a model shows of itself. A snapshot is a row of floats, with one record for each string or drum:
//
//   string  | FRET CONTACTS ENERGY BOW_SPEED BOW_FORCE BOW_SHARE BOW_POSITION AS_POINTS | DISPLACEMENTS ... | SWINGS ... |
//   drum    | AGE | AMPLITUDES ... | ANGLES ... |
//
// A model only copies its state there. All the work of drawing it is the window's.

/** Semitones above the open string. */
export const FRET = 0;
/** A bit for each fret above that one that the string has hit since the last snapshot, the nearest in bit 0. */
export const CONTACTS = 1;
/** In joules. */
export const ENERGY = 2;
export const BOW_SPEED = 3;
export const BOW_FORCE = 4;
/** Of the greatest force that the string can take. */
export const BOW_SHARE = 5;
export const BOW_POSITION = 6;
/** 1 if the rows hold points evenly spaced from the bridge to the stop, and 0 if they hold modes. */
export const AS_POINTS = 7;
export const STRING_POINTS = 41;
/** In metres, seen from halfway between the two polarisations. */
export const DISPLACEMENTS = 8;
/** Velocities over the lowest partial's angular frequency, and so in metres too. */
export const SWINGS = DISPLACEMENTS + STRING_POINTS;
export const STRING_RECORD = SWINGS + STRING_POINTS;

/** Seconds since the stroke. */
export const AGE = 0;
export const DRUM_MODES = 32;
/** In metres, with the sign that the stroke gave each. */
export const AMPLITUDES = 1;
/** Radians per frame. */
export const ANGLES = AMPLITUDES + DRUM_MODES;
export const DRUM_RECORD = ANGLES + DRUM_MODES;

export const SNAPSHOT_LENGTH = 2560;

/** Gates move too quickly for snapshots, and are traced after every block: each has these three in one row. */
export const GATE_INPUT = 0;
export const GATE_ENVELOPE = 1;
export const GATE_OPENING = 2;
export const GATE_RECORD = 3;
export const TRACE_LENGTH = 8 * GATE_RECORD;
