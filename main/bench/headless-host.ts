import type { StageRack } from '../../engine/host/mixer/mixer';
import type { MidiMessage } from '../../engine/midi/messages';
import { blocksFor } from '../audio/drivers/driver';
import { LiveRack } from '../audio/live-host';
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

/** The audio thread's rack with no device behind it, so that it runs as fast as it can. */
export class HeadlessHost {
  private readonly stream = { format: FORMAT, ...blocksFor(FORMAT) };
  private readonly live: LiveRack;

  constructor(notify: (text: string) => void) {
    this.live = new LiveRack('live', 1, (report) => report.kind === 'notice' && notify(report.text));
  }

  get stage(): StageRack {
    return this.live.stage;
  }

  /** The last block, interleaved. */
  get output(): Float32Array {
    return this.stream.output;
  }

  hear(message: MidiMessage): void {
    this.live.hear('', message, 0);
  }

  renderBlock(): void {
    this.live.render(this.stream, 0);
  }
}
