// Lists the devices and sends the result to the parent. See survey.ts.
import { messageOf } from '../../engine/errors';
import { audify } from '../audio/drivers/audify';
import { naudiodon } from '../audio/drivers/naudiodon';
import { newMidiInput, portNames } from '../midi/rtmidi';
import type { DeviceSurvey } from './survey';

const NO_CARD =
  'No sound card was found. Connect an audio interface' +
  (process.platform === 'linux'
    ? ', or reach PulseAudio or PipeWire with "sudo apt install libasound2-plugins".'
    : '.');

function surveyAudio(): DeviceSurvey['audio'] {
  const devices = audify.devices();
  let problem = NO_CARD;
  try {
    devices.unshift(...naudiodon.devices());
  } catch (error) {
    problem = messageOf(error);
  }
  return { devices, problem: devices.some(({ outputChannels }) => outputChannels > 0) ? null : problem };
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

const survey: DeviceSurvey = { audio: surveyAudio(), midi: surveyMidi() };
process.send?.(survey, () => process.exit());
