import { Limiter } from '../../dsp/limiter';
import { OCTAVE } from '../../dsp/pitch';
import { Room } from '../../effects/room';
import { Settings } from '../../patches/settings';
import type { Seconds } from '../../units';
import { MASTER_PARAMETERS, type MasterValues, OUTPUT_PAIRS } from '../parameters';
import { LAYOUTS, MASTER_LAYOUT } from '../records';
import { addInto, type Bus, type Buses } from './buses';
import type { MixerContext } from './context';
import { Fader, gainOfLevel } from './fader';

/** By then the instruments have faded, and send the room nothing more. */
const PANIC_TIME: Seconds = 0.03;

function hasSound({ used, pair }: Bus, phase: number, frames: number): boolean {
  if (!used) return false;
  for (let frame = phase; frame < phase + frames; frame++)
    if (pair[0][frame] !== 0 || pair[1][frame] !== 0) return true;
  return false;
}

/** What all strips share: the tuning, the room, the master fader and a limiter for each pair of outputs. */
export class Master {
  readonly room: Room;
  readonly settings: Settings;
  private readonly values: MasterValues;
  private readonly fader: Fader;
  private readonly limiters: readonly Limiter[];
  private untilRoomIsCleared: Seconds = Infinity;

  constructor(private readonly context: MixerContext) {
    const { time, options } = context;
    this.settings = new Settings(LAYOUTS[MASTER_LAYOUT], time.tickPeriod, { atRest: false });
    this.settings.changes.addAll();
    this.values = this.settings.values as MasterValues;
    this.room = new Room(time.rate);
    this.fader = new Fader(time);
    this.limiters = Array.from(
      { length: options.dry || options.submix ? 0 : OUTPUT_PAIRS },
      () => new Limiter(time.rate),
    );
    this.jump();
  }

  /** Ends every glide, for when nothing sounds that could click. */
  jump(): void {
    this.settings.arrive();
    this.configure();
    this.fader.jump();
  }

  panic(): void {
    this.untilRoomIsCleared = PANIC_TIME;
  }

  tick(): void {
    const { tickPeriod } = this.context.time;
    this.settings.tick();
    this.configure();
    this.fader.tick();
    this.room.tick(tickPeriod);
    if ((this.untilRoomIsCleared -= tickPeriod) > 0) return;
    this.untilRoomIsCleared = Infinity;
    this.room.clear();
  }

  /** Adds the buses' frames from `phase` on to the outputs at `offset`. */
  render(buses: Buses, phase: number, frames: number, outputs: readonly Float32Array[], offset: number): void {
    const { room } = this;
    // A strip from another thread sends zeros where one here sends nothing, and both must wake the room alike.
    room.sounding ||= hasSound(buses.roomSend, phase, frames);
    if (room.sounding) {
      buses.outputs[0].used = true;
      room.render(buses.roomSend.pair, buses.outputs[0].pair, phase, frames);
    }
    for (let channel = 0; channel < outputs.length; channel++) {
      const { used, pair } = buses.outputs[channel >> 1];
      if (!used) continue;
      const samples = pair[channel & 1];
      this.fader.process(samples, phase, samples, phase, frames);
      addInto(outputs[channel], offset, samples, phase, frames);
    }
  }

  limit(outputs: readonly Float32Array[], frames: number): void {
    for (let pair = 0; pair < this.limiters.length && 2 * pair < outputs.length; pair++)
      this.limiters[pair].process(outputs[2 * pair], outputs[2 * pair + 1], frames);
  }

  private configure(): void {
    const { changes } = this.settings;
    if (!changes.any) return;
    const { level, referencePitch } = this.values;
    if (changes.invalidate('tone')) this.room.configure(this.values);
    changes.clear();
    this.fader.target = gainOfLevel(level);
    this.context.temperament.shift = OCTAVE * Math.log2(referencePitch / MASTER_PARAMETERS.referencePitch.default);
  }
}
