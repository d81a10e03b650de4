// What this bass has beyond the parameters that both basses share.
import { invalidating, quantity, type ValuesOf } from '../../patches/parameters';
import { DEAD_SPOT_FREQUENCY } from '../bass/body/body-modes';
import { BASS_PARAMETERS, bassSections } from '../bass/parameters';

const neck = invalidating('coefficients', 'strings', {
  coupling: quantity({
    label: 'Coupling',
    unit: '%',
    min: 0,
    max: 400,
    default: 0,
    help: 'How readily neck and bridge move. More gives dead spots, beats and sympathy; at 0 they are rigid.',
  }),
  neckResonance: quantity({
    label: 'Neck resonance',
    unit: 'Hz',
    min: 100,
    max: 200,
    default: DEAD_SPOT_FREQUENCY,
    scale: 'logarithmic',
    help: "The pitch of the worst dead spot. The body's other modes move with it.",
  }),
});

export const MODAL_SECTIONS = bassSections({ Neck: neck });
export const MODAL_PARAMETERS = { ...BASS_PARAMETERS, ...neck };

export type ModalValues = ValuesOf<typeof MODAL_PARAMETERS>;
