// A rack and a library to measure with, which leave the user's own alone.
import type { AudioEngine } from '../audio/audio-engine';
import { cacheFolder, prepare } from '../jobs/preparation';
import { FACTORY_PATCHES } from '../library/factory';
import { PatchLibrary } from '../library/patches';
import { SetLibrary } from '../library/sets';
import { Store } from '../library/store';
import { LiveStage } from '../session/controllers';
import { newSet, stateOf } from '../session/draft';
import { Session } from '../session/session';
import { inScratchHome } from './scratch-home';

/** `onStage` has an engine follow the session. */
export function withScratchStage<Result>(
  work: (session: Session, onStage: (engine: AudioEngine) => LiveStage) => Promise<Result>,
): Promise<Result> {
  for (const patch of FACTORY_PATCHES.values()) prepare(patch);
  return inScratchHome(async (home) => {
    const store = new Store(home);
    const [patches, sets] = [new PatchLibrary(store), new SetLibrary(store)];
    const session = new Session(patches, sets, stateOf(newSet(), null, patches));
    let stage: LiveStage | undefined;
    try {
      return await work(session, (engine) => (stage = new LiveStage(engine, session, patches, sets, cacheFolder())));
    } finally {
      stage?.close();
      store.close();
    }
  });
}
