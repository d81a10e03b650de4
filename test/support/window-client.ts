// Talks to the browser shell as its page does.
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { parseMidi } from 'midi-file';
import { WebSocket } from 'ws';
import { selectedStrip, withChange } from '../../engine/host/sets/session-state';
import { until } from './command';
import { soundOf } from './signals';

export async function connectTo(address, onEnd) {
  const socket = new WebSocket(`${address.replace('http', 'ws')}socket`);
  const latest = { notices: [], pieces: [] };
  socket.on('message', (data) => {
    const update = JSON.parse(data);
    if (update.kind === 'notice') latest.notices.push(update.text);
    else if (update.kind === 'score-file') latest.pieces.push(update);
    else if (update.kind === 'turned') latest.workbench = withChange(latest.workbench, update.change);
    else latest[update.kind] = update.state ?? update.reading ?? update;
  });
  await once(socket, 'open');
  onEnd(() => socket.terminate());
  await until(() => latest.meters);
  const send = (request) => socket.send(JSON.stringify(request));
  const strip = () => selectedStrip(latest.workbench);
  const turn = (key, value, scope = 'patch') => send({ kind: 'rack-turn', strip: strip().id, scope, key, value });
  const midi = (...bytes) => send({ kind: 'midi', bytes });

  /** The rack's recording of what is heard while `perform` runs, as its sound and its MIDI tracks. */
  async function record(perform) {
    await until(() => latest.rig.output);
    latest.notices.length = 0;
    send({ kind: 'rack-record', on: true });
    await until(() => latest.stage.recording);
    await perform();
    send({ kind: 'rack-record', on: false });
    const [, wav, mid] = await until(() => /to (.*\.wav) and (.*\.mid)/.exec(latest.notices.join('\n')));
    const recorded = { sound: soundOf(readFileSync(wav)), tracks: parseMidi(readFileSync(mid)).tracks };
    for (const path of [wav, mid]) rmSync(path);
    return recorded;
  }

  /** The next exported files. Until it is called, the window is a slow one that has taken only their first piece. */
  async function download(count) {
    const files = [];
    for (let taken = 0, bytes = Buffer.of(); files.length < count; taken++) {
      const { name, base64, last } = await until(() => latest.pieces[taken]);
      bytes = Buffer.concat([bytes, Buffer.from(base64, 'base64')]);
      if (last) files.push({ name, bytes });
      if (last) bytes = Buffer.of();
      send({ kind: 'score-fetch' });
    }
    latest.pieces = [];
    return files;
  }

  return { socket, latest, send, strip, turn, midi, record, download };
}
