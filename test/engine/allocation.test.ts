// Rendering allocates nothing. That holds only for optimised code, so it is checked on a thread that starts as the audio
// thread does. To see what allocates, run: soundpost bench allocation --only INSTRUMENT --sites
import { expect, test } from 'vitest';
import { INSTRUMENTS } from '../../engine/instruments/registry';
import { run } from '../support/command';
import { scratchFolder } from '../support/scratch';

test.for(INSTRUMENTS)('$id is played, swept and loaded without allocating', ({ id }, { onTestFinished }) => {
  const { stdout } = run(scratchFolder(onTestFinished), ['bench', 'allocation', '--only', id, '--json']);
  const [, mean, median] = JSON.parse(stdout).figures.map(({ value }) => value);
  // In kB a second. One boxed number at each tick would be 12, and one small record at each note 0.5.
  expect(median).toBeLessThan(0.25);
  // The mean also has the patches' messages, and whatever V8 still compiles.
  expect(mean).toBeLessThan(10);
});
