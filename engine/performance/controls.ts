import { CENT, type Semitones } from '../units';
import { CENTRE_BEND, CENTRE_DATA, Controller, MAX_DATA } from './midi';

const DEFAULT_VOLUME = 100;
const BEND_RANGE_PARAMETER = 0;
const NO_PARAMETER = 0x3fff;

/** From -1 to 1, with 64 exactly in the middle. */
function centred(value: number): number {
  return Math.max(-1, (value - CENTRE_DATA) / (MAX_DATA - CENTRE_DATA));
}

/** Where a performer's wheels, pedals and sliders stand. */
export class Controls {
  /** From 0 to 1. */
  vibrato = 0;
  /** Until the modulation wheel has moved, a player may use the vibrato that comes naturally. */
  vibratoMoved = false;
  /** From -1, towards the neck, to 1, towards the bridge. */
  position = 0;
  pan = 0;
  /** From 0 to 1: the latest aftertouch of either kind, and then each kind by itself. */
  pressure = 0;
  channelPressure = 0;
  readonly keyPressures = new Float32Array(MAX_DATA + 1);
  /** Controller 4 as it was sent, if it has been. */
  foot: number | undefined;
  sustain = false;
  legato = false;
  private volume = DEFAULT_VOLUME;
  private breath = MAX_DATA;
  private expression = MAX_DATA;
  private wheel = 0;
  private rangeSemitones = 2;
  private rangeCents = 0;
  private parameterNumber = NO_PARAMETER;

  get bend(): Semitones {
    return this.wheel * (this.rangeSemitones + this.rangeCents * CENT);
  }

  /** General MIDI's square law for volume and expression. The default volume leaves the level as it is. */
  get gain(): number {
    return ((this.volume / DEFAULT_VOLUME) * this.swell) ** 2;
  }

  /** Breath times expression, from 0 to 1. A player may shape the tone by it; the slot applies `gain`. */
  get swell(): number {
    return (this.breath * this.expression) / MAX_DATA ** 2;
  }

  press(value: number, key?: number): void {
    this.pressure = value / MAX_DATA;
    if (key === undefined) this.channelPressure = this.pressure;
    else this.keyPressures[key] = this.pressure;
  }

  moveWheel(fine: number, coarse: number): void {
    const offset = ((coarse << 7) | fine) - CENTRE_BEND;
    this.wheel = offset / (offset > 0 ? CENTRE_BEND - 1 : CENTRE_BEND);
  }

  moveController(controller: number, value: number): void {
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
        this.position = centred(value);
        break;
      case Controller.reset:
        this.reset();
        break;
      default:
        this.editParameter(controller, value);
    }
  }

  private editParameter(controller: number, value: number): void {
    if (controller === Controller.registered) {
      this.parameterNumber = (value << 7) | (this.parameterNumber & MAX_DATA);
    } else if (controller === Controller.registeredFine) {
      this.parameterNumber = (this.parameterNumber & ~MAX_DATA) | value;
    } else if (controller === Controller.unregistered || controller === Controller.unregisteredFine) {
      this.parameterNumber = NO_PARAMETER;
    } else if (this.parameterNumber === BEND_RANGE_PARAMETER && controller === Controller.dataEntry) {
      this.rangeSemitones = value;
      this.rangeCents = 0;
    } else if (this.parameterNumber === BEND_RANGE_PARAMETER && controller === Controller.dataEntryFine) {
      this.rangeCents = value;
    }
  }

  /** Volume, pan and the bend range belong to the mix and the set-up, so they stay. */
  private reset(): void {
    this.vibrato = this.position = this.pressure = this.channelPressure = this.wheel = 0;
    this.keyPressures.fill(0);
    this.foot = undefined;
    this.sustain = this.legato = this.vibratoMoved = false;
    this.breath = this.expression = MAX_DATA;
    this.parameterNumber = NO_PARAMETER;
  }
}
