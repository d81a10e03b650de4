import { Limiter } from '../../engine/dsp/limiter';
import { clamp } from '../../engine/dsp/scalar';
import { messageOf } from '../../engine/errors';
import type { Quality } from '../../engine/instruments/instrument';
import { instrumentById } from '../../engine/instruments/registry';
import type { Patch } from '../../engine/patches/patch';
import type { ParameterChange, SlotEvent } from '../../engine/rack/events';
import { Rack } from '../../engine/rack/rack';
import { Slot, type SlotOptions } from '../../engine/rack/slot';
import type { Hertz } from '../../engine/units';
import { MAX_BUFFER_FRAMES } from './choice';
import { ClipPlayer } from './clip-player';
import type { Report } from './messages';
import { Transport } from './transport';

/** The rack as the audio thread plays it: one slot for the keys, and one for each part of a piece. */
export class LiveRack {
  private rack: Rack;
  private keys: Slot | undefined;
  /** With every change since it was loaded, so that the slot can be built again for another rate. */
  private patch: Patch | undefined;
  private parameterKeys: string[] = [];
  readonly transport: Transport;
  readonly clips = new ClipPlayer();
  private limiter: Limiter;
  private readonly pieceLeft = new Float32Array(MAX_BUFFER_FRAMES);
  private readonly pieceRight = new Float32Array(MAX_BUFFER_FRAMES);
  private blockStart = 0;
  private blockFrames = 1;

  constructor(
    private rate: Hertz,
    private readonly quality: Quality,
    private readonly seed: number,
    private readonly report: (report: Report) => void,
  ) {
    this.rack = new Rack(rate, true);
    this.limiter = new Limiter(rate);
    this.transport = new Transport(this.slotOptions(), (news) => report({ kind: 'transport', news }));
  }

  get idle(): boolean {
    return this.rack.idle && this.transport.idle && this.clips.idle;
  }

  /** Whatever is sounding stops if the rate is a new one. */
  setRate(rate: Hertz): void {
    if (rate === this.rate) return;
    this.rate = rate;
    this.rebuild();
  }

  /** Starts afresh from the patch, after a fault in the engine. */
  recover(error: unknown): void {
    this.report({
      kind: 'notice',
      text: `The engine failed and was restarted (${messageOf(error)}). Please report this.`,
    });
    this.rebuild();
  }

  load(patch: Patch): void {
    const previous = this.keys;
    this.patch = { ...patch, parameters: { ...patch.parameters } };
    this.parameterKeys = Object.keys(instrumentById(patch.instrument).parameters);
    this.keys = new Slot(patch, this.slotOptions(), previous?.controls);
    if (previous) this.rack.remove(previous);
    this.rack.add(this.keys);
  }

  /**
   * An event sounds as far into the next block as it came after the start of the last one. Every note is then late by
   * exactly one block, where starting them all on the block's edge would make the rhythm uneven.
   */
  send(event: SlotEvent, time: number): void {
    const offset = Math.floor(((time - this.blockStart) * this.rate) / 1000);
    this.keys?.schedule(this.keys.frame + clamp(offset, 0, this.blockFrames - 1), event);
  }

  change(change: ParameterChange, time: number): void {
    if (this.patch) this.patch.parameters[change.key] = change.value;
    this.send(change, time);
  }

  changeQuantity(index: number, value: number, time: number): void {
    this.change({ kind: 'parameter', key: this.parameterKeys[index], value }, time);
  }

  stop(): void {
    this.transport.stop();
    this.clips.play(null);
    this.keys?.stop();
  }

  /** `time` is now, on the shared clock. */
  render(left: Float32Array, right: Float32Array, frames: number, time: number): void {
    this.blockStart = time;
    this.blockFrames = frames;
    this.rack.render(left, right, frames);
    this.transport.render(this.pieceLeft, this.pieceRight, frames);
    for (let frame = 0; frame < frames; frame++) {
      left[frame] += this.pieceLeft[frame];
      right[frame] += this.pieceRight[frame];
    }
    this.clips.render(left, right, frames, this.rate);
    this.limiter.process(left, right, frames);
  }

  private rebuild(): void {
    this.transport.restart(this.slotOptions());
    this.rack = new Rack(this.rate, true);
    this.limiter = new Limiter(this.rate);
    if (this.patch) this.load(this.patch);
  }

  private slotOptions(): SlotOptions {
    const warn = (text: string): void => {
      this.report({ kind: 'notice', text });
    };
    return { rate: this.rate, quality: this.quality, seed: this.seed, warn };
  }
}
