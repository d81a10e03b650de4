// The levels and pans that move in a Guitar Pro 7 file. alphaTab passes over them, so they are read from its XML.
import { clamp, lerp } from '../../dsp/scalar';
import { unlessRefused } from '../../errors';
import { parseXml, type XmlElement } from '../../formats/text/xml';
import { Controller } from '../../midi/messages';
import type { Beats } from '../../units';

export interface MixerMove {
  /** As written, from 0. */
  readonly bar: number;
  readonly beat: Beats;
  readonly controller: number;
  /** From 0 to 1. */
  readonly value: number;
}

const CONTROLLERS = Object.entries({ DSPParam_11: Controller.pan, DSPParam_12: Controller.volume });
/** A gradual move takes a step for each of MIDI's values. */
const STEPS = 128;

function movesOf(automations: readonly XmlElement[], controller: number, lengths: readonly Beats[]): MixerMove[] {
  const points = automations
    .map((point) => ({
      place: (point.number('Bar') ?? 0) + clamp(point.number('Position') ?? 0, 0, 1),
      value: clamp(point.number('Value') ?? 0, 0, 1),
      glides: point.child('Linear')?.text === 'true',
    }))
    .filter(({ place }) => place >= 0 && place < lengths.length)
    .sort((first, second) => first.place - second.place);
  // A lone point only repeats where the fader stands.
  return (points.length > 1 ? points : []).flatMap((from, index) => {
    const to = from.glides ? (points.at(index + 1) ?? from) : from;
    const steps = Math.max(1, Math.ceil(STEPS * Math.abs(to.value - from.value)));
    return Array.from({ length: steps }, (_, step) => {
      const place = lerp(from.place, to.place, step / steps);
      const bar = Math.floor(place);
      return { bar, beat: (place - bar) * lengths[bar], controller, value: lerp(from.value, to.value, step / steps) };
    });
  });
}

/** For each track. `lengths` are those of the bars. */
export function mixerMovesOf(gpif: string | undefined, lengths: readonly Beats[]): MixerMove[][] {
  // Most files have no more than one point for each fader, and need not be read again.
  if (!gpif || !/DSPParam_1[12]<\/Type>(?:(?!<\/Automation>)[^]){0,400}?<(Bar>[1-9]|Position>0\.)/.test(gpif))
    return [];
  const root = unlessRefused(() => parseXml(gpif));
  // alphaTab is more forgiving, and has read the notes.
  if (!root) return [];
  const tracks = root.child('Tracks')?.all('Track') ?? [];
  return (root.child('MasterTrack')?.child('Tracks')?.text.split(/\s+/) ?? []).map((id) => {
    const strip = tracks
      .find((track) => track.attribute('id') === id)
      ?.child('RSE')
      ?.child('ChannelStrip');
    const automations = strip?.child('Automations')?.all('Automation') ?? [];
    return CONTROLLERS.flatMap(([type, controller]) =>
      movesOf(
        automations.filter((each) => each.child('Type')?.text === type),
        controller,
        lengths,
      ),
    );
  });
}
