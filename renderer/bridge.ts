import type { Bridge, Update } from '../main/protocol';

declare global {
  interface Window {
    /** Put there by Electron's preload script. */
    readonly soundpost?: Bridge;
  }
}

const RECONNECT_MS = 1000;

/** Reconnects by itself, since a browser drops the socket when the computer sleeps. */
function socketBridge(lost: () => void): Bridge {
  let socket: WebSocket | undefined;
  const bridge: Bridge = {
    send(request) {
      if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(request));
    },
    connect(receive) {
      socket = new WebSocket(new URL('socket', location.href.replace(/^http/, 'ws')));
      socket.addEventListener('message', ({ data }: MessageEvent<string>) => {
        receive(JSON.parse(data) as Update);
      });
      socket.addEventListener('close', () => {
        lost();
        setTimeout(() => {
          bridge.connect(receive);
        }, RECONNECT_MS);
      });
    },
  };
  return bridge;
}

export function findBridge(lost: () => void): Bridge {
  return window.soundpost ?? socketBridge(lost);
}
