// Reads a score: the band's lines, and the language of chapter 5 of Herman's thesis.
// docs/score-language.md describes both.
import { InputError } from '../../errors';
import { guitar as instrument } from '../../instruments/guitar';
import type { GuitarData } from '../../instruments/guitar/data';
import { defaultValues } from '../../patches/parameters';
import { type Patch, PATCH_FORMAT } from '../../patches/patch';
import type { Seconds } from '../../units';
import { programOf } from '../model/general-midi';
import type { PatchFinder } from '../model/piece';
import type { Range } from '../model/range';
import { MAX_SECONDS, type Timeline, type Track } from '../model/timeline';
import { type Band, compileBand } from './band/band';
import { plainScore, splitScore } from './band/lines';
import { simpleName } from './band/tracks';
import { BUILDING, PLAYING, SPAN_OF_TIME, TIMING } from './guitar/commands';
import { type ResponseReader, ScoreGuitar } from './guitar/instrument';
import { Playing, type TimedCall } from './guitar/playing';
import { readMix } from './mix';
import { withoutStrays } from './strays';
import { type Call, Definitions, type Signature } from './syntax/definitions';
import { type Diagnostic, Diagnostics, formatDiagnostic } from './syntax/diagnostics';
import { readFields, readValue } from './syntax/fields';
import { parseScore } from './syntax/parser';
import { Tokens } from './syntax/tokens';

export const MAX_SCORE_BYTES = 4 * 1024 * 1024;

const FIRST_BEAT: Seconds = 0.5;
const STEEL_GUITAR_PROGRAM = 25;
/** The guitar that Herman's commands play is mixed by the first of these that the band has left free. */
const GUITAR_NAMES = ['guitar', 'guitar-commands'];
const MOST_WARNINGS_TOLD = 10;
const MOST_ERRORS_TOLD = 10;

const SIGNATURES: Readonly<Record<string, Signature>> = Object.fromEntries(
  Object.entries({ ...BUILDING, ...PLAYING, ...TIMING }).map(([command, fields]) => [
    command,
    { fields, positional: command in TIMING ? 'value' : undefined },
  ]),
);

/** Whether a text starts as a score does. */
export function looksLikeScore(text: string): boolean {
  const plain = plainScore(text);
  const first = new Tokens(plain, new Diagnostics()).peek();
  if (first.text === 'define' || Object.hasOwn(SIGNATURES, first.text)) return true;
  const { lines, mix } = splitScore(plain);
  if (mix.at(0)?.range.from === first.from) return plain.slice(first.from, mix[0].range.to).includes('{');
  return (
    lines.at(0)?.range.from === first.from &&
    lines.some(
      ({ kind, body }) => kind === 'track' || (kind === 'music' && plain.slice(body.from, body.to).includes('|')),
    )
  );
}

function readCalls(
  text: string,
  definitions: Definitions,
  diagnostics: Diagnostics,
): { building: Call[]; playing: TimedCall[]; end: Seconds } {
  const building: Call[] = [];
  const playing: TimedCall[] = [];
  let [clock, beat, end] = [0, FIRST_BEAT, 0];
  for (const statement of parseScore(text, diagnostics)) {
    const call = definitions.expand(statement);
    if (!call) continue;
    let time = clock;
    if (call.command in PLAYING) {
      if (call.offset) time += readValue('a time prefix', SPAN_OF_TIME, call.offset, beat, diagnostics) ?? 0;
      playing.push({ ...call, time, beat });
    } else if (call.offset) {
      diagnostics.error(
        'syntax',
        call.offset,
        `${call.command} is not played, so it takes no time prefix. Leave this out.`,
      );
    } else if (call.command === 'bpm') {
      beat = 60 / (readFields(call, TIMING.bpm, beat, diagnostics)?.value ?? 60 / beat);
    } else if (call.command === 'advance') {
      time = clock += readFields(call, TIMING.advance, beat, diagnostics)?.value ?? 0;
    } else {
      building.push(call);
    }
    if (time > MAX_SECONDS && end <= MAX_SECONDS) {
      diagnostics.error('limit', call.range, `a score may last at most ${MAX_SECONDS / 3600} hours. Split it.`);
    }
    end = Math.max(end, time);
  }
  return { building, playing, end };
}

function patchOf(data: GuitarData): Patch {
  const body = data.top ? 'plate' : data.response ? 'response' : 'none';
  // The score states its plate's losses itself.
  const parameters = { ...defaultValues(instrument.parameters), body, bodyDamping: 0 };
  return { format: PATCH_FORMAT, name: "The score's guitar", instrument: instrument.id, parameters, data };
}

/** When a piece of the text sounds. */
export interface Cue {
  readonly start: Seconds;
  readonly end: Seconds;
  readonly range: Range;
  /** Its track's place in the timeline. */
  readonly track: number;
}

export interface ScoreTrack extends Track {
  /** What a mix statement calls it. */
  readonly mixName: string;
}

export interface CompiledScore {
  /** It may be played only if no diagnostic is an error. */
  readonly timeline: Timeline;
  readonly diagnostics: Diagnostic[];
  /** Undefined if the score has only guitar commands. Its tracks are the first of the timeline. */
  readonly band: Band | undefined;
  /** Those of the timeline, and among them the band's tracks that have nothing to play yet. */
  readonly allTracks: readonly ScoreTrack[];
  /** In order of their starts. */
  cues(): Cue[];
}

/** How long a raw gesture counts as sounding. */
const GESTURE_CUE: Seconds = 0.15;

const noPatches: PatchFinder = () => {
  throw new InputError('no patches can be found here.');
};

function guitarTrack(
  building: readonly Call[],
  playing: readonly TimedCall[],
  readResponse: ResponseReader,
  diagnostics: Diagnostics,
): Track {
  const bends = playing.some(({ command }) => command === 'bend' || command === 'vibrato');
  const guitar = new ScoreGuitar(building, bends, diagnostics, readResponse);
  const { events, notes, knockSpots } = new Playing(playing, guitar, diagnostics);
  const { data, parameters } = guitar;
  return {
    name: 'Guitar',
    program: STEEL_GUITAR_PROGRAM,
    percussion: false,
    notes,
    events,
    written: {
      instrument: instrument.id,
      parameters,
      patch: data && patchOf({ ...data, top: data.top && { ...data.top, knockSpots } }),
    },
  };
}

export function compileScore(text: string, readResponse: ResponseReader, findPatch = noPatches): CompiledScore {
  const diagnostics = new Diagnostics();
  const plain = plainScore(text);
  const { lines, mix, rest } = splitScore(plain);
  const definitions = new Definitions(SIGNATURES, diagnostics);
  const commands = withoutStrays(plain, rest, lines, Object.keys(SIGNATURES), diagnostics);
  const { building, playing, end } = readCalls(commands, definitions, diagnostics);
  const guitar = guitarTrack(building, playing, readResponse, diagnostics);
  const band = lines.length > 0 ? compileBand(plain, lines, findPatch, definitions, diagnostics) : undefined;
  if (lines.length > 0 && playing.length === 0 && building.length > 0) {
    diagnostics.warn(
      'instrument',
      building[0].range,
      'this changes only the guitar that the guitar commands play. For a track, write track NAME PATCH { PARAMETER = VALUE }.',
    );
  }
  const inBand = (band?.players ?? []).map(({ name, player }) => ({
    ...(band?.timeline.tracks.find((track) => track.name === name) ?? {
      ...programOf(player),
      name,
      player,
      notes: 0,
      events: [],
    }),
    mixName: name,
  }));
  const mixName = GUITAR_NAMES.find((name) => !inBand.some((track) => simpleName(track.name) === name)) ?? '';
  const named: ScoreTrack[] = [
    ...inBand,
    ...(lines.length === 0 || playing.length > 0 ? [{ ...guitar, mixName }] : []),
  ];
  const stated = readMix(
    plain,
    mix,
    named.map((track) => simpleName(track.mixName)),
    diagnostics,
  );
  const allTracks = named.map((track) => ({
    ...track,
    mix: { ...track.mix, values: stated.tracks.get(simpleName(track.mixName)) ?? {} },
  }));
  const tracks = allTracks.filter(
    ({ name, written }) => written ?? band?.timeline.tracks.some((track) => track.name === name),
  );
  const soloedAtRest = allTracks.find((track) => track.mix.values.solo === 'on' && !tracks.includes(track));
  if (soloedAtRest) {
    diagnostics.warn(
      'playing',
      mix[0].range,
      `${soloedAtRest.name} is soloed and has nothing to play. That silences the other tracks only in the window.`,
    );
  }
  const cues = (): Cue[] =>
    [
      ...(band?.strokes ?? []).flatMap((strokes, track) =>
        strokes.flatMap(({ start, end: last, note: { range } }) => (range ? [{ start, end: last, range, track }] : [])),
      ),
      ...playing.map(({ time, range }) => ({ start: time, end: time + GESTURE_CUE, range, track: tracks.length - 1 })),
    ].sort((first, second) => first.start - second.start);
  const master = { ...band?.timeline.master, values: stated.master };
  const timeline = { ...band?.timeline, tracks, master, seconds: Math.max(end, band?.timeline.seconds ?? 0) };
  return { timeline, allTracks, diagnostics: diagnostics.all, band, cues };
}

/** Refuses a score by its errors, one to a line. Its warnings become the timeline's notices. */
export function importScore(
  file: string,
  text: string,
  readResponse: ResponseReader,
  findPatch?: PatchFinder,
): Timeline {
  return playableOf(file, text, compileScore(text, readResponse, findPatch));
}

export function playableOf(file: string, text: string, { timeline, diagnostics }: CompiledScore): Timeline {
  // In the order found, since a statement that could not be read may be the cause of a later complaint.
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) {
    const told = errors.slice(0, MOST_ERRORS_TOLD).map((error) => formatDiagnostic(file, text, error));
    const more = errors.length > told.length ? ` (${errors.length - told.length} more after this.)` : '';
    throw new InputError(told.join('\n') + more);
  }
  const notices = diagnostics
    .filter(({ severity }) => severity === 'warning')
    .slice(0, MOST_WARNINGS_TOLD)
    .map((warning) => formatDiagnostic(file, text, warning));
  return {
    ...timeline,
    notices: timeline.tracks.every(({ events }) => events.length > 0)
      ? notices
      : [...notices, 'There are no notes to play.'],
  };
}
