// What the model of any guitar does: it keeps the strings, couples them to a bank of modes, and knows when to sleep.
import { OutputFader } from '../../dsp/output-fader';
import type { Address, Row } from '../../kernels/kernels';
import { ROW_BYTES } from '../../kernels/layout';
import type { Changes } from '../../patches/changes';
import { PERCENT, type Seconds } from '../../units';
import type { ModelContext } from '../context';
import type { Model } from '../instrument';
import { STRING_RECORD } from '../snapshot';
import type { GuitarGesture } from './gestures';
import { GuitarFamilyKernels } from './kernel/compiled';
import { BODY_BYTES, ENTRY_BYTES, FIRST_STRING_PORT, MAX_ENTRIES, ROCKING_PORT } from './kernel/layout';
import { couplingShareAt, ModeBank } from './mode-bank';
import type { FamilyValues } from './parameters';
import { GuitarString, STRING_BYTES } from './string/guitar-string';

const QUIET_TIME: Seconds = 0.03;
/** For how long strings go on following the body once they are all quiet. */
const LISTENING_TIME: Seconds = 1;
const LEVEL_TIME: Seconds = 0.005;
/** The strings together may take this share of the body's stability limit. Only an absurdly light top gets near it. */
const COUPLING_ROOM = 0.08;

export interface GuitarBuild {
  readonly mostStrings: number;
  /** Of the kernels' memory, for what is this guitar's own. */
  readonly bytes: number;
  /** It sleeps below this share of full scale, and a string below this mean square force, in N². */
  readonly quietLevel: number;
  readonly quietPower: number;
}

type CoupledValues = FamilyValues & { readonly coupling: number };

export abstract class GuitarFamilyModel<Values extends CoupledValues, Design> implements Model<GuitarGesture, Design> {
  sounding = false;
  readonly strings: readonly GuitarString[];
  protected count = 0;
  /** For how many frames it may sound after its strings have stopped. */
  protected tailFrames = 0;
  /** Whether strings that are quiet go on listening to the body. */
  protected sympathetic = false;
  protected readonly kernels: GuitarFamilyKernels;
  protected readonly guitar: Address;
  /** The modes that the strings feel. */
  protected readonly modes: ModeBank;
  protected readonly fader: OutputFader;
  /** What `play` leaves. */
  protected readonly left: Row;
  protected readonly right: Row;
  /** After `load` or `silence`, the strings and the body are put at rest only when the next gesture comes. */
  private inUse = false;
  /** Whether they will also have to be designed then. */
  private stale = true;
  private readonly entryPool: Address;
  private readonly quietLevel: number;
  private quietFor: Seconds = 0;
  private stringsQuietFor: Seconds = 0;
  private heard = false;

  constructor(
    protected readonly context: ModelContext<Values>,
    { mostStrings, bytes, quietLevel, quietPower }: GuitarBuild,
  ) {
    // Nearly all of this is room for the largest guitar that a score can build, and is never written to.
    const shared = mostStrings * STRING_BYTES + MAX_ENTRIES * ENTRY_BYTES + BODY_BYTES + 2 * ROW_BYTES;
    const kernels = (this.kernels = new GuitarFamilyKernels(shared + bytes, context.memory));
    this.modes = new ModeBank(kernels, context.rate);
    this.guitar = kernels.call.createGuitar(this.modes.address, 1 / context.rate ** 2);
    this.left = kernels.newRow();
    this.right = kernels.newRow();
    this.entryPool = kernels.call.createEntryPool();
    const mounting = { kernels, context, entryPool: this.entryPool, quietPower };
    this.strings = Array.from({ length: mostStrings }, (_, index) => new GuitarString(mounting, index));
    for (const { fdtd } of this.strings) kernels.call.addGuitarString(this.guitar, fdtd.address);
    this.fader = new OutputFader(context.rate, LEVEL_TIME);
    this.quietLevel = quietLevel;
  }

  abstract load(design: Design): void;

  abstract render(left: Float32Array, right: Float32Array, frames: number): void;

  perform(gesture: GuitarGesture): void {
    if (!this.inUse) this.putAtRest();
    if (gesture.kind !== 'knock') {
      if (gesture.string >= this.count) return;
      this.strings[gesture.string].perform(gesture);
      if (this.kernels.call.takeOverflow(this.entryPool))
        this.context.warn('too many wide plucks and dampers lie on the strings at once, so the latest are narrowed.');
      if (this.allQuiet()) return;
    }
    if (!this.sounding) this.open();
    this.sounding = true;
    this.quietFor = this.stringsQuietFor = 0;
    this.wakeStrings();
  }

  update(changes: Changes): void {
    if (this.context.retuned) this.silence();
    if (!this.inUse) {
      this.stale = true;
      return;
    }
    this.follow(changes);
    if (changes.invalidate('gain', 'contacts'))
      for (let index = 0; index < this.count; index++) this.strings[index].followContacts();
  }

  show(snapshot: Float32Array): void {
    if (!this.inUse) return;
    for (let index = 0; index < this.count; index++) this.strings[index].show(snapshot, index * STRING_RECORD);
  }

  tick(): void {
    if (!this.sounding) return;
    const { tickPeriod, rate } = this.context;
    for (let index = 0; index < this.count; index++) this.strings[index].tick();
    this.tickBody();
    this.wakeStrings();
    this.stringsQuietFor = this.allQuiet() ? this.stringsQuietFor + tickPeriod : 0;
    this.quietFor = this.heard ? 0 : this.quietFor + tickPeriod;
    this.heard = false;
    const rings = this.quietFor < QUIET_TIME || this.stringsQuietFor * rate <= this.tailFrames;
    this.sounding = rings && !this.fader.fadedOut;
  }

  silence(): void {
    this.fader.fading = this.sounding;
    this.inUse = false;
  }

  /** Sets `count`, and designs the strings and all else from the values. */
  protected abstract build(): void;

  /** Follows a change of the values while it is in use. */
  protected abstract follow(changes: Changes): void;

  /** Comes after the strings have been put at rest. */
  protected abstract stillBody(): void;

  protected abstract tickBody(): void;

  /** Comes as a sound begins from rest. */
  protected abstract openOutput(): void;

  /** Every `load` calls this. The tables are from `packDecayTables`. */
  protected unload(decayTables: Float64Array): void {
    for (const { losses } of this.strings) losses.measured.tables = decayTables;
    this.fader.reset();
    this.sounding = this.inUse = this.heard = false;
    this.stale = true;
  }

  protected play(frames: number): void {
    for (let index = 0; index < this.count; index++) this.strings[index].renderHands(frames);
    this.kernels.call.playGuitar(this.guitar, this.count, this.left.address, this.right.address, frames);
  }

  /** Every `render` ends with this. */
  protected fade(left: Float32Array, right: Float32Array, frames: number): void {
    this.fader.process(left, right, frames);
    this.heard ||= this.fader.peak >= this.quietLevel;
  }

  /** Feeding back less than all of the body's motion is the same as a heavier body heard louder, so it stays passive. */
  protected couple(): void {
    const { strings, count } = this;
    const { inverseMasses } = this.modes;
    const { values, rate } = this.context;
    let load = 0;
    let strongest = 1;
    for (let index = 0; index < count; index++) {
      const { perpendicularCoupling: up, parallelCoupling: across, tension, massPerLength } = strings[index].design;
      const inverseMass =
        (up ** 2 + across ** 2) * inverseMasses[FIRST_STRING_PORT + index] + inverseMasses[ROCKING_PORT];
      load += (Math.sqrt(tension * massPerLength) * inverseMass) / rate;
      strongest = Math.max(strongest, up ** 2, across ** 2);
    }
    const feedback = Math.min((values.coupling * PERCENT) / strongest, COUPLING_ROOM / load) * couplingShareAt(rate);
    for (let index = 0; index < count; index++) {
      const string = strings[index];
      const { perpendicularCoupling, parallelCoupling, volume } = string.design;
      this.kernels.call.setStringCoupling(
        string.fdtd.address,
        perpendicularCoupling,
        parallelCoupling,
        feedback,
        volume,
      );
      string.stopped.feedback = feedback;
      string.retrim();
    }
  }

  private putAtRest(): void {
    for (let index = 0; index < this.count; index++) this.strings[index].clear();
    if (this.stale) this.build();
    for (let index = 0; index < this.count; index++) this.strings[index].reset();
    this.kernels.call.resetGuitar(this.guitar);
    this.modes.still();
    this.stillBody();
    this.open();
    this.quietFor = this.stringsQuietFor = 0;
    this.inUse = true;
    this.stale = false;
  }

  private open(): void {
    this.fader.open();
    this.openOutput();
  }

  private allQuiet(): boolean {
    for (let index = 0; index < this.count; index++) if (!this.strings[index].quiet) return false;
    return true;
  }

  private wakeStrings(): void {
    const listening = this.sympathetic && this.stringsQuietFor < LISTENING_TIME;
    for (let index = 0; index < this.count; index++) {
      const string = this.strings[index];
      string.awake = !string.quiet || listening;
      this.kernels.call.setStringAwake(string.fdtd.address, string.awake ? 1 : 0);
    }
  }
}
