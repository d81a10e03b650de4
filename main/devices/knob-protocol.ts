// The serial protocol of section 6.3 of Varjasi's thesis: four digits that name a control, then four for its value.
import { GATE_COUNT, type GateControl, gateKey } from '../../engine/instruments/drums/sensors/parameters';
import { KEY_COUNT } from '../../engine/midi/messages';

const FIELD_DIGITS = 4;
const TOP_VALUE = 9999;
/** Longer than anyone takes between two digits at a terminal. */
const LONGEST_PAUSE_MS = 2000;

export interface KnobMessage {
  readonly id: number;
  /** From 0 to 1. */
  readonly travel: number;
}

export type KnobTarget =
  | { readonly kind: 'controller'; readonly controller: number }
  /** `divider` is a force-sensing resistor's raw reading. */
  | { readonly kind: 'pressure' | 'divider' }
  | { readonly kind: 'parameter'; readonly key: string };

// Boxes are built around these numbers, so each list may only grow at its end.
const HEAD_CONTROLS =
  'Pitch Decay TrebleLoss Glide Overtones Position Wires WireTime Coupling LowerPitch Click Drive Level Pan'.split(' ');
const GATE_CONTROLS: readonly GateControl[] = [
  'gain',
  'threshold',
  'from',
  'to',
  'release',
  'crosstalk',
  'notch',
  'notchDepth',
  'dry',
];

function numbered(first: number, keys: readonly string[]): [number, KnobTarget][] {
  return keys.map((key, index) => [first + index, { kind: 'parameter', key }]);
}

const TARGETS: ReadonlyMap<number, KnobTarget> = new Map([
  ...Array.from({ length: KEY_COUNT }, (_, controller): [number, KnobTarget] => [
    controller,
    { kind: 'controller', controller },
  ]),
  [128, { kind: 'pressure' }],
  [129, { kind: 'divider' }],
  ...numbered(
    1000,
    HEAD_CONTROLS.map((control) => `kick${control}`),
  ),
  ...numbered(
    2000,
    HEAD_CONTROLS.map((control) => `snare${control}`),
  ),
  ...Array.from({ length: GATE_COUNT }, (_, gate) =>
    numbered(
      3100 + 100 * gate,
      GATE_CONTROLS.map((control) => gateKey(gate, control)),
    ),
  ).flat(),
]);

export function targetOf(id: number): KnobTarget | undefined {
  return TARGETS.get(id);
}

/** Finds the messages in a stream of bytes. Anything but a digit, or a long pause, starts a message afresh. */
export class KnobReader {
  private digits = '';
  private lastTime = 0;

  read(bytes: Uint8Array, timeMs: number): KnobMessage[] {
    if (timeMs - this.lastTime > LONGEST_PAUSE_MS) this.digits = '';
    this.lastTime = timeMs;
    const messages: KnobMessage[] = [];
    for (const byte of bytes) {
      const character = String.fromCharCode(byte);
      this.digits = /\d/.test(character) ? this.digits + character : '';
      if (this.digits.length < 2 * FIELD_DIGITS) continue;
      messages.push({
        id: Number(this.digits.slice(0, FIELD_DIGITS)),
        travel: Number(this.digits.slice(FIELD_DIGITS)) / TOP_VALUE,
      });
      this.digits = '';
    }
    return messages;
  }
}
