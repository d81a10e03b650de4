// The memory that the violin's model and its kernel share. Both languages compile this file.
// strings.ts, right-hand.ts and body.ts have the update equations.
//
// A set is four waveguides in the lanes of a vector: the four strings in one plane, four sympathetic strings, or four
// players of a section. They carry velocity waves, in m/s, and run several steps for each frame. The bow touches at
// both edges of its hair. Each stretch outside those is one delay line that holds its whole round trip:
//
//                                 -- OUTWARD_LINE ->
//   bridge <== BRIDGE_LINE ==> inner                 outer <== NECK_LINE ==> touching finger <== NUT_LINE ==> stop
//                                 <- INWARD_LINE ---
//          <== BRIDGE_TWIST_LINE ==> edges, a step apart <== NECK_TWIST_LINE ==>
//
//   set:   | fields, each one vector | the waves that reach the bridge in this frame | short lines | long lines |
//   body:  | header | rows, with a float for each mode | rows, with a float for each frame |
import { FLOAT_BYTES, LANES, MAX_KERNEL_FRAMES, VECTOR_BYTES } from '../../../kernels/layout';

export const STRING_COUNT = LANES;
const FIELD = VECTOR_BYTES;
/** From a field that glides to its target, which is the next one. */
export const TO_TARGET = FIELD;
const GLIDING = 2 * FIELD;

// Set by the model. These glide to their targets in the kernel.
export const SPEED = 0;
/** The force on one edge of the hair, over the impedance that it meets, in m/s. */
export const GRIP = SPEED + GLIDING;
/** The cosine and the sine of the angle between the waveguide's plane and the top of the bridge. */
export const SIDEWAYS = GRIP + GLIDING;
export const UPRIGHT = SIDEWAYS + GLIDING;
export const IMPEDANCE = UPRIGHT + GLIDING;
/** What the nut or the finger reflects of the lowest frequencies. */
export const NUT_GAIN = IMPEDANCE + GLIDING;
/** The coefficient of the allpass sections. */
export const DISPERSION = NUT_GAIN + GLIDING;
/** Delays are in steps. */
export const BRIDGE_DELAY = DISPERSION + GLIDING;
export const NECK_DELAY = BRIDGE_DELAY + GLIDING;

/** These delays are whole. */
export const NUT_DELAY = NECK_DELAY + GLIDING;
export const WIDTH_DELAY = NUT_DELAY + FIELD;
export const BRIDGE_TWIST_DELAY = WIDTH_DELAY + FIELD;
export const NECK_TWIST_DELAY = BRIDGE_TWIST_DELAY + FIELD;
/** The share of the way to their targets that the dispersion and the two delays go in a frame. */
export const LENGTH_GLIDE = NECK_TWIST_DELAY + FIELD;

/** One-pole reflections: out = pole * out + feed * in. The kernel finds the nut's feed. */
export const BRIDGE_POLE = LENGTH_GLIDE + FIELD;
export const BRIDGE_FEED = BRIDGE_POLE + FIELD;
export const NUT_POLE = BRIDGE_FEED + FIELD;
export const NUT_FEED = NUT_POLE + FIELD;
/** The share of the string's speed that the touching finger takes away. */
export const TOUCH = NUT_FEED + FIELD;

/** Shares of the movement under the hair: the string's sideways, its twist, and the hair's stretch. They add up to 1. */
export const STRING_SHARE = TOUCH + FIELD;
export const TWIST_SHARE = STRING_SHARE + FIELD;
export const HAIR_SHARE = TWIST_SHARE + FIELD;
/** Shares of the way that three one-pole lags go in a step: the twist's reflection, the hair's spring, and the heat. */
export const TWIST_RATE = HAIR_SHARE + FIELD;
export const HAIR_RATE = TWIST_RATE + FIELD;
export const HEAT_RATE = HAIR_RATE + FIELD;
/** Cold rosin's friction falls to SLIDING, and is halfway there at HALFWAY, in m/s. Heat takes up to SOFTENING of it. */
export const SLIDING = HEAT_RATE + FIELD;
export const HALFWAY = SLIDING + FIELD;
export const SOFTENING = HALFWAY + FIELD;
/** One over the sliding speed that softens it fully. */
export const HEATING = SOFTENING + FIELD;
export const ROUGHNESS = HEATING + FIELD;
/** A slip counts once the string flies back at this many times the bow's speed. */
export const TRUE_SLIP = ROUGHNESS + FIELD;
/** The periodic bow's advance in each step, as a share of a period. */
export const PHASE_STEP = TRUE_SLIP + FIELD;
/** The gap to the fingerboard, in metres times the rate of steps, and the share of SWING that is kept in a step. */
export const CLEARANCE = PHASE_STEP + FIELD;
export const CENTRING = CLEARANCE + FIELD;

/** A finger's or stick's PUSH dies by PUSH_DECAY each step, and reaches the string through two lags. */
export const PUSH_DECAY = CENTRING + FIELD;
export const PUSH_RISE = PUSH_DECAY + FIELD;
export const PUSH_ROLL = PUSH_RISE + FIELD;
/** Integers: the noise generator, and where the periodic bow starts it again. */
export const NOISE = PUSH_ROLL + FIELD;
export const NOISE_SEED = NOISE + FIELD;
/** Lanes here are not strings. Both are int32: the steps in a long line, less one, and the law of the bow. */
export const LINE_MASK = NOISE_SEED + FIELD;
export const LAW = LINE_MASK + FLOAT_BYTES;

// The state, which is all zeros at rest.
export const PUSH = LINE_MASK + FIELD;
/** Counted by the kernel, and cleared by the model: the slips, and the steps from the one before each. */
export const SLIPS = PUSH + FIELD;
export const SLIP_STEPS = SLIPS + FIELD;
export const SINCE_SLIP = SLIP_STEPS + FIELD;
export const ARMED = SINCE_SLIP + FIELD;
export const PHASE = ARMED + FIELD;
export const SWING = PHASE + FIELD;
export const BRIDGE_WAVE = SWING + FIELD;
export const NUT_WAVE = BRIDGE_WAVE + FIELD;
export const TWIST_WAVE = NUT_WAVE + FIELD;
export const OUTWARD_TWIST = TWIST_WAVE + FIELD;
export const INWARD_TWIST = OUTWARD_TWIST + FIELD;
export const PUSH_LAG = INWARD_TWIST + FIELD;
export const ROLL_LAG = PUSH_LAG + FIELD;
export const HAIR_NOISE = ROLL_LAG + FIELD;
export const ROUGH_GRIP = HAIR_NOISE + FIELD;
/** Each edge of the hair has these three. */
export const SLIPPING = 0;
export const HEAT = SLIPPING + FIELD;
export const SPRING_FORCE = HEAT + FIELD;
const EDGE_BYTES = SPRING_FORCE + FIELD;
export const INNER_EDGE = ROUGH_GRIP + FIELD;
export const OUTER_EDGE = INNER_EDGE + EDGE_BYTES;
/** The last input of each allpass section, and the last one's output. */
export const SECTIONS = 4;
export const ALLPASS = OUTER_EDGE + EDGE_BYTES;
/** int32: the lines' write index, and how many steps back from it have been written or cleared since they were at rest. */
export const HEAD = ALLPASS + (SECTIONS + 1) * FIELD;
export const VALID_STEPS = HEAD + FLOAT_BYTES;

export const MOST_STEPS = 64;
export const ARRIVING = HEAD + FIELD;

export const SHORT_STEPS = 256;
const SHORT_BYTES = SHORT_STEPS * FIELD;
export const OUTWARD_LINE = ARRIVING + MOST_STEPS * FIELD;
export const INWARD_LINE = OUTWARD_LINE + SHORT_BYTES;
export const BRIDGE_TWIST_LINE = INWARD_LINE + SHORT_BYTES;

/** The long lines follow in this order. The spare bytes keep them from starting on the same cache set. */
export const LONG_LINES = BRIDGE_TWIST_LINE + SHORT_BYTES;
export const LINE_SPARE_BYTES = 20 * FIELD;
export const BRIDGE_LINE = 0;
export const NECK_LINE = 1;
export const NUT_LINE = 2;
export const NECK_TWIST_LINE = 3;
export const LONG_LINE_COUNT = 4;

/** What meets the strings where the right hand is. */
export const NO_BOW = 0;
export const FRICTION_BOW = 1;
export const PERIODIC_BOW = 2;
export const LIMITED_BOW = 3;
export const FINGERBOARD = 4;
/** Of cold rosin. */
export const STATIC_FRICTION = 0.8;

// The body's header. First, as int32: the sets that are on the bridge, their addresses, the steps in a frame, and the
// modes that may be moving.
const MOST_SETS = 4;
export const SET_COUNT = 0;
export const SETS = SET_COUNT + FLOAT_BYTES;
export const STEPS = SETS + MOST_SETS * FLOAT_BYTES;
export const MOVING_MODES = STEPS + FLOAT_BYTES;
/** Shares of the way that the controls go in a frame, and that the hair's noise goes each time that it is drawn. */
export const GLIDE = MOVING_MODES + FLOAT_BYTES;
export const NOISE_RATE = GLIDE + FLOAT_BYTES;
/** Of all the strings together. */
export const LOAD = NOISE_RATE + FLOAT_BYTES;
/** Two symmetric matrices, each as sideways, crossed and upright. */
export const INSTANT_MOBILITY = LOAD + FLOAT_BYTES;
export const SOLVER = INSTANT_MOBILITY + 3 * FLOAT_BYTES;
/** The low-pass of the bridge's mass: the tangent of half its corner, and its damping. */
export const MUTE_CORNER = SOLVER + 3 * FLOAT_BYTES;
export const MUTE_DAMPING = MUTE_CORNER + FLOAT_BYTES;
export const DECLICK_DECAY = MUTE_DAMPING + FLOAT_BYTES;

/** The state, which is all zeros at rest: the bridge's velocities if no force came, and the two of the low-pass. */
export const FREE_VELOCITIES = 8 * FIELD;
export const MUTE_BAND = FREE_VELOCITIES + FIELD;
export const MUTE_LOW = MUTE_BAND + FIELD;
/** For each ear, the step that a change of the modes would have left in the sound, dying away. */
export const DECLICKS = MUTE_LOW + FIELD;

export const BODY_MODES = 144;
/** After those come modes that the strings do not drive: the whole instrument's rocking, and then the bow's stick's. */
export const ROCKING_MODE = BODY_MODES;
export const FIRST_STICK_MODE = ROCKING_MODE + 1;
export const STICK_MODES = 11;
export const MODES = FIRST_STICK_MODE + STICK_MODES;
const ROW = MODES * FLOAT_BYTES;
export const MODE_DISPLACEMENT = DECLICKS + FIELD;
/** What the next frame's velocity would be with no force. */
export const MODE_VELOCITY = MODE_DISPLACEMENT + ROW;

export const MODE_DAMPING = MODE_VELOCITY + ROW;
export const MODE_STIFFNESS = MODE_DAMPING + ROW;
/** How far the mode moves the bridge up and down, for each unit that it moves it sideways. */
export const MODE_TILT = MODE_STIFFNESS + ROW;
export const MODE_MOBILITY = MODE_TILT + ROW;
export const MODE_LEFT = MODE_MOBILITY + ROW;
export const MODE_RIGHT = MODE_LEFT + ROW;

const FRAMES_BYTES = MAX_KERNEL_FRAMES * FLOAT_BYTES;
export const LEFT_OUT = MODE_RIGHT + ROW;
export const RIGHT_OUT = LEFT_OUT + FRAMES_BYTES;
/** The sideways force on the bridge, in newtons. */
export const FORCE_OUT = RIGHT_OUT + FRAMES_BYTES;
export const BODY_BYTES = FORCE_OUT + FRAMES_BYTES;
