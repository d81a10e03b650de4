// What is typed into a field or a flag, and what is stored or sent as JSON.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { keyOfName } from '../../engine/dsp/pitch';
import { unlessRefused } from '../../engine/errors';
import { decodeText } from '../../engine/formats/text/decode';
import { parseJson } from '../../engine/formats/text/json';
import { parseXml } from '../../engine/formats/text/xml';
import { configOfSet } from '../../engine/host/sets/set-file';
import { applyChanges } from '../../engine/host/typed-changes';
import { checkPatch } from '../../engine/instruments/patch-check';
import { readPorts } from '../../engine/lab/responses/ports';
import { readNumber, readNumbers, readPairs } from '../../engine/lab/typed-numbers';
import { chordName } from '../../engine/score/model/chord-names';
import { readChord, voice } from '../../engine/score/model/chords';
import { keyOfNote } from '../../engine/score/model/names';
import { factoryPatch } from '../../main/library/factory';
import { checkRequest } from '../../main/protocol';
import { draftOf, newSet, rememberedState, stateOf } from '../../main/session/draft';
import { formatState, readState } from '../../main/shells/plugin/state';
import { ROOT } from '../support/command';
import { expectNoFaults, mistype, RUNS, spoil, swapValue, TIME } from './spoil';

const stored = (name) => readFileSync(join(ROOT, 'test/stored', name), 'utf8');
const allOf = (values, isRight) => expect(values.flat().filter((value) => !isRight(value))).toEqual([]);
const isPositive = (value) => value > 0 && value < Infinity;
const library = { get: factoryPatch };

function chord(symbol) {
  const read = readChord(symbol);
  if (!read) return;
  allOf([read.root, read.bass, read.intervals], (step) => Number.isInteger(step) && step >= 0 && step < 12);
  expect(chordName(read)).toMatch(/^[A-G]/);
  for (const instrument of ['guitar', 'violin', 'modal-bass'])
    allOf(voice(read, instrument, [40, 45, 50, 55], 40), ({ key }) => Number.isInteger(key) && key >= 40);
}

function setting(text) {
  const [key, value = ''] = text.split('=');
  const [{ patch }] = applyChanges([{ patch: factoryPatch('guitar/steel'), settings: {} }], [[key, value]]);
  expect(checkPatch(patch)).toEqual(patch);
}

const noteName = (name) => allOf([keyOfName(name) ?? 0, keyOfNote(name) ?? 0], Number.isInteger);

test.for([
  ...['F#m7b5/A', 'Bbmaj9(#11)', 'C6/9', 'E7sus4add13'].map((symbol) => [symbol, chord]),
  ...['topThickness=2.5 mm', 'tuning=D2 A2 D3 G3 B3 E4', 'capo=2', 'bass=−3'].map((text) => [text, setting]),
  ['Bb1', noteName],
  ['1.5e2', (text) => allOf([readNumber(text)], isPositive)],
  ['98, 196.5; 380', (text) => allOf(readNumbers(text), isPositive)],
  ['120:3.5, 150:8', (text) => allOf(readPairs(text), isPositive)],
  ['1v:2h+4v', (text) => allOf(readPorts(text, 4), (port) => Number.isInteger(port) && port >= 0 && port < 8)],
  ['{ "a": [1, 2.5e3, "\\u00e9",], /* b */ “c”: null }', parseJson],
  ['<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a d="&amp;&#65;"><!-- e --><![CDATA[f]]><g/></a>', parseXml],
])('%s, mistyped', TIME, async ([good, read]) => {
  const options = { ways: [mistype, mistype, spoil], runs: 10 * RUNS };
  await expectNoFaults(good, (bytes) => read(bytes.toString()), options);
});

test.for(['utf8', 'utf16le', 'latin1'])('any bytes near %s are text, or are refused', TIME, async (encoding) => {
  const good = Buffer.from(`${encoding === 'latin1' ? '' : '\ufeff'}title "Café"\r\n`.repeat(3), encoding);
  const read = (bytes) => expect(decodeText(bytes).text.isWellFormed()).toBe(true);
  await expectNoFaults(good, read, { runs: 10 * RUNS });
});

function pluginState(text) {
  const state = readState(text);
  configOfSet(state.set, 1);
  expect(formatState(readState(formatState(state)))).toBe(formatState(state));
}

function rememberedRack(text) {
  const { set, selected } = rememberedState({ rack: parseJson(text), workbench: {} }, library, () => undefined);
  expect(set.strips.map(({ id }) => id)).toContain(selected);
}

test.for([
  ["a plugin's state", stored('plugin-1.json'), pluginState],
  ['the remembered rack', JSON.stringify(draftOf(stateOf(newSet(), null, library))), rememberedRack],
  [
    "a window's requests",
    JSON.stringify(JSON.parse(stored('ea09464/requests.json')).map(([request]) => request)),
    (text) => {
      const requests = [parseJson(text)].flat();
      for (const request of requests) unlessRefused(() => checkRequest(request));
    },
  ],
])('%s, spoilt', TIME, async ([, good, read]) => {
  read(good);
  const options = { ways: [spoil, swapValue, swapValue], runs: 5 * RUNS };
  await expectNoFaults(good, (bytes) => read(bytes.toString()), options);
});
