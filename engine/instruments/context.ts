import type { KernelMemory } from '../kernels/memory';
import { Controls } from '../midi/controls';
import { layoutOf, openKeyOf, stringCountOf } from '../patches/parameter-layout';
import type { Declarations, ParameterValues, Tuning } from '../patches/parameters';
import { Settings, type SettingsOwner } from '../patches/settings';
import { Random } from '../random';
import type { Hertz, Seconds } from '../units';
import type { NoteMarks } from './note-marks';

export const QUALITIES = ['live', 'studio'] as const;
export type Quality = (typeof QUALITIES)[number];

/** What a model is built for. It can play any patch of its instrument that was designed for the same. */
export interface RenderFormat {
  readonly rate: Hertz;
  readonly quality: Quality;
}

export interface ContextOptions extends RenderFormat {
  readonly tickPeriod: Seconds;
  readonly memory: KernelMemory;
}

const NO_STRINGS: readonly number[] = [];

/** What a model and its player work with. It lasts as long as they do, from one patch to the next. */
export class ModelContext<Values = ParameterValues> implements RenderFormat {
  readonly rate: Hertz;
  readonly quality: Quality;
  /** Controls move once in this time, whatever the block size. */
  readonly tickPeriod: Seconds;
  readonly memory: KernelMemory;
  readonly settings: Settings;
  /** The parameters as they are now. Reading the tuning's text allocates, so use `openKeys` for that. */
  readonly values: Values;
  /** The keys of the open strings. */
  openKeys = NO_STRINGS;
  /** During `load` and `update`, whether those are new. */
  retuned = false;
  readonly controls = new Controls();
  readonly random = new Random(0);
  warn: (message: string) => void = () => undefined;
  private readonly tuning: Tuning | undefined;
  private readonly tuningIndex: number;
  /** A list of each length, so that none has to grow. */
  private readonly keyLists: readonly number[][];
  private tuningNumber = NaN;

  constructor(declarations: Declarations, options: ContextOptions, owner: SettingsOwner) {
    const layout = layoutOf(declarations);
    this.rate = options.rate;
    this.quality = options.quality;
    this.tickPeriod = options.tickPeriod;
    this.memory = options.memory;
    this.settings = new Settings(layout, this.tickPeriod, owner);
    this.values = this.settings.values as Values;
    this.tuning = layout.parameters.find((parameter) => parameter.kind === 'tuning');
    this.tuningIndex = this.tuning ? layout.parameters.indexOf(this.tuning) : -1;
    const lists = (this.tuning?.maxStrings ?? 0) + 1;
    this.keyLists = Array.from({ length: lists }, (_, count) => Array.from({ length: count }, () => 0));
    this.followTuning();
  }

  load(parameters: Float64Array, seed: number): void {
    this.settings.load(parameters);
    this.random.restart(seed);
    this.followTuning();
    this.retuned = true;
  }

  followTuning(): void {
    const { tuning, tuningIndex } = this;
    this.retuned = tuning !== undefined && this.settings.numbers[tuningIndex] !== this.tuningNumber;
    if (!tuning || !this.retuned) return;
    this.tuningNumber = this.settings.numbers[tuningIndex];
    const keys = this.keyLists[stringCountOf(tuning, this.tuningNumber)];
    for (let string = 0; string < keys.length; string++) keys[string] = openKeyOf(tuning, this.tuningNumber, string);
    this.openKeys = keys;
  }
}

/** The parameters as one note sees them. */
export class NoteValues<Values> {
  private readonly numbers: Float64Array;
  private readonly values: Values;

  constructor(private readonly context: ModelContext<Values>) {
    const { layout } = context.settings;
    this.numbers = layout.defaults.slice();
    this.values = layout.viewOf(this.numbers) as Values;
  }

  /** For a note with parameters of its own, they hold until the next call. */
  of(marks: NoteMarks): Values {
    if (marks.parameterCount === 0) return this.context.values;
    this.numbers.set(this.context.settings.numbers);
    marks.overlay(this.numbers);
    return this.values;
  }
}
