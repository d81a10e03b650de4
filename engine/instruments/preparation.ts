// The result of an instrument's slow work on a patch.
import type { Patch } from '../patches/patch';
import type { Preparation } from './instrument';

const MOST_REMEMBERED = 8;
const remembered = new Map<string, unknown>();

/** What the patch brings with it. One that was not prepared has the work done now, on this thread. */
export function preparedFor(patch: Patch, preparation: Preparation): unknown {
  if (patch.prepared !== undefined) return patch.prepared;
  const input = preparation.inputFor(patch);
  const key = `${patch.instrument} ${JSON.stringify(input)}`;
  const result = remembered.get(key) ?? preparation.solve(input);
  remembered.delete(key);
  remembered.set(key, result);
  if (remembered.size > MOST_REMEMBERED) remembered.delete([...remembered.keys()][0]);
  return result;
}
