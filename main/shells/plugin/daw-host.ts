import { Origin } from '../../../engine/host/mixer/origins';
import type { Strip } from '../../../engine/host/mixer/strip';
import type { PackedCommand, PatchDesign } from '../../../engine/host/packed';
import { FIRST_INSTRUMENT_LAYOUT, HostRecord, NO_LAYOUT, Sent } from '../../../engine/host/records';
import { INSTRUMENTS } from '../../../engine/instruments/registry';
import { midiMessage, Status } from '../../../engine/midi/messages';
import type { Hertz, Seconds } from '../../../engine/units';
import { blocksFor, type Stream, type StreamFormat } from '../../audio/drivers/driver';
import { LiveHost } from '../../audio/live-host';
import type { ThreadSetup } from '../../audio/messages';
import type { Meters } from '../../audio/meters';
import { Automation } from './automation';
import type { Block } from './block';
import { WIRE } from './wire';

export interface DawSetup extends ThreadSetup {
  readonly rate: Hertz;
  /** Each slot's target. */
  readonly slots: Int32Array;
}

type DawStream = Pick<Stream, 'format' | 'input' | 'output'>;

/** The name of the device, and of the MIDI input. */
const DAW = 'DAW';
/** Enough for the models to fall silent after a panic, and then for every glide and the limiter's release to end. */
const FADING_TIME: Seconds = 0.1;
const SETTLING_TIME: Seconds = 0.5;
const WARM_UP_TIME: Seconds = 0.1;
const UNHEARD_FRAMES = 512;

export function dawFormat(rate: Hertz, bufferFrames: number): StreamFormat {
  const sides = { outputChannels: WIRE.channels, inputChannels: WIRE.channels, inputDevice: 'Side-chain' };
  return {
    device: DAW,
    driver: null,
    backEnd: null,
    rate,
    bufferFrames,
    queue: 0,
    blocksInFlight: 0,
    driverLatency: null,
    ...sides,
  };
}

/** The live host of a plugin. Its events come with their frames, so no clock has any part in what it plays. */
export class DawHost extends LiveHost {
  private readonly automation: Automation;
  /** Untouched copies, by strip, since a model may write to the one that it has loaded. */
  private readonly designs = new Map<number, PatchDesign>();
  private readonly warmLayouts = new Set<number>();
  private readonly event = new HostRecord();
  /** By their frames. They all share the samples of the longest. */
  private readonly streams = new Array<DawStream | undefined>(WIRE.maxFrames + 1).fill(undefined);
  private readonly longest = blocksFor(dawFormat(0, WIRE.maxFrames));
  private readonly unheard: DawStream;

  constructor(
    setup: DawSetup,
    meters: Meters,
    warn: (text: string) => void,
    private readonly block: Block,
  ) {
    super(setup, meters, warn);
    this.automation = new Automation(this.host, setup.slots);
    const format = dawFormat(setup.rate, UNHEARD_FRAMES);
    this.unheard = { format, ...blocksFor(format) };
  }

  /** The editor's previews have strips too. */
  private get strip(): Strip | undefined {
    for (const strip of this.host.mixer.strips) if (strip.group === 'set') return strip;
    return undefined;
  }

  streamOf(frames: number): DawStream {
    return (this.streams[frames] ??= {
      format: dawFormat(this.host.time.rate, frames),
      input: this.longest.input.subarray(0, WIRE.channels * frames),
      output: this.longest.output.subarray(0, WIRE.channels * frames),
    });
  }

  /** What the main thread sends falls on the block's first frame. */
  override take(record: HostRecord): void {
    const command = record.kind === Sent.command ? (record.payload as PackedCommand) : undefined;
    if (command?.kind === 'load') this.designs.set(command.strip, structuredClone(command.design));
    else if (command?.kind === 'remove') this.designs.delete(command.strip);
    this.place(record, 0);
  }

  override begin(): void {
    const { block, event } = this;
    if (block.flags & WIRE.clearFlag) this.clear();
    if (block.flags & WIRE.restoreFlag) this.strip?.restore();
    if (block.flags & (WIRE.clearFlag | WIRE.rewindFlag)) this.rewind();
    const { strip } = this;
    if (strip) this.automation.follow(block, strip);
    for (let index = 0; index < block.events; index++) {
      event.set(Sent.portMidi, 0, NO_LAYOUT, block.messageOf(index)).payload = DAW;
      this.place(event, block.frameOf(index));
    }
  }

  /** Comes after each block. One of no frames only makes ready, and the DAW may not have set its controls yet. */
  end(): void {
    const { block, strip } = this;
    if (strip && block.frames > 0) this.automation.report(block, strip);
  }

  /** The shell starts a new engine, with the state that it has kept. */
  override recover(error: unknown): never {
    throw error;
  }

  /** Silence, with every controller as it is at the start of a render. */
  private clear(): void {
    const { host } = this;
    this.renderUnheard(0);
    this.warmUp();
    host.command({ kind: 'panic' }, 0);
    this.renderUnheard(FADING_TIME);
    this.strip?.losePort(DAW);
    this.strip?.restore();
    host.mixer.cutTails();
    this.renderUnheard(SETTLING_TIME);
    this.automation.forget();
  }

  /**
   * Starts the ticks and the player's variations again, so that each pass of a song is the same as a render of it. The
   * patch is loaded anew for that, which lets a note that is held ring on.
   */
  private rewind(): void {
    const { host } = this;
    if (host.sequencer.queue.nextFrame < Infinity) this.renderUnheard(0);
    host.tick();
    // A DAW may start rolling a little before or after the song's first frame.
    const { tickFrames } = host.time;
    host.time.lastTick -= ((this.block.position % tickFrames) + tickFrames) % tickFrames;
    const { strip } = this;
    const design = strip && this.designs.get(strip.id);
    const stored = design && strip.storedFor(design.layout);
    if (stored) strip.load({ ...structuredClone(design), parameters: stored.slice() });
  }

  /** Has V8 compile the instrument's code before its first note. */
  private warmUp(): void {
    const { strip } = this;
    if (!strip?.instrument || this.warmLayouts.has(strip.instrument.layout)) return;
    const { layout, settings } = strip.instrument.instance;
    this.warmLayouts.add(layout);
    for (const key of INSTRUMENTS[layout - FIRST_INSTRUMENT_LAYOUT].busiestChord(settings.values))
      strip.play(Origin.demo, midiMessage(Status.noteOn, key, 100), true);
    this.renderUnheard(WARM_UP_TIME);
    strip.release(Origin.demo);
  }

  /** Always at least one block, in which all that is waiting takes effect. */
  private renderUnheard(seconds: Seconds): void {
    for (let frame = 0; frame <= seconds * this.host.time.rate; frame += UNHEARD_FRAMES) this.render(this.unheard);
  }
}
