import type { AudioInput } from '../../dsp/audio-input';
import type { Temperament } from '../../midi/keyboard';
import type { InstrumentInstance } from '../instrument-instance';
import type { HostOptions } from '../options';
import type { Pool } from '../pool';
import type { Reporter } from '../reporter';
import type { Timebase } from '../timebase';

/** What all the parts of one mixer share. */
export interface MixerContext {
  readonly options: HostOptions;
  readonly time: Timebase;
  readonly temperament: Temperament;
  readonly reporter: Reporter;
  /** In the order of the registry. */
  readonly instances: readonly Pool<InstrumentInstance>[];
  /** Sensors' signals from a file, which every strip hears in place of the sound card's input. */
  recording: AudioInput | undefined;
  soloChanged(): void;
}
