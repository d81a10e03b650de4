import type { MidiMessage } from '../midi/messages';
import { editsBetween, EMPTY_MIXER, type MixerConfig } from './mixer/edits';
import { Mixer } from './mixer/mixer';
import type { HostOptions } from './options';
import { CommandPacker } from './packer';
import { HostRecord, NO_LAYOUT, Sent } from './records';
import type { HostCommand } from './sequencer/commands';
import { Sequencer } from './sequencer/sequencer';
import { Timebase } from './timebase';

/** The name of a MIDI input, or for the keys on the screen the id of the selected strip. */
export type MidiSource = string | number;

/**
 * One sequencer that feeds one mixer. The audio thread, a render, the lab and the package differ only in who asks it
 * for the next block. Offsets count from the next frame to be rendered.
 */
export class Host {
  readonly time: Timebase;
  readonly mixer: Mixer;
  readonly sequencer: Sequencer;
  private readonly packer: CommandPacker;
  private readonly record = new HostRecord();
  private packingFor = 0;

  constructor(options: HostOptions, config: MixerConfig = EMPTY_MIXER) {
    this.time = new Timebase(options.rate);
    this.mixer = new Mixer(this.time, options);
    this.sequencer = new Sequencer(this.mixer);
    this.packer = new CommandPacker(options, (record) => this.sequencer.add(record, this.packingFor));
    this.command({ kind: 'edits', edits: editsBetween(EMPTY_MIXER, config) }, 0);
  }

  /** Silent, with nothing more to play. */
  get idle(): boolean {
    const { mixer, sequencer, time } = this;
    return sequencer.idle && mixer.idle && (mixer.context.recording?.endedBy(time.now) ?? true);
  }

  receive(source: MidiSource, message: MidiMessage, offset: number): void {
    const { record } = this;
    if (typeof source === 'number') record.set(Sent.keys, source, NO_LAYOUT, message);
    else record.set(Sent.portMidi, 0, NO_LAYOUT, message).payload = source;
    this.sequencer.add(record, offset);
  }

  /** Packs it on this thread. The audio thread gives its sequencer records that were packed on another. */
  command(command: HostCommand, offset: number): void {
    this.packingFor = offset;
    this.packer.pack(command);
  }

  /** Begins a tick. Called between two blocks, it has the ticks count from there, as they do from a render's start. */
  tick(): void {
    this.time.lastTick = this.time.now;
    this.mixer.tick();
    this.sequencer.tick();
  }

  /** Adds the next frames to the outputs, which are left and right of each pair in turn, and limits the sum. */
  render(outputs: readonly Float32Array[], frames: number): void {
    const { time, mixer, sequencer } = this;
    time.blockStart = time.now;
    for (let done = 0; done < frames;) {
      if (time.phase === time.tickFrames) this.tick();
      const { phase } = time;
      const run = Math.min(frames - done, time.tickFrames - phase);
      sequencer.advance(run);
      mixer.render(phase, outputs, done);
      done += run;
    }
    mixer.master.limit(outputs, frames);
  }
}
