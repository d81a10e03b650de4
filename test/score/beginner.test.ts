import { expect, test } from 'vitest';
import { HELP_TOPICS } from '../../engine/score/edit/help-topics';
import { withFixes } from '../../engine/score/text/fixes';
import { TEMPLATES } from '../../main/score/examples';
import { compile, timelineOf } from './reading';

const problemsOf = (text) => withFixes(text, compile(text).diagnostics).filter(({ severity }) => severity !== 'hint');

test.each([
  ['bass: | E1:1 |\nroom 30', 'bass: | E1:1 |\nmix bass { room = 30 }'],
  ['bass: | E1:1 |\nroomTime = 2', 'bass: | E1:1 |\nmix { roomTime = 2 }'],
  ['violin: | B4:h. G4:4 |', 'violin: | B4:2. G4:4 |'],
  ['tempo 90\nbass | E1:1 |', 'tempo 90\nbass: | E1:1 |'],
  ['tempo 90\nC4 D4 E4', 'tempo 90\nguitar: C4 D4 E4'],
  ['tmpo 90\nbass: | E1:1 |', 'tempo 90\nbass: | E1:1 |'],
  ['voilin: | A4:1 |', 'violin: | A4:1 |'],
  ['violin: | A4:1!pizzz |', 'violin: | A4:1!pizz |'],
  ['violin: | A4:2 g |', 'violin: | A4:2 G |'],
  ['violin: | H4:1 |', 'violin: | B4:1 |'],
  ['guitar: | Am:1 |', 'guitar: | "Am":1 |'],
  ['bass: | tonee=3 E1:1 |', 'bass: | tone=3 E1:1 |'],
])('the fix of %j mends it', (text, mended) => {
  const [{ fix }] = problemsOf(text);
  expect(text.slice(0, fix.from) + fix.insert + text.slice(fix.to)).toBe(mended);
  expect(problemsOf(mended)).toEqual([]);
});

test('a refusal lists every error, and names neither a guitar command nor a file of the manual', () => {
  const refuse = () => timelineOf('bass: | wobble=3 E1:1 |\nlouder please');
  expect(refuse).toThrow(/^a\.score:2:1: .*\na\.score:1:9: /);
  expect(refuse).not.toThrow(/guitar_string|docs|\.md/);
});

test.each([...HELP_TOPICS.map(({ title, example }) => [title, example]), ...TEMPLATES])(
  '%s has no fault',
  (_, text) => {
    expect(compile(text).diagnostics).toEqual([]);
  },
);
