// A scratch user with the plugin installed, and a DAW running.
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { enginesIn, framed, installIn, startDaw } from './daw.js';

export function newDaw() {
  const folder = scratchFolder(onTestFinished);
  installIn(folder);
  const daw = startDaw(folder, onTestFinished);
  /** An active instance. Its state may be an object, a text, or all that a DAW has saved. */
  async function start(state, rate, maxFrames) {
    const instance = await daw.create();
    if (state)
      await instance.load(
        Buffer.isBuffer(state) ? state : framed(typeof state === 'string' ? state : JSON.stringify(state)),
      );
    await instance.activate(rate, maxFrames);
    return instance;
  }
  return { folder, daw, start, engines: () => enginesIn(folder) };
}
