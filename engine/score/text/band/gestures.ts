// The raw gestures of the basses, the violin family and the drums. The guitar's are the guitar commands, in ../guitar.
import { drumNamed, DRUMS } from '../../../instruments/drums/kit';
import { MALLET_NAMES } from '../../../instruments/drums/mallets';
import type { Gesture } from '../../../instruments/instrument';
import { FRET_COUNT } from '../../../parts/fretboard';
import { DEGREE } from '../../../units';
import { type Field, type Fields, number, oneOf, or, type ValuesIn, whole, word } from '../syntax/fields';

export interface GestureCommand {
  readonly fields: Fields;
  /** `on` is the string or the drum. */
  gestures(values: never, on: number): readonly Gesture[];
}

function command<Declared extends Fields>(
  fields: Declared,
  gestures: (values: ValuesIn<Declared>, on: number) => readonly (Gesture & Record<string, unknown>)[],
): GestureCommand {
  return { fields, gestures };
}

const fret = or(whole(0, FRET_COUNT), 0);
const place = (usual: number): Field<number> => or(number(0.03, 0.35, 'm', 'It is measured from the bridge.'), usual);

/** A string must be clear of the hand before it is played. */
const freed = (string: number): Gesture & Record<string, unknown> => ({ kind: 'damp', string, amount: 0 });

const BASS = {
  pluck: command(
    {
      string: word,
      fret,
      tool: or(oneOf(['finger', 'pick']), 'finger'),
      place: place(0.14),
      force: or(number(0.01, 25, 'N'), 4),
      angle: or(number(-90, 90, 'degrees'), 45),
      speed: or(number(0.1, 20, 'm/s'), 2),
    },
    (values, string) => [freed(string), { ...values, kind: 'pluck', string, angle: values.angle * DEGREE }],
  ),
  slap: command({ string: word, fret, place: place(0.22), speed: or(number(0.05, 6, 'm/s'), 3) }, (values, string) => [
    freed(string),
    { ...values, kind: 'slap', string },
  ]),
  hammer: command({ string: word, fret, speed: or(number(0.01, 2, 'm/s'), 0.7) }, (values, string) => [
    freed(string),
    { ...values, kind: 'hammer', string },
  ]),
  pullOff: command({ string: word, fret, force: or(number(0.01, 6, 'N'), 2) }, (values, string) => [
    { ...values, kind: 'pull-off', string },
  ]),
  slide: command({ string: word, fret }, (values, string) => [{ ...values, kind: 'slide', string }]),
  touch: command({ string: word, partial: or(whole(0, 8), 2) }, (values, string) => [
    { ...values, kind: 'touch', string },
  ]),
  damp: command({ string: word, amount: or(number(0, 1), 1) }, (values, string) => [
    { ...values, kind: 'damp', string },
  ]),
  bend: command({ string: word, semitones: number(-12, 12) }, ({ semitones }, string) => [
    { kind: 'bend', string, interval: semitones },
  ]),
};

const share = (usual: number): Field<number> =>
  or(number(0.02, 0.5, '', 'It is a share of the length that sounds, from the bridge.'), usual);
const blow = (kind: string, position: number, time: number): GestureCommand =>
  command(
    {
      string: word,
      force: or(number(0, 40, 'N'), 3),
      position: share(position),
      time: or(number(1e-5, 0.01, 's'), time),
    },
    (values, string) => [{ ...values, kind, string }],
  );

const VIOLIN = {
  stop: command(
    { string: word, semitones: number(0, 27), partial: or(whole(1, 6), 1), damping: or(number(0, 1), 0) },
    ({ semitones, partial, damping }, string) => [
      { kind: 'stop', string, interval: semitones, fingered: semitones > 0, partial, damping },
    ],
  ),
  bow: command(
    {
      string: word,
      speed: or(number(-2, 2, 'm/s'), 0.2),
      force: or(number(0, 20, 'N'), 0.4),
      position: or(number(0.02, 0.22), 0.1),
    },
    (values, string) => [{ ...values, kind: 'bow', string }, ...(values.force > 0 ? [{ kind: 'begin', string }] : [])],
  ),
  pluck: blow('pluck', 0.21, 0.0004),
  strike: blow('strike', 0.13, 0.00004),
};

const drum = oneOf(DRUMS.map(({ name }) => name));

const KIT = {
  strike: command(
    {
      drum,
      mallet: or(oneOf(MALLET_NAMES), 'stick'),
      position: or(number(0, 0.95), 0.3),
      speed: or(number(0.01, 8, 'm/s'), 3),
    },
    (values) => [{ ...values, kind: 'strike', drum: drumNamed(values.drum) }],
  ),
  hold: command(
    { drum, damping: or(number(0, 200, '1/s'), 0), bend: or(number(-24, 24, 'semitones'), 0) },
    (values) => [{ ...values, kind: 'hold', drum: drumNamed(values.drum) }],
  ),
};

/** By the instrument's id. */
export const GESTURES: Readonly<Partial<Record<string, Readonly<Record<string, GestureCommand>>>>> = {
  'modal-bass': BASS,
  'waveguide-bass': BASS,
  violin: VIOLIN,
  drums: KIT,
};
