// The command line. Exit codes: 0 done, 1 bad input or failure, 2 bad usage.
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../../../engine/errors';
import { description, version } from '../../../package.json';
import { codeOf } from '../../files/system-errors';
import { addOpenAction, onlyOpensWindow } from './open';
import { say } from './terminal';

const FAILURE = 1;
const BAD_USAGE = 2;

// A reader that has seen enough, such as `head`, is no failure. Nor may a closed terminal end the process mid-note.
process.stderr.on('error', () => undefined);
process.stdout.on('error', (error) => {
  if (codeOf(error) === 'EPIPE') return;
  say(`The result could not be written: ${messageOf(error)}`);
  process.exitCode = FAILURE;
});

const program = new Command('soundpost')
  .description(`${description}. With no command, it opens the window.`)
  .version(version)
  .helpCommand(true)
  .enablePositionalOptions()
  .configureOutput({ outputError: say })
  .exitOverride();

if (!onlyOpensWindow(process.argv.slice(2))) (await import('./commands')).addCommands(program);
// Last, so that the commands do not inherit its leniency with arguments.
addOpenAction(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  } else {
    say(error instanceof InputError ? error.message : `Soundpost failed: ${messageOf(error)}`);
    process.exitCode = FAILURE;
  }
}
