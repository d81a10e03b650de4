import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { indexLoops } from './scripts/index-loops.js';

export default defineConfig({
  // The tests run the loops that ship.
  plugins: [indexLoops()],
  test: {
    include: ['test/**/*.test.ts'],
    // These only end a test that hangs. Speed is measured by `soundpost bench`.
    testTimeout: 120000,
    hookTimeout: 240000,
    // A worker keeps its modules from file to file, and with them the code that it has optimised.
    isolate: false,
    maxWorkers: availableParallelism(),
    // The tests that play in real time run last, so that the others do not starve them.
    projects: [
      { extends: true, test: { name: 'offline', exclude: ['test/{live,install,plugin}/**'] } },
      { extends: true, test: { name: 'install', exclude: ['test/!(install)/**'] } },
      {
        extends: true,
        test: {
          name: 'plugin',
          exclude: ['test/!(plugin)/**'],
          globalSetup: 'test/plugin/set-up.ts',
          testTimeout: 400000,
        },
      },
      {
        extends: true,
        test: {
          name: 'live',
          exclude: ['test/!(live)/**'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          // PortAudio gives up on a duplex stream through PulseAudio if a busy machine starves it as it starts.
          retry: 1,
        },
      },
    ],
  },
});
