// Lists the devices and sends the result to the parent. See survey.ts.
import { messageOf } from '../../engine/errors';
import { audifyDevices, audifyDrivers } from '../audio/drivers/audify';
import { cpal } from '../audio/drivers/cpal';
import type { Device } from '../audio/drivers/driver';
import { hasSide } from '../audio/drivers/find-device';
import { naudiodon, naudiodonProblem } from '../audio/drivers/naudiodon';
import { newMidiInput, portNames } from '../midi/rtmidi';
import { type DeviceSurvey, WITH_ASIO } from './survey';

const NO_CARD =
  'No sound card was found. Connect an audio interface' +
  (process.platform === 'linux'
    ? ', or reach PulseAudio or PipeWire with "sudo apt install libasound2-plugins".'
    : '.');

async function surveyAudio(): Promise<DeviceSurvey['audio']> {
  const unbuilt = naudiodonProblem();
  const extraDrivers = audifyDrivers();
  const devices: Device[] = [];
  let failure: string | undefined;
  try {
    devices.push(...(await (unbuilt === null ? naudiodon : cpal).devices()));
  } catch (error) {
    failure = [messageOf(error), unbuilt].filter((line) => line !== null).join(' ');
  }
  devices.push(
    ...audifyDevices(extraDrivers.filter((driver) => driver !== 'ASIO' || process.argv.includes(WITH_ASIO))),
  );
  return {
    devices,
    drivers: [...new Set([...devices.map(({ driver }) => driver), ...extraDrivers.filter((name) => name === 'ASIO')])],
    problem: devices.some((device) => hasSide(device, 'output')) ? null : (failure ?? NO_CARD),
    canPlay: failure === undefined || extraDrivers.length > 0,
    note: unbuilt === null || failure ? null : `The packaged driver plays, with a little more latency. ${unbuilt}`,
  };
}

function surveyMidi(): DeviceSurvey['midi'] {
  try {
    const input = newMidiInput();
    const inputs = portNames(input);
    input.destroy();
    return { inputs, problem: null };
  } catch (error) {
    return { inputs: [], problem: messageOf(error) };
  }
}

const survey: DeviceSurvey = { audio: await surveyAudio(), midi: surveyMidi() };
process.send?.(survey, () => process.exit());
