import { sharedClock } from './clock';
import type { Stream } from './drivers/driver';
import { LiveHost } from './live-host';
import type { ThreadSetup } from './messages';
import { Meters } from './meters';
import { Receiver } from './receiver';
import { StreamClock } from './stream-clock';
import { Taps } from './taps';

/** All that the audio thread does for one block, apart from talking to the device. */
export class BlockRenderer {
  readonly live: LiveHost;
  readonly meters: Meters;
  readonly clock = new StreamClock();
  private readonly taps = new Taps();
  private readonly receiver: Receiver;

  /** A plugin gives its own kind of host. */
  constructor(setup: ThreadSetup, warn: (text: string) => void, live?: LiveHost) {
    this.meters = new Meters(setup.meters);
    this.live = live ?? new LiveHost(setup, this.meters, warn);
    this.receiver = new Receiver(setup.sent, setup.port, this.live, this.taps);
  }

  /** A stream that is closing takes no more commands. */
  render(stream: Pick<Stream, 'format' | 'input' | 'output'>, closing: boolean): void {
    const { live, taps, meters, clock } = this;
    meters.blockStart = sharedClock();
    try {
      if (!closing) this.receiver.drain();
      clock.count(meters, stream.format);
      live.begin(clock);
      live.render(stream);
      taps.watch?.look(stream, live.host.mixer.strips);
    } catch (error) {
      // The thread must live on, since ending it with a stream open would crash the process.
      stream.output.fill(0);
      live.recover(error);
    }
    taps.write(stream);
    meters.recordBlock(stream, live.host.mixer.strips);
  }
}
