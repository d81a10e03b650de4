import type { Patch } from '../../patches/patch';
import { decibelsOfGain } from '../../units';
import { meanSquareOf, peakOf } from '../maths/spectrum';
import { median } from '../maths/statistics';
import { playNote, type Stroke } from './audition';
import { withValues } from './bounds';

const HEADROOM = 0.6;

/** As loud as the patch that it came from, and with room for the hardest stroke. */
export function levelled(patch: Patch, start: Patch, keys: readonly number[], level = 'level'): Patch {
  const gains = keys.map((key) => {
    const stroke: Stroke = { key, velocity: 120 };
    const [own, wanted] = [patch, start].map((each) => playNote(each, stroke, 0.3).samples);
    const room = Math.max(HEADROOM, peakOf(wanted)) / peakOf(own);
    return { even: Math.sqrt(meanSquareOf(wanted) / meanSquareOf(own)), room };
  });
  const gain = Math.min(median(gains.map(({ even }) => even)), ...gains.map(({ room }) => room));
  return withValues(patch, { [level]: Number((Number(patch.parameters[level]) + decibelsOfGain(gain)).toFixed(1)) });
}
