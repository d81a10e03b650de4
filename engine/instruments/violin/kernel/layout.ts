// The memory that the violin's model and its kernel share. Both languages compile this file.
// strings.ts has the update equation.
//
// The four strings are the four lanes of a vector. They carry velocity waves, in m/s, and run several steps for each
// frame. Each stretch of string is one delay line that holds its whole round trip:
//
//   bridge <== BRIDGE_LINE ==> bow <== NECK_LINE ==> touching finger <== NUT_LINE ==> nut or stopping finger
//
// A set of strings is a run of fields, each one vector, and then the output and the three lines.
import { FLOAT_BYTES, LANES, MAX_KERNEL_FRAMES, VECTOR_BYTES } from '../../../kernels/layout';

export const STRING_COUNT = LANES;
const FIELD = VECTOR_BYTES;
/** From a field that glides to its target, which is the next one. */
export const TO_TARGET = FIELD;

// Set by the model. A field with a target glides to it in the kernel.
export const SPEED = 0;
export const SPEED_TARGET = SPEED + TO_TARGET;
/** The bow's force over the impedance that it meets, in m/s. */
export const GRIP = SPEED_TARGET + FIELD;
export const GRIP_TARGET = GRIP + TO_TARGET;
/** From 0, where friction alone acts, to 1, where the attack assist imposes the ideal cycle. */
export const ASSIST = GRIP_TARGET + FIELD;
export const ASSIST_TARGET = ASSIST + TO_TARGET;
/** Delays are in steps, and those of the nut are whole. */
export const BRIDGE_DELAY = ASSIST_TARGET + FIELD;
export const BRIDGE_DELAY_TARGET = BRIDGE_DELAY + TO_TARGET;
export const NECK_DELAY = BRIDGE_DELAY_TARGET + FIELD;
export const NECK_DELAY_TARGET = NECK_DELAY + TO_TARGET;
export const NUT_DELAY = NECK_DELAY_TARGET + FIELD;

/** One-pole reflections: out = pole * out + feed * in. */
export const BRIDGE_POLE = NUT_DELAY + FIELD;
export const BRIDGE_FEED = BRIDGE_POLE + FIELD;
export const NUT_POLE = BRIDGE_FEED + FIELD;
export const NUT_FEED = NUT_POLE + FIELD;
/** The share of the string's speed that the touching finger takes away. */
export const TOUCH = NUT_FEED + FIELD;
export const IMPEDANCE = TOUCH + FIELD;

/** The ideal cycle, in shares of a period: its advance each step, its slip, and the slip's rounded edges. */
export const PHASE_STEP = IMPEDANCE + FIELD;
export const SLIP_SHARE = PHASE_STEP + FIELD;
export const SLIP_EDGE = SLIP_SHARE + FIELD;
/** The share of the way to the bow's force that RELAXED_FORCE goes in a step. Hair and twist follow only the rest. */
export const RELAXATION_SHARE = SLIP_EDGE + FIELD;
export const ROUGHNESS = RELAXATION_SHARE + FIELD;

/** A finger's or stick's push dies by PUSH_DECAY each step, and reaches the string through a lag. */
export const PUSH = ROUGHNESS + FIELD;
export const PUSH_DECAY = PUSH + FIELD;
export const PUSH_RISE = PUSH_DECAY + FIELD;

// Counted by the kernel, and cleared by the model: the slips, and the steps from the one before each.
export const SLIPS = PUSH_RISE + FIELD;
export const SLIP_STEPS = SLIPS + FIELD;
export const SINCE_SLIP = SLIP_STEPS + FIELD;
export const PHASE = SINCE_SLIP + FIELD;
/** Integers: the noise generator, and where the periodic bow starts it again. */
export const NOISE = PHASE + FIELD;
export const NOISE_SEED = NOISE + FIELD;

// The kernel's own state, which is all zeros at rest.
export const BRIDGE_WAVE = NOISE_SEED + FIELD;
export const NUT_WAVE = BRIDGE_WAVE + FIELD;
export const PUSH_LAG = NUT_WAVE + FIELD;
export const RELAXED_FORCE = PUSH_LAG + FIELD;
export const HAIR = RELAXED_FORCE + FIELD;
export const UNEVENNESS = HAIR + FIELD;
export const ROUGH_GRIP = UNEVENNESS + FIELD;
export const SLIPPING = ROUGH_GRIP + FIELD;
export const ARMED = SLIPPING + FIELD;
/** Lanes here are not strings: the two states of each of the two low-pass sections, and then the lines' write index. */
export const LOW_PASS = ARMED + FIELD;
export const HEAD = LOW_PASS + FIELD;
/** int32: how many steps of the lines, back from that index, have been written or cleared since they were at rest. */
export const VALID_STEPS = HEAD + FLOAT_BYTES;

/** The force on the bridge, in newtons, for each frame. */
export const FORCE_OUT = HEAD + FIELD;
const FORCE_BYTES = MAX_KERNEL_FRAMES * FLOAT_BYTES;

export const LINE_STEPS = 32768;
const LINE_BYTES = LINE_STEPS * FIELD;
export const BRIDGE_LINE = FORCE_OUT + FORCE_BYTES;
export const NECK_LINE = BRIDGE_LINE + LINE_BYTES;
export const NUT_LINE = NECK_LINE + LINE_BYTES;
export const STRINGS_BYTES = NUT_LINE + LINE_BYTES;

export const FRICTION_BOW = 0;
export const PERIODIC_BOW = 1;
export const LIMITED_BOW = 2;

/** Rosin: friction falls from static to sliding, and is halfway there at this speed in m/s. */
export const STATIC_FRICTION = 0.8;
export const SLIDING_FRICTION = 0.3;
export const HALFWAY_SPEED = 0.1;
/**
 * The share of the contact's movement that is the string moving sideways. The rest is its twist and the hair's
 * stretch.
 */
export const SIDEWAYS_SHARE = 0.7;
