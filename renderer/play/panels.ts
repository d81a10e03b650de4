// What each instrument puts first.
import type { Component } from 'svelte';
import { gatesInUse } from '../../engine/instruments/drums/sensors/parameters';
import type { ParameterValues } from '../../engine/patches/parameters';
import type { Patch } from '../../engine/patches/patch';
import BassPanel from '../bass/BassPanel.svelte';
import { BASS_GROUPS } from '../bass/groups';
import type { PanelProps } from '../display/scene';
import DrumPanel from '../drums/DrumPanel.svelte';
import { DRUM_GROUPS } from '../drums/groups';
import { mainDrumControls } from '../drums/layout';
import type { Grouping } from '../figures/groups';
import ElectricPanel from '../guitar/ElectricPanel.svelte';
import { ELECTRIC_GROUPS, GUITAR_GROUPS } from '../guitar/groups';
import GuitarPanel from '../guitar/GuitarPanel.svelte';
import { VIOLIN_GROUPS } from '../violin/groups';
import ViolinPanel from '../violin/ViolinPanel.svelte';

interface Panel {
  readonly picture: Component<PanelProps>;
  readonly pages?: (values: ParameterValues) => string[];
  readonly groups: Grouping;
  readonly firstPatch: string;
  /** The few controls that matter most, by key. Their declared labels are clear only within a section. */
  readonly main: (patch: Patch) => Readonly<Record<string, string>>;
}

const BASS = { stroke: 'Stroke', palmMute: 'Palm mute', action: 'Action', blend: 'Pickup blend', tone: 'Tone' };

export const PANELS: Readonly<Record<string, Panel>> = {
  'modal-bass': {
    picture: BassPanel,
    groups: BASS_GROUPS,
    firstPatch: 'modal-bass/finger',
    main: () => ({ ...BASS, sustain: 'Sustain', level: 'Level' }),
  },
  'waveguide-bass': {
    picture: BassPanel,
    groups: BASS_GROUPS,
    firstPatch: 'waveguide-bass/finger',
    main: () => ({ ...BASS, coupling: 'Bridge coupling', level: 'Level' }),
  },
  guitar: {
    picture: GuitarPanel,
    pages: () => ['Fretboard', 'Workshop'],
    groups: GUITAR_GROUPS,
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
    groups: ELECTRIC_GROUPS,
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
    groups: VIOLIN_GROUPS,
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
    groups: DRUM_GROUPS,
    firstPatch: 'drums/kit',
    main: mainDrumControls,
  },
};
