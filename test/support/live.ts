// Both ends of the way to the audio thread, on one thread and on a clock that the test sets.
import { blocksFor } from '../../main/audio/drivers/driver';
import { Connection } from '../../main/audio/connection';
import { BlockRenderer } from '../../main/audio/block-renderer';

export function liveEngine(format, onEnd) {
  const engine = new Connection({ quality: 'live', rehearse: [] });
  const warnings = [];
  const renderer = new BlockRenderer(engine.setup, (text) => warnings.push(text));
  const stream = {
    format: { rate: 48000, inputChannels: 0, ...format },
    ...blocksFor({ inputChannels: 0, ...format }),
  };
  onEnd(() => engine.disconnect());
  renderer.live.suit({ rate: 48000, ...format });
  return {
    engine,
    warnings,
    live: renderer.live,
    /** `time` is when the block counts as begun, in milliseconds. */
    render(time = 0) {
      renderer.render(stream, false);
      renderer.live.blockStart = time;
      engine.takeReports();
      return stream.output;
    },
  };
}
