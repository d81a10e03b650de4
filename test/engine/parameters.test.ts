// What every instrument's parameters must do, and what lets its models be pooled.
import { describe, expect, test } from 'vitest';
import { INSTRUMENTS } from '../../engine/instruments/registry';
import { withParameters } from '../../engine/patches/patch';
import { prepare } from '../../main/jobs/preparation';
import { FACTORY_PATCHES } from '../../main/library/factory';
import { configWith, perform, turn } from '../host/rack';
import { ROOT } from '../support/command';
import { difference, peakOf, slice } from '../support/ears';
import { change, controller, keyDown, note, patchOf, play, wheel } from '../support/play';

/**
 * test/ID/audible.ts states the setting in which each parameter is heard. Its `settingOf(key)` gives a patch's id and the
 * `events` to play, and perhaps `changes` to that patch or its `data`, the other `value` to try, a length in `seconds`
 * and a sensors' `recording`. The rate of an oscillator that `runsFreely` has had a tick's effect before it can be changed.
 */
const SETTINGS = import.meta.glob('../*/audible.ts', { eager: true, import: 'settingOf' });
/** Of the peak: 60 dB down. */
const AUDIBLE = 1e-3;

const ready = (patch) => prepare(patch, `${ROOT}/out/main/prepared`);

function farFrom(parameter, value) {
  if (parameter.kind === 'choice') return parameter.options.find((option) => option !== value);
  return value - parameter.min > parameter.max - value ? parameter.min : parameter.max;
}

describe.each(INSTRUMENTS.map((instrument) => [instrument.id, instrument]))('%s', (id, instrument) => {
  const patches = [...FACTORY_PATCHES.values()].filter((patch) => patch.instrument === id);

  test.each(Object.entries(instrument.parameters))(
    '%s changes the sound, and invalidates all that it must',
    (key, parameter) => {
      const {
        patch: patchId,
        changes,
        data,
        events,
        value,
        seconds = 0.3,
        recording,
        runsFreely,
      } = SETTINGS[`../${id}/audible.ts`](key);
      const base = patchOf(patchId, changes);
      const patch = { ...base, data: data ?? base.data };
      const other = value ?? farFrom(parameter, patch.parameters[key]);
      const heard = (played, ...first) => play(ready(played), [...first, ...events], { seconds, recording });
      const [before, loaded] = [heard(patch), heard(withParameters(patch, { [key]: other }))];
      const apart = (one, two) => Math.max(peakOf(difference(one, two)), peakOf(difference(one.right, two.right)));
      expect(parameter.invalidates).toBeDefined();
      expect(apart(before, loaded)).toBeGreaterThan(AUDIBLE * peakOf(before));
      if (parameter.invalidates !== 'design' && !runsFreely)
        expect(apart(heard(patch, change(0, key, other)), loaded)).toBe(0);
    },
  );

  test.each(patches)('a model that has played another patch plays $name as a new one does', (patch) => {
    const [blank] = configWith(['drums/kit']).strips;
    const add = (time, stripId, own) => [time, { kind: 'add', strip: { ...blank, id: stripId, patch: ready(own) } }];
    const chord = (time, own, velocity) =>
      instrument.busiestChord(own.parameters).map((key) => keyDown(time, key, velocity));
    const earlier = patches.at(patches.indexOf(patch) - 1);
    const history = [
      add(0, 1, earlier),
      controller(0, 64, 127),
      ...chord(0, earlier, 127),
      wheel(0.05, 16000),
      controller(0.05, 1, 127),
      controller(0.1, 120, 0),
      [0.1, { kind: 'remove', strip: 1 }],
    ];
    const [key] = instrument.busiestChord(patch.parameters);
    const events = [add(1, 2, patch), ...chord(1.01, patch, 80), ...note(key + 1, 1.1, 0.1)];
    const empty = { ...configWith(['drums/kit']), strips: [] };
    const [used, fresh] = [[...history, ...events], events].map((timed) => perform(empty, timed, 1.3));
    expect(used.host.mixer.context.instances[INSTRUMENTS.indexOf(instrument)].misses).toBe(1);
    expect(peakOf(fresh)).toBeGreaterThan(0);
    expect(used.samples.findIndex((sample, frame) => frame >= 48000 && sample !== fresh.samples[frame])).toBe(-1);
  });
});

test('a pooled bass forgets what was played on the strings that a change of tuning took away', () => {
  const config = configWith([['modal-bass/finger', {}, { tuning: 'B0 E1 A1 D2 G2 C3', variation: 100 }]]);
  const [strip] = config.strips;
  const history = [
    [0, { kind: 'add', strip }],
    keyDown(0, 72),
    turn(0.02, 'patch', 'tuning', 'E1 A1 D2 G2'),
    controller(0.04, 120, 0),
    [0.04, { kind: 'remove', strip: strip.id }],
  ];
  const events = [[0.5, { kind: 'add', strip }], keyDown(0.51, 72)];
  const [used, fresh] = [[...history, ...events], events].map((timed) =>
    slice(perform({ ...config, strips: [] }, timed, 0.55), 0.5),
  );
  expect(peakOf(fresh)).toBeGreaterThan(0);
  expect(peakOf(difference(used, fresh))).toBe(0);
});
