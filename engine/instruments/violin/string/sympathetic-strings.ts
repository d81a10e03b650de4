import { keyFrequency } from '../../../dsp/pitch';
import { openKeyOf, stringCountOf } from '../../../patches/parameter-layout';
import { decayRateOf } from '../../../units';
import type { ModelContext } from '../../context';
import { Admittance, type ModalBody } from '../body/modal-body';
import type { Build } from '../build';
import * as at from '../kernel/layout';
import { VIOLIN_PARAMETERS, type ViolinValues } from '../parameters';
import type { StringLanes } from './string-lanes';
import { TREBLE } from './string-losses';
import { Waveguide } from './waveguide';

/** Against the bowed strings: thin wires are lighter, and keep their top for longer. */
const IMPEDANCE_SHARE = 0.6;
const TREBLE_SHARE = 0.4;

/** Wires that only the bridge moves, as on the viola d'amore that Papp names in section 4.3. */
export class SympatheticStrings {
  /** How many of the sets are in use, and the sum of their impedances. */
  setCount = 0;
  load = 0;
  private wires = 0;
  private readonly guides: readonly Waveguide[];
  private readonly admittance = new Admittance();
  private readonly tuningIndex: number;

  constructor(
    readonly sets: readonly StringLanes[],
    private readonly context: ModelContext<ViolinValues>,
  ) {
    this.guides = sets.flatMap((lanes) =>
      Array.from({ length: at.STRING_COUNT }, (_, lane) => new Waveguide(lanes, lane)),
    );
    this.tuningIndex = context.settings.layout.indexOf('sympatheticTuning');
  }

  /** Finds how many there are, and their load on the bridge. `tune` must follow. */
  count({ values, impedances }: Build): void {
    const tuning = this.context.settings.numbers[this.tuningIndex];
    this.wires = values.sympatheticStrings === 'on' ? stringCountOf(VIOLIN_PARAMETERS.sympatheticTuning, tuning) : 0;
    this.load = this.wires * IMPEDANCE_SHARE * impedances[1];
  }

  /** Each is tuned on the instrument, so the body's pull is allowed for. */
  tune({ values }: Build, body: ModalBody, atOnce: boolean): void {
    const { admittance, sets, wires } = this;
    const { sympatheticTuning } = VIOLIN_PARAMETERS;
    const tuning = this.context.settings.numbers[this.tuningIndex];
    const setsBefore = atOnce ? 0 : this.setCount;
    const impedance = this.load / wires;
    this.setCount = Math.ceil(wires / at.STRING_COUNT) | 0;
    for (let set = this.setCount; set < sets.length; set++) sets[set].still();
    for (let index = 0; index < this.setCount * at.STRING_COUNT; index++) {
      const guide = this.guides[index];
      const { lanes, lane } = guide;
      const key = openKeyOf(sympatheticTuning, tuning, Math.min(index, wires - 1));
      guide.frequency = admittance.frequency = keyFrequency(key + this.context.controls.notes.shift);
      body.findAdmittance(admittance);
      guide.bridgeLag = 2 * impedance * admittance.susceptance;
      guide.bridgeLoss.constant = decayRateOf(values.sympatheticSustain);
      guide.bridgeLoss.curvature = (TREBLE_SHARE * decayRateOf(values.trebleSustain)) / TREBLE ** 2;
      guide.reset();
      guide.steer();
      lanes.aim(at.IMPEDANCE, lane, index < wires ? impedance : 0);
      lanes.aim(at.SIDEWAYS, lane, 1);
      if (index >= setsBefore * at.STRING_COUNT) lanes.land(lane);
    }
  }
}
