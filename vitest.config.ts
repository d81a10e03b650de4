import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { directImports } from './scripts/direct-imports.js';
import { indexLoops } from './scripts/index-loops.js';

/** The longest first, so that no core is left to finish one alone. A new machine has no earlier run to tell by. */
const LONGEST = [
  'engine/contract',
  'lab/fits',
  'engine/allocation',
  'main/kills',
  'main/command-line',
  'main/browser-shell',
  'engine/parameters',
  'engine/levels',
  'main/manual',
  'lab/command-line',
  'violin/bowing',
];

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rankOf = ({ moduleId }: TestSpecification): number =>
      [...LONGEST.map((name) => moduleId.endsWith(`/test/${name}.test.ts`)), true].indexOf(true);
    return (await super.sort(files)).sort((one, other) => rankOf(one) - rankOf(other));
  }
}

export default defineConfig({
  // The tests run the loops that ship.
  plugins: [indexLoops(), directImports()],
  test: {
    include: ['test/**/*.test.ts'],
    // These only end a test that hangs. Speed is measured by `soundpost bench`.
    testTimeout: 120000,
    hookTimeout: 240000,
    // A worker keeps its modules from file to file, and with them the code that it has optimised.
    isolate: false,
    maxWorkers: availableParallelism(),
    sequence: { sequencer: LongestFirst },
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
