// How a score says that it is mixed.
import { describe, expect, test } from 'vitest';
import { withMixValues, withTrackPatch, withTrackValues } from '../../engine/score/text/edit';
import { renderScore } from '../../main/shells/package';
import { centsBetween, difference, levelOf, partialNear, peakOf, slice } from '../support/ears';
import { compile, timelineOf } from './reading';

const RATE = 24000;
const NOTE = 'bass: | A2:1 |';

/** At this tempo a bar is a second. */
function heard(text, options) {
  const { left, right } = renderScore(`tempo 240\n${text}`, { rate: RATE, ...options });
  return { rate: RATE, samples: left, right: { rate: RATE, samples: right } };
}

const early = (text, options) => levelOf(slice(heard(text, options), 0, 0.9));

describe('the sound', () => {
  test("a track's level and the master's add in decibels, and pan moves it", () => {
    expect(early(`mix bass { level = -9 }\nmix { level = 3 }\n${NOTE}`) - early(NOTE)).toBeCloseTo(-6, 2);
    const left = heard(`mix bass { pan = -100  room = 0 }\n${NOTE}`);
    expect([peakOf(left) > 0, peakOf(left.right)]).toEqual([true, 0]);
  });

  test('the reference pitch tunes every track', () => {
    const sound = slice(heard(`mix { referencePitch = 415 }\nbass: | A2:1~ | A2 |`), 0.5, 1.9);
    expect(Math.abs(centsBetween(partialNear(sound, 415 / 4, 10).frequency, 415 / 4))).toBeLessThan(4);
  });

  test("the room rings on for the master's time", () => {
    const tail = (time) =>
      slice(heard(`mix bass { room = 100 }\nmix { roomTime = ${time} }\nbass: | A2:8 r r:2. |`), 0.5, 1);
    expect(levelOf(tail(4))).toBeGreaterThan(levelOf(tail(0.6)) + 20);
  });

  test('a dry render has no effects or room, whatever the patch or the score says', () => {
    const mixed = heard(`mix bass { drive = 30  amp = 100  room = 100 }\n${NOTE}`, { dry: true });
    expect(mixed.samples).toEqual(heard(NOTE, { dry: true }).samples);
    expect(levelOf(difference(slice(mixed, 0, 1), slice(heard(NOTE), 0, 1)))).toBeGreaterThan(levelOf(mixed) - 20);
  });

  test('a lock leaves out the effects that the patch brings', () => {
    const locked = heard(`mix bass { effectsLock = on }\n${NOTE}`);
    expect(peakOf(difference(slice(locked, 0, 1), slice(heard(NOTE, { dry: true }), 0, 1)))).toBe(0);
  });

  test.each(['mix', 'master'])('%s.level steps and ramps within bars', (owner) => {
    const dry = (first, second) => heard(`bass: | ${first} A2:1 | ${second} A2:1 |`, { dry: true });
    const plain = dry('', '');
    const gain = (sound, at) =>
      levelOf(slice(sound, at - 0.02, at + 0.02)) - levelOf(slice(plain, at - 0.02, at + 0.02));
    const stepped = dry('', `${owner}.level=-12`);
    expect([0.5, 1.5].map((at) => gain(stepped, at))).toEqual([0, expect.closeTo(-12, 1)]);
    const ramped = dry(`${owner}.level->-20`, '');
    expect(Math.abs(gain(ramped, 0.5) + 10)).toBeLessThan(1);
  });

  test('a soloed track silences the others', () => {
    const duo = (mix) => heard(`${mix}\n${NOTE}\nviolin: | A4:1 |`, { dry: true });
    expect(
      peakOf(difference(slice(duo('mix bass { solo = on }'), 0, 1), slice(heard(NOTE, { dry: true }), 0, 1))),
    ).toBe(0);
    expect(duo('mix violin { mute = on }').samples).toEqual(duo('mix bass { solo = on }').samples);
  });
});

test.each([
  ['mix bass { mute = on }', /"bass" is muted/],
  ['mix violin { solo = on }\nviolin: | A4:8 r r:2. |', /"bass" is silent, since the mix solos/],
  ['track violin violin/arco\nmix violin { solo = on }', /violin is soloed and has nothing to play/],
  ['mix bass { keySwitches = 44 }', /1 of its notes are key switches/],
  ['mix bass { lowestKey = 60 }', /outside the keys that its mix gives it/],
])('notes that %j keeps from being heard are reported', (mix, notice) => {
  const notices = [];
  heard(`${NOTE}\n${mix}`, { dry: true, warn: (text) => notices.push(text) });
  expect(notices).toEqual([expect.stringMatching(notice)]);
});

test.each([
  ['mix bass { room = 300 }', /^a.score:2:19: room must be a number from 0 to 100 %/],
  ['mix { roomTime = 0 }', /^a.score:2:18: roomTime must be a number from .* s/],
  ['mix bass { cabinet = huge }', /^a.score:2:22: cabinet must be one of .*4x10/],
  ['mix bass { levl = 3 }', /^a.score:2:12: .*no parameter "levl".*level/],
  ['mix bass { roomTime = 3 }', /^a.score:2:12: .*write mix \{ roomTime/],
  ['mix { pan = 3 }', /^a.score:2:7: .*write mix TRACK \{ pan/],
  ['mix bass { tone = 3 }', /^a.score:2:12: .*write track NAME PATCH \{ tone/],
  ['bass: | mix.roomTime=2 A2:1 |', /^a.score:2:\d+: .*Write master.roomTime/],
  ['bass: | mix.tone=2 A2:1 |', /^a.score:2:\d+: .*Write tone/],
  ['bass: | mix.effectsLock=on A2:1 |', /^a.score:2:\d+: .*cannot change in a bar/],
  ['mix base { pan = 3 }', /^a.score:2:5: there is no track "base".*bass/],
  ['bass: | mix.pan=200 A2:1 |', /^a.score:2:\d+: pan must be a number from -100 to 100 %/],
  ['bass: | master.level=40 A2:1 |', /^a.score:2:\d+: level must be a number from -60 to 12 dB/],
])('%s is refused with its place, name and range', (line, message) => {
  expect(() => timelineOf(`${NOTE}\n${line}`)).toThrow(message);
});

describe("writing a control's value into the text", () => {
  const TRACKS = [
    { name: 'bass', patchId: 'modal-bass/finger' },
    { name: 'violin', patchId: 'violin/arco' },
  ];
  const BODY = '\n\nbass: | A2:1 |\nviolin: | A4:1 |\n';
  const written = (text) => {
    expect(compile(text).diagnostics).toEqual([]);
    return text.replace(BODY, '');
  };

  test.each([
    ['tempo 90', 'tempo 90\n\nmix bass { pan = -20 }'],
    ['mix bass { level = -3 } // quiet', 'mix bass { level = -3  pan = -20 } // quiet'],
    ['mix bass {pan=5 /* a little */}', 'mix bass {pan=-20 /* a little */}'],
    ['mix bass {\n  level = -3 // quiet\n}', 'mix bass {\n  level = -3 // quiet\n  pan = -20\n}'],
    ['mix violin { pan = 5 } // right', 'mix violin { pan = 5 } // right\nmix bass { pan = -20 }'],
    ['tempo 90\n// mix bass { pan = 5 }', 'tempo 90\n\nmix bass { pan = -20 }\n// mix bass { pan = 5 }'],
  ])('keeps the comments and the layout of %j', (head, after) => {
    expect(written(withMixValues(head + BODY, 'bass', { pan: -20 }))).toBe(after);
  });

  test('a statement that is left with no values goes', () => {
    expect(written(withMixValues(`tempo 90\nmix { level = 2 }${BODY}`, undefined, { level: undefined }))).toBe(
      'tempo 90',
    );
  });

  test('a track that had no line gets one, and the tracks keep their order', () => {
    expect(written(withTrackValues(`tempo 90${BODY}`, TRACKS, 'violin', { level: -3 }))).toBe(
      'tempo 90\n\ntrack bass modal-bass/finger\ntrack violin violin/arco { level = -3 }',
    );
  });

  test("another patch takes the last one's values away", () => {
    const text = `track bass modal-bass/pick { tone = 20 } // low${BODY}`;
    expect(written(withTrackPatch(text, TRACKS, { name: 'bass', patchId: 'violin/cello' }, () => false))).toBe(
      'track bass violin/cello // low',
    );
  });

  test('a statement with an error is left for the user to mend', () => {
    expect(() => withMixValues(`mix bass { level = }${BODY}`, 'bass', { pan: 1 })).toThrow(/Mend that first/);
  });
});
