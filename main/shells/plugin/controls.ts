// The controls that a DAW sees. Projects store their places and their symbols, so this list may only grow at its end.
import { FIRST_INSTRUMENT_LAYOUT, layoutOfInstrument, LAYOUTS, STRIP_LAYOUT } from '../../../engine/host/records';
import { INSTRUMENTS } from '../../../engine/instruments/registry';
import { type Choice, choice, type Quantity, quantity } from '../../../engine/patches/parameters';
import { SLOT_COUNT } from '../../session/slots';
import { STATUSES } from './wire';

export interface DawControl {
  readonly symbol: string;
  readonly name: string;
  readonly parameter: Quantity | Choice;
  /** The engine's parameter that it always turns. A slot has none, and nor have the shell's own controls. */
  readonly target?: { readonly layout: number; readonly index: number };
  /** From 0. */
  readonly slot?: number;
}

function ofShell(symbol: string, name: string, help: string, options: readonly string[] = ['off', 'on']): DawControl {
  return { symbol, name, parameter: choice({ label: name, options, default: options[0], help }) };
}

function ofEngine(layout: number, labels: Readonly<Record<string, string>>): DawControl[] {
  const instrument = layout === STRIP_LAYOUT ? undefined : INSTRUMENTS[layout - FIRST_INSTRUMENT_LAYOUT];
  return Object.entries(labels).map(([key, label]) => {
    const index = LAYOUTS[layout].indexOf(key);
    return {
      symbol: instrument ? `${instrument.id.replaceAll('-', '_')}_${key}` : key,
      name: instrument ? `${instrument.name}: ${label}` : label,
      parameter: LAYOUTS[layout].parameters[index] as Quantity | Choice,
      target: { layout, index },
    };
  });
}

function ofInstrument(id: string, labels: Readonly<Record<string, string>>): DawControl[] {
  return ofEngine(layoutOfInstrument(id), { ...labels, level: 'Level' });
}

function ofSlot(slot: number): DawControl {
  const name = `Slot ${slot + 1}`;
  const help = 'Turns the control that it has been given in the editor, through its whole travel.';
  const parameter = quantity({ label: name, unit: '%', min: 0, max: 100, default: 0, help });
  return { symbol: `slot${slot + 1}`, name, parameter, slot };
}

const BASS = { stroke: 'Stroke', palmMute: 'Palm mute', action: 'Action', blend: 'Pickup blend', tone: 'Tone' };

export const DAW_CONTROLS: readonly DawControl[] = [
  ofShell('status', 'Status', 'Why it is silent, if it is.', Object.values(STATUSES)),
  ofShell('edit', 'Edit', 'Opens the editor in your browser.'),
  ofShell('buffered', 'Buffered', 'Renders beside the DAW, one block late, and reports that latency.'),
  ...ofEngine(STRIP_LAYOUT, { level: 'Level', pan: 'Pan', room: 'Room' }),
  ...Array.from({ length: SLOT_COUNT }, (_, slot) => ofSlot(slot)),
  ...ofInstrument('modal-bass', { ...BASS, sustain: 'Sustain' }),
  ...ofInstrument('waveguide-bass', { ...BASS, coupling: 'Bridge coupling' }),
  ...ofInstrument('guitar', {
    stroke: 'Stroke',
    pluckPosition: 'Pluck position',
    palmMute: 'Palm mute',
    strumTime: 'Strum time',
    coupling: 'Coupling',
    stereoWidth: 'Stereo width',
  }),
  ...ofInstrument('electric-guitar', {
    pickup: 'Pickup',
    volumeKnob: 'Volume',
    tone: 'Tone',
    articulation: 'Articulation',
    palmMute: 'Palm mute',
    whammy: 'Whammy bar',
  }),
  ...ofInstrument('violin', {
    stroke: 'Stroke',
    bowForce: 'Bow force',
    bowPosition: 'Bow position',
    help: 'Help',
    attackTime: 'Attack',
    pluckPosition: 'Pluck position',
    pluckSoftness: 'Softness',
    knock: 'Knock',
    ringTime: 'Ring',
    players: 'Players',
    vibrato: 'Vibrato',
    mute: 'Mute',
  }),
  ...ofInstrument('drums', {
    kickPitch: 'Kick pitch',
    kickDecay: 'Kick decay',
    snarePitch: 'Snare pitch',
    snareWires: 'Snare wires',
    tomPitch: 'Tom pitch',
    dynamicRange: 'Dynamics',
  }),
];

/** Of the number that stands for its value, which for a choice is a place among the options. */
export function rangeOf(parameter: Quantity | Choice): { min: number; max: number; whole: boolean } {
  return parameter.kind === 'choice'
    ? { min: 0, max: parameter.options.length - 1, whole: true }
    : { min: parameter.min, max: parameter.max, whole: parameter.scale === 'integer' };
}
