// All that the sandboxed window can reach of the main process.
import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge, Update } from '../main/protocol';
import { Channel } from '../main/shells/desktop/channels';

const bridge: Bridge = {
  send(request) {
    ipcRenderer.send(Channel.request, request);
  },
  connect(receive) {
    ipcRenderer.on(Channel.update, (_event, update: Update) => {
      receive(update);
    });
    ipcRenderer.send(Channel.connect);
  },
};

contextBridge.exposeInMainWorld('soundpost', bridge);
