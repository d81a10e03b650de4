import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { editNotes } from '../../engine/score/edit/edit-notes';
import { withTrackAdded, withTrackRemoved } from '../../engine/score/edit/edit-tracks';
import { withHeading } from '../../engine/score/text/edit';
import { EXAMPLES } from '../../main/score/examples';
import { compile, findPatch } from './reading';

const edited = (text, edit, ...consents) => editNotes(text, [{ track: 'bass', ...edit }], consents, compile);
const add = (beat, length, key, more = {}) => ({ kind: 'add', beat, length, key, ...more });
const remove = (beat, key, more = {}) => ({ kind: 'remove', beat, key, ...more });
const change = (beat, key, to, more = {}) => ({ kind: 'change', beat, key, to, ...more });
const DRUMS = { track: 'drums' };

describe.each([
  ['a note fills a rest', 'bass: | E1:4 r  G1 A1 | // hi', add(1, 1, 29), 'bass: | E1:4 F1  G1 A1 | // hi'],
  ['the next note keeps its length', 'bass: | r:2 G1 |', add(0, 0.5, 28), 'bass: | E1:8 r:4. G1:2 |'],
  ['the next note keeps its octave', 'bass: | E1:2 G |', change(0, 28, { key: 40 }), 'bass: | E2:2 G1 |'],
  ['notes of one length are a chord', 'bass: | E1:2!acc G1 |', add(0, 2, 35), 'bass: | [E1!acc B1]:2 G1 |'],
  ['a note is tied over a bar line', 'bass: | r:1 | R |', add(3, 2, 28), 'bass: | r:2. E1:4~ | E1:4 r:2. |'],
  ['a tied note goes whole', 'bass: | r:2 E1~ | E1 G1 |', remove(2, 28), 'bass: | r:1 | r:2 G1 |'],
  ['a count is written out', 'bass: | E1:4*4 |', change(1, 28, { key: 31 }), 'bass: | E1:4 G1 E1 E1 |'],
  [
    'a tuplet stays',
    'bass: | 3(E1:4 G1 A1) r:2 |',
    change(2 / 3, 31, { marks: { v: [99] } }),
    'bass: | 3(E1:4 G1!v99 A1) r:2 |',
  ],
  ['a fret is set', 'bass: | A1:1 |', change(0, 33, { key: 35, string: 0 }), 'bass: | 7@E:1 |'],
  ['a line grows', 'bass: | E1:1 | // end', add(12, 4, 31), 'bass: | E1:1 | R*2 | G1:1 | // end'],
  ['a long rest opens', 'bass: | R*4 |', add(4, 4, 31), 'bass: | R | G1:1 | R*2 |'],
  ['an overlap takes a lane', 'bass: | E1:1 |', add(2, 2, 40), 'bass: | E1:1 |\nbass voice2: | r:2 E2 |'],
  ['a cell is one letter', 'kick: | x- -- x-  -- |', add(1.5, 0.25, 36, DRUMS), 'kick: | x- -x x-  -- |'],
  ['cells are divided', 'kick: | x- x- |', add(0.5, 0.25, 36, DRUMS), 'kick: | xx-- x--- |'],
  ['a hi-hat opens', 'hat: | x x |', change(2, 42, { key: 46 }, DRUMS), 'hat: | x o |'],
  ['a drum gets a line', 'kick: | x |', add(1, 0.25, 38, DRUMS), 'kick: | x |\ndrums snare: | ---- x--- ---- ---- |'],
  [
    'chords are set',
    'guitar chords: | mp C |',
    { kind: 'chords', track: 'guitar', bar: 0, symbols: 'am F' },
    'guitar chords: | mp Am F |',
  ],
])('%s', (_, before, edit, after) => {
  test('in the text', () => expect(edited(before, edit)).toEqual({ text: after }));
});

test('a pattern that is used elsewhere is left alone, unfolded, or changed for all', () => {
  const text = 'pattern riff: | E1:2 G1 |\nbass: | riff | riff+5 | A1 A A A |';
  const edit = remove(2, 31);
  expect(edited(text, edit)).toEqual({
    reason: 'Bar 1 comes from the pattern "riff", which also plays in bar 2.',
    offers: ['unfold', 'everywhere'],
  });
  expect(edited(text, edit, 'unfold').text).toBe('pattern riff: | E1:2 G1 |\nbass: | E1:2 r | riff+5 | A1:4 A A A |');
  expect(edited(text, edit, 'everywhere').text).toBe(text.replace('G1', 'r'));
});

test('a repeat is changed only with consent, and a note can be added to one pass', () => {
  const text = 'bass: |: E1:2 r :|';
  expect(edited(text, add(6, 2, 31))).toEqual({
    reason: 'Bar 2 is played again in bar 1.',
    offers: ['everywhere', 'alone'],
  });
  expect(edited(text, add(6, 2, 31), 'alone').text).toBe(`${text}\nbass voice2 @2: | r:2 G1 |\n`);
});

test('a beat of several lines unfolds into lines', () => {
  const patterns = 'pattern beat hat: | xxxx |\npattern beat kick: | x-x- |\n';
  expect(edited(`${patterns}drums: | beat*2 | beat |`, remove(4, 36, DRUMS), 'unfold').text).toBe(
    `${patterns}drums: | R*2 | beat |\ndrums hat: | xxxx | xxxx |\ndrums kick: | x-x- | --x- |`,
  );
});

test('tracks are added and removed, and the heading is set, around the comments', () => {
  const text = '// mine\ntempo 90 // slow\nbass: | E1:1 |\n';
  const added = withTrackAdded(text, 'modal-bass/slap', findPatch('modal-bass/slap'), compile);
  expect([added.name, compile(added.text).band.players.map(({ name }) => name)]).toEqual(['bass2', ['bass', 'bass2']]);
  expect(withTrackRemoved(`${added.text}bass2: | G1:1 |\nmix bass2 { pan = 3 }`, 'bass2', compile)).not.toContain(
    'bass2',
  );
  expect(withHeading(text, 'tempo', '120')).toBe(text.replace('90', '120'));
});

const TRICKY = `// Comments stay.
title "Tricky"
pattern lick: E2:8 G A:4
track lead guitar/steel { pan = 10 } // and this

bass: | p E1:4 /* inside */ G r A | < 3(B1:8 C D) r:4 (E2:8 F) G:4~ | G:2 f r | E1:8*4 lick | % | R*2 | r |
lead: | [C3 E G]:2!acc tone=1 r | 5@A:4 7@D!pm r:2 | C4:8!grace D4:2 r |
      | "Am":2 r | E3 r |
kick:  | x--- x--- | X-g- |
snare: | -x-x | R |
---
time 3/4
bass: |: E1:4 r G :| A1:2. |
cello: C3:4 D E F r:2 G:4
`.replace('tone=1 ', 'mix.level=-3 ');

const listed = (text) =>
  compile(text).band.piece.tracks.flatMap(({ name, notes }) =>
    notes.map(({ beat, key, length, marks }) => ({
      track: name,
      beat,
      key,
      id: `${name} ${beat.toFixed(4)} ${key}`,
      rest: `${name === 'drums' ? '' : length.toFixed(4)} ${JSON.stringify(Object.entries(marks).sort())}`,
      length,
    })),
  );
const commentsOf = (text) => text.match(/\/\/.*|\/\*.*?\*\//g) ?? [];

test('any edit changes its own note and no other, and keeps the comments and all but a few words', () => {
  const texts = [TRICKY, TRICKY, ...['night-bus', 'ode-to-joy'].map((name) => EXAMPLES.get(`example:${name}.score`))];
  const outcomes = { made: 0, refused: 0 };
  const step = fc.record({
    kind: fc.constantFrom('add', 'add', 'remove', 'move', 'lengthen', 'transpose', 'velocity'),
    pick: fc.nat(),
    beat: fc.nat(160).map((sixteenths) => sixteenths / 4),
    length: fc.constantFrom(0.25, 0.5, 1, 1.5, 2, 5),
    shift: fc.integer({ min: 1, max: 7 }),
    unfold: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.constantFrom(...texts), fc.array(step, { minLength: 1, maxLength: 5 }), (text, steps) => {
      for (const { kind, pick, beat, length, shift, unfold } of steps) {
        const before = listed(text);
        const note = before[pick % before.length];
        const { track } = note;
        const to = {
          move: { beat },
          lengthen: { length },
          transpose: { key: note.key + shift },
          velocity: { marks: { v: [shift] } },
        }[kind];
        const edit =
          kind === 'add'
            ? add(beat, length, note.key)
            : to
              ? change(note.beat, note.key, to)
              : remove(note.beat, note.key);
        const result = edited(text, { ...edit, track }, ...(unfold ? ['unfold'] : []));
        outcomes['text' in result ? 'made' : 'refused']++;
        if (!('text' in result)) {
          expect(result.reason).toMatch(/^[A-Z].{20,}\.$/);
          continue;
        }
        const wanted = kind === 'add' ? edit : to && { ...note, ...to };
        const id = wanted && `${track} ${wanted.beat.toFixed(4)} ${wanted.key}`;
        const after = listed(result.text);
        const others = (notes, own) =>
          notes
            .filter((each) => each !== notes.findLast(({ id: other }) => other === own))
            .map((each) => each.id + each.rest)
            .sort();
        expect(others(after, id)).toEqual(others(before, kind === 'add' ? undefined : note.id));
        if (wanted)
          expect(after.findLast((each) => each.id === id).length).toBeCloseTo(
            track === 'drums' ? after.findLast((each) => each.id === id).length : wanted.length,
          );
        expect(commentsOf(result.text)).toEqual(commentsOf(text));
        // The note's own line, the line that it moves to, and the next that took its length or octave.
        const lines = new Set(result.text.split('\n'));
        expect(text.split('\n').filter((line) => line !== '' && !lines.has(line)).length).toBeLessThanOrEqual(4);
        expect(compile(result.text).diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
        text = result.text;
      }
    }),
    { seed: Number(process.env.PROPERTY_SEED ?? 23), numRuns: Number(process.env.PROPERTY_RUNS ?? 120) },
  );
  expect(outcomes.made).toBeGreaterThan(outcomes.refused / 2);
});
