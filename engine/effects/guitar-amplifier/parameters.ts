import { choice, invalidating, quantity, type ValuesOf } from '../../patches/parameters';

export const PART = 'guitar amplifier';

const knob = { unit: '%', min: 0, max: 100, default: 50 };

export const guitarAmplifierParameters = invalidating('tone', PART, {
  guitarAmp: quantity({
    label: 'Amplified',
    ...knob,
    default: 0,
    help: 'The share of a valve guitar amplifier and its cabinet, against the direct sound.',
  }),
  guitarChannel: choice({
    label: 'Channel',
    options: ['clean', 'crunch', 'lead'],
    default: 'clean',
    help: 'One, two or three valve stages before the tone stack. The clean one has the deeper dip in the middle.',
  }),
  guitarGain: quantity({
    label: 'Gain',
    ...knob,
    help: 'How hard those stages are driven, at about the same loudness.',
  }),
  guitarBass: quantity({
    label: 'Bass',
    ...knob,
    help: 'The three knobs of a passive tone stack, which act on each other.',
  }),
  guitarMiddle: quantity({ label: 'Middle', ...knob, help: 'It fills the dip between bass and treble.' }),
  guitarTreble: quantity({ label: 'Treble', ...knob, help: 'More of it also moves that dip down.' }),
  guitarMaster: quantity({ label: 'Master', ...knob, default: 30, help: 'How hard the output valves are driven.' }),
  guitarSag: quantity({
    label: 'Sag',
    ...knob,
    default: 30,
    help: 'How far their supply falls under load, which squeezes a loud note after its attack.',
  }),
  guitarCabinet: choice({
    label: 'Cabinet',
    options: ['open-1x12', 'open-2x12', 'closed-2x12', 'closed-4x12'],
    default: 'open-2x12',
    help: 'The number of speakers and their size in inches. An open back loses the lowest bass, and a closed one thumps.',
  }),
  guitarLevel: quantity({
    label: 'Level',
    unit: 'dB',
    min: -24,
    max: 12,
    default: 0,
    help: 'Of the microphone at the cabinet.',
  }),
});

export type GuitarAmplifierValues = ValuesOf<typeof guitarAmplifierParameters>;
