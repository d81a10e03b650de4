// Saves without end, and prints a line when each save has returned. It is bundled, started and killed by a test.
import { writeSync } from 'node:fs';
import { flushCompileCache } from 'node:module';
import { factoryPatch } from '../../../main/library/factory';
import { PatchLibrary } from '../../../main/library/patches';
import { Store } from '../../../main/library/store';

const [, , home, name] = process.argv;
const store = new Store(home, (text) => writeSync(2, text));
const library = new PatchLibrary(store);
const patchAt = (save) => ({ ...factoryPatch('drums/kit'), name, description: String(save) });
const id = library.add(patchAt(0));
// A process that is killed would leave the next one to compile everything again.
flushCompileCache();
for (let save = 1; ; save++) {
  writeSync(1, `${id} ${save - 1}\n`);
  library.replace(id, patchAt(save));
}
