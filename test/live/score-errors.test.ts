import { expect, test } from 'vitest';
import { startWorkstation, until } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { connectTo } from '../support/window-client';

test('a knob is not blamed for an error that is typed just before or just after it', async ({ onTestFinished }) => {
  const { address } = await startWorkstation(scratchFolder(onTestFinished), {}, onTestFinished);
  const { latest, send } = await connectTo(address, onTestFinished);
  // Long, so that its check is still running when the next request comes.
  const bars = 'bass: | E1:8 E1 E1 E1 E1 E1 E1 E1 |\n'.repeat(200);
  const type = (note, revision) => send({ kind: 'score-edit', text: `${bars}bass: | ${note}:1 |`, revision });
  for (const typedFirst of [true, false]) {
    type('E1', `right ${typedFirst}`);
    await until(() => latest['score-check']?.revision === `right ${typedFirst}` && latest.workbench.score);
    const [{ id }] = latest.workbench.score.strips;
    if (typedFirst) type('H1', 'wrong');
    send({ kind: 'rack-turn', strip: id, scope: 'strip', key: 'level', value: typedFirst ? -3 : -6 });
    if (!typedFirst) type('H1', 'wrong again');
    const isLast = ({ text, revision }) => (typedFirst ? text.includes('level') : revision === 'wrong again');
    await until(() => isLast(latest['score-text']) && latest['score-check'].revision === latest['score-text'].revision);
    expect(latest['score-check'].check.diagnostics).not.toEqual([]);
  }
  type('E1', 'last');
  await until(() => latest['score-check'].revision === 'last');
  expect(latest.notices.filter((text) => text.includes('gives the score an error'))).toEqual([]);
});
