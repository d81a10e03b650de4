// Lists the devices and sends the result to the parent. See survey.ts.
import { messageOf } from '../../engine/errors';
import { listOutputDevices } from '../audio/naudiodon';
import { newMidiInput, portNames } from '../midi/rtmidi';
import type { DeviceSurvey } from './survey';

const NO_CARD =
  'No sound card was found. Connect an audio interface' +
  (process.platform === 'linux'
    ? ', or reach PulseAudio or PipeWire with "sudo apt install libasound2-plugins".'
    : '.');

function surveyAudio(): DeviceSurvey['audio'] {
  try {
    const outputs = listOutputDevices();
    return { outputs, problem: outputs.length > 0 ? null : NO_CARD };
  } catch (error) {
    return { outputs: [], problem: messageOf(error) };
  }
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
