// What can be known of the plugin without a compiler or a host. test/plugin has the rest.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { isAutomatable } from '../../engine/patches/travel';
import { DAW_CONTROLS, rangeOf } from '../../main/shells/plugin/controls';
import { formatState, isFromNewerVersion, readState } from '../../main/shells/plugin/state';
import { ROOT, run } from '../support/command';
import { scratchFolder } from '../support/scratch';

const stored = (name) => readFileSync(join(ROOT, 'test/stored', name), 'utf8');

function refusalOf(state) {
  try {
    return readState(JSON.stringify(state));
  } catch (error) {
    return { message: error.message, newer: isFromNewerVersion(error) };
  }
}

test('the controls that projects have automated keep their places, symbols and ranges', () => {
  const promised = JSON.parse(stored('plugin-controls-1.json'));
  const today = DAW_CONTROLS.map(({ symbol, parameter }) => [
    symbol,
    symbol === 'status' ? [] : (parameter.options ?? [rangeOf(parameter).min, rangeOf(parameter).max]),
  ]);
  expect(today.slice(0, promised.length)).toEqual(promised);
  expect(new Set(today.map(([symbol]) => symbol)).size).toBe(today.length);
  expect(DAW_CONTROLS.filter(({ parameter }) => !isAutomatable(parameter))).toEqual([]);
});

test('a state of format 1 opens whole, and is written again on one line', () => {
  const text = stored('plugin-1.json');
  const again = formatState(readState(text));
  expect(JSON.parse(again)).toMatchObject(JSON.parse(text));
  expect(again).not.toContain('\n');
});

test('a newer state, set or patch is told from a damaged one', () => {
  const state = JSON.parse(stored('plugin-1.json'));
  const [strip] = state.set.strips;
  const withStrips = (...strips) => ({ ...state, set: { ...state.set, strips } });
  for (const newer of [
    { format: 2 },
    { ...state, set: { format: 2 } },
    withStrips({ patch: { ...strip.patch, format: 2 } }),
  ])
    expect(refusalOf(newer).newer).toBe(true);
  for (const damaged of [null, [], { ...state, slots: 3 }, withStrips(), withStrips(strip, strip)])
    expect(refusalOf(damaged)).toEqual({ message: expect.any(String), newer: false });
});

test('a build names the missing compiler and DPF, with the commands that get them', () => {
  const { status, stderr } = run(scratchFolder(onTestFinished), ['plugin', 'build', '-o', 'built'], {
    CXX: 'no-such-compiler',
    DPF: 'nowhere',
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(/compiler no-such-compiler is missing\. .*".+".*DPF 1\.6 is not in .*nowhere\. .*git clone/);
});
