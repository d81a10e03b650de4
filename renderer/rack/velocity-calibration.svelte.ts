// Asks for a few soft notes and a few hard ones, and sets the velocity curve from them.
import { sharesKeyboard } from '../../engine/host/mixer/key-zone';
import { calibratedVelocity, PLAIN_VELOCITY } from '../../engine/host/mixer/velocity';
import type { StripValues, VelocityValues } from '../../engine/host/parameters';
import type { SessionStrip } from '../../engine/host/sets/session-state';
import { newDrag } from '../controls/turning';
import type { Station } from '../station.svelte';

export const NOTES_OF_A_KIND = 5;
const KEYS = Object.keys(PLAIN_VELOCITY) as (keyof VelocityValues)[];

function listenerOf({ port, settings }: SessionStrip): Parameters<typeof sharesKeyboard>[0] {
  return { group: 'set', port, values: settings as StripValues };
}

export class VelocityCalibration {
  /** The soft ones first. Undefined while it is not listening. */
  played = $state.raw<readonly number[]>();
  outcome = $state('');
  /** As they were at the start. Splits and layers are under the same hands, so they are calibrated too. */
  private strips: readonly SessionStrip[] = [];
  private gesture = '';
  /** The strip that has answered for each key that is down, so that a layer counts a note once. */
  private held: Partial<Record<number, number>> = {};

  constructor(private readonly station: Station) {}

  start(chosen: SessionStrip): void {
    const all = this.station.session?.set.strips ?? [];
    this.strips = all.filter(
      (other) => other.id === chosen.id || sharesKeyboard(listenerOf(chosen), listenerOf(other)),
    );
    [this.played, this.outcome, this.gesture, this.held] = [[], '', newDrag(), {}];
    // Notes are reported after the curve, which must therefore be straight meanwhile.
    this.write(() => PLAIN_VELOCITY);
  }

  cancel(): void {
    if (this.played) this.write(({ settings }) => settings as StripValues);
    this.played = undefined;
  }

  hear(strip: number, key: number, velocity: number): void {
    if (!this.played || !this.strips.some(({ id }) => id === strip)) return;
    if (velocity === 0) this.held[key] = undefined;
    if (velocity === 0 || (this.held[key] ?? strip) !== strip) return;
    this.held[key] = strip;
    this.played = [...this.played, velocity];
    if (this.played.length === 2 * NOTES_OF_A_KIND) this.finish(this.played);
  }

  private finish(played: readonly number[]): void {
    const values = calibratedVelocity(played.slice(0, NOTES_OF_A_KIND), played.slice(NOTES_OF_A_KIND));
    if (!values) {
      this.outcome = 'The hard notes were hardly harder than the soft ones, so nothing was changed.';
      return this.cancel();
    }
    this.write(() => values);
    this.played = undefined;
    this.outcome = `Velocities from ${values.softestVelocity} to ${values.hardestVelocity} now span the whole range.`;
  }

  private write(valuesOf: (strip: SessionStrip) => VelocityValues): void {
    const present = this.strips.filter(({ id }) => this.station.session?.set.strips.some((other) => other.id === id));
    for (const strip of present)
      for (const key of KEYS)
        this.station.turn({ strip: strip.id, scope: 'strip', key }, valuesOf(strip)[key], this.gesture);
  }
}
