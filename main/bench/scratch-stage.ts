// A rack and a library to measure with, which leave the user's own alone.
import type { AudioEngine } from '../audio/audio-engine';
import { cacheFolder, prepare } from '../jobs/preparation';
import { FACTORY_PATCHES } from '../library/factory';
import { PatchLibrary } from '../library/patches';
import { SetLibrary } from '../library/sets';
import { Store } from '../library/store';
import { benchOf, newSet } from '../stage/draft';
import { LiveStage } from '../stage/live-stage';
import { Workbench } from '../stage/workbench';
import { inScratchHome } from './scratch-home';

/** `onStage` has an engine follow the workbench. */
export function withScratchStage<Result>(
  work: (workbench: Workbench, onStage: (engine: AudioEngine) => LiveStage) => Promise<Result>,
): Promise<Result> {
  for (const patch of FACTORY_PATCHES.values()) prepare(patch);
  return inScratchHome(async (home) => {
    const store = new Store(home);
    const [patches, sets] = [new PatchLibrary(store), new SetLibrary(store)];
    const workbench = new Workbench(patches, sets, benchOf(newSet(), null, patches));
    let stage: LiveStage | undefined;
    try {
      return await work(
        workbench,
        (engine) => (stage = new LiveStage(engine, workbench, patches, sets, cacheFolder())),
      );
    } finally {
      stage?.close();
      store.close();
    }
  });
}
