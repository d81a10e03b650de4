// The full rack that is measured: one of each instrument on a channel of its own, with every effect in use.
import { type RackSet, setOf, stripFor } from '../../engine/host/sets/set';
import { factoryPatch } from '../library/factory';

const EFFECTS = { ratio: 4, bass: 3, treble: 3, room: 30, level: -9 };
const BASS_EFFECTS = { drive: 12, amp: 100 };

const MEMBERS = {
  'modal-bass/slap': BASS_EFFECTS,
  'waveguide-bass/finger': BASS_EFFECTS,
  'guitar/steel': {},
  'violin/arco': {},
  'drums/kit': {},
};

export function fullBand(): RackSet {
  const strips = Object.entries(MEMBERS).map(([id, own], index) => {
    const strip = stripFor({ ...factoryPatch(id), effects: undefined }, id);
    return { ...strip, settings: { ...strip.settings, ...EFFECTS, ...own, channel: index + 1, effectsLock: 'on' } };
  });
  return setOf('Full band', strips);
}
