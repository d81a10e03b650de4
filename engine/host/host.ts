import type { MidiMessage } from '../midi/messages';
import { editsBetween, EMPTY_MIXER, type MixerConfig } from './mixer/edits';
import { Mixer } from './mixer/mixer';
import type { HostOptions } from './options';
import type { HostCommand } from './sequencer/commands';
import { type MidiSource, Sequencer } from './sequencer/sequencer';
import { Timebase } from './timebase';

/**
 * One sequencer that feeds one mixer. The audio thread, a render, the lab and the package differ only in who asks it
 * for the next block. Offsets count from the next frame to be rendered.
 */
export class Host {
  readonly time: Timebase;
  readonly mixer: Mixer;
  readonly sequencer: Sequencer;

  constructor(options: HostOptions, config: MixerConfig = EMPTY_MIXER) {
    this.time = new Timebase(options.rate);
    this.mixer = new Mixer(this.time, options);
    this.sequencer = new Sequencer(this.mixer);
    this.command({ kind: 'edits', edits: editsBetween(EMPTY_MIXER, config) }, 0);
  }

  /** Silent, with nothing more to play. */
  get idle(): boolean {
    const { mixer, sequencer, time } = this;
    return sequencer.nextFrame === Infinity && mixer.idle && (mixer.context.recording?.endedBy(time.now) ?? true);
  }

  receive(source: MidiSource, message: MidiMessage, offset: number): void {
    this.sequencer.add(offset, source, message);
  }

  command(command: HostCommand, offset: number): void {
    this.sequencer.add(offset, '', command);
  }

  /** Adds the next frames to the outputs, which are left and right of each pair in turn, and limits the sum. */
  render(outputs: readonly Float32Array[], frames: number): void {
    const { time, mixer, sequencer } = this;
    time.blockStart = time.now;
    for (let done = 0; done < frames;) {
      if (time.phase === time.tickFrames) {
        time.lastTick = time.now;
        mixer.tick();
        sequencer.tick();
      }
      const { phase } = time;
      const run = Math.min(frames - done, time.tickFrames - phase);
      sequencer.runUntil(time.now + run);
      mixer.render(phase, outputs, done);
      done += run;
    }
    mixer.master.limit(outputs, frames);
  }
}
