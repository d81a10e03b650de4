// The commands that measure Soundpost itself. Their work is loaded late, so that the others start without it.
import { cpus } from 'node:os';
import { Argument, type Command, Option } from 'commander';
import { InputError } from '../../../engine/errors';
import type { RackSet } from '../../../engine/host/sets/set';
import { INSTRUMENTS } from '../../../engine/instruments/registry';
import type { AudioEngine } from '../../audio/audio-engine';
import type { EngineOptions } from '../../audio/connection';
import type { Figure } from '../../bench/timing';
import { stopSignal } from '../leave';
import { addDeviceFlags, choiceOf, type DeviceFlags, withDevices } from './live';
import { counted, printJson, printTable, say, showProgress } from './terminal';
import { wholeNumber } from './whole-number';

interface BenchFlags extends DeviceFlags {
  readonly json?: boolean;
  readonly only?: string;
  readonly sites?: boolean;
}

interface SoakFlags extends BenchFlags {
  readonly live?: boolean;
  readonly minutes?: number;
  readonly seed: number;
}

const USUAL_GROUPS = ['kernels', 'rack', 'patches', 'allocation', 'sweeps', 'changes', 'commands', 'imports'] as const;
const GROUPS = [...USUAL_GROUPS, 'live'] as const;
type Group = (typeof GROUPS)[number];
const USUAL_MINUTES = { offline: 120, live: 30 };
const OFFLINE_BUFFER_FRAMES = 256;

function report(found: readonly Figure[], json = false): void {
  const machine = { cpu: cpus().at(0)?.model ?? 'an unknown processor', node: process.versions.node };
  const figures = found.map((figure) => ({ ...figure, value: Number(figure.value.toPrecision(3)) }));
  if (json) return printJson({ ...machine, figures });
  say(`On ${machine.cpu}, with Node ${machine.node}:`);
  printTable(figures.map(({ name, value, unit }) => [name, `${value} ${unit}`]));
}

async function engineFor({ strips }: RackSet): Promise<EngineOptions> {
  const { prepare } = await import('../../jobs/preparation');
  return { rehearse: strips.map(({ patch }) => prepare(patch)), quality: 'live', timesPauses: true };
}

async function onCard(
  set: RackSet,
  flags: DeviceFlags,
  work: (engine: AudioEngine) => Promise<Figure[]>,
): Promise<Figure[]> {
  return withDevices(await engineFor(set), choiceOf(flags, { outputs: 2, inputs: 0 }), async (engine, open) => {
    await open(false);
    return work(engine);
  });
}

async function measure(group: Group, flags: BenchFlags): Promise<Figure[]> {
  if (group === 'kernels') return (await import('../../bench/kernels')).kernelFigures();
  if (group === 'rack') return (await import('../../bench/racks')).rackFigures();
  if (group === 'patches') return (await import('../../bench/racks')).patchFigures(flags.only);
  if (group === 'allocation')
    return (await import('../../bench/allocation')).allocationFigures(flags.only, flags.sites ?? false);
  if (group === 'sweeps') return (await import('../../bench/sweeps')).sweepFigures(flags.only);
  if (group === 'changes') return (await import('../../bench/changes')).changeFigures(flags.only);
  if (group === 'commands') return (await import('../../bench/commands')).commandFigures();
  if (group === 'imports') return (await import('../../bench/imports')).importFigures();
  const [{ dropoutFigures, latencyFigures }, { withScratchSession }, { fullBand }] = await Promise.all([
    import('../../bench/live'),
    import('../../bench/scratch-session'),
    import('../../bench/band'),
  ]);
  // Ending the process with a stream open would crash it, so Ctrl-C has to wait the three minutes.
  stopSignal();
  return withScratchSession(say, (session, perform) =>
    onCard(fullBand(), flags, async (engine) => {
      perform(engine);
      const latency = await latencyFigures(engine, session);
      return [...latency, ...(await onCard(fullBand(), flags, (idle) => dropoutFigures(engine, idle, session)))];
    }),
  );
}

async function bench(groups: Group[], flags: BenchFlags): Promise<void> {
  const figures: Figure[] = [];
  for (const group of groups.length > 0 ? groups : USUAL_GROUPS) {
    say(`Measuring: ${group}…`);
    figures.push(...(await measure(group, flags)));
  }
  report(figures, flags.json);
}

async function soakRack(flags: SoakFlags): Promise<void> {
  const [{ soak, soakedSet }, { byTheClock, withNoDevice }] = await Promise.all([
    import('../../bench/soak/soak'),
    import('../../bench/soak/pace'),
  ]);
  let faults = 0;
  const fault = (text: string): void => say(`Fault ${++faults}: ${text}`);
  const minutes = flags.minutes ?? USUAL_MINUTES[flags.live ? 'live' : 'offline'];
  const options = {
    minutes,
    seed: flags.seed,
    signal: stopSignal(),
    fault,
    remark: say,
    progress: (share: number) => showProgress('Soaking', share),
  };
  const live = async (engine: AudioEngine): Promise<Figure[]> => {
    // The soak tells each kind of notice once.
    engine.off('notice', say);
    const soaked = await soak(byTheClock(engine), options);
    const { pauses } = engine.meters;
    return [
      ...soaked,
      { name: 'dropouts', value: engine.meters.take().dropouts, unit: '' },
      { name: 'garbage collections on the audio thread', value: pauses.count, unit: '' },
      { name: 'those of more than 1 ms', value: pauses.long, unit: '' },
      { name: 'the longest', value: pauses.longestMs, unit: 'ms' },
    ];
  };
  const figures = flags.live
    ? await onCard(soakedSet(), flags, live)
    : await soak(withNoDevice(await engineFor(soakedSet()), flags.buffer ?? OFFLINE_BUFFER_FRAMES), options);
  report(figures, flags.json);
  if (faults > 0) throw new InputError(`The soak found ${counted(faults, 'fault')}.`);
}

export function addBenchCommands(program: Command): void {
  const measuring = program
    .command('bench')
    .description('measure speed, memory and latency')
    .addArgument(new Argument('[groups...]', 'all but live, if none is named').choices(GROUPS))
    .addOption(
      new Option('--only <instrument>', 'of the patches, allocation, sweeps and changes, only its own').choices(
        INSTRUMENTS.map(({ id }) => id),
      ),
    )
    .option('--sites', 'list the functions that allocate')
    .option('--json', 'print JSON');
  addDeviceFlags(measuring).action(bench);
  const soaking = program
    .command('soak')
    .description('play, edit and export at random for a long time, and report any fault')
    .option('--live', 'play through the sound card, in real time')
    .option('--minutes <count>', '120, or 30 when live', wholeNumber(1, 24 * 60))
    .option('--seed <number>', 'start the random playing from this number', wholeNumber(0, 2 ** 32 - 1), 1)
    .option('--json', 'print JSON');
  addDeviceFlags(soaking).action(soakRack);
}
