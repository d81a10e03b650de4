// Talks to the browser shell as its page does.
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { until } from './command';

export async function connectTo(address, onEnd) {
  const socket = new WebSocket(`${address.replace('http', 'ws')}socket`);
  const latest = { notices: [] };
  socket.on('message', (data) => {
    const update = JSON.parse(data);
    if (update.kind === 'notice') latest.notices.push(update.text);
    else latest[update.kind] = update.state ?? update.reading;
  });
  await once(socket, 'open');
  onEnd(() => socket.terminate());
  await until(() => latest.meters);
  const send = (request) => socket.send(JSON.stringify(request));
  return { socket, latest, send, midi: (...bytes) => send({ kind: 'midi', bytes }) };
}
