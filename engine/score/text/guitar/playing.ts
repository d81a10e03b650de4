// Turns a score's playing commands into gestures.
import { quote } from '../../../errors';
import type { TimedEvent } from '../../../host/events';
import type { Point } from '../../../instruments/guitar/body/plate/design';
import { contains } from '../../../instruments/guitar/body/plate/outline';
import type { GuitarGesture, Press } from '../../../instruments/guitar-family/gestures';
import { STROKES } from '../../../instruments/guitar-family/player/strokes';
import { NARROWEST_DAMPER } from '../../../instruments/guitar-family/string/guitar-string';
import { DEGREE, type Seconds } from '../../../units';
import type { Call } from '../syntax/definitions';
import type { Diagnostics } from '../syntax/diagnostics';
import { type Field, type Fields, rangeOf, readFields, type ValuesIn } from '../syntax/fields';
import { PLAYING } from './commands';
import type { ScoreGuitar } from './instrument';

export interface TimedCall extends Call {
  readonly time: Seconds;
  readonly beat: Seconds;
}

/** With no stroke named, a pluck is Herman's: a force on one point, gone at once. */
const IDEAL_STROKE = { width: 0, releaseTime: 0 };
/** Stands in for a factory guitar's. */
const USUAL_STRING = { length: 0.65, tension: 120, massPerLength: 0.0034 };
/** For an addDamping that names neither of its dampings. */
const USUAL_DAMPING = 5000;
const MOST_KNOCK_SPOTS = 64;

export class Playing {
  readonly events: TimedEvent[] = [];
  readonly knockSpots: Point[] = [];
  notes = 0;
  /** For each string, the fingers on it by their frets. */
  private readonly fingers: Map<number, Press>[];

  constructor(
    calls: readonly TimedCall[],
    private readonly guitar: Pick<ScoreGuitar, 'data' | 'stringNamed'> & { readonly names: readonly string[] },
    private readonly diagnostics: Diagnostics,
  ) {
    this.fingers = guitar.names.map(() => new Map<number, Press>());
    const sorted = calls.toSorted((first, second) => first.time - second.time);
    const early = sorted.filter(({ time }) => time < 0).flatMap((call) => this.beforeStart(call));
    this.fingers.forEach((held) => this.settle([...held.values()]));
    for (const gesture of early) this.add(0, gesture);
    for (const call of sorted) if (call.time >= 0) this.add(call.time, this.gestureOf(call));
  }

  private add(time: Seconds, gesture: GuitarGesture | undefined): void {
    if (gesture) this.events.push({ time, event: { kind: 'gesture', gesture } });
  }

  /** Fingers that go down before time zero are simply there. Anything else waits for it. */
  private beforeStart(call: TimedCall): GuitarGesture[] {
    const gesture = this.gestureOf(call);
    if (!gesture || ['press', 'lift', 'slide'].includes(gesture.kind)) return [];
    this.diagnostics.warn(
      'playing',
      call.range,
      'this comes before the start, so it is played at time zero. Put an advance before it.',
    );
    return [gesture];
  }

  private settle(presses: Press[]): void {
    presses.sort((first, second) => second.fret - first.fret);
    presses.forEach((press, index) => this.add(0, index === 0 ? { ...press, kind: 'settle' } : press));
  }

  private read<Declared extends Fields & { string: Field<string> }>(
    call: TimedCall,
    fields: Declared,
  ): (Omit<ValuesIn<Declared>, 'string'> & { string: number }) | undefined {
    const values = readFields(call, fields, call.beat, this.diagnostics);
    const string = values && this.guitar.stringNamed(values.string as string, rangeOf(call, 'string'));
    return values && string !== undefined ? { ...values, string } : undefined;
  }

  private gestureOf(call: TimedCall): GuitarGesture | undefined {
    switch (call.command as keyof typeof PLAYING) {
      case 'pluck':
        return this.pluck(call);
      case 'addFretting': {
        const values = this.read(call, PLAYING.addFretting);
        if (!values || values.fret === 0) return undefined;
        const press = { kind: 'press', ...values } as const;
        this.fingers[press.string].set(press.fret, press);
        return press;
      }
      case 'removeFretting': {
        const values = this.read(call, PLAYING.removeFretting);
        return values && values.fret > 0 && this.takeFinger(call, values) ? { kind: 'lift', ...values } : undefined;
      }
      case 'slideFretting': {
        const values = this.read(call, PLAYING.slideFretting);
        const finger = values && this.takeFinger(call, values);
        if (!values || !finger) return undefined;
        this.fingers[values.string].set(values.targetFret, { ...finger, fret: values.targetFret });
        return { kind: 'slide', ...values };
      }
      case 'addDamping': {
        const values = this.read(call, PLAYING.addDamping);
        const usual = call.named.has('damping2') ? 0 : USUAL_DAMPING;
        return values && { kind: 'damp', ...values, damping1: values.damping1 ?? usual };
      }
      case 'bend': {
        const values = this.read(call, PLAYING.bend);
        return values && { kind: 'bend', ...values };
      }
      case 'vibrato': {
        const values = this.read(call, PLAYING.vibrato);
        return values && { kind: 'vibrato', ...values };
      }
      case 'knock':
        return this.knock(call);
    }
  }

  private pluck(call: TimedCall): GuitarGesture | undefined {
    const values = this.read(call, PLAYING.pluck);
    if (!values) return undefined;
    const { stroke: name, damping, releaseTime, angle, ...rest } = values;
    const stroke = name ? STROKES[name] : IDEAL_STROKE;
    const { length, tension, massPerLength } = this.guitar.data?.strings?.at(values.string) ?? USUAL_STRING;
    const width = values.width ?? stroke.width / length;
    // As much as the string's own impedance, which stills the last note. Without it, repeated plucks would pile up.
    const matched = Math.sqrt(tension / massPerLength) / Math.max(width * length, NARROWEST_DAMPER);
    this.notes++;
    return {
      kind: 'pluck',
      ...rest,
      angle: angle * DEGREE,
      width,
      releaseTime: releaseTime ?? stroke.releaseTime,
      damping1: damping ?? matched,
      damping2: 0,
    };
  }

  private takeFinger(call: TimedCall, { string, fret }: { string: number; fret: number }): Press | undefined {
    const finger = this.fingers[string].get(fret);
    this.fingers[string].delete(fret);
    if (finger) return finger;
    const message = `no finger is on fret ${fret} of string ${quote(this.guitar.names[string])}, so this does nothing. Put an addFretting before it.`;
    this.diagnostics.warn('playing', call.range, message);
    return undefined;
  }

  private knock(call: TimedCall): GuitarGesture | undefined {
    const { diagnostics, knockSpots } = this;
    const { data } = this.guitar;
    const values = readFields(call, PLAYING.knock, call.beat, diagnostics);
    if (!values) return undefined;
    const { x, y } = values;
    if (data && !data.top) {
      diagnostics.warn('playing', call.range, 'there is no plate to knock on, so this is silent. Add a sound_board.');
    } else if (data?.top && !knockSpots.some((spot) => spot[0] === x && spot[1] === y)) {
      if (!contains(data.top.plate.edges, [x, y])) {
        diagnostics.error('playing', rangeOf(call, 'x'), `${x} ${y} is off the plate. Knock inside its outline.`);
      } else if (knockSpots.length === MOST_KNOCK_SPOTS) {
        diagnostics.error(
          'limit',
          call.range,
          `a score may knock on at most ${MOST_KNOCK_SPOTS} spots. Use some again.`,
        );
      } else {
        knockSpots.push([x, y]);
      }
    }
    return { kind: 'knock', ...values };
  }
}
