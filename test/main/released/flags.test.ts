import { test } from 'vitest';
import { scratchFolder } from '../../support/scratch';
import { outcomeOf, printedBy, storedText } from './stored';

const LINES = storedText('flags.txt').trim().split('\n');

// The first fault in a line is the one reported. So a fault at its end shows that all the rest was accepted, and keeps
// the command from opening a device or running for hours.
test.concurrent.for(LINES.map((line) => [line.split(' ', 4).join(' '), line]))(
  'the flags of "%s ..." are accepted',
  async ([, line], { expect, onTestFinished }) => {
    const args = [...line.split(' '), '--never-a-flag'];
    const { code, stderr } = await outcomeOf(scratchFolder(onTestFinished), args, onTestFinished);
    expect(stderr).toContain("unknown option '--never-a-flag'");
    expect(code).toBe(2);
  },
);

test.concurrent('the groups of bench are accepted', async ({ expect, onTestFinished }) => {
  const args = 'bench kernels rack patches commands live never-a-group'.split(' ');
  const { stderr } = await outcomeOf(scratchFolder(onTestFinished), args, onTestFinished);
  expect(stderr).toContain("value 'never-a-group' is invalid");
});

test.concurrent.for([
  ['--version', /^\d+\.\d+\.\d+/],
  ['help render', /^Usage: soundpost render/],
])('%s answers', async ([line, answer], { expect, onTestFinished }) => {
  expect(await printedBy(scratchFolder(onTestFinished), line.split(' '), onTestFinished)).toMatch(answer);
});
