// What each instrument puts first.

interface Panel {
  readonly firstPatch: string;
  /** The few controls that matter most, by key. Their declared labels are clear only within a section. */
  readonly main: Readonly<Record<string, string>>;
}

const BASS = { stroke: 'Stroke', palmMute: 'Palm mute', action: 'Action', blend: 'Pickup blend', tone: 'Tone' };

export const PANELS: Readonly<Record<string, Panel>> = {
  'modal-bass': { firstPatch: 'modal-bass/finger', main: { ...BASS, sustain: 'Sustain', level: 'Level' } },
  'waveguide-bass': {
    firstPatch: 'waveguide-bass/finger',
    main: { ...BASS, coupling: 'Bridge coupling', level: 'Level' },
  },
  guitar: {
    firstPatch: 'guitar/steel',
    main: {
      stroke: 'Stroke',
      pluckPosition: 'Pluck position',
      palmMute: 'Palm mute',
      strumTime: 'Strum time',
      coupling: 'Coupling',
      stereoWidth: 'Stereo width',
      level: 'Level',
    },
  },
  violin: {
    firstPatch: 'violin/arco',
    main: {
      stroke: 'Stroke',
      bowForce: 'Bow force',
      bowPosition: 'Bow position',
      attackTime: 'Attack',
      vibrato: 'Vibrato',
      mute: 'Mute',
      level: 'Level',
    },
  },
  drums: {
    firstPatch: 'drums/kit',
    main: {
      kickPitch: 'Kick pitch',
      kickDecay: 'Kick decay',
      snarePitch: 'Snare pitch',
      snareWires: 'Snare wires',
      tomPitch: 'Tom pitch',
      dynamicRange: 'Dynamics',
      level: 'Level',
    },
  },
};
