// The memory that the guitar shares with its kernels. Both languages compile this file. string.ts and body.ts have the
// update equations.
//
// A string is folded in the middle, so that one vector holds four displacements and no lane needs another. Each cell is
// one cache line with a node of the bridge half (B) and a node of the nut half (N), all float32:
//
//   | DISPLACEMENT: up B, up N, across B, across N | VELOCITY: the same |
//   | INVERSE_SPACING B N | BENDING B N | MOBILITY B N | FRET B N |
//
// Cell 0 holds the two ends. Two ghost cells after the last mirror the middle of the string.
import { FLOAT_BYTES } from '../../../kernels/layout';

export const CELL_BYTES = 64;
export const GHOST_CELLS = 2;
export const NUT_HALF = 4;
export const ACROSS = 8;

export const NODE_DISPLACEMENT = 0;
/** In metres a time step. Keeping it, and not the displacement before, keeps low notes in tune in float32. */
export const NODE_VELOCITY = 16;
/** 1 / the distance to the next node towards the middle. */
export const NODE_INVERSE_SPACING = 32;
/** Bending stiffness / the length of string that the node stands for. */
export const NODE_BENDING = 40;
/** The velocity that one newton adds: the time step squared / the node's mass. */
export const NODE_MOBILITY = 48;
/** int32: the address of the fret under the node, or 0. */
export const NODE_FRET = 56;

export const MAX_NODES = 2000;
export const MAX_FRETS = 24;
export const MAX_TOUCHES = 64;
export const MAX_STRINGS = 12;

// A touch has one entry for each node under it. touches.ts does not compile if they outgrow these.
export const TOUCH_BYTES = 80;
export const ENTRY_BYTES = 32;
/** For all the touches on a guitar at once. */
export const MAX_ENTRIES = 32768;

// A pickup's coil reads a string through taps, each the address of a node and a float32 weight. What the coils have read
// is kept frame by frame, as float32:  | up across, for each coil |
export const MAX_COILS = 4;
export const COIL_TAPS = 4;
export const TAP_BYTES = 8;
export const TAP_WEIGHT = 4;
export const READING_FLOATS = 2 * MAX_COILS;

/** The partials that measured decay times can reach. */
export const MAX_DAMPED_PARTIALS = 32;

// A body is rows of float32, one value for each mode. Ports are the rows through which forces meet it.
export const MAX_BODY_MODES = 272;
export const BODY_ROW_BYTES = FLOAT_BYTES * MAX_BODY_MODES;
export const BODY_DISPLACEMENT = 0;
export const BODY_VELOCITY = BODY_DISPLACEMENT + BODY_ROW_BYTES;
export const BODY_DAMPING = BODY_VELOCITY + BODY_ROW_BYTES;
export const BODY_STIFFNESS = BODY_DAMPING + BODY_ROW_BYTES;
export const BODY_DRIVE = BODY_STIFFNESS + BODY_ROW_BYTES;
/** An ear hears each mode's acceleration, and its velocity, which is a quarter of a cycle later. */
export const LEFT_ACCELERATION_TAP = BODY_DRIVE + BODY_ROW_BYTES;
export const LEFT_VELOCITY_TAP = LEFT_ACCELERATION_TAP + BODY_ROW_BYTES;
export const RIGHT_ACCELERATION_TAP = LEFT_VELOCITY_TAP + BODY_ROW_BYTES;
export const RIGHT_VELOCITY_TAP = RIGHT_ACCELERATION_TAP + BODY_ROW_BYTES;
export const BODY_KNOCK = RIGHT_VELOCITY_TAP + BODY_ROW_BYTES;
export const BODY_PORTS = BODY_KNOCK + BODY_ROW_BYTES;

/** The volume of the box, the rocking of the bridge, and then each string's position on it. */
export const CAVITY_PORT = 0;
export const ROCKING_PORT = 1;
export const FIRST_STRING_PORT = 2;
export const MAX_PORTS = 16;
/** The modes that are only driven have one group of ports: the strings' summed forces in three directions, and clicks. */
export const UP_PORT = 0;
export const ACROSS_PORT = 1;
export const ALONG_PORT = 2;
export const CLICK_PORT = 3;
export const BODY_BYTES = BODY_PORTS + MAX_PORTS * BODY_ROW_BYTES;
