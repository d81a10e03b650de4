// The order in which bars are played, through repeats, endings and jumps.
import { InputError } from '../../errors';
import { MAX_BARS } from '../model/grid';

export interface RoadSigns {
  opens?: boolean;
  /** How often the repeat that it closes is played. */
  times?: number;
  /** The passes on which it is played, if it lies in an ending. */
  passes?: readonly number[];
  segno?: boolean;
  coda?: boolean;
  toCoda?: boolean;
  fine?: boolean;
  jump?: 'start' | 'segno';
}

/** After a jump, repeats are left out and the last ending is taken, as is the custom. */
export function playOrder(bars: readonly RoadSigns[]): number[] {
  const order: number[] = [];
  const jumped = new Set<number>();
  const lastPass = (index: number): number => {
    let last = 1;
    for (let at = index; bars.at(at)?.passes; at++) last = Math.max(last, ...(bars[at].passes ?? []));
    return last;
  };
  let [start, pass] = [0, 1];
  for (let index = 0, steps = 0; index < bars.length;) {
    if (++steps > 2 * MAX_BARS || order.length >= MAX_BARS)
      throw new InputError(`it has more than ${MAX_BARS} bars, with its repeats written out.`);
    const { opens, times, passes, toCoda, fine, jump } = bars[index];
    if ((opens ?? (!passes && bars[index - 1]?.passes)) && start !== index) [start, pass] = [index, 1];
    if (passes && jumped.size > 0) pass = Math.max(pass, lastPass(index), times ? 2 : 1);
    if (passes && !passes.includes(pass)) {
      index++;
      continue;
    }
    order.push(index);
    const coda = toCoda && jumped.size > 0 ? bars.findIndex((bar, at) => bar.coda && at > index) : -1;
    if (times && jumped.size === 0 && pass < (passes ? Math.max(times, lastPass(index)) : times)) {
      [index, pass] = [start, pass + 1];
    } else if (fine && jumped.size > 0) {
      break;
    } else if (coda >= 0) {
      index = coda;
    } else if (jump && !jumped.has(index)) {
      jumped.add(index);
      index =
        jump === 'segno'
          ? Math.max(
              0,
              bars.findIndex(({ segno }) => segno),
            )
          : 0;
    } else {
      index++;
      if (times && !passes) [start, pass] = [index, 1];
    }
  }
  return order;
}
