import { BASS_PARAMETERS } from '../../engine/instruments/bass/parameters';
import { defaultValues } from '../../engine/patches/parameters';
import { gesture } from '../support/play';

/** The declared defaults with nothing left to chance, so that these tests do not follow the factory's voicing. */
export function plainBass(changes = {}) {
  const parameters = { ...defaultValues(BASS_PARAMETERS), variation: 0, ...changes };
  return { format: 1, name: 'Plain', instrument: 'modal-bass', parameters };
}

/** A light pick stroke straight towards the body, too weak to reach the frets or to stretch the string. */
export function lightPluck(changes = {}, time = 0) {
  const pluck = {
    kind: 'pluck',
    string: 0,
    fret: 0,
    tool: 'pick',
    place: 0.1,
    force: 0.3,
    angle: Math.PI / 2,
    speed: 8,
  };
  return gesture(time, { ...pluck, ...changes });
}
