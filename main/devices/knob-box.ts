import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import type { SerialPort } from 'serialport';
import { z } from 'zod';
import { InputError, messageOf, quote } from '../../engine/errors';
import { type KnobMessage, KnobReader } from './knob-protocol';

export const USUAL_BAUD = 115200;
export const MIN_BAUD = 300;
export const MAX_BAUD = 4000000;
const RETRY_MS = 1000;

export const serialChoiceSchema = z.strictObject({
  path: z.string().min(1).max(500),
  baud: z.int().min(MIN_BAUD).max(MAX_BAUD),
});
export type SerialChoice = z.infer<typeof serialChoiceSchema>;

/** Required and not imported, since the bundler would part it from its addon. */
function loadSerialPort(): typeof SerialPort {
  try {
    return (createRequire(import.meta.url)('serialport') as { SerialPort: typeof SerialPort }).SerialPort;
  } catch {
    throw new InputError('The serial addon did not load. Run "npm install serialport" to get it.');
  }
}

/** None where the system cannot list them. A path can still be typed. */
export async function listSerialPorts(): Promise<string[]> {
  try {
    // The addon's own types for these do not resolve.
    const ports = (await loadSerialPort().list()) as { path: string; pnpId?: string; vendorId?: string }[];
    return ports.filter(({ pnpId, vendorId }) => pnpId ?? vendorId).map(({ path }) => path);
  } catch {
    return [];
  }
}

/** A home-made box of knobs on a serial port. It connects whenever the port is there. */
export class KnobBox extends EventEmitter<{ knob: [message: KnobMessage]; status: [problem: string | null] }> {
  /** Undefined until the first attempt has ended. */
  problem: string | null | undefined;
  private port: SerialPort | undefined;
  private retry: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(readonly choice: SerialChoice) {
    super();
    void this.connect();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.retry);
    if (this.port?.isOpen) this.port.close(() => undefined);
  }

  private async connect(): Promise<void> {
    const { path, baud } = this.choice;
    const reader = new KnobReader();
    try {
      const port = await new Promise<SerialPort>((resolve, reject) => {
        const Port = loadSerialPort();
        const opening: SerialPort = new Port({ path, baudRate: baud }, (error) =>
          error ? reject(error) : resolve(opening),
        );
      });
      this.port = port;
      if (this.closed) {
        this.close();
        return;
      }
      port.on('data', (bytes: Buffer) => {
        for (const message of reader.read(bytes, performance.now())) this.emit('knob', message);
      });
      // It closes after any error.
      port.on('error', () => undefined);
      // A terminal that has hung up reads as empty for ever, and the addon does not notice. Anything else fails on it.
      const check = setInterval(() => port.drain((error) => error && port.close(() => undefined)), RETRY_MS);
      port.on('close', () => {
        clearInterval(check);
        this.fail(`The knob box on ${quote(path)} was unplugged. It connects again when it is back.`);
      });
      this.tell(null);
    } catch (error) {
      this.fail(
        this.problem ??
          `The knob box on ${quote(path)} would not open: ${messageOf(error).replace(/^Error: |\.$/g, '')}.`,
      );
    }
  }

  private fail(problem: string): void {
    if (this.closed) return;
    this.tell(problem);
    this.retry = setTimeout(() => void this.connect(), RETRY_MS);
  }

  private tell(problem: string | null): void {
    if (problem === this.problem) return;
    this.problem = problem;
    this.emit('status', problem);
  }
}
