// The sizes that TypeScript and the waveguide kernels share. Both languages compile this file.
// waveguide.ts and bridge.ts lead to the update equations.
//
// A string is a long stretch with no stiffness, and then short stiff ones, each from one fret to the next:
//
//   bridge |------------ rails ------------|- cell 0 -|- cell 1 -|- cell 2 -|- cell 3 -| stop
//            pickups, plectrum, most frets  ^ fret + 4 ^ fret + 3 ^ fret + 2 ^ fret + 1
//
// Waves are displacements in metres. Lengths are in frames of travel, and positions count from the bridge.

export const CELL_COUNT = 4;
/** First-order allpass sections in one cell. */
export const MAX_SECTIONS = 3;
/** A delay line is read before it is written, and its allpass interpolator takes at least half a frame. */
export const SHORTEST_CELL = 1.5;
/** A junction on the rails keeps this far from their ends, where the interpolators are at work. */
export const RAIL_MARGIN = 2.5;
/** In place of a cell's number, for a junction that does not stand at one. */
export const ON_RAILS = -1;
/** The loss filter at the stop. Shelf 0 lies far below the note, and so takes from all partials alike. */
export const SHELF_COUNT = 7;
/** A plectrum presses at this many points across its width. */
export const PAD_POINTS = 4;

export const VERTICAL = 0;
export const HORIZONTAL = 1;
export const POLARISATIONS = 2;

/** The bridge has a port for each polarisation of each string, and steps its modes in whole groups. */
export const MAX_PORTS = 12;
export const MAX_BRIDGE_MODES = 64;

/** The rows of the bridge's modes, each of MAX_BRIDGE_MODES floats. TypeScript fills the first two. */
export const BRIDGE_STIFFNESS_ROW = 0;
export const BRIDGE_COMPLIANCE_ROW = 1;
export const BRIDGE_DISPLACEMENT_ROW = 2;
export const BRIDGE_VELOCITY_ROW = 3;
export const BRIDGE_FREE_VELOCITY_ROW = 4;
export const BRIDGE_ROWS = 5;

export const MAX_APERTURE = 1024;
