import { clamp } from '../dsp/scalar';
import { CENT, type Semitones } from '../units';
import { type KeyboardMode, type KeyboardSetup, PLAIN_KEYBOARD, type Temperament } from './keyboard';
import {
  CENTRE_BEND,
  CENTRE_DATA,
  CHANNEL_COUNT,
  channelOf,
  Controller,
  firstOf,
  MAX_DATA,
  type MidiMessage,
  onChannel,
  secondOf,
  Status,
  statusOf,
} from './messages';
import { noteNumber, Notes } from './notes';
import { Registered, RegisteredEntry, registeredMessages } from './registered';

const DEFAULT_VOLUME = 100;
const LAST_CHANNEL = CHANNEL_COUNT - 1;
const NO_CHANNEL = -1;

/** Where the controllers that hold notes or set the sound stand when they do nothing. */
export const RESTING_POSITIONS: ReadonlyMap<number, number> = new Map([
  [Controller.breath, MAX_DATA],
  [Controller.volume, DEFAULT_VOLUME],
  [Controller.pan, CENTRE_DATA],
  [Controller.expression, MAX_DATA],
  [Controller.sustain, 0],
  [Controller.sostenuto, 0],
  [Controller.legato, 0],
  [Controller.position, CENTRE_DATA],
]);

/** From -1 to 1, with 64 exactly in the middle. */
function centred(value: number): number {
  return Math.max(-1, (value - CENTRE_DATA) / (MAX_DATA - CENTRE_DATA));
}

/** From -1 to 1, both of which can be reached. */
function centredWide(coarse: number, fine: number): number {
  const offset = ((coarse << 7) | fine) - CENTRE_BEND;
  return offset / (offset > 0 ? CENTRE_BEND - 1 : CENTRE_BEND);
}

/** Where a performer's wheels, pedals and sliders stand. */
export class Controls {
  /** From 0 to 1. */
  vibrato = 0;
  /** Until the modulation wheel has moved, a player may use the vibrato that comes naturally. */
  vibratoMoved = false;
  /** From -1, towards the neck, to 1, towards the bridge: the latest of any channel, and then that of the whole keyboard. */
  position = 0;
  channelPosition = 0;
  pan = 0;
  /** From 0 to 1: the latest aftertouch of any kind, and then that of the whole keyboard. */
  pressure = 0;
  channelPressure = 0;
  /** Controller 4 as it was sent, if it has been. */
  foot: number | undefined = undefined;
  sustain = false;
  legato = false;
  /** A player sets these two. Breath is raised to this power, and the hands make its fall in level down to this gain. */
  breathExponent = 1;
  swellReach = 1;
  readonly notes = new Notes();
  /** As the rack has it. The controller's own messages may since have changed the mode and the ranges. */
  readonly setup: KeyboardSetup = { ...PLAIN_KEYBOARD };
  mode: KeyboardMode = PLAIN_KEYBOARD.mode;
  /** Under MPE, the channel that speaks for all. */
  private managerChannel = NO_CHANNEL;
  private volume = DEFAULT_VOLUME;
  private breath = MAX_DATA;
  private expression = MAX_DATA;
  private wheel = 0;
  private bendRange = PLAIN_KEYBOARD.bendRange;
  private noteBendRange = PLAIN_KEYBOARD.noteBendRange;
  private readonly channelWheels = new Float64Array(CHANNEL_COUNT);
  private readonly channelPressures = new Float64Array(CHANNEL_COUNT);
  private readonly channelPositions = new Float64Array(CHANNEL_COUNT);
  private readonly entries = Array.from({ length: CHANNEL_COUNT }, () => new RegisteredEntry());

  /** Of all notes together. */
  get bend(): Semitones {
    return this.wheel * this.bendRange;
  }

  /** General MIDI's square law for volume and expression, less the player's part. The default volume leaves the level as it is. */
  get gain(): number {
    return (this.volume / DEFAULT_VOLUME) ** 2 * Math.min(1, this.swell ** 2 / this.swellReach);
  }

  /** Breath times expression, from 0 to 1. */
  get swell(): number {
    return ((this.breath / MAX_DATA) ** this.breathExponent * this.expression) / MAX_DATA;
  }

  /** How far a note is from the key that is fingered for it. Bends are in equal semitones, whatever the tuning. */
  bendOf(note: number): Semitones {
    return this.bend + this.notes.bends[note] + this.notes.detuneOf(note);
  }

  pressureOf(note: number): number {
    return Math.max(this.channelPressure, this.notes.pressures[note]);
  }

  positionOf(note: number): number {
    return clamp(this.channelPosition + this.notes.positions[note], -1, 1);
  }

  noteOf(message: MidiMessage): number {
    return noteNumber(this.mode === 'keyboard' ? 0 : channelOf(message), firstOf(message));
  }

  /** Returns false for a key that the tuning leaves silent. */
  startNote(note: number, channel: number): boolean {
    this.notes.positions[note] = this.isNoteChannel(channel) ? this.channelPositions[channel] : 0;
    if (!this.isNoteChannel(channel)) return this.notes.start(note, 0, 0);
    return this.notes.start(note, this.channelWheels[channel] * this.noteBendRange, this.channelPressures[channel]);
  }

  /** Only what has changed in the set-up is taken, so that ranges which the controller has sent stay. */
  configure(setup: KeyboardSetup): void {
    if (setup.mode !== this.setup.mode) this.changeMode(setup.mode, 0);
    if (setup.bendRange !== this.setup.bendRange) this.bendRange = setup.bendRange;
    if (setup.noteBendRange !== this.setup.noteBendRange) this.noteBendRange = setup.noteBendRange;
    this.copySetup(setup);
  }

  /** As if it were new. */
  begin(setup: KeyboardSetup, temperament: Temperament): void {
    this.copySetup(setup);
    this.notes.clear();
    this.notes.temperament = temperament;
    this.breathExponent = this.swellReach = 1;
    this.restore();
  }

  /** Forgets all that messages have set, the volume and the tuning too. */
  restore(): void {
    this.reset();
    this.changeMode(this.setup.mode, 0);
    this.volume = DEFAULT_VOLUME;
    this.pan = this.notes.coarseTuning = this.notes.fineTuning = 0;
    this.bendRange = this.setup.bendRange;
    this.noteBendRange = this.setup.noteBendRange;
  }

  /** The messages that tell another receiver how these channels bend. Strings become an MPE zone; see `asZone`. */
  describe(): MidiMessage[] {
    const manager = Math.max(0, this.managerChannel);
    const range = (channel: number, semitones: Semitones): MidiMessage[] =>
      registeredMessages(channel, Registered.bendRange, Math.floor(semitones), Math.round((semitones % 1) / CENT));
    const wheel = this.bendRange === PLAIN_KEYBOARD.bendRange ? [] : range(manager, this.bendRange);
    if (this.mode === 'keyboard') return wheel;
    const zone = registeredMessages(manager, Registered.mpeZone, LAST_CHANNEL, 0);
    return [...zone, ...wheel, ...range(1, this.noteBendRange)];
  }

  /** Moves a MIDI guitar's message to a member channel of the zone that `describe` announces. */
  asZone(message: MidiMessage): MidiMessage {
    if (this.mode !== 'strings') return message;
    return onChannel(message, clamp(channelOf(message) - this.setup.firstChannel + 1, 1, LAST_CHANNEL));
  }

  /** Becomes the same wheels and pedals, with no notes. */
  takeOver(other: Controls): void {
    this.begin(other.setup, other.notes.temperament);
    this.vibrato = other.vibrato;
    this.vibratoMoved = other.vibratoMoved;
    this.position = other.position;
    this.channelPosition = other.channelPosition;
    this.channelPositions.set(other.channelPositions);
    this.pan = other.pan;
    this.pressure = this.channelPressure = other.channelPressure;
    this.foot = other.foot;
    this.sustain = other.sustain;
    this.legato = other.legato;
    this.mode = other.mode;
    this.managerChannel = other.managerChannel;
    this.volume = other.volume;
    this.breath = other.breath;
    this.expression = other.expression;
    this.wheel = other.wheel;
    this.bendRange = other.bendRange;
    this.noteBendRange = other.noteBendRange;
    this.channelWheels.set(other.channelWheels);
    this.notes.coarseTuning = other.notes.coarseTuning;
    this.notes.fineTuning = other.notes.fineTuning;
  }

  /** Takes any message. Notes are not its business. */
  receive(message: MidiMessage): void {
    const channel = channelOf(message);
    const first = firstOf(message);
    const second = secondOf(message);
    const status = statusOf(message);
    if (status === Status.bend) this.moveWheel(channel, centredWide(second, first));
    else if (status === Status.channelPressure) this.press(channel, first / MAX_DATA);
    else if (status === Status.keyPressure)
      this.pressure = this.notes.pressures[this.noteOf(message)] = second / MAX_DATA;
    else if (status === Status.controller) this.moveController(channel, first, second);
  }

  private copySetup({ mode, bendRange, noteBendRange, firstChannel }: KeyboardSetup): void {
    const { setup } = this;
    setup.mode = mode;
    setup.bendRange = bendRange;
    setup.noteBendRange = noteBendRange;
    setup.firstChannel = firstChannel;
  }

  private isNoteChannel(channel: number): boolean {
    return this.mode !== 'keyboard' && channel !== this.managerChannel;
  }

  private changeMode(mode: KeyboardMode, managerChannel: number): void {
    this.mode = mode;
    this.managerChannel = mode === 'mpe' ? managerChannel : NO_CHANNEL;
    this.centreWheels();
  }

  private moveWheel(channel: number, position: number): void {
    if (!this.isNoteChannel(channel)) this.wheel = position;
    else
      this.notes.setOnChannel(this.notes.bends, channel, (this.channelWheels[channel] = position) * this.noteBendRange);
  }

  private press(channel: number, pressure: number): void {
    this.pressure = pressure;
    if (!this.isNoteChannel(channel)) this.channelPressure = pressure;
    else this.notes.setOnChannel(this.notes.pressures, channel, (this.channelPressures[channel] = pressure));
  }

  private movePosition(channel: number, value: number): void {
    this.position = centred(value);
    if (!this.isNoteChannel(channel)) this.channelPosition = this.position;
    else this.notes.setOnChannel(this.notes.positions, channel, (this.channelPositions[channel] = this.position));
  }

  private moveController(channel: number, controller: number, value: number): void {
    switch (controller) {
      case Controller.vibrato:
        this.vibrato = value / MAX_DATA;
        this.vibratoMoved = true;
        break;
      case Controller.breath:
        this.breath = value;
        break;
      case Controller.expression:
        this.expression = value;
        break;
      case Controller.foot:
        this.foot = value;
        break;
      case Controller.volume:
        this.volume = value;
        break;
      case Controller.pan:
        this.pan = centred(value);
        break;
      case Controller.sustain:
        this.sustain = value >= CENTRE_DATA;
        break;
      case Controller.legato:
        this.legato = value >= CENTRE_DATA;
        break;
      case Controller.position:
        this.movePosition(channel, value);
        break;
      case Controller.reset:
        this.reset();
        break;
      default:
        if (this.entries[channel].receive(controller, value)) this.setRegistered(channel, this.entries[channel]);
    }
  }

  private setRegistered(channel: number, { number, coarse, fine }: RegisteredEntry): void {
    if (number === Registered.bendRange) {
      if (this.isNoteChannel(channel)) this.noteBendRange = coarse + fine * CENT;
      else this.bendRange = coarse + fine * CENT;
    } else if (number === Registered.fineTuning) {
      this.notes.fineTuning = (((coarse << 7) | fine) - CENTRE_BEND) / CENTRE_BEND;
    } else if (number === Registered.coarseTuning) {
      this.notes.coarseTuning = coarse - CENTRE_DATA;
    } else if (number === Registered.mpeZone && (channel === 0 || channel === LAST_CHANNEL)) {
      // A controller switches off the zone that it does not use, which must not end the one that it does.
      if (coarse === 0 && channel !== this.managerChannel) return;
      this.changeMode(coarse > 0 ? 'mpe' : 'keyboard', channel);
      this.bendRange = PLAIN_KEYBOARD.bendRange;
      this.noteBendRange = PLAIN_KEYBOARD.noteBendRange;
    }
  }

  private centreWheels(): void {
    this.wheel = this.pressure = this.channelPressure = 0;
    this.channelWheels.fill(0);
    this.channelPressures.fill(0);
    this.notes.bends.fill(0);
    this.notes.pressures.fill(0);
    this.channelPositions.fill(0);
    this.notes.positions.fill(0);
  }

  /** Volume, pan, tuning and the bend ranges belong to the mix and the set-up, so they stay. */
  private reset(): void {
    this.centreWheels();
    this.vibrato = this.position = this.channelPosition = 0;
    this.foot = undefined;
    this.sustain = this.legato = this.vibratoMoved = false;
    this.breath = this.expression = MAX_DATA;
    for (const entry of this.entries) entry.number = Registered.none;
  }
}
