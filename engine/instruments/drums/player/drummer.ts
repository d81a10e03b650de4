import { foldIntoRange, keyFrequency, keyName, OCTAVE } from '../../../dsp/pitch';
import { clamp, lerp } from '../../../dsp/scalar';
import { MAX_DATA } from '../../../midi/messages';
import { pressedKeyOf } from '../../../midi/notes';
import type { ParameterValues } from '../../../patches/parameters';
import { type DecayRate, gainOfDecibels, type MetresPerSecond, PERCENT, type Semitones } from '../../../units';
import { type Articulation } from '../../articulation';
import { curveAt, valuesFor } from '../../legacy';
import type { KeyRange } from '../../instrument';
import type { ModelContext, Player } from '../../legacy';
import { principalOf } from '../body/head-drum';
import type { Hold } from '../gestures';
import { type DrumData, drumNamed, DRUMS, type Pad, padsOf } from '../kit';
import type { MalletName } from '../mallets';
import type { DrumModel } from '../model';
import { familyValue, headValues, type KitValues } from '../parameters';

export const CHROMATIC_RANGE: KeyRange = { lowest: 36, highest: 60 };

const HARDEST: MetresPerSecond = 6;
const SPEED_JITTER = 0.15;
const POSITION_JITTER = 0.12;
/** Controller 74 moves the stroke by up to this share of the radius. */
const POSITION_SWEEP = 0.55;
const PLATE_POSITION = 0.6;
const FURTHEST_OUT = 0.95;
const CHOKED: DecayRate = 60;
const CLOSED_HI_HAT: DecayRate = 42;
/** Electronic pedals send 0 when open, and are shut by this value. */
const PEDAL_SHUT = 90;
/** The hands that end a roll, after "release all". */
const STILLED: DecayRate = 25;
const WIDEST_BEND: Semitones = 24;
const HI_HAT = drumNamed('hi-hat');
const TOMS = DRUMS.flatMap(({ family }, drum) => (family === 'tom' ? [drum] : []));

interface Grip {
  /** The key that last struck the drum, whose aftertouch is therefore the drum's. */
  key: number;
  damping: DecayRate;
  tuning: Semitones;
}

/** Plays pads, or tunes and plays the toms as timpani. */
export class Drummer implements Player {
  private readonly values: KitValues;
  private readonly pads: ReadonlyMap<number, Pad>;
  private readonly grips: Grip[] = DRUMS.map(() => ({ key: 0, damping: 0, tuning: 0 }));
  private readonly gesture: Hold = { kind: 'hold', drum: 0, damping: 0, bend: 0 };
  /** The last two kettles that were struck, which are left to ring. */
  private ringing: number[] = [];
  private openness = 1;
  private foot: number | undefined;
  private lfoPhase = 0;
  private wave = 0;
  /** The drums that have been struck since the kit was last silent. */
  private readonly struck: number[] = [];
  private warned = false;

  constructor(
    private readonly model: Pick<DrumModel, 'perform' | 'sounding' | 'sensedPressure'>,
    private readonly context: ModelContext,
  ) {
    this.values = context.values as KitValues;
    this.pads = padsOf(context.patch.data as DrumData | undefined);
  }

  noteOn(key: number, velocity: number, articulation?: Articulation): void {
    if (articulation?.handsOff) {
      const at = this.struck.findIndex((drum) => drum === articulation.string);
      if (at >= 0) this.struck.splice(at, 1);
      return;
    }
    const pressed = pressedKeyOf(key);
    const pad = this.pads.get(pressed);
    if (this.values.layout === 'chromatic') this.playKettle(key, velocity, articulation);
    else if (pad) this.play(pad, key, velocity, 0, articulation);
    else this.warnOnce(`There is no drum on key ${pressed} (${keyName(pressed)}). Such keys are silent.`);
  }

  noteOff(): void {
    // A drum rings for as long as it will.
  }

  releaseAll(): void {
    for (const grip of this.grips) grip.damping = Math.max(grip.damping, STILLED);
  }

  reset(): void {
    this.ringing = [];
  }

  controlsChanged(): void {
    const { foot } = this.context.controls;
    if (foot !== undefined && foot !== this.foot) this.openness = clamp(1 - foot / PEDAL_SHUT, 0, 1);
    this.foot = foot;
  }

  act(): void {
    // Each stroke was made as its key came.
  }

  reconfigure(): void {
    // The parameters are read at each stroke and tick.
  }

  tick(): void {
    this.lfoPhase = (this.lfoPhase + this.values.lfoRate * this.context.tickPeriod) % 1;
    this.wave = Math.sin(2 * Math.PI * this.lfoPhase);
    if (!this.model.sounding) this.struck.length = 0;
    for (const drum of this.struck) this.hold(drum);
  }

  /** Puts the hands in place for a stroke that a sensor has felt, and says where on the drum that is. */
  meetStroke(pad: Pad): number {
    this.takeHold(pad, 0, pad.damping ?? 0, 0);
    return clamp(this.positionOf(pad, this.context.values), 0, FURTHEST_OUT);
  }

  private positionOf(pad: Pad, values: ParameterValues): number {
    const { kind, family } = DRUMS[drumNamed(pad.drum)];
    if (kind === 'plate') return pad.position ?? PLATE_POSITION;
    const usual = pad.position ?? Number(familyValue(values, family, 'position')) * PERCENT;
    return usual + POSITION_SWEEP * this.context.controls.position;
  }

  private takeHold(pad: Pad, key: number, damping: DecayRate, tuning: Semitones): void {
    const drum = drumNamed(pad.drum);
    if (pad.openness !== undefined && this.foot === undefined) this.openness = pad.openness;
    if (!this.struck.includes(drum)) this.struck.push(drum);
    Object.assign(this.grips[drum], { key, damping, tuning });
    this.hold(drum);
  }

  private play(pad: Pad, key: number, velocity: number, tuning: Semitones, articulation?: Articulation): void {
    const { values, context } = this;
    const asked = valuesFor(context.values, articulation);
    const drum = drumNamed(pad.drum);
    const jitter = (most: number): number => context.random.signed() * most * values.variation * PERCENT;
    const strength = lerp(gainOfDecibels(-values.dynamicRange), 1, (velocity / MAX_DATA) ** 1.7);
    this.takeHold(pad, key, articulation?.choked ? CHOKED : (pad.damping ?? 0), tuning + curveAt(articulation, 0));
    this.model.perform({
      kind: 'strike',
      drum,
      mallet: familyValue(asked, DRUMS[drum].family, 'mallet') as MalletName,
      position: clamp(this.positionOf(pad, asked) + jitter(POSITION_JITTER), 0, FURTHEST_OUT),
      speed: HARDEST * strength * (pad.strength ?? 1) * (1 + jitter(SPEED_JITTER)),
    });
    if (pad.also) this.play(pad.also, key, velocity, 0, articulation);
  }

  /** Takes the kettle that is already at this pitch, or else the nearest in size of those that are free. */
  private playKettle(pressed: number, velocity: number, articulation?: Articulation): void {
    const { notes } = this.context.controls;
    const wanted = notes.keyOf(pressed);
    const key = foldIntoRange(wanted, CHROMATIC_RANGE.lowest, CHROMATIC_RANGE.highest);
    if (key !== wanted)
      this.warnOnce(`${keyName(wanted)} is out of these drums' range. Such notes are moved by octaves.`);
    const toms = headValues(this.context.values, 'tom');
    const tuningOf = (drum: number): Semitones =>
      OCTAVE * Math.log2(keyFrequency(key + notes.detuneOf(pressed)) / principalOf(toms, DRUMS[drum].interval));
    const [nearest] = TOMS.filter((drum) => !this.ringing.includes(drum)).sort(
      (first, second) => Math.abs(tuningOf(first)) - Math.abs(tuningOf(second)),
    );
    const drum = TOMS.find((kettle) => this.grips[kettle].key === pressed) ?? nearest;
    this.ringing = [...this.ringing.filter((other) => other !== drum), drum].slice(-2);
    this.play({ drum: DRUMS[drum].name }, pressed, velocity, tuningOf(drum), articulation);
  }

  private hold(drum: number): void {
    const { values, gesture, wave } = this;
    const { controls } = this.context;
    const grip = this.grips[drum];
    const pressure = Math.max(controls.pressureOf(grip.key), this.model.sensedPressure);
    gesture.drum = drum;
    if (DRUMS[drum].kind === 'plate') {
      const pedal = drum === HI_HAT ? CLOSED_HI_HAT * (1 - this.openness) ** 3 : 0;
      gesture.damping = Math.max(grip.damping, pedal, CHOKED * Math.sqrt(pressure));
      gesture.bend = 0;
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
    this.model.perform(gesture);
  }

  private warnOnce(message: string): void {
    if (!this.warned) this.context.warn(message);
    this.warned = true;
  }
}
