import { systemPreferences } from 'electron';
import { MICROPHONE_SETTINGS } from '../../devices/silent-input';

/** macOS asks the user once, and after a refusal answers no by itself. Windows never asks, and only has a setting. */
export async function askForMicrophone(): Promise<string | null> {
  const refusal = (where: string): string =>
    `The system does not let Soundpost use the audio input. Allow it in ${where}, and start Soundpost again.`;
  if (process.platform === 'darwin')
    return (await systemPreferences.askForMediaAccess('microphone')) ? null : refusal(MICROPHONE_SETTINGS);
  const denied = process.platform === 'win32' && systemPreferences.getMediaAccessStatus('microphone') === 'denied';
  return denied ? refusal('Settings, under Privacy, Microphone') : null;
}
