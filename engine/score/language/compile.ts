// Reads a score: the language of chapter 5 of the guitar thesis. docs/score-language.md describes it.
import { InputError } from '../../errors';
import { guitar as instrument } from '../../instruments/guitar';
import type { GuitarData } from '../../instruments/guitar/data';
import { defaultValues } from '../../patches/parameters';
import { type Patch, PATCH_FORMAT } from '../../patches/patch';
import type { Seconds } from '../../units';
import { MAX_SECONDS, type Timeline, type Track } from '../timeline';
import { BUILDING, PLAYING, SPAN_OF_TIME, TIMING } from './commands';
import { type Call, Definitions, type Signature } from './definitions';
import { type Diagnostic, Diagnostics, formatDiagnostic } from './diagnostics';
import { readFields, readValue } from './fields';
import { type ResponseReader, ScoreGuitar } from './instrument';
import { parseScore } from './parser';
import { Playing, type TimedCall } from './playing';
import { Tokens } from './tokens';

export const MAX_SCORE_BYTES = 4 * 1024 * 1024;

const FIRST_BEAT: Seconds = 0.5;
const STEEL_GUITAR_PROGRAM = 25;
const MOST_WARNINGS_TOLD = 10;

const SIGNATURES: Readonly<Record<string, Signature>> = Object.fromEntries(
  Object.entries({ ...BUILDING, ...PLAYING, ...TIMING }).map(([command, fields]) => [
    command,
    { fields, positional: command in TIMING ? 'value' : undefined },
  ]),
);

/** Whether a text starts as a score does. */
export function looksLikeScore(text: string): boolean {
  const first = new Tokens(text, new Diagnostics()).peek().text;
  return first === 'define' || Object.hasOwn(SIGNATURES, first);
}

function readCalls(text: string, diagnostics: Diagnostics): { building: Call[]; playing: TimedCall[]; end: Seconds } {
  const definitions = new Definitions(SIGNATURES, diagnostics);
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

/** The timeline may be played only if no diagnostic is an error. */
export function compileScore(
  text: string,
  readResponse: ResponseReader,
): { timeline: Timeline; diagnostics: Diagnostic[] } {
  const diagnostics = new Diagnostics();
  const { building, playing, end } = readCalls(text, diagnostics);
  const bends = playing.some(({ command }) => command === 'bend' || command === 'vibrato');
  const guitar = new ScoreGuitar(building, bends, diagnostics, readResponse);
  const { events, notes, knockSpots } = new Playing(playing, guitar, diagnostics);
  const { data, parameters } = guitar;
  const track: Track = {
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
  return { timeline: { tracks: [track], seconds: end }, diagnostics: diagnostics.all };
}

/** Refuses a score by its first error. Its warnings become the timeline's notices. */
export function importScore(file: string, text: string, readResponse: ResponseReader): Timeline {
  const { timeline, diagnostics } = compileScore(text, readResponse);
  // In the order found, since a statement that could not be read may be the cause of a later complaint.
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) {
    const more = errors.length > 1 ? ` (${errors.length - 1} more after this.)` : '';
    throw new InputError(formatDiagnostic(file, text, errors[0]) + more);
  }
  const notices = diagnostics.slice(0, MOST_WARNINGS_TOLD).map((warning) => formatDiagnostic(file, text, warning));
  return {
    ...timeline,
    notices: timeline.tracks[0].events.length > 0 ? notices : [...notices, 'There are no notes to play.'],
  };
}
