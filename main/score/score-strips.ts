// Keeps the open score's text and its strips in step. The text gives the strips, and a control that is turned on one
// of them is written into the text.
import { isDeepStrictEqual } from 'node:util';
import { EFFECT_PARAMETERS } from '../../engine/effects/chain';
import { InputError, messageOf } from '../../engine/errors';
import { NO_BINDINGS, type RackChange } from '../../engine/host/mixer/edits';
import type { SessionStrip } from '../../engine/host/sets/session-state';
import type { ParameterValues } from '../../engine/patches/parameters';
import { MAX_TRACKS } from '../../engine/score/model/timeline';
import { unstatedSettings } from '../../engine/score/perform/arrange';
import { accepts, areKin } from '../../engine/score/perform/fit-events';
import { simpleName } from '../../engine/score/text/band/tracks';
import {
  type NamedTrack,
  type StatedValues,
  withGuitarValues,
  withMixValues,
  withTrackPatch,
  withTrackValues,
} from '../../engine/score/text/edit';
import type { Services } from '../request-handler';
import { newSerial } from '../session/draft';
import type { Direction } from '../session/history';
import type { ScoreSide, Session } from '../session/session';
import type { ScoreDocument } from './document';
import type { ScoreMix, TrackSound } from './score-mix';

/** While a knob turns, the text follows it this often, or less often if it is so long that writing takes a while. */
const WRITE_PERIOD_MS = 100;
const MOST_BUSY_SHARE = 0.2;
/** The frets in a score's notes depend on these, so they stay through a change of patch. */
const OF_THE_NOTES = ['tuning', 'capo'];

/** Starts the name of a step that a control made, and not the keys. */
const CONTROL = 'control ';

interface KnownTrack extends TrackSound {
  readonly id: number;
  readonly loading: number;
}

/** For each of `keys`, the value to state, or undefined where it goes without saying. */
function toState(keys: readonly string[], wanted: ParameterValues, unstated: ParameterValues): StatedValues {
  return Object.fromEntries(keys.map((key) => [key, wanted[key] === unstated[key] ? undefined : wanted[key]]));
}

export class ScoreStrips implements ScoreSide {
  private tracks: readonly KnownTrack[] = [];
  /** The latest turn of each control that has not been written yet. */
  private readonly unwritten = new Map<string, RackChange>();
  private gesture = '';
  private timer: NodeJS.Timeout | undefined;

  /** `edited` follows each change to the text. */
  constructor(
    private readonly services: Services,
    private readonly session: Session,
    private readonly document: ScoreDocument,
    private readonly edited: () => void,
  ) {}

  /** The id of the strip of the track that `mix` calls this. */
  idOf(mixName: string): number | undefined {
    return this.tracks.find((track) => simpleName(track.mixName) === simpleName(mixName))?.id;
  }

  /**
   * Takes what a text was found to hold. One that has errors, or has been changed since, may add tracks and nothing
   * else, since a value that is half typed must not be heard.
   */
  take({ tracks, master, faulty }: ScoreMix, revision: string): void {
    const before = this.session.state.score;
    const trusted = !before || (!faulty && revision === this.document.revision && this.unwritten.size === 0);
    const known = (trusted ? tracks : tracks.filter(({ mixName }) => this.idOf(mixName) === undefined)).map((track) => {
      const last = this.tracks.find(({ id }) => id === this.idOf(track.mixName));
      return {
        ...track,
        id: last?.id ?? newSerial(),
        loading: last?.build === track.build ? last.loading : newSerial(),
      };
    });
    const strips = known.map(({ id, loading, patchId, patch, settings, edited, track }): SessionStrip => {
      return { id, loading, patchId, patch, settings, edited, track, port: null, learned: NO_BINDINGS, compare: null };
    });
    const { name } = this.document.draft;
    this.tracks = trusted ? known : [...this.tracks, ...known].slice(0, MAX_TRACKS + 1);
    const score = trusted
      ? { name, strips, master }
      : { ...before, strips: [...before.strips, ...strips].slice(0, MAX_TRACKS + 1) };
    if (!isDeepStrictEqual(score, before)) this.session.showScore(score);
  }

  /** Takes the score's strips out of the mixer. */
  close(): void {
    this.flush();
    this.tracks = [];
    if (this.session.state.score) this.session.showScore(null);
  }

  write(change: RackChange, gesture: string): void {
    if (gesture !== this.gesture) this.flush();
    this.gesture = gesture;
    this.unwritten.set(`${change.strip} ${change.scope} ${change.key}`, change);
    if (!this.timer) this.writeNow();
  }

  /** Writes whatever has been turned since the text last followed. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const changes = [...this.unwritten.values()];
    this.unwritten.clear();
    if (changes.length === 0) return;
    try {
      this.document.edit(
        changes.reduce((text, change) => this.written(text, change), this.document.draft.text),
        CONTROL + this.gesture,
      );
    } catch (error) {
      this.services.broadcast({ kind: 'notice', text: messageOf(error) });
    }
    this.edited();
  }

  loadPatch(strip: number, patchId: string): void {
    this.flush();
    const { mixName, base, byCommands } = this.trackOf(strip);
    if (byCommands) throw new InputError("This guitar is built by the score's own commands, so it takes no patch.");
    const patch = this.services.library.get(patchId);
    const { settings, patch: last } = this.session.strip(strip);
    const keeps = (key: string): boolean =>
      OF_THE_NOTES.includes(key) && areKin(base, patch) && accepts(patch, key, last.parameters[key]);
    const text = withTrackPatch(this.document.draft.text, this.bandTracks, { name: mixName, patchId }, keeps);
    const effects = settings.effectsLock === 'on' ? [] : Object.keys(EFFECT_PARAMETERS);
    this.document.edit(withMixValues(text, mixName, toState(effects, {}, {})), `${CONTROL}${newSerial()}`);
    this.edited();
  }

  nextStep(direction: Direction): number | undefined {
    const step = this.document.history.next(direction);
    return this.session.state.score && step?.gesture.startsWith(CONTROL) ? step.serial : undefined;
  }

  go(direction: Direction): void {
    this.flush();
    this.document.go(direction);
    this.edited();
  }

  private get bandTracks(): NamedTrack[] {
    return this.tracks.flatMap(({ mixName, patchId, byCommands }) =>
      byCommands || patchId === null ? [] : [{ name: mixName, patchId }],
    );
  }

  private trackOf(strip: number): KnownTrack {
    const track = this.tracks.find(({ id }) => id === strip);
    if (!track) throw new InputError('That track is no longer in the score.');
    return track;
  }

  private writeNow(): void {
    const start = performance.now();
    const due = this.unwritten.size > 0;
    this.flush();
    if (due)
      this.timer = setTimeout(
        () => this.writeNow(),
        Math.max(WRITE_PERIOD_MS, (performance.now() - start) / MOST_BUSY_SHARE),
      );
  }

  private written(text: string, { strip, scope, key, value }: RackChange): string {
    if (scope === 'master') return withMixValues(text, undefined, { [key]: value });
    const { mixName, base, byCommands } = this.trackOf(strip);
    if (scope === 'patch') {
      const values = toState([key], { [key]: value }, base.parameters);
      return byCommands ? withGuitarValues(text, values) : withTrackValues(text, this.bandTracks, mixName, values);
    }
    const { settings } = this.session.strip(strip);
    // The lock decides whether the patch's effects go without saying, and turning it must not change the sound.
    const keys = key === 'effectsLock' ? [key, ...Object.keys(EFFECT_PARAMETERS)] : [key];
    return withMixValues(text, mixName, toState(keys, settings, unstatedSettings(base, settings.effectsLock)));
  }
}
