// The stored library, the rack's parameters and every request, through the browser shell's WebSocket.
import { expect, onTestFinished, test } from 'vitest';
import { until } from '../../support/command';
import { scratchFolder } from '../../support/scratch';
import { folderWithLibrary, openWindow, storedJson } from './stored';

const { patches, marked, selected, updates } = storedJson('library.json');
const [{ id: MEASUREMENT }] = updates['lab-state'].measurements;

/** Sends a request, and gives the next update of a kind. */
async function answerTo({ socket, send, latest }, request, kind) {
  let answer;
  const listen = (data) => {
    const update = JSON.parse(data);
    if (update.kind === kind) answer ??= update;
  };
  socket.on('message', listen);
  send(request);
  await until(
    () => answer,
    () => `"${kind}" after ${JSON.stringify(request)}. The last notice was: ${latest.notices.at(-1)}`,
  );
  socket.off('message', listen);
  return answer;
}

test('the library opens whole', async () => {
  const client = await openWindow(folderWithLibrary(onTestFinished), onTestFinished);
  const { latest, send } = client;
  await answerTo(client, { kind: 'score-greet' }, 'score-text');
  await answerTo(client, { kind: 'library-versions', id: updates.versions.id }, 'versions');
  expect(latest).toMatchObject(updates);
  expect(latest.workbench.selected).toBe(latest.workbench.set.strips[selected].id);
  const listed = (wanted) => wanted.map(({ id }) => latest.library.patches.find((patch) => patch.id === id));
  expect(listed(patches)).toMatchObject(patches);
  expect(listed(marked)).toMatchObject(marked);

  const exported = async (id) => JSON.parse((await answerTo(client, { kind: 'library-export', id }, 'exported')).text);
  for (const [name, { id }] of Object.entries(storedJson('patches.json'))) {
    expect(await exported(id)).toMatchObject(storedJson(`patches/${name}`));
  }
  expect(await exported('set/gig')).toMatchObject(storedJson('gig.set.json'));

  // The recording is a note of 55 Hz.
  send({ kind: 'lab-open', id: MEASUREMENT });
  await until(() => latest['lab-state'].files[0]?.takes);
  expect(latest['lab-state'].files).toMatchObject([{ name: 'open A.wav', takes: [{ label: 'A1' }] }]);
});

test('each parameter of a strip and of the master takes all its options, or both ends of its range', async () => {
  const { latest, strip, turn } = await openWindow(scratchFolder(onTestFinished), onTestFinished);
  const parameters = storedJson('parameters.json');
  const valuesOf = { strip: () => strip().settings, master: () => latest.workbench.set.master };
  for (const [scope, valuesNow] of Object.entries(valuesOf)) {
    for (const [key, values] of Object.entries(parameters[scope])) {
      for (const value of values) {
        turn(key, value, scope);
        await expect.poll(() => valuesNow()[key], { message: key, interval: 5, timeout: 30000 }).toBe(value);
      }
    }
  }
});

test('every request is accepted, and answered by the update that answered it', async () => {
  const client = await openWindow(folderWithLibrary(onTestFinished), onTestFinished);
  const { latest, send, ended } = client;
  // Requests are checked in order, so a bad one's refusal follows that of any request before it.
  const takeRefusals = async () => {
    send({ kind: 'rack-undo', neverAField: true });
    const refusals = () => latest.notices.filter((text) => text.includes('request was refused'));
    await until(() => refusals().at(-1)?.includes('neverAField'));
    const earlier = refusals().slice(0, -1);
    latest.notices.length = 0;
    return earlier;
  };
  const withIds = (key, value) => {
    if (key === 'strip') return latest.workbench.selected;
    return value === 'measurement' ? MEASUREMENT : value;
  };
  for (const [stored, answer] of storedJson('requests.json')) {
    const request = JSON.parse(JSON.stringify(stored, withIds));
    const [kind, ...fields] = answer?.split(' ') ?? [];
    if (kind) expect(Object.keys(await answerTo(client, request, kind))).toEqual(expect.arrayContaining(fields));
    else send(request);
    expect(await takeRefusals(), JSON.stringify(request)).toEqual([]);
  }
  send({ kind: 'quit' });
  expect(await ended).toEqual({ code: 0, signal: null });
});
