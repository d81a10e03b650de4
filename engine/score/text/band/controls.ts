// The performer's controls by their names in a score, and the MIDI messages that they are.
import {
  CENTRE_BEND,
  CENTRE_DATA,
  Controller,
  firstOf,
  MAX_DATA,
  type MidiMessage,
  midiMessage,
  secondOf,
  Status,
  statusOf,
} from '../../../midi/messages';
import { type Declarations, quantity } from '../../../patches/parameters';

const data = (label: string, usual: number, help: string): Declarations[string] =>
  quantity({ label, unit: '', min: 0, max: MAX_DATA, default: usual, help });

export const CONTROLS: Declarations = {
  volume: data('Volume', 100, "The track's fader."),
  pan: quantity({ label: 'Pan', unit: '', min: -100, max: 100, default: 0, help: 'From left to right.' }),
  expression: data('Expression', MAX_DATA, 'Swells within the volume.'),
  mod: data('Modulation', 0, 'The modulation wheel, which gives vibrato.'),
  position: data('Position', CENTRE_DATA, 'From the neck to the bridge, or from the middle of a drum to its rim.'),
  pedal: data('Pedal', 0, 'The sustain pedal: on or off.'),
  pressure: data('Pressure', 0, 'Aftertouch.'),
  wheel: quantity({
    label: 'Wheel',
    unit: '',
    min: -1,
    max: 1,
    default: 0,
    help: 'The pitch wheel. 1 is two semitones up.',
  }),
};

const CONTROLLERS = new Map<string, number>([
  ['volume', Controller.volume],
  ['expression', Controller.expression],
  ['mod', Controller.vibrato],
  ['position', Controller.position],
  ['pedal', Controller.sustain],
]);
const NUMBERED = /^(cc|pressure)(12[0-7]|1[01]\d|\d\d?)$/;
const PAN_STEP = 100 / (MAX_DATA - CENTRE_DATA);

/** Also for any controller as `cc7`, and for one key's aftertouch as `pressure60`. */
export function controlNamed(name: string): Declarations[string] | undefined {
  if (Object.hasOwn(CONTROLS, name)) return CONTROLS[name];
  return NUMBERED.test(name) ? data(name, 0, 'A MIDI value.') : undefined;
}

export function messageFor(name: string, value: number): MidiMessage {
  const [, kind, number] = NUMBERED.exec(name) ?? [];
  const whole = Math.round(value);
  if (kind) return midiMessage(kind === 'cc' ? Status.controller : Status.keyPressure, Number(number), whole);
  if (name === 'pressure') return midiMessage(Status.channelPressure, whole, 0);
  if (name === 'pan') return midiMessage(Status.controller, Controller.pan, Math.round(CENTRE_DATA + value / PAN_STEP));
  if (name !== 'wheel') return midiMessage(Status.controller, CONTROLLERS.get(name) ?? 0, whole);
  const position = Math.round(CENTRE_BEND + value * (value > 0 ? CENTRE_BEND - 1 : CENTRE_BEND));
  return midiMessage(Status.bend, position, position >> 7);
}

/** The setting that gives a message again. */
export function settingFor(message: MidiMessage): string | undefined {
  const [status, first, second] = [statusOf(message), firstOf(message), secondOf(message)];
  if (status === Status.channelPressure) return `pressure=${first}`;
  if (status === Status.keyPressure) return `pressure${first}=${second}`;
  if (status === Status.bend) {
    const offset = ((second << 7) | first) - CENTRE_BEND;
    return `wheel=${Number((offset / (offset > 0 ? CENTRE_BEND - 1 : CENTRE_BEND)).toFixed(4))}`;
  }
  if (status !== Status.controller) return undefined;
  if (first === Controller.pan) return `pan=${Math.max(-100, Math.round((second - CENTRE_DATA) * PAN_STEP))}`;
  return `${[...CONTROLLERS].find(([, number]) => number === first)?.[0] ?? `cc${first}`}=${second}`;
}
