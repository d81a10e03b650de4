// Talks to the browser shell as its page does.
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { selectedStrip, withChange } from '../../engine/host/sets/session-state';
import { until } from './command';

export async function connectTo(address, onEnd) {
  const socket = new WebSocket(`${address.replace('http', 'ws')}socket`);
  const latest = { notices: [] };
  socket.on('message', (data) => {
    const update = JSON.parse(data);
    if (update.kind === 'notice') latest.notices.push(update.text);
    else if (update.kind === 'turned') latest.workbench = withChange(latest.workbench, update.change);
    else latest[update.kind] = update.state ?? update.reading ?? update;
  });
  await once(socket, 'open');
  onEnd(() => socket.terminate());
  await until(() => latest.meters);
  const send = (request) => socket.send(JSON.stringify(request));
  const strip = () => selectedStrip(latest.workbench);
  const turn = (key, value, scope = 'patch') => send({ kind: 'rack-turn', strip: strip().id, scope, key, value });
  return { socket, latest, send, strip, turn, midi: (...bytes) => send({ kind: 'midi', bytes }) };
}
