// Completion and hover help, from the declarations of parameters, techniques and gestures.
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { EditorState, Extension } from '@codemirror/state';
import { hoverTooltip } from '@codemirror/view';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from '../../engine/host/parameters';
import { instrumentById } from '../../engine/instruments/registry';
import { type Declarations, describeRange } from '../../engine/patches/parameters';
import { marksOf } from '../../engine/score/model/marks';
import { DRUM_KEYS } from '../../engine/score/model/names';
import { CONTROLS } from '../../engine/score/text/band/controls';
import { GESTURES } from '../../engine/score/text/band/gestures';
import type { Keyword } from '../../engine/score/text/band/lines';
import { simpleName, USUAL_PATCHES, usualPatchFor } from '../../engine/score/text/band/tracks';
import { PLAYING } from '../../engine/score/text/guitar/commands';
import type { PatchSummary } from '../../main/library/patches';
import type { TrackSummary } from '../../main/score/protocol';

export interface Knowledge {
  tracks(): readonly TrackSummary[];
  patches(): readonly PatchSummary[];
}

const KEYWORD_HELP: Record<Keyword | 'mix', string> = {
  title: 'The name of the piece.',
  tempo: 'Quarter notes in a minute: tempo 96. In a bar, tempo->60 slows to it.',
  time: 'The metre: time 3/4.',
  swing: 'The share of each pair of eighths that the first takes: swing 66, or swing 58:16.',
  key: 'The key signature of the notation: key Bb.',
  pickup: 'Shortens the next bar to an upbeat: pickup 1/4.',
  track: 'A player: track NAME PATCH { PARAMETER = VALUE }.',
  mix: "A track's strip, or with no name the master: mix bass { level = -3  room = 10 }.",
  pattern: 'Music to use by name: pattern riff: | E1 G1 A1:2 |.',
  section: 'Brings all tracks together, and names what follows: section verse x2.',
  repeat: 'Plays a section again: repeat verse.',
};
const LINES_LOOKED_BACK = 40;

function declared(declarations: Declarations): Completion[] {
  return Object.entries(declarations).map(([label, parameter]) => ({
    label,
    detail: parameter.label,
    info: `${parameter.help} It is ${describeRange(parameter)}.`,
  }));
}

/** Of the line at a place, or of the line that it continues. */
function trackAt(state: EditorState, at: number, known: Knowledge): Omit<TrackSummary, 'name'> | undefined {
  const { number } = state.doc.lineAt(at);
  for (let line = number; line > Math.max(0, number - LINES_LOOKED_BACK); line--) {
    const [first = '', second = '', third = ''] = state.doc
      .line(line)
      .text.trim()
      .split(/[\s:]+/);
    const name = first === 'track' ? second : first;
    const patch =
      (first === 'track' ? known.patches().find(({ id }) => id === third)?.instrument : undefined) ??
      usualPatchFor(name)?.split('/')[0];
    const track = known.tracks().find((each) => simpleName(each.name) === simpleName(name));
    if (track ?? patch) return track ?? { instrument: patch ?? '', strings: [] };
    if (DRUM_KEYS.has(name)) return { instrument: 'drums', strings: [] };
    if (first === 'pattern') return known.tracks().at(0);
  }
  return undefined;
}

function optionsOf(declarations: Declarations, key: string): Completion[] {
  const parameter = Object.hasOwn(declarations, key) ? declarations[key] : undefined;
  return parameter?.kind === 'choice' ? parameter.options.map((label) => ({ label, info: parameter.help })) : [];
}

/** In a mix statement, and after the "mix." or "master." of a change in a bar. */
function mixChoicesAt(before: string, known: Knowledge): Completion[] | undefined {
  if (/^\s*mix +$/.test(before)) return known.tracks().map(({ name }) => ({ label: name, detail: 'track' }));
  const head = (/^\s*(mix) *([^\s:{]*) *\{[^}]*$/.exec(before) ?? /\b(mix|master)\.(?:\w+ *= *)?$/.exec(before)) as
    [string, string, string?] | null;
  if (!head) return undefined;
  const declarations = head[1] === 'master' || head[2] === '' ? MASTER_PARAMETERS : STRIP_PARAMETERS;
  const key = /(\w+) *= *$/.exec(before)?.[1];
  return key === undefined ? declared(declarations) : optionsOf(declarations, key);
}

/** What may stand at a place, given the text of its line before that. */
function choicesAt(state: EditorState, at: number, known: Knowledge): Completion[] {
  const before = state.sliceDoc(Math.max(state.doc.lineAt(at).from, at - 2000), at);
  const inMix = mixChoicesAt(before, known);
  if (inMix) return inMix;
  const { instrument = 'guitar', strings = [] } = trackAt(state, at, known) ?? {};
  const { parameters } = instrumentById(instrument);
  const gestures: Readonly<Record<string, { fields: object }>> =
    GESTURES[instrument] ??
    Object.fromEntries(Object.entries<object>(PLAYING).map(([name, fields]) => [name, { fields }]));
  const commands = Object.entries(gestures).map(([label, { fields }]) => ({
    label,
    detail: 'gesture',
    info: `Takes ${Object.keys(fields).join(', ')}.`,
  }));
  if (before.endsWith('!')) return [...marksOf(instrument)].map(([label, { name }]) => ({ label, detail: name }));
  if (before.endsWith('@')) return strings.map((label) => ({ label, detail: 'string' }));
  if (/^\s*track +\S+ +$/.test(before)) return known.patches().map(({ id, name }) => ({ label: id, detail: name }));
  const key = /(\w+) *= *$/.exec(before)?.[1];
  if (key !== undefined) return optionsOf(parameters, key);
  const command = /(\w+) *\{[^}]*$/.exec(before)?.[1] ?? '';
  if (Object.hasOwn(gestures, command))
    return Object.keys(gestures[command].fields).map((label) => ({ label, detail: command }));
  const settings = [...declared(parameters), ...declared(CONTROLS)];
  if (before.trim() !== '')
    return [
      ...settings,
      ...commands,
      ...(instrument === 'drums' ? [...DRUM_KEYS.keys()].map((label) => ({ label, detail: 'drum' })) : []),
    ];
  const tracks = new Set([...known.tracks().map(({ name }) => name), ...USUAL_PATCHES.keys()]);
  return [
    ...Object.entries(KEYWORD_HELP).map(([label, info]) => ({ label, info })),
    ...[...tracks].map((label) => ({ label, detail: 'track' })),
    ...settings.map((each) => ({ ...each, boost: -50 })),
  ];
}

export function help(known: Knowledge): Extension {
  const complete = (context: CompletionContext): CompletionResult | null => {
    const word = context.matchBefore(/[\w/-]*/);
    const { from = context.pos, text = '' } = word ?? {};
    const asked = context.explicit || /[!@]/.test(context.state.sliceDoc(from - 1, from));
    // Notes, dynamics and cells are short, and must not bring up a list that would take the Enter key.
    if (!asked && !/^[a-z]{3}/.test(text)) return null;
    return { from, options: choicesAt(context.state, from, known), validFor: /^[\w/-]*$/ };
  };
  const hover = hoverTooltip(({ state }, at) => {
    const word = state.wordAt(at);
    const found =
      word && choicesAt(state, word.from, known).find(({ label }) => label === state.sliceDoc(word.from, word.to));
    if (!word || !found) return null;
    const dom = document.createElement('div');
    dom.className = 'score-help';
    dom.textContent = [found.detail, found.info].filter((part) => typeof part === 'string').join(': ');
    return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
  });
  return [autocompletion({ override: [complete], icons: false }), hover];
}
