import { newMidiInput, portNames } from './rtmidi';

const POLL_MS = 500;

/**
 * Reports the MIDI inputs now, and whenever they change. The addon has no event for that, so the list is polled, and
 * not on the audio thread, since asking can block. Returns the way to stop.
 */
export function watchMidiPorts(changed: (ports: readonly string[]) => void): () => void {
  const input = newMidiInput();
  let known: string | undefined;
  const poll = (): void => {
    let ports: string[];
    try {
      ports = portNames(input);
    } catch {
      // A port went away between being counted and being named.
      return;
    }
    if (JSON.stringify(ports) !== known) changed(ports);
    known = JSON.stringify(ports);
  };
  poll();
  const timer = setInterval(poll, POLL_MS);
  return () => {
    clearInterval(timer);
    input.destroy();
  };
}
