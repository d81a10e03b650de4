// The full rack that is measured: five instruments, each on a channel of its own, with every effect in use.
import { type RackSet, setOf, stripFor } from '../../engine/host/sets/set';
import { instrumentById } from '../../engine/instruments/registry';
import { type MidiMessage, midiMessage, Status } from '../../engine/midi/messages';
import type { ParameterValues } from '../../engine/patches/parameters';
import { factoryPatch } from '../library/factory';

const EFFECTS = { ratio: 4, bass: 3, treble: 3, room: 30, level: -9 };
const BASS_EFFECTS = { drive: 12, amp: 100 };

const HARD_VELOCITY = 110;

const MEMBERS = {
  'modal-bass/slap': BASS_EFFECTS,
  'waveguide-bass/finger': BASS_EFFECTS,
  'guitar/steel': {},
  'violin/arco': {},
  'drums/kit': {},
};

/** The full rack has one guitar, so this one is measured only by itself. */
const OTHER_SOLOISTS = { 'electric-guitar/lead': { guitarAmp: 100, guitarChannel: 'lead' } };

function stripsFor(members: Record<string, ParameterValues>): RackSet['strips'] {
  return Object.entries(members).map(([id, own], index) => {
    const strip = stripFor({ ...factoryPatch(id), effects: undefined }, id);
    return { ...strip, settings: { ...strip.settings, ...EFFECTS, ...own, channel: index + 1, effectsLock: 'on' } };
  });
}

export function fullBand(): RackSet {
  return setOf('Full band', stripsFor(MEMBERS));
}

/** Each instrument by itself, with or without its effects. `only` is an instrument's id. */
export function soloists(withEffects: boolean, only?: string): RackSet[] {
  return stripsFor({ ...MEMBERS, ...OTHER_SOLOISTS })
    .filter(({ patch }) => patch.instrument === (only ?? patch.instrument))
    .map(({ patch, patchId, settings }) => {
      const bare = stripFor(patch, patchId);
      return setOf(patch.instrument, [withEffects ? { ...bare, settings: { ...settings, channel: 1 } } : bare]);
    });
}

/** Lifts and strikes again the chord that makes the most work, on each instrument's own channel. */
export function hardChords({ strips }: RackSet): MidiMessage[] {
  return strips.flatMap(({ patch }, channel) =>
    instrumentById(patch.instrument)
      .busiestChord(patch.parameters)
      .flatMap((key) => [
        midiMessage(Status.noteOff | channel, key, 0),
        midiMessage(Status.noteOn | channel, key, HARD_VELOCITY),
      ]),
  );
}
