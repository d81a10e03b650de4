import { spawn } from 'node:child_process';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };

export function showInBrowser(address: string, notify: (text: string) => void): void {
  // A plugin's engine may run with this set, and it would turn a browser that is built on Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  spawn(OPENERS[process.platform] ?? 'xdg-open', [address], { stdio: 'ignore', detached: true, env })
    .on('error', () => notify('No browser could be started. Open the address yourself.'))
    .unref();
}
