// Each sign is played alike from the file and from its text.
import { exporter, importer, Settings } from '@coderline/alphatab';
import { describe, expect, test } from 'vitest';
import { importGuitarPro } from '../../engine/score/import/guitar-pro';
import { perform } from '../../engine/score/perform/perform';
import { direction, notations, note, playedBothWays, sound, textOf, timelineOfXml, words } from './musicxml-files';
import { findPatch, keysOf, startsOf } from './reading';

const ornament = (inside) => notations(`<ornaments>${inside}</ornaments>`);
const grace = (name, attributes, more = '') => note(name, 0, `<grace ${attributes}/>${more}`);
const rest = (beats, more = '') => `<note><rest/><duration>${4 * beats}</duration>${more}</note>`;
const accidental = (name, side = 'above') => `<accidental-mark placement="${side}">${name}</accidental-mark>`;
const tremolo = (type, beams) => ornament(`<tremolo type="${type}">${beams}</tremolo>`);
const FERMATA = notations('<fermata/>');

function played(timeline) {
  const [direct, viaText] = playedBothWays(timeline);
  expect([keysOf(viaText), startsOf(viaText)]).toEqual([keysOf(direct), startsOf(direct)]);
  expect(viaText.map(({ velocity }) => velocity)).toEqual(direct.map(({ velocity }) => velocity));
  return direct;
}

describe.each(['Violin', 'Guitar'])('on a %s in D major', (name) => {
  const keysIn = (music) =>
    keysOf(played(timelineOfXml([music], { name, attributes: '<key><fifths>2</fifths></key>' })));

  test.each([
    ['a mordent', note('D', 1, ornament('<mordent/>')), [62, 61, 62]],
    ['an inverted mordent', note('E', 1, ornament('<inverted-mordent/>')), [64, 66, 64]],
    ['one after a natural', note('F', 1) + note('E', 1, ornament('<inverted-mordent/>')), [65, 64, 65, 64]],
    ['a turn', note('G', 1, ornament('<turn/>')), [69, 67, 66, 67]],
    ['an inverted turn', note('A', 1, ornament(`<inverted-turn/>${accidental('sharp', 'below')}`)), [68, 69, 71, 69]],
    ['a delayed turn', note('G', 1, ornament('<delayed-turn/>')), [67, 69, 67, 66, 67]],
    ['two beams on a quarter', note('A', 1, `<type>quarter</type>${tremolo('single', 2)}`), [69, 69, 69, 69]],
    ['one beam on an eighth', note('A', 0.5, `<type>eighth</type>${tremolo('single', 1)}`), [69, 69]],
    ['two notes in turn', note('G', 1, tremolo('start', 1)) + note('B', 1, tremolo('stop', 1)), [67, 71, 67, 71]],
    [
      'a chord and a note in turn',
      note('G', 0.5, tremolo('start', 2)) + note('E5', 0.5, '<chord/>') + note('B', 0.5, tremolo('stop', 2)),
      [67, 76, 71, 67, 76, 71],
    ],
  ])('%s', (_, music, keys) => {
    expect(keysIn(music)).toEqual(keys);
  });

  test.each([
    ['', 71],
    [accidental('flat'), 70],
    [accidental('sharp'), 72],
  ])('a trill follows its accidental: %#', (sign, upper) => {
    expect(keysIn(note('A', 1, ornament(`<trill-mark/>${sign}`))).slice(0, 4)).toEqual([69, upper, 69, upper]);
  });
});

test('a tremolo in pizzicato is plucked', () => {
  const timeline = timelineOfXml([words('pizz.') + note('A', 1, tremolo('single', 3))]);
  expect(played(timeline)).toHaveLength(8);
  expect(textOf(timeline)).toMatch(/!pizz/);
});

test.each([
  ['an appoggiatura takes half', [note('C', 2) + grace('E', '') + note('D', 2)], [0, 2, 3]],
  ['or what it says', [note('C', 2) + grace('E', 'steal-time-following="25"') + note('D', 2)], [0, 2, 2.5]],
  ['also from the bar before', [note('C'), grace('E', 'steal-time-previous="25"') + note('D')], [0, 3, 4]],
  ['two notes lean together', [grace('E', '') + grace('C5', '', '<chord/>') + note('D')], [0, 0, 2]],
  ['a slashed one is quick', [note('C', 2) + grace('E', 'slash="yes"') + note('D', 2)], [0, 1.94, 2]],
  ['a fermata doubles its note', [note('C', 1, FERMATA) + note('D', 3)], [0, 2]],
  ['or its rest', [note('C', 2) + rest(2, FERMATA), rest(4, FERMATA), note('D')], [0, 14]],
  ['a square one is longer', [note('C', 1, notations('<fermata>square</fermata>')) + note('D', 3)], [0, 3]],
  [
    'voices that pause together hold once',
    [
      `${note('C', 4, FERMATA)}<backup><duration>4</duration></backup>${note('A', 1, `<voice>2</voice>${FERMATA}`)}`,
      note('D'),
    ],
    [0, 3, 5],
  ],
  ['riten. holds until a tempo', [words('riten.') + note('C'), words('a tempo') + note('D'), note('E')], [0, 5, 9]],
  [
    'Tempo I goes back',
    [note('C'), sound('tempo="120"') + note('D'), words('Tempo I') + note('E'), note('F')],
    [0, 4, 6, 10],
  ],
  ['a stated tempo comes before a word', [words('Presto') + note('C'), note('D')], [0, 4]],
])('%s', (_, measures, starts) => {
  expect(startsOf(played(timelineOfXml(measures)))).toEqual(starts);
});

test('a rit. slows evenly to three quarters, and a tempo ends it', () => {
  const timeline = timelineOfXml([note('C'), words('rit.') + note('D'), words('a tempo') + note('E'), note('F')]);
  const starts = startsOf(played(timeline));
  // The integral of 60 / (60 - 15 x / 4) over four beats.
  expect(starts[2] - starts[1]).toBeCloseTo(16 * Math.log(4 / 3), 0.9);
  expect(starts[3] - starts[2]).toBeCloseTo(4, 3);
  expect(textOf(timeline)).toMatch(/tempo->45:1\b/);
});

test("a note's own dynamic is a percentage of 90, and holds for it alone", () => {
  const notes = played(timelineOfXml([note('C', 2, '', 'dynamics="50"') + note('D', 2)]));
  expect(notes.map(({ velocity }) => velocity)).toEqual([45, 80]);
});

test('a crescendo before a sudden piano grows, and stays a hairpin', () => {
  const rising = words('cresc.') + ['C', 'D', 'E', 'F'].map((name) => note(name, 1)).join('');
  const timeline = timelineOfXml([rising, direction('<dynamics><p/></dynamics>') + note('G')]);
  expect(played(timeline).map(({ velocity }) => velocity)).toEqual([80, 86, 92, 98, 49]);
  expect(textOf(timeline)).not.toMatch(/!v/);
});

describe('Guitar Pro', () => {
  function timelineOfTex(tex, change = () => undefined, gpif = undefined) {
    const reader = new importer.AlphaTexImporter();
    reader.initFromString(`\\tempo 60 ${tex}`, new Settings());
    const score = reader.readScore();
    change(score);
    return perform(importGuitarPro(new exporter.Gp7Exporter().export(score), findPatch, gpif)).timeline;
  }

  test('a gradual tempo moves to the next', () => {
    const timeline = timelineOfTex(
      '0.1.1 | \\tempo 120 1.1.1',
      (score) => (score.masterBars[0].tempoAutomations[0].isLinear = true),
    );
    expect(startsOf(played(timeline))[1]).toBeCloseTo(4 * Math.LN2, 0.8);
  });

  test('a tempo is restored on a repeat, and directions are followed', () => {
    expect(startsOf(played(timelineOfTex('0.1.1 | \\ro 1.1.1 | \\rc 2 \\tempo 120 3.1.1')))).toEqual([0, 4, 8, 10, 14]);
    const tex =
      '\\jump Segno 0.1.1 | \\jump DaCoda 1.1.1 | \\jump DalSegnoAlCoda 3.1.1 | \\jump Coda \\ro \\rc 2 5.1.1';
    expect(keysOf(played(timelineOfTex(tex)))).toEqual([64, 65, 67, 64, 65, 69, 69]);
  });

  test('rasgueados, mordents and fermatas are played out', () => {
    expect(startsOf(played(timelineOfTex('0.1.2{rasg amianapaest}')))).toEqual([0, 0.5, 1]);
    expect(keysOf(played(timelineOfTex('1.2{umordent}.4')))).toEqual([60, 62, 60]);
    expect(startsOf(played(timelineOfTex('0.1.4{fermata medium} 1.1.4')))).toEqual([0, 2]);
  });

  test('a change of sound moves the notes after it to another patch', () => {
    const { tracks } = timelineOfTex('\\instrument 27 0.1.1 | 1.1.1{instrument 30}');
    expect(tracks.map(({ player }) => player.id)).toEqual(['electric-guitar/clean', 'electric-guitar/lead']);
  });

  test("the mixer's level, pan and solo are kept", () => {
    const timeline = timelineOfTex('\\track "A" 0.1.1 \\track "B" 1.1.1', ({ tracks }) =>
      Object.assign(tracks[1].playbackInfo, { isSolo: true, volume: 8, balance: 0 }),
    );
    expect(keysOf(playedBothWays(timeline)[0])).toEqual([65]);
    expect(textOf(timeline)).toMatch(/mix a \{ mute = on \}\ntrack b \S+ \{.*volume = 64 {2}pan = -100/);
  });

  test("the mixer's moves are followed", () => {
    const point = (bar, value, linear) =>
      `<Automation><Type>DSPParam_12</Type><Linear>${linear}</Linear><Bar>${bar}</Bar><Position>0</Position><Value>${value}</Value></Automation>`;
    const strip = `<RSE><ChannelStrip><Automations>${point(0, 0.75, true)}${point(1, 0.25, false)}</Automations></ChannelStrip></RSE>`;
    const gpif = `<GPIF><MasterTrack><Tracks>0</Tracks></MasterTrack><Tracks><Track id="0">${strip}</Track></Tracks></GPIF>`;
    expect(textOf(timelineOfTex('0.1.1 | 1.1.1', undefined, gpif))).toMatch(/volume = 96[^]*volume->32:/);
  });

  test('strings that no guitar can be tuned to are not named', () => {
    const tex = '\\tuning (E5 B4 G4 D4 A3 E3) 11.1.2 3.2.2';
    expect(keysOf(played(timelineOfTex(tex)))).toEqual([87, 74]);
  });
});
