import { foldIntoRange, keyName } from '../../../dsp/pitch';
import { clamp, lerp } from '../../../dsp/scalar';
import { MAX_DATA } from '../../../midi/messages';
import { pressedKeyOf } from '../../../midi/notes';
import { type DecayRate, gainOfDecibels, type MetresPerSecond, PERCENT, type Semitones } from '../../../units';
import type { ModelContext } from '../../context';
import type { KeyRange, Player } from '../../instrument';
import { NoteMarks } from '../../note-marks';
import type { Spot } from '../body/modes';
import type { Hold, Strike } from '../gestures';
import { drumNamed, DRUMS } from '../kit';
import type { DrumModel } from '../model';
import { type HeadValues, headView, type KitValues, type PlateValues, plateView } from '../parameters';
import { HiHatFoot } from './hi-hat-foot';
import { Kettles } from './kettles';
import { NO_PAD, PLAYED_PADS, playedPad, type PlayedPad } from './pads';

/** A stroke's speed rises as this power of its velocity. */
export const VELOCITY_POWER = 1.7;

export const CHROMATIC_RANGE: KeyRange = { lowest: 36, highest: 60 };

const HARDEST: MetresPerSecond = 6;
const SPEED_JITTER = 0.15;
const POSITION_JITTER = 0.12;
/** Controller 74 moves the stroke by up to this share of the radius. */
const POSITION_SWEEP = 0.55;
const PLATE_POSITION = 0.6;
const FURTHEST_OUT = 0.95;
const CHOKED: DecayRate = 60;
/** The hands that end a roll, after "release all". */
const STILLED: DecayRate = 25;
const WIDEST_BEND: Semitones = 24;
const HI_HAT = drumNamed('hi-hat');
const CHICK = playedPad('pedal-hi-hat');
const NOTE_START = { age: 0 };
const NO_MARKS = new NoteMarks();

interface Grip {
  /** Whether the drum has been struck since the kit was last silent. */
  struck: boolean;
  /** The key that last struck the drum, whose aftertouch is therefore the drum's. */
  key: number;
  damping: DecayRate;
  tuning: Semitones;
}

/** Plays pads, or tunes and plays the toms as timpani. */
export class Drummer implements Player {
  private readonly values: KitValues;
  /** The parameters as the present stroke sees them, and each drum's among those. */
  private readonly asked: Float64Array;
  private readonly askedOf: readonly (HeadValues | PlateValues | undefined)[];
  private readonly grips: Grip[] = DRUMS.map(() => ({ struck: false, key: 0, damping: 0, tuning: 0 }));
  private readonly kettles: Kettles;
  private readonly gesture: Hold = { kind: 'hold', drum: 0, damping: NaN, bend: NaN };
  private readonly strike: Strike = {
    kind: 'strike',
    drum: 0,
    mallet: 'stick',
    position: NaN,
    speed: NaN,
    motion: undefined,
  };
  private readonly foot: HiHatFoot;
  private lfoPhase = 0;
  private wave = 0;
  private warned = false;

  constructor(
    private readonly model: Pick<DrumModel, 'hold' | 'strike' | 'sounding' | 'sensedPressures' | 'padOfKey' | 'hiHat'>,
    private readonly context: ModelContext<KitValues>,
  ) {
    const { layout } = context.settings;
    this.values = context.values;
    this.asked = layout.defaults.slice();
    this.askedOf = DRUMS.map(({ kind, family }) => {
      if (kind === 'percussion') return undefined;
      return kind === 'head' ? headView(layout, this.asked, family) : plateView(layout, this.asked, family);
    });
    this.foot = new HiHatFoot(context.tickPeriod);
    this.kettles = new Kettles(context);
  }

  load(): void {
    for (const grip of this.grips) {
      grip.struck = false;
      grip.key = grip.damping = grip.tuning = 0;
    }
    this.reset();
    this.foot.reset();
    // A pedal stays where it is through a change of patch.
    this.foot.move(this.context.controls.foot);
    this.lfoPhase = this.wave = 0;
    this.warned = false;
  }

  noteOn(key: number, velocity: number, marks: NoteMarks): void {
    if (marks.handsOff) {
      if (marks.string >= 0 && marks.string < DRUMS.length) this.grips[marks.string].struck = false;
      return;
    }
    const pressed = pressedKeyOf(key);
    const pad = this.model.padOfKey[pressed];
    if (this.values.layout === 'chromatic') this.playKettle(key, velocity, marks);
    else if (pad !== NO_PAD) this.playPad(PLAYED_PADS[pad], key, velocity, marks);
    else if (this.mayWarn())
      this.context.warn(`There is no drum on key ${pressed} (${keyName(pressed)}). Such keys are silent.`);
  }

  noteOff(): void {
    // A drum rings for as long as it will.
  }

  releaseAll(): void {
    for (const grip of this.grips) grip.damping = Math.max(grip.damping, STILLED);
  }

  reset(): void {
    this.kettles.reset();
  }

  controlsChanged(): void {
    const { foot } = this;
    const { openness } = foot;
    foot.move(this.context.controls.foot);
    // The foot that has stamped on the pedal no longer presses.
    if (foot.openness > openness && this.grips[HI_HAT].damping === CHICK.damping) this.grips[HI_HAT].damping = 0;
    if (foot.chick > 0 && this.values.layout === 'pads')
      this.playPad(CHICK, 0, Math.ceil(MAX_DATA * foot.chick), NO_MARKS);
  }

  act(): void {
    // Each stroke was made as its key came.
  }

  update(): void {
    // The parameters are read at each stroke and tick.
  }

  tick(): void {
    this.foot.tick();
    this.lfoPhase = (this.lfoPhase + this.values.lfoRate * this.context.tickPeriod) % 1;
    this.wave = Math.sin(2 * Math.PI * this.lfoPhase);
    for (let drum = 0; drum < DRUMS.length; drum++)
      if ((this.grips[drum].struck &&= this.model.sounding)) this.hold(drum);
  }

  /** Puts the hands in place for a stroke that a sensor has felt, and says where on the drum that is. */
  meetStroke(pad: PlayedPad): Spot {
    this.takeHold(pad, 0, NO_MARKS, false);
    this.aim(pad, NO_MARKS);
    this.strike.position = clamp(this.strike.position, 0, FURTHEST_OUT);
    return this.strike;
  }

  /** Sets the strike's drum, mallet and place. */
  private aim(pad: PlayedPad, marks: NoteMarks): void {
    const { strike, context } = this;
    const asked = this.askedOf[pad.drum];
    const given = !Number.isNaN(pad.position);
    this.asked.set(context.settings.numbers);
    marks.overlay(this.asked);
    strike.drum = pad.drum;
    strike.mallet = !asked || asked.mallet === 'stick' ? pad.tool : asked.mallet;
    strike.motion = pad.motion;
    if (asked && 'position' in asked)
      strike.position = (given ? pad.position : asked.position * PERCENT) + POSITION_SWEEP * context.controls.position;
    else strike.position = given ? pad.position : PLATE_POSITION;
  }

  private takeHold(pad: PlayedPad, key: number, marks: NoteMarks, isKettle: boolean): void {
    const grip = this.grips[pad.drum];
    if (!Number.isNaN(pad.openness) && !this.foot.onPedal) this.foot.openness = pad.openness;
    grip.struck = true;
    grip.key = key;
    grip.damping = marks.choked ? CHOKED : pad.damping;
    grip.tuning = isKettle ? this.kettles.tuning : pad.tuning;
    if (marks.hasCurve) grip.tuning += marks.curveAt(NOTE_START);
    this.hold(pad.drum);
  }

  private jitter(most: number): number {
    return this.context.random.signed() * most * this.values.variation * PERCENT;
  }

  private playPad(pad: PlayedPad, key: number, velocity: number, marks: NoteMarks): void {
    if (pad !== CHICK || this.foot.mayChick()) this.play(pad, key, velocity, marks, false);
  }

  private play(pad: PlayedPad, key: number, velocity: number, marks: NoteMarks, isKettle: boolean): void {
    const { strike } = this;
    const strength = lerp(gainOfDecibels(-this.values.dynamicRange), 1, (velocity / MAX_DATA) ** VELOCITY_POWER);
    this.takeHold(pad, key, marks, isKettle);
    this.aim(pad, marks);
    strike.position = clamp(strike.position + this.jitter(POSITION_JITTER), 0, FURTHEST_OUT);
    strike.speed = HARDEST * strength * pad.strength * (1 + this.jitter(SPEED_JITTER));
    this.model.strike(strike);
    if (pad.also) this.play(pad.also, key, velocity, marks, false);
  }

  private playKettle(pressed: number, velocity: number, marks: NoteMarks): void {
    const wanted = this.context.controls.notes.keyOf(pressed);
    const key = foldIntoRange(wanted, CHROMATIC_RANGE.lowest, CHROMATIC_RANGE.highest);
    if (key !== wanted && this.mayWarn())
      this.context.warn(`${keyName(wanted)} is out of these drums' range. Such notes are moved by octaves.`);
    this.play(this.kettles.choose(key, pressed, this.grips), pressed, velocity, marks, true);
  }

  private hold(drum: number): void {
    const { values, gesture, wave } = this;
    const { controls } = this.context;
    const grip = this.grips[drum];
    const pressure = Math.max(controls.pressureOf(grip.key), this.model.sensedPressures[drum]);
    gesture.drum = drum;
    if (drum === HI_HAT) this.model.hiHat.openness = this.foot.openness;
    if (DRUMS[drum].kind !== 'head') {
      gesture.damping = Math.max(grip.damping, CHOKED * Math.sqrt(pressure));
      gesture.bend = grip.tuning;
    } else {
      const bend =
        grip.tuning +
        controls.bend +
        controls.notes.bends[grip.key] +
        values.pressureBend * pressure +
        (values.lfoPitch + controls.vibrato) * wave;
      gesture.damping = grip.damping + values.pressureDamping * pressure + (values.lfoDamping * (1 + wave)) / 2;
      gesture.bend = clamp(bend, -WIDEST_BEND, WIDEST_BEND);
    }
    this.model.hold(gesture);
  }

  /** True only the first time. */
  private mayWarn(): boolean {
    const { warned } = this;
    this.warned = true;
    return !warned;
  }
}
