// Answers the shell's lines, which wire.ts lists.
import { createInterface } from 'node:readline';
import type { Worker } from 'node:worker_threads';
import { messageOf } from '../../../engine/errors';
import { libraryHome } from '../../library/home';
import { say } from '../cli/terminal';
import { Editor } from './editor';
import { PluginInstance } from './instance';
import { WIRE } from './wire';

/** The shell's copy of the state is at most this old, should the engine die. A large one is sent less often. */
const STATE_DELAY_MS = 100;
const STATE_BYTES_IN_A_MS = 1000;

function tell(line: string): void {
  process.stdout.write(`${line}\n`);
}

/** An ordinary exit would wait for the audio thread, which may be waiting for a block. */
function leave(): void {
  process.kill(process.pid, 'SIGKILL');
}

export async function serve(thread: Worker, rate: number): Promise<void> {
  const home = libraryHome();
  const instance = new PluginInstance(home, thread, rate).on('notice', (text) => say(`Soundpost: ${text}`));
  const editor = new Editor(home, instance);
  let told: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  const tellState = (): void => {
    const { state } = instance;
    clearTimeout(timer);
    timer = undefined;
    if (state !== undefined && state !== told) tell(`state ${state}`);
    told = state;
  };
  instance.on('change', () => {
    timer ??= setTimeout(tellState, Math.max(STATE_DELAY_MS, (told?.length ?? 0) / STATE_BYTES_IN_A_MS));
  });
  instance.engine.on('closed', leave);
  process.stdout.on('error', leave);
  process.stdin.on('error', leave);
  process.stderr.on('error', () => undefined);
  process.on('uncaughtException', (error) => {
    say(`Soundpost: The engine failed: ${messageOf(error)}`);
    leave();
  });

  tell(`hello ${WIRE.version}`);
  for await (const line of createInterface({ input: process.stdin }).on('close', leave)) {
    if (line.startsWith('load ')) {
      const refusal = await instance.load(line.slice('load '.length));
      tell(refusal ? `refused ${refusal}` : 'loaded');
      told = undefined;
      tellState();
    } else if (line === 'save') {
      tellState();
      tell('saved');
    } else if (line === 'edit') {
      editor.show().catch((error: unknown) => say(`Soundpost: The editor could not be opened: ${messageOf(error)}`));
    }
  }
}
