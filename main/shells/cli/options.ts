// Flags that several commands share, and the reading of their values.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { MASTER_PARAMETERS } from '../../../engine/host/parameters';
import type { TypedChange } from '../../../engine/host/typed-changes';
import { QUALITIES, type Quality } from '../../../engine/instruments/context';
import { wholeNumber } from './whole-number';

export interface MusicFlags {
  readonly patch?: string;
  readonly rack?: string;
  readonly track?: readonly string[];
  readonly movement?: string;
  readonly set?: readonly TypedChange[];
  readonly tuning?: string;
  readonly keymap?: string;
  readonly reference?: number;
  readonly quality: Quality;
  readonly seed: number;
  readonly dry?: boolean;
}

function referencePitch(text: string): number {
  const { min, max } = MASTER_PARAMETERS.referencePitch;
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be a number from ${min} to ${max}, with a decimal point if any.`);
}

function addChange(text: string, earlier: readonly TypedChange[] = []): TypedChange[] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as KEY=VALUE, such as action=1.8.');
  return [...earlier, [text.slice(0, equals).trim(), text.slice(equals + 1)]];
}

export function movementOption(): Option {
  return new Option('--movement <number|title>', 'take only this movement, as "inspect" lists it');
}

export function addMusicFlags(command: Command): Command {
  return command
    .option('--patch <id|file>', 'play every track on this patch')
    .addOption(
      new Option(
        '--rack <id|file>',
        "play this set's instruments, zones and effects; a file's channels reach them as a MIDI input's would",
      ).conflicts('patch'),
    )
    .option(
      '--track <number|name>',
      'play only this track, as "inspect" lists it; may be repeated',
      (text, earlier?: string[]) => [...(earlier ?? []), text],
    )
    .addOption(movementOption())
    .option(
      '--set <key=value>',
      'change a parameter of the instruments or of their effects; may be repeated',
      addChange,
    )
    .option('--tuning <file>', 'a Scala scale (.scl)')
    .option('--keymap <file>', 'a Scala keyboard mapping (.kbm)')
    .option('--reference <hz>', 'the pitch of A4, which moves every note', referencePitch)
    .addOption(
      new Option('--quality <level>', 'studio spends more time on finer detail').choices(QUALITIES).default('live'),
    )
    .option('--seed <number>', "start the player's variations from this number", wholeNumber(0, 2 ** 32 - 1), 1);
}
