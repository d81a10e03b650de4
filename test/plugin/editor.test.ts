// The editor and the DAW, each following the other, and what a project keeps.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { storedForm } from '../../engine/host/sets/set';
import { ROOT, run, startWorkstation, until } from '../support/command';
import { connectTo } from '../support/window-client';
import { addressesOpenedIn, framed, RATE, stateFor, unframed } from './daw.js';
import { newDaw } from './session';
import { differenceOf, FRAMES, NOTES, peakOf, render } from './song';

function shows(instance, symbol, value) {
  return until(async () => Math.abs((await instance.control(symbol)).value - value) < 1e-3, `${symbol} at ${value}`);
}

test("the DAW's controls and the editor's follow each other", async () => {
  const { start } = newDaw();
  const instance = await start();
  const editor = await connectTo(await instance.edit(), onTestFinished);
  expect((await instance.control('status')).text).toBe('Ready');
  await shows(instance, 'edit', 0);
  editor.turn('pan', -30, 'strip');
  await shows(instance, 'pan', -30);
  await instance.send([5, 'modal_bass_action', 3.3], [5, 'violin_vibrato', 1]);
  await instance.control('level');
  await until(() => editor.strip().patch.parameters.action === 3.3);
  editor.send({ kind: 'rack-undo' });
  await shows(instance, 'modal_bass_action', stateFor('modal-bass/finger').set.strips[0].patch.parameters.action);

  editor.send({ kind: 'rack-load-patch', id: 'violin/pizzicato' });
  await until(async () => (await instance.control('violin_stroke')).text === 'pizzicato');
  await shows(instance, 'violin_vibrato', editor.strip().patch.parameters.vibrato);
  expect(editor.latest.notices).toEqual([]);
});

test('a slot reaches any other control, both ways, and is kept with the project', async () => {
  const { start } = newDaw();
  const instance = await start();
  const editor = await connectTo(await instance.edit(), onTestFinished);
  const assign = (scope, key, slot) => editor.send({ kind: 'rack-slot', strip: editor.strip().id, scope, key, slot });
  assign('master', 'referencePitch', 15);
  assign('strip', 'transpose', 2);
  await shows(instance, 'slot3', 50);
  await instance.send([0, 'slot3', 62.5], [0, 'slot16', 0]);
  await instance.control('level');
  await until(
    () => editor.strip().settings.transpose === 12 && editor.latest.workbench.set.master.referencePitch === 330,
  );
  editor.turn('transpose', -24, 'strip');
  await shows(instance, 'slot3', 25);
  assign('patch', 'tuning', 0);
  await until(() => /cannot be automated/.test(editor.latest.notices.join()));

  const reopened = await start(await instance.save());
  await reopened.send([0, 'slot3', 100]);
  await reopened.control('level');
  expect(JSON.parse(unframed(await reopened.save())).set.strips[0].settings.transpose).toBe(48);
});

test('a project opens the same with another library, even if no block followed the last edit', async () => {
  const here = newDaw();
  const instance = await here.start();
  const editor = await connectTo(await instance.edit(), onTestFinished);
  editor.send({ kind: 'rack-load-patch', id: 'modal-bass/slap' });
  editor.turn('tone', 33.3);
  editor.send({ kind: 'library-save-patch', name: 'Mine, “löud”' });
  await until(() => editor.strip().patchId?.startsWith('user/'));
  editor.turn('action', 2.5);
  await until(() => editor.strip().edited);
  const saved = await instance.save();
  expect(run(here.folder, ['patch', 'list']).stdout).toContain('Mine, “löud”');

  const there = newDaw();
  const reopened = await there.start(saved);
  await reopened.send(...NOTES);
  const [sound] = await there.daw.play(FRAMES);
  expect(differenceOf(sound, render(here.folder, storedForm(editor.latest.workbench.set), NOTES))).toBe(-Infinity);
  expect((await reopened.control('modal_bass_action')).value).toBe(2.5);
  expect(addressesOpenedIn(there.folder)).toEqual([]);
});

test('a state that comes while it plays replaces the sound, and the editor shows that', async () => {
  const { folder, daw, start } = newDaw();
  const instance = await start(stateFor('violin/arco'));
  const editor = await connectTo(await instance.edit(), onTestFinished);
  await instance.send([0, 0x90, 69, 100]);
  await daw.play(RATE / 2, { rolling: false });
  await until(async () => (await daw.play(128, { rolling: false })) && editor.latest.meters.midiMessages === 1);
  const stored = readFileSync(join(ROOT, 'test/stored/plugin-1.json'), 'utf8');
  await instance.load(framed(stored));
  await until(() => editor.strip().patch.instrument === 'modal-bass');
  await instance.send(...NOTES);
  expect(differenceOf((await daw.play(FRAMES))[0], render(folder, JSON.parse(stored).set, NOTES))).toBe(-Infinity);
});

test('the editor plays and shows the instrument, keeps to one strip, and leaves the standalone rack alone', async () => {
  const { folder, daw, start } = newDaw();
  const instance = await start(stateFor('guitar/nylon'));
  const editor = await connectTo(await instance.edit(), onTestFinished);
  editor.send({ kind: 'window-watch', on: true });
  editor.midi(0x90, 52, 100);
  // A transport that starts loads the patch anew, and a note that rings on from before that is not drawn.
  await until(async () => peakOf((await daw.play(512, { rolling: false }))[0]) > 0.01);
  await until(async () => (await daw.play(128, { rolling: false })) && editor.latest.picture?.picture);
  editor.turn('level', -9, 'strip');
  editor.send({ kind: 'rack-add', patch: 'drums/kit' });
  await until(() => /plays one instrument/.test(editor.latest.notices.join()));
  expect(editor.latest.workbench.set.strips).toHaveLength(1);
  const { address } = await startWorkstation(folder, {}, onTestFinished);
  expect((await connectTo(address, onTestFinished)).strip().patchId).toBe('modal-bass/finger');
});
