import { fork } from 'node:child_process';
import type { Device } from '../audio/drivers/driver';
import { SURVEY_SCRIPT } from '../places';

/** A `problem` says what is missing and how to get it. */
export interface DeviceSurvey {
  readonly audio: { readonly devices: readonly Device[]; readonly problem: string | null };
  readonly midi: { readonly inputs: readonly string[]; readonly problem: string | null };
}

const PATIENCE_MS = 15000;
const FAILED = 'The search for devices crashed or hung, which points to a faulty driver. Unplug it and look again.';

/**
 * Looks for devices from a process of its own. There, a driver can crash, hang or print pages of complaints without
 * harm, and PortAudio sees new devices, which it does not while a stream is open.
 */
export function surveyDevices(): Promise<DeviceSurvey> {
  return new Promise((resolve) => {
    const fail = (): void => {
      resolve({ audio: { devices: [], problem: FAILED }, midi: { inputs: [], problem: FAILED } });
    };
    fork(SURVEY_SCRIPT, { stdio: ['ignore', 'ignore', 'ignore', 'ipc'], timeout: PATIENCE_MS, killSignal: 'SIGKILL' })
      .on('message', (survey) => {
        resolve(survey as DeviceSurvey);
      })
      .on('error', fail)
      .on('disconnect', fail);
  });
}
