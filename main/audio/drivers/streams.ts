// Which back end plays, and in which process.
import type { AudioChoice } from '../choice';
import { AUDIFY_DRIVERS } from './audify';
import { openHere, Refusal } from './back-ends';
import type { Stream } from './driver';
import { openIsolated } from './isolated';
import { naudiodonProblem, portAudioIsHeld } from './naudiodon';

/** `notify` hears of a back end that had to stand in for another. */
export async function openCard(
  choice: AudioChoice,
  bufferFrames: number,
  notify: (text: string) => void,
): Promise<Stream> {
  const opening = { choice, bufferFrames };
  if (AUDIFY_DRIVERS.includes(choice.driver?.toUpperCase() ?? '')) return openHere({ ...opening, backEnd: 'audify' });
  // It cannot close an input, and makes garbage for every block.
  const openCpal = (): Promise<Stream> => openIsolated({ ...opening, backEnd: 'cpal' });
  if (naudiodonProblem() !== null) return openCpal();
  try {
    return await (portAudioIsHeld() ? openIsolated : openHere)({ ...opening, backEnd: 'naudiodon' });
  } catch (error) {
    if (!(error instanceof Refusal) || choice.driver !== null) throw error;
    const stream = await openCpal().catch(() => Promise.reject(error));
    notify(`${error.message} The packaged driver plays it instead, with more latency.`);
    return stream;
  }
}
