// The sets that ship with Soundpost. They name factory patches, and so follow them from one release to the next.
import { settingsFor } from '../../engine/host/patch-effects';
import { type RackSet, setOf, stripFor } from '../../engine/host/sets/set';
import type { ParameterValues } from '../../engine/patches/parameters';
import { factoryPatch } from './factory';

export interface FactorySet {
  readonly name: string;
  readonly description: string;
  readonly strips: readonly (readonly [patchId: string, settings: ParameterValues])[];
}

/** No name gives an id with a second slash, so these never meet a user's. */
export const FACTORY_SETS: ReadonlyMap<string, FactorySet> = new Map(
  Object.entries<FactorySet>({
    'rock-trio': {
      name: 'Rock trio',
      description: 'Bass on MIDI channel 1, guitar on 2 and drums on 10. The keys on the screen play the selected one.',
      strips: [
        ['modal-bass/pick', { channel: 1 }],
        ['electric-guitar/crunch', { channel: 2, pan: 25 }],
        ['drums/rock', { channel: 10 }],
      ],
    },
    'jazz-trio': {
      name: 'Jazz trio',
      description: 'An upright bass up to B2 and an archtop from C3 on MIDI channel 1, with brushes on channel 10.',
      strips: [
        ['violin/upright', { channel: 1, highestKey: 47, pan: -15 }],
        ['electric-guitar/jazz', { channel: 1, lowestKey: 48, pan: 20 }],
        ['drums/brushes', { channel: 10 }],
      ],
    },
    'string-quartet': {
      name: 'String quartet',
      description: 'Two violins, a viola and a cello on MIDI channels 1 to 4, seated from left to right.',
      strips: [
        ['violin/arco', { channel: 1, pan: -45 }],
        ['violin/arco', { channel: 2, pan: -15 }],
        ['violin/viola', { channel: 3, pan: 15 }],
        ['violin/cello', { channel: 4, pan: 45 }],
      ],
    },
    'keyboard-split': {
      name: 'Keyboard split',
      description: 'A bass under the left hand, up to B2, and a steel-string guitar under the right.',
      strips: [
        ['modal-bass/finger', { highestKey: 47 }],
        ['guitar/steel', { lowestKey: 48 }],
      ],
    },
    'guitar-and-strings': {
      name: 'Guitar and strings',
      description: 'A layer: each key plucks a nylon guitar, and a quiet string section holds the note behind it.',
      strips: [
        ['guitar/nylon', {}],
        ['violin/section', { level: -9 }],
      ],
    },
    'midi-guitar': {
      name: 'MIDI guitar',
      description:
        'Each string on a channel of its own, from the high E on 1 to the low E on 6, with bends of 12 semitones.',
      strips: [['electric-guitar/clean', { mode: 'strings', channel: 1, noteBendRange: 12 }]],
    },
    'wind-controller': {
      name: 'Wind controller',
      description:
        'Breath draws the bow, and notes that are joined are slurred. A cello plays up to F#3, and a violin from G3.',
      strips: [
        ['violin/arco', { lowestKey: 55, velocityAt0: 55, velocityAt25: 66, velocityAt50: 78, velocityAt75: 89 }],
        ['violin/cello', { highestKey: 54, velocityAt0: 55, velocityAt25: 66, velocityAt50: 78, velocityAt75: 89 }],
      ],
    },
    'mpe-strings': {
      name: 'MPE strings',
      description:
        'For an MPE keyboard. Each finger bends its own note, presses its own bow, and moves it towards the bridge.',
      strips: [['violin/section', { mode: 'mpe' }]],
    },
  }).map(([slug, set]) => [`set/factory/${slug}`, set]),
);

export function rackOf({ name, strips }: FactorySet): RackSet {
  return setOf(
    name,
    strips.map(([patchId, settings]) => {
      const patch = factoryPatch(patchId);
      return { ...stripFor(patch, patchId), settings: { ...settingsFor(patch), ...settings } };
    }),
  );
}
