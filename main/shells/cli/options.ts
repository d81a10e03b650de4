// Flags that several commands share, and the reading of their values.
import { existsSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { within } from '../../../engine/errors';
import { QUALITIES, type Quality } from '../../../engine/instruments/instrument';
import type { Patch } from '../../../engine/patches/patch';
import type { Arrangement } from '../../../engine/rack/part';
import { arrange, chooseTracks, type TypedChange } from '../../../engine/score/arrange';
import { readMusic, readPatchFile } from '../../files/input-files';
import { prepare } from '../../jobs/preparation';
import { FACTORY_PATCHES } from '../../library/factory';
import { libraryHome } from '../../library/home';
import { PatchLibrary } from '../../library/patches';
import { Store } from '../../library/store';

export interface MusicFlags {
  readonly patch?: string;
  readonly track?: readonly string[];
  readonly set?: readonly TypedChange[];
  readonly quality: Quality;
  readonly seed: number;
  readonly dry?: boolean;
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

function addChange(text: string, earlier: readonly TypedChange[] = []): TypedChange[] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as KEY=VALUE, such as action=1.8.');
  return [...earlier, [text.slice(0, equals).trim(), text.slice(equals + 1)]];
}

export function addMusicFlags(command: Command): Command {
  return command
    .option('--patch <id|file>', 'play every track on this patch')
    .option(
      '--track <number|name>',
      'play only this track, as "inspect" lists it; may be repeated',
      (text, earlier?: string[]) => [...(earlier ?? []), text],
    )
    .option('--set <key=value>', 'change a parameter; may be repeated', addChange)
    .addOption(
      new Option('--quality <level>', 'studio spends more time on finer detail').choices(QUALITIES).default('live'),
    )
    .option('--seed <number>', "start the player's variations from this number", wholeNumber(0, 2 ** 32 - 1), 1);
}

export function withLibrary<Result>(work: (library: PatchLibrary) => Result): Result {
  const store = new Store(libraryHome());
  try {
    return work(new PatchLibrary(store));
  } finally {
    store.close();
  }
}

/** A factory id is never shadowed by a file. Ids have no dots, so a missing name with one was meant as a file. */
export function findPatch(name: string): Patch {
  const isFile = !FACTORY_PATCHES.has(name) && (name.includes('.') || existsSync(name));
  return isFile ? readPatchFile(name) : withLibrary((library) => library.get(name));
}

/** The notices are returned and not said, so that a later refusal is still the only line. */
export async function arrangeFile(
  path: string,
  flags: MusicFlags,
): Promise<{ arrangement: Arrangement; notices: string[] }> {
  const timeline = await readMusic(path);
  const tracks = within(path, () => chooseTracks(timeline, flags.track ?? []));
  const patch = flags.patch === undefined ? undefined : findPatch(flags.patch);
  const { arrangement, notices } = arrange(timeline, tracks, {
    patch,
    changes: flags.set ?? [],
    seed: flags.seed,
    dry: flags.dry ?? false,
    findPatch,
  });
  const parts = within(path, () => arrangement.parts.map((part) => ({ ...part, patch: prepare(part.patch) })));
  return { arrangement: { ...arrangement, parts }, notices };
}
