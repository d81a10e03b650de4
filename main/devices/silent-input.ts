// macOS opens an input that the user has refused, and fills it with zeros. A real one always has some noise.
import type { OutputStatus } from '../audio/messages';

export const MICROPHONE_SETTINGS = 'System Settings, under Privacy & Security, Microphone';
const SILENT_TOO_LONG_MS = 3000;

export class SilentInputWatch {
  private openedAt: number | undefined;

  constructor(private readonly notify: (text: string) => void) {}

  opened({ inputChannels, driver }: Pick<OutputStatus, 'inputChannels' | 'driver'>, now: number): void {
    this.openedAt = inputChannels > 0 && driver === 'Core Audio' ? now : undefined;
  }

  heard(peak: number, now: number): void {
    if (peak > 0) this.openedAt = undefined;
    if (this.openedAt === undefined || now - this.openedAt < SILENT_TOO_LONG_MS) return;
    this.openedAt = undefined;
    this.notify(
      'The audio input is utterly silent, as it is when macOS has refused the microphone. Allow Soundpost, or the ' +
        `terminal that started it, in ${MICROPHONE_SETTINGS}, and start it again.`,
    );
  }
}
