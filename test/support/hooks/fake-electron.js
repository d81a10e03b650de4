// Puts a stand-in in place of Electron, which is steered over the process's IPC channel.
import { registerHooks } from 'node:module';

const standIn = new URL('../electron-stand-in.js', import.meta.url).href;
registerHooks({
  resolve: (specifier, context, next) =>
    specifier === 'electron' ? { url: standIn, shortCircuit: true } : next(specifier, context),
});
