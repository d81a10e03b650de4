// The controls of a rack, apart from those of its instruments.
import { EFFECT_PARAMETERS, EFFECT_SECTIONS, roomSend } from '../effects/chain';
import { roomParameters } from '../effects/room';
import { KEYBOARD_MODES, PLAIN_KEYBOARD } from '../midi/keyboard';
import { CHANNEL_COUNT, MAX_DATA } from '../midi/messages';
import { choice, invalidating, type Quantity, quantity, type Section, type ValuesOf } from '../patches/parameters';

export const OUTPUT_PAIRS = 8;
export const SILENT_LEVEL = -60;
export const LAST_ASSIGNABLE_CONTROLLER = 119;

const whole = { unit: '', scale: 'integer' } as const;
const key = { ...whole, min: 0, max: MAX_DATA };
const onOff = { options: ['off', 'on'], default: 'off' } as const;
const fader = { label: 'Level', unit: 'dB', min: SILENT_LEVEL, max: 12, default: 0 };

const zone = invalidating('nothing', undefined, {
  channel: quantity({
    label: 'Channel',
    ...whole,
    min: 0,
    max: CHANNEL_COUNT,
    default: 0,
    help: "The MIDI channel that it hears, or 0 for all; a score's track hears none at 0. With a channel for each string, that of the highest.",
  }),
  lowestKey: quantity({
    label: 'Lowest key',
    ...key,
    default: 0,
    help: 'Keys below this are left to others. 60 is middle C.',
  }),
  highestKey: quantity({
    label: 'Highest key',
    ...key,
    default: MAX_DATA,
    help: 'Keys above this are left to others.',
  }),
  transpose: quantity({
    label: 'Transpose',
    ...whole,
    min: -48,
    max: 48,
    default: 0,
    help: 'Keys to add to each one that is played.',
  }),
});

function velocityPoint(share: number): Quantity {
  return quantity({
    label: `Point at ${share} %`,
    ...whole,
    unit: '%',
    min: 0,
    max: 100,
    default: share,
    help: `The height of the drawn curve, ${share} % of the way from the softest velocity to the hardest.`,
  });
}

const velocity = invalidating('nothing', undefined, {
  softestVelocity: quantity({
    label: 'Softest',
    ...key,
    min: 1,
    default: 1,
    help: 'The velocity at which the curve starts. Softer notes sound like this one.',
  }),
  hardestVelocity: quantity({
    label: 'Hardest',
    ...key,
    min: 1,
    default: MAX_DATA,
    help: 'The velocity at which the curve ends. Harder notes sound like this one.',
  }),
  velocityCurve: quantity({
    label: 'Velocity curve',
    unit: '%',
    min: -100,
    max: 100,
    default: 0,
    help: 'Up suits a light touch, and down a heavy one.',
  }),
  velocityAt0: velocityPoint(0),
  velocityAt25: velocityPoint(25),
  velocityAt50: velocityPoint(50),
  velocityAt75: velocityPoint(75),
  velocityAt100: velocityPoint(100),
});

const touch = invalidating('nothing', undefined, {
  mode: choice({
    label: 'Controller',
    options: KEYBOARD_MODES,
    default: 'keyboard',
    help: 'Under MPE each note bends by itself. A MIDI guitar sends each string on a channel of its own.',
  }),
  bendRange: quantity({
    label: 'Bend range',
    ...whole,
    unit: 'st',
    min: 0,
    max: 96,
    default: PLAIN_KEYBOARD.bendRange,
    help: 'How far the wheel bends all notes, until the controller sends a range of its own.',
  }),
  noteBendRange: quantity({
    label: 'Note bend range',
    ...whole,
    unit: 'st',
    min: 0,
    max: 96,
    default: PLAIN_KEYBOARD.noteBendRange,
    help: "The same for one note under MPE, or for one string. Match it to the controller's.",
  }),
  keySwitches: quantity({
    label: 'Key switches',
    ...key,
    default: 0,
    help: 'The first of a row of keys that choose techniques and make no sound, or 0 for none.',
  }),
  techniqueController: quantity({
    label: 'Technique CC',
    ...whole,
    min: 0,
    max: LAST_ASSIGNABLE_CONTROLLER,
    default: 0,
    help: 'A controller whose travel steps through the same techniques, or 0 for none.',
  }),
});

const mixer = invalidating('gain', undefined, {
  level: quantity({ ...fader, help: 'Its place in the mix. Right down, it is silent.' }),
  pan: quantity({ label: 'Pan', unit: '%', min: -100, max: 100, default: 0, help: 'From left to right.' }),
  room: roomSend,
  mute: choice({ label: 'Mute', ...onOff, help: 'Silences it.' }),
  solo: choice({
    label: 'Solo',
    ...onOff,
    help: "Silences the set's, or the score's, other strips that are not soloed.",
  }),
  output: quantity({
    label: 'Output pair',
    ...whole,
    min: 1,
    max: OUTPUT_PAIRS,
    default: 1,
    help: 'Pair 2 is channels 3 and 4. A pair that is not open falls back to the first.',
  }),
});

const lock = invalidating('nothing', undefined, {
  effectsLock: choice({
    label: 'Lock effects',
    ...onOff,
    help: 'Keeps these effects and the room send when a patch is loaded, in place of those that it brings.',
  }),
});

const master = invalidating('gain', undefined, {
  level: quantity({ ...fader, help: 'Of the whole rack, before the limiter.' }),
  referencePitch: quantity({
    label: 'Reference pitch',
    unit: 'Hz',
    min: 330,
    max: 560,
    default: 440,
    help: 'The pitch of A4. A scale or keymap moves with it.',
  }),
});

export const STRIP_SECTIONS: readonly Section[] = [
  { title: 'Mixer', parameters: { ...mixer, ...lock } },
  { title: 'Keys', parameters: zone },
  { title: 'Velocity', parameters: velocity },
  { title: 'Touch', parameters: touch },
  ...EFFECT_SECTIONS,
];

export const MASTER_SECTIONS: readonly Section[] = [
  { title: 'Master', parameters: master },
  { title: 'Room', parameters: roomParameters },
];

export const STRIP_PARAMETERS = {
  ...mixer,
  ...zone,
  ...velocity,
  ...touch,
  ...EFFECT_PARAMETERS,
  ...lock,
};
export const MASTER_PARAMETERS = { ...master, ...roomParameters };

export const VELOCITY_PARAMETERS = velocity;

export type VelocityValues = ValuesOf<typeof velocity>;
export type StripValues = ValuesOf<typeof STRIP_PARAMETERS>;
export type MasterValues = ValuesOf<typeof MASTER_PARAMETERS>;
