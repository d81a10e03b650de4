import { fork } from 'node:child_process';
import type { Device } from '../audio/drivers/driver';
import { SURVEY_SCRIPT } from '../places';

/** A `problem` says what is missing and how to get it. */
export interface DeviceSurvey {
  readonly audio: {
    readonly devices: readonly Device[];
    /** ASIO is among them even when its devices were not listed. */
    readonly drivers: readonly string[];
    readonly problem: string | null;
    /** False if no back end loads, so that plugging in a device would not help. */
    readonly canPlay: boolean;
    /** Why the first choice of back end is not the one that plays. */
    readonly note: string | null;
  };
  readonly midi: { readonly inputs: readonly string[]; readonly problem: string | null };
}

export const NO_AUDIO: DeviceSurvey['audio'] = { devices: [], drivers: [], problem: null, canPlay: true, note: null };
export const WITH_ASIO = '--asio';
const PATIENCE_MS = 15000;
const FAILED = 'The search for devices crashed or hung, which points to a faulty driver. Unplug it and look again.';

/**
 * Looks for devices from a process of its own. There, a driver can crash, hang or print pages of complaints without
 * harm, and PortAudio sees new devices, which it does not while a stream is open.
 *
 * Listing ASIO's devices loads every maker's driver, and some of those take the card or open a dialog.
 */
export function surveyDevices(withAsio: boolean): Promise<DeviceSurvey> {
  return new Promise((resolve) => {
    const fail = (): void => {
      resolve({ audio: { ...NO_AUDIO, problem: FAILED }, midi: { inputs: [], problem: FAILED } });
    };
    fork(SURVEY_SCRIPT, withAsio ? [WITH_ASIO] : [], {
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      timeout: PATIENCE_MS,
      killSignal: 'SIGKILL',
    })
      .on('message', (survey) => {
        resolve(survey as DeviceSurvey);
      })
      .on('error', fail)
      .on('disconnect', fail);
  });
}
