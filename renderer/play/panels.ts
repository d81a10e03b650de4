// What each instrument puts first.
import type { Component } from 'svelte';
import { gatesInUse } from '../../engine/instruments/drums/sensors/parameters';
import type { ParameterValues } from '../../engine/patches/parameters';
import type { Patch } from '../../engine/patches/patch';
import BassPanel from '../bass/BassPanel.svelte';
import type { PanelProps } from '../display/scene';
import DrumPanel from '../drums/DrumPanel.svelte';
import { mainDrumControls } from '../drums/layout';
import ElectricPanel from '../guitar/ElectricPanel.svelte';
import GuitarPanel from '../guitar/GuitarPanel.svelte';
import ViolinPanel from '../violin/ViolinPanel.svelte';

interface Panel {
  readonly picture: Component<PanelProps>;
  readonly pages?: (values: ParameterValues) => string[];
  readonly firstPatch: string;
  /** The few controls that matter most, by key. Their declared labels are clear only within a section. */
  readonly main: (patch: Patch) => Readonly<Record<string, string>>;
}

const BASS = { stroke: 'Stroke', palmMute: 'Palm mute', action: 'Action', blend: 'Pickup blend', tone: 'Tone' };

export const PANELS: Readonly<Record<string, Panel>> = {
  'modal-bass': {
    picture: BassPanel,
    firstPatch: 'modal-bass/finger',
    main: () => ({ ...BASS, sustain: 'Sustain', level: 'Level' }),
  },
  'waveguide-bass': {
    picture: BassPanel,
    firstPatch: 'waveguide-bass/finger',
    main: () => ({ ...BASS, coupling: 'Bridge coupling', level: 'Level' }),
  },
  guitar: {
    picture: GuitarPanel,
    pages: () => ['Fretboard', 'Workshop'],
    firstPatch: 'guitar/steel',
    main: () => ({
      stroke: 'Stroke',
      pluckPosition: 'Pluck position',
      palmMute: 'Palm mute',
      strumTime: 'Strum time',
      coupling: 'Coupling',
      stereoWidth: 'Stereo width',
      level: 'Level',
    }),
  },
  'electric-guitar': {
    picture: ElectricPanel,
    firstPatch: 'electric-guitar/clean',
    main: () => ({
      pickup: 'Pickup',
      volumeKnob: 'Volume',
      tone: 'Tone',
      articulation: 'Articulation',
      palmMute: 'Palm mute',
      whammy: 'Whammy bar',
      level: 'Level',
    }),
  },
  violin: {
    picture: ViolinPanel,
    firstPatch: 'violin/arco',
    main: ({ parameters: { stroke, ensemble } }) => ({
      stroke: 'Stroke',
      ...(stroke === 'pizzicato'
        ? { pluckPosition: 'Pluck position', pluckSoftness: 'Softness', knock: 'Knock', ringTime: 'Ring' }
        : { bowForce: 'Bow force', bowPosition: 'Bow position', help: 'Help', attackTime: 'Attack' }),
      ...(ensemble === 'section' && { players: 'Players' }),
      vibrato: 'Vibrato',
      mute: 'Mute',
      level: 'Level',
    }),
  },
  drums: {
    picture: DrumPanel,
    pages: (values) => (gatesInUse(values).length > 0 ? ['Sensors', 'Heads'] : []),
    firstPatch: 'drums/kit',
    main: mainDrumControls,
  },
};
