// A vibrato that is wider than any hand's, which RPN 5 can ask for, is played with the pitch wheel.
import { clamp } from '../../dsp/scalar';
import { InputError } from '../../errors';
import {
  CENTRE_BEND,
  Controller,
  endsNote,
  firstOf,
  MAX_DATA,
  type MidiMessage,
  midiMessage,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import { Registered, RegisteredEntry, registeredMessages } from '../../midi/registered';
import { CENT, type Hertz, type Seconds, type Semitones } from '../../units';
import { MAX_ITEMS } from '../model/piece';
import type { ChannelEvent } from '../perform/mpe';

/** What every instrument's own vibrato reaches. */
export const WIDEST_VIBRATO: Semitones = 60 * CENT;
const RATE: Hertz = 5;
const STEP: Seconds = 1 / (16 * RATE);

/** `events` are one channel's. `budget` counts the steps of a whole file. */
export function withWideVibrato(events: readonly ChannelEvent[], budget: { steps: number }): ChannelEvent[] {
  const played: ChannelEvent[] = [];
  const entry = new RegisteredEntry();
  const held = new Set<number>();
  const asked = { depth: 0, range: 2, wheel: 0, amount: 0 };
  let reached = 0;
  const isWide = (): boolean => asked.depth > WIDEST_VIBRATO;
  const range = (): Semitones => (isWide() ? Math.min(MAX_DATA, Math.ceil(asked.range + asked.depth)) : asked.range);
  for (const timed of events) {
    const { time, event, source } = timed;
    const send = (at: Seconds, message: MidiMessage): void => void played.push({ time: at, event: message, source });
    const bend = (at: Seconds): void => {
      const swing =
        isWide() && held.size > 0 ? asked.depth * (asked.amount / MAX_DATA) * Math.sin(2 * Math.PI * RATE * at) : 0;
      const share = (asked.wheel * asked.range + swing) / (range() || 1);
      const position = clamp(Math.round(CENTRE_BEND * (1 + share)), 0, 2 * CENTRE_BEND - 1);
      send(at, midiMessage(Status.bend, position, position >> 7));
    };
    for (let at = reached + STEP; isWide() && asked.amount > 0 && held.size > 0 && at < time; at += STEP) {
      if (++budget.steps > MAX_ITEMS) throw new InputError(`its wide vibrato takes more than ${MAX_ITEMS} steps.`);
      bend(at);
    }
    reached = time;
    if (typeof event !== 'number') {
      played.push(timed);
      continue;
    }
    const [first, second, wasWide] = [firstOf(event), secondOf(event), isWide()];
    const controller = statusOf(event) === Status.controller ? first : undefined;
    if (startsNote(event)) held.add(first);
    else if (endsNote(event)) held.delete(first);
    else if (statusOf(event) === Status.bend) asked.wheel = ((second << 7) | first) / CENTRE_BEND - 1;
    else if (controller === Controller.vibrato) asked.amount = second;
    else if (controller === Controller.reset) asked.amount = asked.wheel = 0;
    if (wasWide && (statusOf(event) === Status.bend || controller === Controller.vibrato)) bend(time);
    else played.push(timed);
    // The strings ring on, and should not be left bent.
    if (wasWide && endsNote(event) && held.size === 0) bend(time);
    if (controller === undefined || !entry.receive(first, second)) continue;
    const { number, coarse, fine } = entry;
    if (number === Registered.vibratoDepth) asked.depth = coarse + fine / (MAX_DATA + 1);
    else if (number === Registered.bendRange) asked.range = coarse + fine * CENT;
    else continue;
    if (!wasWide && !isWide()) continue;
    const setUp = [
      ...registeredMessages(0, Registered.bendRange, Math.floor(range()), Math.round((range() % 1) / CENT)),
      // The file goes on from its own choice of parameter.
      ...(number === Registered.vibratoDepth ? registeredMessages(0, number, coarse, fine) : []),
      midiMessage(Status.controller, Controller.vibrato, isWide() ? 0 : asked.amount),
    ];
    for (const message of setUp) send(time, message);
    bend(time);
  }
  return played;
}
