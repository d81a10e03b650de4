// Writes the value of a control into a score's text, and leaves its comments and layout as they are.
import { InputError } from '../../errors';
import type { ParameterValue } from '../../patches/parameters';
import type { Range } from '../model/range';
import { controlNamed } from './band/controls';
import { type BandLine, plainScore, splitScore } from './band/lines';
import { simpleName } from './band/tracks';
import { statementOf } from './mix';
import { Diagnostics } from './syntax/diagnostics';
import { parseScore, type Statement, valueText } from './syntax/parser';

/** Undefined takes a value out. */
export type StatedValues = Readonly<Record<string, ParameterValue | undefined>>;

/** A track of the band, whether a line declares it or its name alone does. */
export interface NamedTrack {
  readonly name: string;
  readonly patchId: string;
}

const HEADER: readonly BandLine['kind'][] = ['title', 'tempo', 'time', 'swing', 'key', 'pickup'];

export function splice(text: string, { from, to }: Range, insert: string): string {
  return text.slice(0, from) + insert + text.slice(to);
}

function lineStart(text: string, at: number): number {
  return text.lastIndexOf('\n', at - 1) + 1;
}

export function linesOf(text: string): BandLine[] {
  const { lines, mix } = splitScore(plainScore(text));
  return [...lines, ...mix].sort((first, second) => first.range.from - second.range.from);
}

function statementsAbout(text: string, kind: 'track' | 'mix', name: string | undefined): Statement[] {
  const plain = plainScore(text);
  return linesOf(text).flatMap((line) => {
    if (line.kind !== kind) return [];
    const found = statementOf(plain, line, new Diagnostics());
    return found && found.track === (name && simpleName(name)) ? [found.statement] : [];
  });
}

/** Puts a line below the last of the first of these kinds that the score has, or else at the end of its header. */
function withLine(text: string, line: string, ...kinds: BandLine['kind'][]): string {
  const lines = linesOf(text);
  const body = lines.findIndex(({ kind }) => !HEADER.includes(kind));
  const kin = kinds.map((wanted) => lines.findLast(({ kind }) => kind === wanted)).find(Boolean);
  const above = kin ?? lines.slice(0, body < 0 ? undefined : body).at(-1);
  if (!above) {
    const first = Math.max(0, plainScore(text).search(/\S/));
    const at = text.slice(lineStart(text, first), first).trim() === '' ? lineStart(text, first) : first;
    return splice(text, { from: at, to: at }, `${line}\n\n`);
  }
  const rest = /^[ \t;]*(\/\/.*)?(?=\n|$)/.exec(text.slice(above.range.to))?.[0];
  const at = above.range.to + (rest?.length ?? 0);
  return splice(text, { from: at, to: at }, `${kin ? '' : '\n'}\n${line}${rest === undefined ? '\n' : ''}`);
}

function added(text: string, { named, to }: Statement, assignment: string): string {
  if (text[to - 1] !== '}') return splice(text, { from: to, to }, ` { ${assignment} }`);
  const last = named.at(-1);
  const closing = lineStart(text, to - 1);
  if (last && closing > last.value.to && text.slice(closing, to - 1).trim() === '') {
    const indent = /^[ \t]*/.exec(text.slice(lineStart(text, last.name.from)))?.[0] ?? '';
    return splice(text, { from: closing, to: closing }, `${indent}${assignment}\n`);
  }
  if (last) return splice(text, { from: last.value.to, to: last.value.to }, `  ${assignment}`);
  return splice(text, { from: to - 1, to: to - 1 }, `${text[to - 2] === '{' ? ' ' : ''}${assignment} `);
}

/** Takes the whole line with it if nothing else stands there. */
export function removed(text: string, { from, to }: Range): string {
  const before = text.slice(lineStart(text, from), from);
  const [after, lineEnd] = (/^[ \t]*[,;]?[ \t]*(\n|$)?/.exec(text.slice(to)) ?? ['']) as [string, string?];
  if (before.trim() === '' && lineEnd !== undefined)
    return splice(text, { from: from - before.length, to: to + after.length }, '');
  if (lineEnd === undefined && text[to + after.length] !== '}')
    return splice(text, { from, to: to + after.length }, '');
  return splice(text, { from: from - (before.length - before.trimEnd().length), to }, '');
}

/** `find` gives the statements that may hold the values, and `start` adds the first of them. */
function withValues(
  text: string,
  values: StatedValues,
  find: (text: string) => Statement[],
  start: (text: string) => string,
): string {
  for (const [key, value] of Object.entries(values)) {
    if (value !== undefined && find(text).length === 0) text = start(text);
    const statements = find(text);
    const last = statements.at(-1);
    if (statements.some(({ damaged }) => damaged) || (!last && value !== undefined))
      throw new InputError('The score has an error where this value would be written. Mend that first.');
    const stated = statements.flatMap(({ named }) => named).filter(({ name }) => name.text === key);
    if (value === undefined) {
      for (const { name, value: old } of stated.reverse()) text = removed(text, { from: name.from, to: old.to });
    } else if (stated.length > 0) {
      text = splice(text, stated[stated.length - 1].value, valueText(value));
    } else if (last) {
      text = added(text, last, `${key} = ${valueText(value)}`);
    }
  }
  // Braces that are left empty go, and so does a statement that is nothing without them.
  for (const { from, to, command } of find(text).reverse()) {
    const braces = /\s*\{\s*\}$/.exec(text.slice(from, to))?.[0];
    if (braces === undefined) continue;
    text =
      simpleName(command.text) === 'track'
        ? splice(text, { from: to - braces.length, to }, '')
        : removed(text, { from, to });
  }
  return text;
}

/** With no track, they are the master's. */
export function withMixValues(text: string, track: string | undefined, values: StatedValues): string {
  // A define may have taken the word, but only in the case that it was written in.
  const word = /\bdefine +mix\b/.test(text) ? 'Mix' : 'mix';
  const head = track === undefined ? word : `${word} ${track}`;
  return withValues(
    text,
    values,
    (now) => statementsAbout(now, 'mix', track),
    (now) => withLine(now, `${head} { }`, 'mix', 'track'),
  );
}

/** Declared tracks come first in a score. So those before this one are declared too, and all keep their order. */
function withDeclaration(text: string, tracks: readonly NamedTrack[], wanted: string): string {
  for (const { name, patchId } of tracks) {
    if (statementsAbout(text, 'track', name).length === 0) text = withLine(text, `track ${name} ${patchId}`, 'track');
    if (name === wanted) break;
  }
  return text;
}

/** `tracks` are all of the band's, in order. */
export function withTrackValues(
  text: string,
  tracks: readonly NamedTrack[],
  name: string,
  values: StatedValues,
): string {
  return withValues(
    text,
    values,
    (now) => statementsAbout(now, 'track', name),
    (now) => withDeclaration(now, tracks, name),
  );
}

/** `tracks` are those that the band has. The new one comes last. */
export function withNewTrack(text: string, tracks: readonly NamedTrack[], track: NamedTrack): string {
  return withDeclaration(text, [...tracks, track], track.name);
}

/** Sets what holds from the first bar. Any later change of it stays. */
export function withHeading(text: string, kind: 'title' | 'tempo' | 'time' | 'key' | 'swing', value: string): string {
  const lines = linesOf(text);
  const music = lines.findIndex((line) => line.kind === 'music');
  const stated = lines.slice(0, music < 0 ? undefined : music).findLast((line) => line.kind === kind);
  if (!stated) return withLine(text, `${kind} ${value}`, 'tempo', 'title');
  return splice(text, stated.body, /[ :=]/.test(text[stated.body.from - 1]) ? value : ` ${value}`);
}

/** The values that the line gave the last patch go with it, apart from those that `keeps` accepts. */
export function withTrackPatch(
  text: string,
  tracks: readonly NamedTrack[],
  { name, patchId }: NamedTrack,
  keeps: (key: string) => boolean,
): string {
  const declared = withDeclaration(text, tracks, name);
  const [{ positional, named }] = statementsAbout(declared, 'track', name);
  const [own, patch] = positional;
  const changed =
    positional.length > 1
      ? splice(declared, patch, patchId)
      : splice(declared, { from: own.to, to: own.to }, ` ${patchId}`);
  const dropped = named.map((each) => each.name.text).filter((key) => !controlNamed(key) && !keeps(key));
  return withTrackValues(changed, tracks, name, Object.fromEntries(dropped.map((key) => [key, undefined])));
}

/** For the guitar that the commands of Herman's language play. */
export function withGuitarValues(text: string, values: StatedValues): string {
  const find = (now: string): Statement[] =>
    [...parseScore(splitScore(plainScore(now)).rest, new Diagnostics())].filter(
      ({ command, defines }) => command.text === 'set' && !defines,
    );
  return withValues(text, values, find, (now) => withLine(now, 'set { }'));
}
