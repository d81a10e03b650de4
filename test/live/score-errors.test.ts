import { expect, test } from 'vitest';
import { startWorkstation, until } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { connectTo } from '../support/window-client';

test('a knob is not blamed for an error that is typed just before or just after it', async ({ onTestFinished }) => {
  const { address } = await startWorkstation(scratchFolder(onTestFinished), {}, onTestFinished);
  const { latest, send } = await connectTo(address, onTestFinished);
  const type = (note, revision) => send({ kind: 'score-edit', text: `bass: | ${note}:1 |`, revision });
  for (const typedFirst of [true, false]) {
    type('E1', `right ${typedFirst}`);
    await until(() => latest['score-check']?.revision === `right ${typedFirst}` && latest.workbench.score);
    const [{ id }] = latest.workbench.score.strips;
    if (typedFirst) type('H1', 'wrong');
    send({ kind: 'rack-turn', strip: id, scope: 'strip', key: 'level', value: typedFirst ? -3 : -6 });
    if (!typedFirst) type('H1', 'wrong again');
    await until(() => latest['score-check'].check.diagnostics.length > 0);
  }
  type('E1', 'last');
  await until(() => latest['score-check'].revision === 'last');
  expect(latest.notices.filter((text) => text.includes('gives the score an error'))).toEqual([]);
});
