// Which drum an unpitched note of MusicXML is.
import type { XmlElement } from '../../formats/text/xml';
import { drumNamed } from '../model/program-names';

/** Where drums usually stand on the staff, for a file that does not say which is which. */
const DRUM_LINES: Readonly<Partial<Record<string, number>>> = {
  D4: 44,
  E4: 36,
  F4: 36,
  G4: 41,
  A4: 43,
  B4: 45,
  C5: 38,
  D5: 48,
  E5: 50,
  F5: 51,
  G5: 42,
  A5: 49,
  B5: 57,
};
const SNARE = 38;

/** A stated key counts first, then the name of the note's instrument or of the part, and then its place on the staff. */
export function drumsOf(listed: XmlElement | undefined): (note: XmlElement) => number {
  const keys = new Map<string | undefined, number | undefined>();
  const instruments = listed?.all('score-instrument') ?? [];
  for (const instrument of instruments) {
    const [sound, name] = ['instrument-sound', 'instrument-name'].map((each) => instrument.child(each)?.text ?? '');
    keys.set(instrument.attribute('id'), drumNamed(name) ?? drumNamed(sound));
  }
  for (const instrument of listed?.all('midi-instrument') ?? []) {
    const key = instrument.number('midi-unpitched');
    if (key !== undefined) keys.set(instrument.attribute('id'), Math.round(key) - 1);
  }
  const known = [...keys.values()].filter((key) => key !== undefined);
  const named = instruments.length > 1 ? undefined : drumNamed(listed?.child('part-name')?.text ?? '');
  const only = known.length === 1 ? known[0] : named;
  return (note) => {
    const place = note.child('unpitched');
    const line = `${place?.child('display-step')?.text ?? ''}${place?.number('display-octave') ?? 4}`;
    return keys.get(note.child('instrument')?.attribute('id')) ?? only ?? DRUM_LINES[line] ?? SNARE;
  };
}
