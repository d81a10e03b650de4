import type { Input } from '@julusian/midi';
import { type MidiMessage, midiMessage, Status } from '../../engine/midi/messages';
import type { Report } from '../audio/messages';
import { newMidiInput, openPort } from './rtmidi';

/** The open MIDI inputs. They live on the audio thread. */
export class MidiInputs {
  private readonly open = new Map<string, Input>();

  constructor(
    private readonly receive: (port: string, message: MidiMessage) => void,
    private readonly portClosed: (port: string) => void,
    private readonly report: (report: Report) => void,
  ) {}

  /** Opens these ports and closes all others. */
  listenTo(ports: readonly string[]): void {
    for (const [name, input] of this.open) {
      if (ports.includes(name)) continue;
      input.destroy();
      this.open.delete(name);
      this.portClosed(name);
    }
    for (const name of ports) if (!this.open.has(name)) this.connect(name);
    this.report({
      kind: 'listening',
      ports: [...this.open.keys()],
      refused: ports.filter((name) => !this.open.has(name)),
    });
  }

  private connect(name: string): void {
    let input: Input | undefined;
    try {
      input = newMidiInput();
      // The clock is wanted, but neither system-exclusive messages nor active sensing are.
      input.ignoreTypes(true, false, true);
      input.on('messageBuffer', (_delay, bytes) => {
        if (bytes[0] >= Status.noteOff) this.receive(name, midiMessage(bytes[0], bytes[1], bytes[2]));
      });
      openPort(input, name);
      this.open.set(name, input);
    } catch {
      // RtMidi gives no cause. The main thread tells the user, and tries again.
      input?.destroy();
    }
  }
}
