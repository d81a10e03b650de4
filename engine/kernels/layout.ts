// The memory that TypeScript and the kernels share. Both languages compile this file.
//
// A row holds one float32 for each mode. A bank of resonators is a header and then its rows:
//
//   | MODE_COUNT ACTIVE_COUNT | DISPLACEMENT | VELOCITY | DAMPING | STIFFNESS |
//   | TAP_A | TAP_B | AMPLITUDE | OUT_A | OUT_B |
//
// assembly/resonators.ts has the update equation. Time is counted in frames, so a velocity is in metres a frame.
// DAMPING is the share of it that is left after a frame, and STIFFNESS is what one metre of displacement takes from it.
// OUT_A and OUT_B, which hold frames and not modes, receive the displacements weighted by TAP_A and TAP_B.

export const FLOAT_BYTES = 4;
export const LANES = 4;
export const VECTOR_BYTES = LANES * FLOAT_BYTES;
export const PAGE_BYTES = 65536;

/** Kernels step four vectors at a time, so mode counts are multiples of this. */
export const GROUP_MODES = 4 * LANES;
export const GROUP_BYTES = GROUP_MODES * FLOAT_BYTES;
export const MAX_MODES = 1024;
export const MAX_KERNEL_FRAMES = 512;

/** The spare group keeps rows from starting on the same cache set. */
export const ROW_LENGTH = MAX_MODES + GROUP_MODES;
export const ROW_BYTES = ROW_LENGTH * FLOAT_BYTES;

/** int32: the modes that exist, and how many of them, from the lowest up, still move. */
export const MODE_COUNT = 0;
export const ACTIVE_COUNT = 4;

export const DISPLACEMENT = GROUP_BYTES;
export const VELOCITY = DISPLACEMENT + ROW_BYTES;
export const DAMPING = VELOCITY + ROW_BYTES;
export const STIFFNESS = DAMPING + ROW_BYTES;
export const TAP_A = STIFFNESS + ROW_BYTES;
export const TAP_B = TAP_A + ROW_BYTES;
export const AMPLITUDE = TAP_B + ROW_BYTES;
export const OUT_A = AMPLITUDE + ROW_BYTES;
export const OUT_B = OUT_A + ROW_BYTES;
export const BANK_BYTES = OUT_B + ROW_BYTES;
