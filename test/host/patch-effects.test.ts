// How effects pass between a patch and its strip.
import { expect, test } from 'vitest';
import { patchAsHeard, settingsFor } from '../../engine/host/patch-effects';
import { checkSet } from '../../engine/host/sets/set-file';
import { applyChanges } from '../../engine/host/typed-changes';
import { checkPatch } from '../../engine/instruments/patch-check';

const withEffects = (effects) =>
  checkPatch({ format: 1, name: 'Bass', instrument: 'modal-bass', parameters: {}, effects });
const [driven, roomy, bare] = [{ drive: 12 }, { room: 40 }, undefined].map(withEffects);

test("a patch brings its effects and takes the last one's away, and leaves the fader alone", () => {
  const before = { ...settingsFor(driven), level: -7 };
  expect(before).toMatchObject({ drive: 12, room: 0 });
  expect(settingsFor(roomy, before)).toMatchObject({ drive: 0, room: 40, level: -7 });
  expect(settingsFor(bare, before)).toMatchObject({ drive: 0, room: 0, level: -7 });
});

test('locked effects stay with the strip, and are not saved with its patch', () => {
  const settings = settingsFor(roomy, { ...settingsFor(driven), effectsLock: 'on' });
  expect(settings).toMatchObject({ drive: 12, room: 0 });
  expect(patchAsHeard({ patch: roomy, settings }).effects).toMatchObject({ drive: 0, room: 40 });
  expect(patchAsHeard({ patch: roomy, settings: { ...settings, effectsLock: 'off' } }).effects).toMatchObject({
    drive: 12,
    room: 0,
  });
});

test.each([
  [{ drive: 9 }, 'on'],
  [{ level: -3 }, 'off'],
  [{ drive: 9, effectsLock: 'off' }, 'off'],
])('a stored strip with %o, whose patch has no effects, opens with its lock %s', (settings, effectsLock) => {
  const { strips } = checkSet({ format: 1, name: 'Old', strips: [{ patch: bare, settings }] });
  expect(strips[0].settings).toMatchObject({ ...settings, effectsLock });
});

test('a typed change reaches an effect where no instrument has that name', () => {
  const [{ patch, settings }] = applyChanges(
    [{ patch: bare, settings: settingsFor(bare) }],
    [
      ['room', '25'],
      ['level', '-4'],
    ],
  );
  expect([settings.room, settings.level, patch.parameters.level]).toEqual([25, 0, -4]);
});

test.each([
  [{ room: 101 }, /effects.*room must be a number from 0 to 100/],
  [{ level: 3 }, /effects.*"level"/],
  [7, /effects/],
])('effects of %o are refused by name', (effects, message) => {
  expect(() => withEffects(effects)).toThrow(message);
});
