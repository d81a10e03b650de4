import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileScore, importScore } from '../../engine/score/text/compile';
import { boundary, noFiles, stringA, TOP } from './scores';

const read = (text) => importScore('riff.score', text, noFiles);
const gesturesOf = (text) => read(text).tracks[0].events.map(({ time, event }) => ({ time, ...event.gesture }));
const PLUCK = 'define pl = pluck { string = $1 }\n';

test('a/b is a fraction of one beat, anything else is seconds, and a prefix moves only its own command', () => {
  const score = `${PLUCK}bpm 120; advance 1/2; pl E; -1/4 pl A; +0.1 pl D\nadvance 2; bpm 60; 1/4 pl G; advance 3/1;`;
  expect(gesturesOf(score).map(({ time, string }) => [time, string])).toEqual([
    [0.125, 1],
    [0.25, 0],
    [0.35, 2],
    [2.5, 3],
  ]);
  expect(read(score)).toMatchObject({ seconds: 5.25, tracks: [{ notes: 4 }] });
});

test('defines build on one another, and what is written last wins', () => {
  const score = `
    define pl = pluck { string = $1 force = $2 position = 0.3 }
    define soft = pl $1 0.5
    define thin = pl { position = 0.05 }
    soft e; thin B 3; thin E 1 { force = 4 }`;
  expect(gesturesOf(score)).toMatchObject([
    { string: 5, force: 0.5, position: 0.3 },
    { string: 4, force: 3, position: 0.05 },
    { string: 0, force: 4, position: 0.05 },
  ]);
});

test('layout, comments and line ends change nothing', () => {
  const plain = gesturesOf('pluck { string = E force = 1.5 } advance 1; pluck { string = A }');
  for (const text of [
    '// húr\r\npluck\r\n{\r\n\tstring=E// low\r\n\tforce\u00a0=\r\n15e-1\r\n};\r\nadvance 1\r\npluck{string="A"}',
    '/* a\nb */ pluck { string = E, force = 3/2; }\radvance 1.\rpluck { string = A } // end',
  ]) {
    expect(gesturesOf(text)).toEqual(plain);
  }
});

test('every parameter of a plate reaches it', () => {
  const square = 'segments = [ 0 0 0.1 0 0.1 0.1 0 0.1 0 0 ]';
  const { top, topVolume } = read(`
    sound_board { height = 0.002 density = 400 e1 = 9e9 e2 = 1e9 e3 = 2e9 e4 = 3e9 damping = 5 deltaSpatial = 0.005
      damping3.r2 = 70e-3 damping3.s2 = 50.2e3 outputVolume = 0.006 }
    sound_board_boundary { condition = simply_supported ${square} }
    sound_board_area { height = 0.01 ${square} }`).tracks[0].written.patch.data;
  expect(topVolume).toBeCloseTo(2 * read(TOP).tracks[0].written.patch.data.topVolume);
  expect(top.plate).toMatchObject({
    ...{ thickness: 0.002, density: 400, e1: 9e9, e2: 1e9, e3: 2e9, e4: 3e9, viscousLoss: 5, spacing: 0.005 },
    relaxations: { e3: [{ r: 0 }, { r: 0.07, s: 50200 }] },
    edges: [{ condition: 'simply_supported' }],
    regions: [{ thickness: 0.01, density: 400 }],
  });
});

test.each([
  [`${PLUCK}     pl H;`, 'riff.score:2:9: there is no string "H" on this guitar. Its strings are E A D G B e.'],
  ['pluk { string = E }', /:1:1: there is no command "pluk". Did you mean pluck\?/],
  ['pluck { string = E forse = 1 }', /:1:20: pluck has no parameter "forse". Did you mean force\?/],
  ['pluck { string = E position = 0,2 }', /:1:31: .* decimal point/],
  ['pluck { force = 1 }', /:1:1: pluck needs string/],
  ['pluck { string = E\npluck { string = A }', /:1:7: this "{" is never closed/],
  [`${PLUCK}pl;`, /:2:1: "pl" needs a value for string/],
  [`${PLUCK}pl E pl A`, /:2:6: .* Is a ";" missing\?/],
  ['pluck { string = $1 }', /:1:18: only a define/],
  ['advance 1/0;', /:1:9: advance must be/],
  ['advance 20000; advance 20000;', /:1:16: .* 6 hours/],
  ['1/4 bpm 90;', /:1:1: .* no time prefix/],
  ['define a = a { }\na;', /^riff.score:1:12: define "a" refers to itself\. [^(]*$/],
  ['define a = b { }\ndefine b = a { }\nb;', /:1:12: .* cannot refer to each other/],
  [
    `sound_board { }\n${boundary('free', [
      [0, 0],
      [1, 0],
      [1, 1],
    ])}`,
    /:2:52: this outline is open/,
  ],
  [`${TOP}${stringA()}attach_string { string = A x = 0.1 y = 0 }`, /:5:32: .* off the plate/],
  [`${TOP}knock { x = 1 }`, /off the plate/],
  [TOP.replace('0.03', '0.0005'), /:1:45: this grid has 640000 cells.* Raise deltaSpatial/],
  [TOP.replace('0.03', '0.3'), /Lower deltaSpatial/],
  [TOP.replace('0.03', '0'), /deltaSpatial must be/],
  [TOP.replace('damping', 'e2 = 9e9 damping'), /bend by itself/],
  [stringA({ nNodes: 1e9 }), /nNodes must be a whole number from 26 to 2000/],
  [stringA({ nNodes: 2000, stiffness: 1 }), /Lower nNodes/],
  [stringA() + stringA(), /:2:24: there is a string "A" already/],
  ['sound_board_impulse_response { file = a/b.wav }', /:1:39: a\/b.wav is missing/],
  ['set { action = 99 }', /:1:16: action must be/],
])('%j is refused with its place and a remedy', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('reading goes on after each fault, and each has its range', () => {
  const text = `${PLUCK}pl H; } pl E; wobble;\npluck { string = A force = loud }\npluck { string = D\npl G;`;
  const { diagnostics, timeline } = compileScore(text, noFiles);
  const marked = diagnostics.map(({ range }) => text.slice(range.from, range.to));
  expect(marked.sort()).toEqual(['H', 'loud', 'wobble', '{', '}']);
  expect(timeline.tracks[0].notes).toBe(2);
});

test('what is probably a slip is played, with a notice', () => {
  const { notices } = read('pluck { string = E }\nremoveFretting { string = E fret = 3 }\n-1 pluck { string = A }');
  expect(notices).toEqual([
    expect.stringMatching(/:3:4: .* before the start/),
    expect.stringMatching(/:2:1: no finger/),
  ]);
});

test('no text makes the reader throw or hang, and every range lies in it', () => {
  const words =
    'define pl pluck bpm advance sound_board sound_board_boundary guitar_string segments string name E $1 1/4 -1 0.5 = = { } [ ] ; , " /* // \n \n constructor __proto__';
  const texts = fc
    .array(fc.constantFrom(...words.split(' ')), { maxLength: 40, size: 'max' })
    .map((parts) => parts.join(' '));
  const property = fc.property(texts, (text) => {
    for (const { range } of compileScore(text, noFiles).diagnostics) {
      expect(range.from >= 0 && range.from <= range.to && range.to <= text.length).toBe(true);
    }
  });
  fc.assert(property, { seed: 2018, numRuns: 2000 });
});
