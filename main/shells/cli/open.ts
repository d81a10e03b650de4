import { once } from 'node:events';
import type { Command } from 'commander';
import { startAudioThread } from '../../audio/start-thread';
import { libraryHome } from '../../library/home';
import { showInBrowser } from '../browser/show';
import { abandonStuckDevice, stopSignal, whenAborted } from '../leave';
import { hasDisplay, runElectron } from './electron-launch';
import { print, say } from './terminal';
import { wholeNumber } from './whole-number';

interface OpenFlags {
  readonly browser?: boolean;
  readonly port?: number;
  readonly open: boolean;
}

async function serve(flags: OpenFlags, signal: AbortSignal): Promise<void> {
  // The audio thread's warm-up takes longest, so it starts first, and the rest is loaded while it runs.
  const [home, thread] = [libraryHome(), startAudioThread()];
  const engine = (await import('../../session/warm-engine')).startWarmEngine(home, thread);
  const { Workstation } = await import('../../workstation');
  const workstation = new Workstation(home, engine);
  const stopped = Promise.race([whenAborted(signal), once(workstation, 'quit')]);
  let shell;
  try {
    const { serveToBrowser } = await import('../browser/server');
    workstation.offerTablet((host) => serveToBrowser(workstation, 0, host));
    shell = await serveToBrowser(workstation, flags.port ?? 0);
    const missing = await workstation.start();
    if (signal.aborted) return;
    missing.forEach(say);
    print(shell.address);
    if (flags.open && hasDisplay()) showInBrowser(shell.address, say);
    await stopped;
  } finally {
    shell?.close();
    if (await workstation.close()) abandonStuckDevice();
  }
}

async function open(flags: OpenFlags, command: Command): Promise<void> {
  if (command.args.length > 0) {
    const known = command.commands.map((child) => child.name()).join(', ');
    command.error(`error: unknown command '${command.args[0]}'. The commands are ${known}.`);
  }
  const signal = stopSignal();
  if (!flags.browser) {
    const outcome = await runElectron(signal);
    if (typeof outcome === 'number') {
      process.exitCode = outcome;
      return;
    }
    say(`${outcome}, so the window is served to your browser.`);
  }
  await serve(flags, signal);
}

/** Whether the arguments are this action's flags alone, so that the commands need not be loaded. */
export function onlyOpensWindow(args: readonly string[]): boolean {
  return /^( --browser| --no-open| --port[ =]\d+)*$/.test(args.map((arg) => ` ${arg}`).join(''));
}

export function addOpenAction(program: Command): void {
  program
    .option('--browser', 'serve the window to a browser, and print its address')
    .option('--port <number>', 'the port for the browser; any free one if left out', wholeNumber(0, 65535))
    .option('--no-open', 'print the address without starting a browser')
    .allowExcessArguments()
    .passThroughOptions()
    .action(open);
}
