// Follows what General MIDI lets a file set on a channel, and an instrument cannot know: its sound and its tuning.
import { OCTAVE } from '../../dsp/pitch';
import type { Articulation, PitchCurve } from '../../instruments/articulation';
import {
  CENTRE_BEND,
  CENTRE_DATA,
  Controller,
  firstOf,
  MAX_DATA,
  type MidiMessage,
  midiMessage,
  PERCUSSION_CHANNEL,
  secondOf,
  Status,
  statusOf,
} from '../../midi/messages';
import { Registered, RegisteredEntry } from '../../midi/registered';
import { CENT, type Seconds, type Semitones } from '../../units';

const Extra = { bank: 0, glideTime: 5, glide: 65, glideFrom: 84 } as const;
/** Which banks hold drums depends on the standard that the file last chose. Under GS, 127 holds the MT-32's sounds. */
const DRUM_BANKS = { gm: [120, 127], gs: [120], xg: [120, 126, 127] };
const MELODY_BANK = 121;
/** XG's banks of sound effects, as voices and as kits. */
const EFFECT_BANKS = [64, 126];
const USUAL_VOLUME = 100;
const YAMAHA = 0x43;
const ROLAND = 0x41;
/** The channels of Roland's parts, which start with the drums. */
const ROLAND_PARTS = [9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15];

/** From 14 bits, with the middle in tune and the ends a semitone away. */
const fineOf = (high: number, low: number): Semitones => (((high << 7) | low) - CENTRE_BEND) / CENTRE_BEND;

export class MidiChannel {
  program: number | undefined;
  percussion: boolean;
  /** It plays XG's sound effects. */
  effects = false;
  /** Of the modulation wheel's vibrato, if it has just been set. */
  private newDepth: Semitones | undefined;
  private standard: keyof typeof DRUM_BANKS = 'gm';
  /** The one that the next change of program is from, if one has been sent since the last. */
  private bank: number | undefined;
  private drumsByBank = false;
  private volume = USUAL_VOLUME;
  private masterVolume = 1;
  private readonly entry = new RegisteredEntry();
  private tuning = { coarse: 0, fine: 0, masterCoarse: 0, masterFine: 0 };
  private readonly scale = new Float64Array(OCTAVE);
  private gliding = false;
  private glideTime: Seconds = 0.1;
  private glideFrom: number | undefined;
  private lastKey: number | undefined;

  constructor(private readonly channel: number) {
    this.percussion = channel === PERCUSSION_CHANNEL;
  }

  /** The channel's volume under the master's. Both go by the same square law, so they multiply. */
  get volumeMessage(): MidiMessage {
    return midiMessage(Status.controller, Controller.volume, Math.round(this.volume * this.masterVolume));
  }

  /** True if the message has done its work here, and is not for the instrument. */
  take(message: MidiMessage): boolean {
    const [first, value] = [firstOf(message), secondOf(message)];
    if (statusOf(message) === Status.program) {
      this.program = first;
      if (this.bank !== undefined) this.changeBank(this.bank);
      this.bank = undefined;
      return true;
    }
    if (statusOf(message) !== Status.controller) return false;
    if (this.entry.receive(first, value)) return this.enter(this.entry);
    if (first === Extra.bank) this.bank = value;
    else if (first === Controller.volume) this.volume = value;
    else if (first === Extra.glide) this.gliding = value >= CENTRE_DATA;
    // General MIDI leaves the scale open. This one runs from 10 ms to 4 s.
    else if (first === Extra.glideTime) this.glideTime = 0.01 * 400 ** (value / MAX_DATA);
    else if (first === Extra.glideFrom) this.glideFrom = value;
    else if (first === Controller.reset) [this.gliding, this.entry.number] = [false, Registered.none];
    return Object.values<number>(Extra).includes(first);
  }

  takeVibratoDepth(): Semitones | undefined {
    const depth = this.newDepth;
    this.newDepth = undefined;
    return depth;
  }

  /** `data` follows the byte F0. */
  takeExclusive(data: readonly number[]): void {
    const [maker, , kind, command, first, second] = data;
    const universal = maker === 0x7e || maker === 0x7f;
    if (maker === ROLAND && kind === 0x42 && command === 0x12 && first === 0x40)
      this.takeRoland(second, data[6], data.slice(7, -2));
    else if (maker === YAMAHA && data[1] >> 4 === 1 && kind === 0x4c) this.takeYamaha(command, first, second, data[6]);
    else if (maker === 0x7e && kind === 9 && command !== 2) this.reset('gm');
    else if (maker === 0x7f && kind === 4 && command === 1 && data.length > 6)
      this.masterVolume = Math.min(1, ((second << 7) | first) / (MAX_DATA << 7));
    else if (maker === 0x7f && kind === 4 && command === 3 && data.length > 6)
      this.tuning.masterFine = fineOf(second, first);
    else if (maker === 0x7f && kind === 4 && command === 4 && data.length > 6)
      this.tuning.masterCoarse = second - CENTRE_DATA;
    else if (universal && kind === 8 && (command === 8 || command === 9))
      this.takeScale(command - 7, data.slice(4, -1));
  }

  /** The key that sounds for one that is played, and how it is tuned. A bend of its own takes a glide's place. */
  start(played: number, bend: PitchCurve = []): { key: number; articulation: Articulation | undefined } {
    const { coarse, fine, masterCoarse, masterFine } = this.tuning;
    const detune = fine + masterFine + this.scale[played % OCTAVE];
    const from = (this.glideFrom ?? (this.gliding ? this.lastKey : undefined) ?? played) - played;
    this.glideFrom = undefined;
    this.lastKey = played;
    const glide: PitchCurve =
      from === 0
        ? [[0, 0]]
        : [
            [0, from],
            [this.glideTime, 0],
          ];
    const moves = bend.some(([, interval]) => interval !== 0) ? bend : glide;
    const curve: PitchCurve = moves.map(([time, interval]) => [time, interval + detune]);
    const key = Math.max(0, Math.min(MAX_DATA, played + coarse + masterCoarse));
    return { key, articulation: curve.every(([, interval]) => interval === 0) ? undefined : { curve } };
  }

  private enter({ number, coarse, fine }: RegisteredEntry): boolean {
    if (number === Registered.fineTuning) this.tuning.fine = fineOf(coarse, fine);
    else if (number === Registered.coarseTuning) this.tuning.coarse = coarse - CENTRE_DATA;
    else if (number === Registered.vibratoDepth) this.newDepth = coarse + fine / (MAX_DATA + 1);
    else return false;
    return true;
  }

  private takeScale(width: number, [high, middle, low, ...values]: readonly number[]): void {
    if (values.length < OCTAVE * width || !(((high << 14) | (middle << 7) | low) & (1 << this.channel))) return;
    for (let step = 0; step < OCTAVE; step++) {
      this.scale[step] =
        width === 1 ? (values[step] - CENTRE_DATA) * CENT : fineOf(values[2 * step], values[2 * step + 1]);
    }
  }

  private takeRoland(block: number, address: number, values: readonly number[]): void {
    if (block === 0 && address === 0x7f) this.reset('gs');
    if (block === 0 && address === 4 && values.length > 0) this.masterVolume = Math.min(1, values[0] / MAX_DATA);
    if (block >> 4 !== 1 || ROLAND_PARTS[block & 15] !== this.channel) return;
    values.forEach((value, index) => {
      const step = address + index - 0x40;
      if (address + index === 0x15) this.percussion = value > 0;
      else if (step >= 0 && step < OCTAVE) this.scale[step] = (value - CENTRE_DATA) * CENT;
    });
  }

  private takeYamaha(block: number, part: number, address: number, value: number): void {
    if (block === 0 && part === 0 && address >= 0x7e) this.reset('xg');
    else if (block === 0 && part === 0 && address === 4 && value <= MAX_DATA) this.masterVolume = value / MAX_DATA;
    else if (block === 8 && part === this.channel && address === 1) this.changeBank(value);
    else if (block === 8 && part === this.channel && address === 3 && value <= MAX_DATA) this.program = value;
    else if (block === 8 && part === this.channel && address === 7) {
      this.percussion = this.drumsByBank = value > 0;
      this.bank = undefined;
    }
  }

  /** Only under XG does any other bank take the percussion channel itself from its drums. */
  private changeBank(bank: number): void {
    const isDrums = DRUM_BANKS[this.standard].includes(bank);
    const isUsual = this.channel === PERCUSSION_CHANNEL && this.standard !== 'xg';
    if (isDrums) this.percussion = true;
    else if (bank === MELODY_BANK || this.standard === 'xg' || (this.drumsByBank && !isUsual)) this.percussion = false;
    this.drumsByBank = isDrums;
    this.effects = this.standard === 'xg' && EFFECT_BANKS.includes(bank);
  }

  private reset(standard: MidiChannel['standard']): void {
    this.standard = standard;
    this.masterVolume = 1;
    this.drumsByBank = this.effects = false;
    this.bank = undefined;
    this.percussion = this.channel === PERCUSSION_CHANNEL;
    this.tuning = { coarse: 0, fine: 0, masterCoarse: 0, masterFine: 0 };
    this.scale.fill(0);
  }
}
