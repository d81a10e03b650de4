import type { HostCommand } from '../../engine/host/sequencer/commands';
import type { MidiMessage } from '../../engine/midi/messages';
import { blocksFor } from '../audio/drivers/driver';
import { LiveHost } from '../audio/live-host';
import { BLOCK_FRAMES, RATE } from './timing';

const FORMAT = {
  device: null,
  driver: null,
  rate: RATE,
  bufferFrames: BLOCK_FRAMES,
  queue: 1,
  outputChannels: 2,
  inputDevice: null,
  inputChannels: 0,
};

/** The audio thread's host with no device behind it, so that it runs as fast as it can. */
export class HeadlessHost {
  private readonly stream = { format: FORMAT, ...blocksFor(FORMAT) };
  private readonly live: LiveHost;

  constructor(warn: (text: string) => void) {
    this.live = new LiveHost('live', { warn });
  }

  /** The last block, interleaved. */
  get output(): Float32Array {
    return this.stream.output;
  }

  command(command: HostCommand): void {
    this.live.command(command, 0);
  }

  hear(message: MidiMessage): void {
    this.live.receive('', message, 0);
  }

  renderBlock(): void {
    this.live.render(this.stream, 0);
  }
}
