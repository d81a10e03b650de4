// Setting sensors up: their calibration, and the latency of the interface.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { InputError, quote } from '../../../engine/errors';
import type { Recording } from '../../../engine/formats/audio/recording';
import { calibrate } from '../../../engine/instruments/drums/sensors/calibration';
import { LOOK_AHEAD } from '../../../engine/instruments/drums/sensors/gate';
import { GATE_COUNT, gatesInUse, gateValues, inputsNeeded } from '../../../engine/instruments/drums/sensors/parameters';
import { removeOffsets } from '../../../engine/instruments/drums/sensors/recorded';
import { teachZones, ZONE_NAMES, type ZoneName } from '../../../engine/instruments/drums/sensors/teaching';
import { formatPatch, type Patch, withParameters } from '../../../engine/patches/patch';
import { type Latency, measureLatency } from '../../devices/latency';
import { readRecording } from '../../files/audio-files';
import { refuseToReplace, writeTextFile } from '../../files/pending-file';
import { Calibrator } from '../../session/calibrator';
import { stopSignal } from '../leave';
import { findPatch } from '../library-access';
import { SENSOR_PATCH } from './arranging';
import { addDeviceFlags, choiceOf, type DeviceFlags, withDevices } from './live';
import { counted, print, printJson, say } from './terminal';
import { wholeNumber } from './whole-number';

interface CalibrateFlags extends DeviceFlags {
  readonly patch: string;
  readonly output: string;
  readonly seconds: number;
  readonly zones?: string;
  readonly gate?: number;
}

const NO_INSTRUMENT = { rehearse: [], quality: 'live' } as const;
/** Devices stumble as they start. */
const SETTLING_MS = 500;

/** One recording for each of the zones that are named. */
function recordTakes({ parameters }: Patch, zones: readonly string[], flags: CalibrateFlags): Promise<Recording[]> {
  const signal = stopSignal();
  const choice = choiceOf(flags, { outputs: 2, inputs: Math.max(2, inputsNeeded(parameters)) });
  return withDevices(NO_INSTRUMENT, choice, async (engine, open) => {
    await open(false);
    const calibrator = new Calibrator(engine);
    for (const [step, zone] of zones.entries()) {
      say(`For ${flags.seconds} s, strike the ${zone} zone a few times, from soft to hard.`);
      await Promise.race([
        calibrator.listen(step),
        pause(1000 * flags.seconds, undefined, { signal }).catch(() => undefined),
      ]);
      if (signal.aborted) break;
    }
    const takes = await calibrator.finish();
    if (signal.aborted) throw new InputError('The calibration was stopped, and nothing was written.');
    return takes.map(({ recording }) => recording);
  });
}

function zonesNamed(list: string): ZoneName[] {
  return list.split(',').map((name) => {
    const zone = ZONE_NAMES.find((each) => each === name.trim().toLowerCase().replace('center', 'centre'));
    if (!zone) throw new InputError(`There is no zone ${quote(name)}. There are ${ZONE_NAMES.join(', ')}.`);
    return zone;
  });
}

async function calibratePatch(files: string[], flags: CalibrateFlags): Promise<void> {
  const patch = findPatch(flags.patch);
  const gates = patch.instrument === 'drums' ? gatesInUse(patch.parameters) : [];
  if (gates.length === 0)
    throw new InputError(`${patch.name} is not played by sensors. Start from --patch ${SENSOR_PATCH}.`);
  const taught = flags.zones === undefined ? undefined : zonesNamed(flags.zones);
  const gate = flags.gate === undefined ? gates[0] : flags.gate - 1;
  if (!gates.includes(gate)) throw new InputError(`Gate ${gate + 1} of ${patch.name} is off.`);
  if (!taught && flags.gate !== undefined) throw new InputError('--gate says whose zones to teach, and needs --zones.');
  const zones = taught ?? gates.map((each) => gateValues(patch.parameters, each).pad);
  if (files.length > 0 && files.length !== zones.length) {
    throw new InputError(
      `${patch.name} needs ${counted(zones.length, 'recording')}, one for each zone in turn: ${zones.join(', ')}.`,
    );
  }
  refuseToReplace(files, flags.output);
  const recordings = files.length === 0 ? await recordTakes(patch, zones, flags) : [];
  for (const file of files) recordings.push(await readRecording(file));
  for (const recording of recordings) removeOffsets(recording, patch.parameters);
  const { changes, report } = taught
    ? teachZones(
        patch.parameters,
        gate,
        recordings.map((recording, at) => ({ zone: taught[at], recording })),
      )
    : calibrate(
        patch.parameters,
        recordings.map((recording, at) => ({ gate: gates[at], recording })),
      );
  writeTextFile(flags.output, formatPatch(withParameters(patch, changes)));
  [...report, `Wrote ${flags.output}.`].forEach(say);
}

function printLatency(measured: Latency, json = false): void {
  const { channel, roundTripMs, spreadMs } = measured;
  const sensorToSoundMs = roundTripMs + 1000 * LOOK_AHEAD;
  if (json) return printJson({ ...measured, sensorToSoundMs });
  print(`From output to input ${channel}: ${roundTripMs.toFixed(2)} ms, with a spread of ${spreadMs.toFixed(2)} ms.`);
  print(`From a sensor to its drum's sound: ${sensorToSoundMs.toFixed(2)} ms.`);
}

/** naudiodon prints to standard output as it opens a device, so the measuring is done by a copy that has none. */
async function latency(flags: DeviceFlags & { json?: boolean; forParent?: boolean }): Promise<void> {
  stopSignal();
  if (flags.forParent) {
    const measured = await withDevices(
      NO_INSTRUMENT,
      choiceOf(flags, { outputs: 2, inputs: 2 }),
      async (engine, open) => {
        await open(false);
        await pause(SETTLING_MS);
        return measureLatency(engine);
      },
    );
    await new Promise((resolve) => process.send?.(measured, resolve));
    return;
  }
  const [, script, ...args] = process.argv;
  const copy = fork(script, [...args, '--for-parent'], { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  copy.on('message', (measured) => printLatency(measured as Latency, flags.json));
  const [code] = (await once(copy, 'close')) as [number | null];
  process.exitCode = code ?? 1;
}

export function addSensorCommands(program: Command): void {
  const calibration = program
    .command('calibrate')
    .description("set a drum patch's gains and thresholds from a few strokes on each zone")
    .argument('[recordings...]', 'one for each gate in turn; with none, it listens to the audio input')
    .option('--patch <id|file>', 'the patch to start from', SENSOR_PATCH)
    .requiredOption('-o, --output <file>', 'the patch file to write')
    .option('--zones <names>', `teach one pad where it is struck instead: two or more of ${ZONE_NAMES.join(', ')}`)
    .option('--gate <number>', 'the gate of that pad; the first that is on by default', wholeNumber(1, GATE_COUNT))
    .option('--seconds <count>', 'how long it listens to each zone', wholeNumber(2, 60), 8);
  addDeviceFlags(calibration).action(calibratePatch);
  const measuring = program
    .command('latency')
    .description('measure the round trip through a cable from output 1 to an input');
  addDeviceFlags(measuring)
    .option('--json', 'print JSON')
    .addOption(new Option('--for-parent').hideHelp())
    .action(latency);
}
