// A rack and a library to measure with, which leave the user's own alone.
import type { AudioEngine } from '../audio/audio-engine';
import { cacheFolder, prepare } from '../jobs/preparation';
import { FACTORY_PATCHES } from '../library/factory';
import { PatchLibrary } from '../library/patches';
import { SetLibrary } from '../library/sets';
import { Store } from '../library/store';
import { newSet, stateOf } from '../session/draft';
import { LiveSession } from '../session/live-session';
import { Session } from '../session/session';
import { inScratchHome } from './scratch-home';

/** `perform` has an engine follow the session. */
export function withScratchSession<Result>(
  notify: (text: string) => void,
  work: (session: Session, perform: (engine: AudioEngine) => void) => Promise<Result>,
): Promise<Result> {
  for (const patch of FACTORY_PATCHES.values()) prepare(patch);
  return inScratchHome(async (home) => {
    const store = new Store(home);
    const [patches, sets] = [new PatchLibrary(store), new SetLibrary(store)];
    const session = new Session(patches, sets, stateOf(newSet(), null, patches));
    let live: LiveSession | undefined;
    try {
      return await work(session, (engine) => {
        live = new LiveSession(engine, session, { patches, sets, cache: cacheFolder(), notify, seed: 1 });
      });
    } finally {
      live?.close();
      store.close();
    }
  });
}
