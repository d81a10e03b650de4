// What loading, comparing and saving do to a strip's sound.
import { expect, onTestFinished, test } from 'vitest';
import { PatchLibrary } from '../../main/library/patches';
import { SetLibrary } from '../../main/library/sets';
import { Store } from '../../main/library/store';
import { newSet, stateOf } from '../../main/session/draft';
import { heldGesture, History } from '../../main/session/history';
import { Session } from '../../main/session/session';
import { patchOf } from '../support/play';
import { scratchFolder } from '../support/scratch';

function openSession() {
  const store = new Store(scratchFolder(onTestFinished), expect.unreachable);
  onTestFinished(() => store.close());
  const library = new PatchLibrary(store);
  const session = new Session(library, new SetLibrary(store), stateOf(newSet(), null, library));
  const turn = (key, value, scope = 'strip') => session.turn({ strip: session.selected.id, scope, key }, value);
  return { session, library, turn };
}

test('after another patch is loaded, A/B compares that patch with itself', () => {
  const { session, turn } = openSession();
  turn('tone', 10, 'patch');
  session.compare();
  session.loadPatch('violin/cello');
  expect(session.selected.compare).toBeNull();
  turn('bowForce', 55, 'patch');
  session.compare();
  expect(session.selected).toMatchObject({ patchId: 'violin/cello', compare: { side: 'B' } });
  expect(session.selected.patch.parameters).toEqual(patchOf('violin/cello').parameters);
  session.compare();
  expect(session.selected.patch).toMatchObject({ instrument: 'violin', parameters: { bowForce: 55 } });
});

test("a patch brings its effects and takes the last one's away, and the strip keeps its place in the mix", () => {
  const { session, turn } = openSession();
  turn('pan', -30);
  session.loadPatch('modal-bass/slap');
  const { effects } = patchOf('modal-bass/slap');
  expect(effects.amp).toBeGreaterThan(0);
  expect(session.selected.settings).toMatchObject(effects);
  session.loadPatch('violin/cello');
  expect(session.selected.settings).toMatchObject({ amp: 0, ratio: 1, pan: -30, ...patchOf('violin/cello').effects });
  session.go('undo');
  expect(session.selected.settings).toMatchObject(effects);
});

test('locked effects stay through a load, and are not saved into the patch', () => {
  const { session, library, turn } = openSession();
  turn('amp', 33);
  turn('effectsLock', 'on');
  const { settings } = session.selected;
  session.loadPatch('violin/cello');
  expect(session.selected.settings).toEqual(settings);
  session.savePatch('Mine');
  expect(library.get('user/mine').effects).toEqual(patchOf('violin/cello').effects);
  turn('effectsLock', 'off');
  session.loadPatch('user/mine');
  expect(session.selected.settings.amp).toBe(0);
});

test('a turn of an effect edits the patch, is compared with it, and is saved with it', () => {
  const { session, turn } = openSession();
  const { amp } = session.selected.settings;
  turn('pan', 20);
  expect(session.selected.edited).toBe(false);
  turn('amp', 33);
  expect(session.selected.edited).toBe(true);
  session.compare();
  expect(session.selected.settings.amp).toBe(amp);
  session.compare();
  session.savePatch('Mine');
  session.addStrip('user/mine');
  expect(session.selected).toMatchObject({ edited: false, settings: { amp: 33, pan: 0 } });
});

test('a drag is one step however long the hand rests, and a pause between other turns starts a new one', () => {
  const stateBefore = (gesture) => {
    const history = new History();
    history.leave('first', gesture, 0);
    history.leave('second', gesture, 5000);
    return history.go('undo', 'third');
  };
  expect([stateBefore(heldGesture('tone')), stateBefore('tone')]).toEqual(['first', 'second']);
});
