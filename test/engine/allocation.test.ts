// Rendering allocates nothing. That holds only for optimised code, so it is checked on a thread that starts as the audio
// thread does. To see what allocates, run: soundpost bench allocation --only INSTRUMENT --sites
import { expect, test } from 'vitest';
import { INSTRUMENTS } from '../../engine/instruments/registry';
import { run } from '../support/command';
import { scratchFolder } from '../support/scratch';

/** V8 then compiles on the thread itself, so the result does not depend on how busy the machine is. */
const REPEATABLE = ['--no-concurrent-recompilation'];
/** What V8 inlines still differs from run to run. Code that does allocate fails every time. */
const AGAIN = { retry: 2 };

test.for(INSTRUMENTS)('$id is played, swept and loaded without allocating', AGAIN, ({ id }, { onTestFinished }) => {
  const { stdout } = run(
    scratchFolder(onTestFinished),
    ['bench', 'allocation', '--only', id, '--json'],
    {},
    REPEATABLE,
  );
  const [, mean, median] = JSON.parse(stdout).figures.map(({ value }) => value);
  // In kB a second. One boxed number at each tick would be 12, and one at each controller's move 3.
  expect(median).toBeLessThan(1);
  // The mean also has the patches' messages, and whatever V8 still compiles.
  expect(mean).toBeLessThan(10);
});
