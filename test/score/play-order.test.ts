import { expect, test } from 'vitest';
import { chooseMovement, movementsOf } from '../../engine/score/perform/movements';
import { direction, note, sound, textOf, timelineOfXml, words } from './musicxml-files';
import { keysOf, notesIn, startsOf, timelineOf } from './reading';

const LETTERS = { 60: 'C', 62: 'D', 64: 'E', 65: 'F', 67: 'G', 69: 'A', 71: 'B' };
const repeat = (more) => `<barline><repeat direction="backward" ${more}/></barline>`;
const SIGNS = {
  '|:': '<barline location="left"><repeat direction="forward"/></barline>',
  ':|': repeat(''),
  ':|x3': repeat('times="3"'),
  ':|!': repeat('after-jump="yes"'),
  '|]': '<barline><bar-style>light-heavy</bar-style></barline>',
  '+': direction('<coda/>'),
  $: direction('<segno/>'),
};

/** Bars are parted by commas. `[1` is an ending of one bar, `a=b` a sound, and any other word is printed. */
function measuresOf(plan) {
  const element = (word) => {
    if (SIGNS[word]) return SIGNS[word];
    if (/^[A-G]$/.test(word)) return note(word);
    if (word.includes('=')) return sound(word.replace(/=(.*)/, '="$1"'));
    if (!word.startsWith('[')) return words(word.replaceAll('_', ' '));
    return ['start', 'stop']
      .map((type) => `<barline><ending number="${word.slice(1)}" type="${type}"/></barline>`)
      .join('');
  };
  return plan.split(', ').map((bar) => bar.split(' ').map(element).join(''));
}

const lettersOf = (timeline) =>
  keysOf(notesIn(timeline))
    .map((key) => LETTERS[key])
    .join('');

test.each([
  ['C, |: D :|x3, E', 'CDDDE'],
  ['C :|, D :|', 'CCDD'],
  ['|: C, |: D :|, E :|', 'CDDECDDE'],
  ['|: C, |: D, [1 E :|, [2 F, G :|', 'CDEDFGCDEDFG'],
  ['|: C, [1,2 D :|, [3 E', 'CDCDCE'],
  ['|: C, [1 D :|, [2 E :|, [3 F', 'CDCECF'],
  ['|: C, [1,3 D, [2 E, F :|x3, G', 'CDCEFCDG'],
  ['|: C, [1 D, E :|, [2 F, G :|', 'CDECFGG'],
  ['|: C, [1 D :|, [2 E, |: F, [1 G :|, [2 A', 'CDCEFGFA'],
  ['|: C, [1 D :|, [2 E Fine, F D.C._al_Fine', 'CDCEFCE'],
  ['|: C :|! Fine, D D.C.', 'CCDCC'],
  ['|: C :| Fine, D D.C._con_rep.', 'CCDCC'],
  ['C Fine, D D.C._al_Fine |], E, F', 'CDCEF'],
  ['C |], D Fine, E Menuetto_D.C. |], F', 'CDEDF'],
  ['C Fine |], D D.C._al_Fine |], E Fine, F D.C._al_Fine |]', 'CDCEFE'],
  ['C Fine |], Trio D, E dacapo=yes', 'CDEC'],
  ['C :|, Trio D :| D.C., Coda E', 'CCDDCE'],
  ['C |], D, E :|', 'CDEDE'],
  ['C To_Coda, D D.C._al_Coda |], Coda |: E :|, F', 'CDCEEF'],
  ['C, $ D +, E D.S._al_Coda, + F', 'CDEDF'],
  ['$ C, + D, E D.S._al_Coda, + F', 'CDECF'],
  ['segno=a C, segno=b D dalsegno=a, E dalsegno=b', 'CDCDEDE'],
  ['segno=s C tocoda=y, D tocoda=x, E dalsegno=s, coda=x F dalsegno=s, coda=y G', 'CDECDFCG'],
  ['C Fine, D To_Coda, E D.C._al_Coda, Coda F D.C._al_Fine', 'CDECDFC'],
])('%s is played as %s', (plan, letters) => {
  expect(lettersOf(timelineOfXml(measuresOf(plan)))).toBe(letters);
});

test('a movement that ends with a repeat is known by the numbers of the bars after it', () => {
  const timeline = timelineOfXml(measuresOf('C, D :|, E Fine, F D.C.'), { numbers: [1, 2, 1, 2] });
  expect(lettersOf(timeline)).toBe('CDCDEFE');
});

test('movements are listed and chosen, also from the text', () => {
  const work = timelineOfXml(measuresOf('I._Largo C :|, D |], II._Finale tempo=120 E, F'));
  for (const timeline of [work, timelineOf(textOf(work))]) {
    expect(movementsOf(timeline)).toEqual([
      { number: 1, title: 'I. Largo', seconds: 12 },
      { number: 2, title: 'II. Finale', seconds: 4 },
    ]);
    expect(lettersOf(chooseMovement(timeline, '1'))).toBe('CCD');
    expect(startsOf(notesIn(chooseMovement(timeline, 'finale')))).toEqual([0, 2]);
    expect(() => chooseMovement(timeline, '3')).toThrow(/no movement "3". It has 1 "I. Largo", 2/);
  }
});

test('tempo, dynamic and technique are restored on a repeat, and a first ending leaves no trace in the second', () => {
  const change = `${sound('tempo="120"')}${direction('<dynamics><ff/></dynamics>')}${words('pizz.')}`;
  const [opening, first, second] = measuresOf('|: C, [1 D :|, [2 E');
  const notes = notesIn(timelineOfXml([note('G'), opening, change + first, second]));
  expect(startsOf(notes)).toEqual([0, 4, 8, 10, 14]);
  expect(notes.map(({ velocity }) => velocity)).toEqual([80, 80, 112, 80, 80]);
  expect(notes.map(({ articulation }) => articulation?.parameters.stroke ?? '')).toEqual(['', '', 'pizzicato', '', '']);
});

test.each([
  ['a bar split in three is not filled out', [4, 1, 1, 2, 4], [0, 4, 5, 6, 8]],
  ['a bar that is only short is', [4, 3, 4], [0, 4, 8]],
])('%s', (_, lengths, starts) => {
  expect(startsOf(notesIn(timelineOfXml(lengths.map((beats) => note('C', beats)))))).toEqual(starts);
});
