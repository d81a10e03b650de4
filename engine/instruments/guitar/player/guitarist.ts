// The player: turns notes into fingerings, strums and slurs.
import { foldIntoRange, keyName } from '../../../dsp/pitch';
import { MILLISECOND, type Seconds } from '../../../units';
import { type Articulation } from '../../articulation';
import { valuesFor } from '../../legacy';
import { NO_STRING, type Place } from '../../fingering';
import type { Model, ModelContext, Player } from '../../legacy';
import type { GuitarGesture } from '../gestures';
import type { GuitarValues } from '../parameters';
import { fullSetOf } from '../string/string-design';
import { fingerNotes } from './fingering';
import { openKeysOf, rangeOf, type Stop, stopFor } from './stops';
import { StringVoice } from './string-voice';
import { knockOf } from './strokes';

interface Note {
  readonly key: number;
  /** The key that sounds, after any move into the range. */
  readonly pitch: number;
  readonly velocity: number;
  readonly articulation: Articulation | undefined;
  /** As its articulation changes them. */
  readonly values: GuitarValues;
  down: boolean;
}

/** After a longer rest, an alternating strum starts downwards again. */
const STRUM_MEMORY: Seconds = 0.45;
/** A slur needs a string that still rings well. */
const SLUR_MEMORY: Seconds = 2.5;
/** In release times: the hand stays on a string until nothing of its note is left. */
const MUTE_STAY = 1.5;

export class Guitarist implements Player {
  private readonly values: GuitarValues;
  private readonly voices: StringVoice[];
  private openKeys: number[];
  private tuning: string;
  private arrived: Note[] = [];
  private position: number;
  /** The voice of the last note, if that came alone. */
  private melody: StringVoice | undefined;
  private sinceNote: Seconds = Infinity;
  private sinceStrum: Seconds = Infinity;
  private strummedDown = false;
  /** False until the first note, so that a score's own gestures are left alone. */
  private playing = false;
  private warned = false;

  constructor(
    private readonly model: Model<GuitarGesture>,
    private readonly context: ModelContext,
  ) {
    this.values = context.values as GuitarValues;
    this.voices = fullSetOf(this.values).map((design, string) => new StringVoice(model, context, string, design));
    this.openKeys = openKeysOf(this.values);
    this.tuning = this.values.tuning;
    this.position = this.home;
  }

  private get home(): number {
    return Math.max(1, this.values.handPosition - this.values.capo);
  }

  placeOf(key: number): Place | undefined {
    const string = this.voices.findIndex((voice) => voice.key === key);
    return string < 0 ? undefined : { string, fret: this.voices[string].stop.fret };
  }

  noteOn(key: number, velocity: number, articulation?: Articulation): void {
    if (articulation?.handsOff) {
      this.voices.find((_, string) => string === articulation.string)?.lend();
      return;
    }
    const values = valuesFor(this.values, articulation);
    const { lowest, highest } = rangeOf(values);
    const wanted = this.context.controls.notes.keyOf(key);
    if (articulation?.knock ?? (wanted < lowest && values.lowKeys === 'knocks')) {
      this.model.perform(knockOf(values, Math.abs(lowest - 1 - wanted), velocity));
      return;
    }
    const pitch = foldIntoRange(wanted, lowest, highest);
    if (pitch !== wanted && !this.warned) {
      this.warned = true;
      this.context.warn(
        `notes outside ${keyName(lowest)} to ${keyName(highest)} are moved by octaves into that range.`,
      );
    }
    this.arrived = this.arrived.filter(
      (note) => note.key !== key || note.articulation?.string !== articulation?.string,
    );
    this.arrived.push({ key, pitch, velocity, articulation, values, down: true });
  }

  noteOff(key: number): void {
    for (const voice of this.voices) if (voice.key === key) voice.keyDown = false;
    for (const note of this.arrived) if (note.key === key) note.down = false;
  }

  releaseAll(): void {
    for (const voice of this.voices) voice.keyDown = false;
    for (const note of this.arrived) note.down = false;
  }

  reset(): void {
    for (const voice of this.voices) voice.reset();
    this.arrived = [];
    this.melody = undefined;
    this.position = this.home;
    this.sinceStrum = Infinity;
    this.playing = false;
  }

  controlsChanged(): void {
    // The pedals are read in `act`, and the wheels on each tick.
  }

  act(): void {
    if (this.arrived.length > 0) {
      const notes = this.arrived.sort((first, second) => first.pitch - second.pitch);
      this.arrived = [];
      // Inner notes give way when there are more notes than strings.
      notes.splice(1, notes.length - this.openKeys.length);
      const plucked = notes.filter((note) => !this.slurTo(note, notes.length === 1));
      if (plucked.length > 0) this.strum(plucked);
      this.sinceNote = 0;
      this.playing = true;
    }
    this.tendStrings();
  }

  reconfigure(): void {
    this.openKeys = openKeysOf(this.values);
    fullSetOf(this.values).forEach((design, string) => (this.voices[string].design = design));
    if (this.tuning !== this.values.tuning) this.reset();
    this.tuning = this.values.tuning;
  }

  tick(): void {
    if (!this.playing) return;
    this.sinceNote += this.context.tickPeriod;
    this.sinceStrum += this.context.tickPeriod;
    for (const voice of this.voices) voice.tick();
    this.tendStrings();
  }

  /** The string that the note asks for, if that can play it. */
  private chosenFor({ pitch, articulation, values }: Note): number | undefined {
    const string = articulation?.string;
    return string !== undefined && stopFor(values, pitch - this.openKeys[string]) ? string : undefined;
  }

  private stopOn(note: Note, string: number): Stop | undefined {
    if ((this.chosenFor(note) ?? string) !== string) return undefined;
    return stopFor(note.values, note.pitch - this.openKeys[string]);
  }

  private slurTo(note: Note, alone: boolean): boolean {
    const chosen = this.chosenFor(note);
    const voice = chosen === undefined ? this.melody : this.voices[chosen];
    const written = note.articulation?.slurred === true;
    if (!alone && !(written && chosen !== undefined)) return false;
    if (voice?.key === undefined || voice.due || this.sinceNote > SLUR_MEMORY) return false;
    if (!written && !this.context.controls.legato && !(this.values.legato === 'overlap' && voice.keyDown)) return false;
    const stop = this.stopOn(note, this.voices.indexOf(voice));
    if (stop?.partial !== 1 || voice.stop.partial !== 1 || stop.fret === voice.stop.fret) return false;
    voice.slur(note.key, stop, note.velocity, note.articulation);
    voice.keyDown = note.down;
    return true;
  }

  private strum(notes: readonly Note[]): void {
    const { voices } = this;
    const [{ values }] = notes;
    // A key that is played again, or that only the pedal holds, gives up its string.
    const held = this.openKeys.map((_, string) => {
      const { key, keyDown, stop } = voices[string];
      return key !== undefined && keyDown && !notes.some((note) => note.key === key) ? stop.fret : undefined;
    });
    const fretFor = (_: number, string: number, note: number): number | undefined =>
      this.stopOn(notes[note], string)?.fret;
    const pitches = notes.map(({ pitch }) => pitch);
    const { strings, position } = fingerNotes(pitches, { fretFor, held, position: this.position, home: this.home });
    this.position = position;
    for (const voice of voices) if (notes.some(({ key }) => key === voice.key)) voice.release();

    const order = strings.filter((string) => string !== NO_STRING).sort((first, second) => first - second);
    if (order.length > 1) {
      const turned = values.strum === 'alternate' && this.strummedDown && this.sinceStrum < STRUM_MEMORY;
      this.strummedDown = values.strum !== 'up' && !turned;
      this.sinceStrum = 0;
      if (!this.strummedDown) order.reverse();
    }
    order.forEach((string, turn) => {
      const note = notes[strings.indexOf(string)];
      const stop = this.stopOn(note, string);
      if (stop)
        voices[string].pluck(note.key, stop, note.velocity, turn * values.strumTime * MILLISECOND, note.articulation);
      voices[string].keyDown = note.down;
    });
    this.melody = order.length === 1 ? voices[order[0]] : undefined;
  }

  /** Ends the notes that nothing holds. Free strings ring along with any note, and are stopped with the last. */
  private tendStrings(): void {
    if (!this.playing) return;
    const { voices, values } = this;
    let ringing = false;
    for (const voice of voices) {
      if (voice.key !== undefined && !voice.keyDown && !voice.due && !this.context.controls.sustain) voice.release();
      ringing ||= voice.key !== undefined;
    }
    const stay = MUTE_STAY * values.releaseTime * MILLISECOND;
    for (let string = 0; string < this.openKeys.length; string++) {
      const voice = voices[string];
      if (voice.key !== undefined || voice.lent) continue;
      const wanted = ringing && values.openStrings === 'ring';
      if (voice.mutedFor === undefined ? wanted : voice.mutedFor > stay && this.model.sounding) voice.free();
      if (!wanted) voice.mute();
    }
  }
}
