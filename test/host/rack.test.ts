import { describe, expect, test } from 'vitest';
import { keySwitchesOf } from '../../engine/host/mixer/key-switches';
import { calibratedVelocity, curvedVelocity, PLAIN_VELOCITY } from '../../engine/host/mixer/velocity';
import {
  centsBetween,
  centsFromKey,
  decibels,
  difference,
  equalTempered,
  levelOf,
  partialNear,
  peakOf,
  sharpestCorner,
  slice,
} from '../support/ears';
import { controller, keyDown, keyUp, note, wheel } from '../support/play';
import {
  equalScale,
  keyPressure,
  on,
  perform,
  configWith,
  pressure,
  registered,
  scaleOf,
  switchTo,
  turn,
} from './rack';

const BASS = 'modal-bass/finger';
const STILL = controller(0, 1, 0);
const SIDES = [{ pan: -100 }, { pan: 100 }];
const heardOn = ({ sounds }) => sounds.map((sound) => peakOf(sound) > 0);
const same = (first, second) => expect(peakOf(difference(first, second))).toBe(0);
const centsOff = (sound, frequency) =>
  Math.abs(centsBetween(partialNear(slice(sound, 0.5), frequency, 0.03 * frequency).frequency, frequency));

describe('zones', () => {
  const twoSided = (left, right, rest = []) =>
    configWith([
      [BASS, { ...SIDES[0], ...left }, {}, rest[0]],
      [BASS, { ...SIDES[1], ...right }, {}, rest[1]],
    ]);

  test('a split gives each key to one side, and a layer to both', () => {
    const split = twoSided({ highestKey: 39 }, { lowestKey: 40 });
    expect([39, 40].map((key) => heardOn(perform(split, [keyDown(0, key)], 0.05)))).toEqual([
      [true, false],
      [false, true],
    ]);
    expect(heardOn(perform(twoSided(), [keyDown(0, 40)], 0.05))).toEqual([true, true]);
  });

  test('channels and ports choose between instruments', () => {
    expect(heardOn(perform(twoSided({ channel: 1 }, { channel: 10 }), on(10, keyDown(0, 40)), 0.05))).toEqual([
      false,
      true,
    ]);
    const ports = twoSided({}, {}, [{ port: 'Pads' }, { port: 'Keys' }]);
    expect(heardOn(perform(ports, [[...keyDown(0, 40), 'Pads']], 0.05))).toEqual([true, false]);
  });

  test('transposition moves the pitch, and changing it or the zone under a held key leaves nothing stuck', () => {
    const config = configWith([[BASS, { transpose: -7 }]]);
    expect(Math.abs(centsFromKey(slice(perform(config, [keyDown(0, 47, 60)], 1.2), 0.4), 40))).toBeLessThan(3);
    for (const [key, value] of [
      ['transpose', 3],
      ['highestKey', 20],
      ['channel', 5],
      ['mode', 'mpe'],
    ]) {
      const pedal = key === 'channel' ? [controller(0, 64, 127), controller(0.3, 64, 0)] : [];
      const { host } = perform(
        config,
        [...on(key === 'mode' ? 2 : 1, ...note(47, 0, 0.2)), turn(0.1, 'strip', key, value), ...pedal],
        2,
      );
      expect(host.idle, key).toBe(true);
    }
  });

  test("an unplugged keyboard's notes and pedal are released, and another's are not", () => {
    const events = [
      controller(0, 64, 127),
      keyDown(0, 30),
      [...keyDown(0, 50), 'Other'],
      [0.2, { kind: 'lose-port', port: 'Keys' }],
    ];
    const late = slice(perform(configWith([BASS]), events, 1.5), 1);
    expect(partialNear(late, equalTempered(50)).level).toBeGreaterThan(partialNear(late, equalTempered(30)).level + 40);
  });

  test('the sostenuto pedal holds the keys that were down, and no later ones, until it is lifted', () => {
    const events = [...note(30, 0, 0.2), controller(0.1, 66, 127), ...note(50, 0.3, 0.1), controller(1.5, 66, 0)];
    const sound = perform(configWith([BASS]), events, 3);
    const levelAt = (key, from) => partialNear(slice(sound, from, from + 0.5), equalTempered(key)).level;
    expect(levelAt(30, 1)).toBeGreaterThan(levelAt(50, 1) + 30);
    expect(levelAt(30, 1)).toBeGreaterThan(levelAt(30, 2.5) + 40);
  });

  test('the velocity curve keeps its ends, and lifts or lowers the middle', () => {
    const level = (velocityCurve, velocity) =>
      levelOf(perform(configWith([[BASS, { velocityCurve }]]), [keyDown(0, 40, velocity)], 0.2));
    expect(level(100, 127)).toBe(level(-100, 127));
    expect(level(100, 64)).toBe(level(0, Math.round(127 * Math.cbrt(64 / 127))));
    expect(level(-100, 64)).toBeLessThan(level(0, 64) - 6);
  });

  test('an untouched curve changes no velocity, and a drawn one passes through its points', () => {
    const all = Array.from({ length: 127 }, (_, index) => index + 1);
    expect(all.map((velocity) => curvedVelocity(PLAIN_VELOCITY, velocity))).toEqual(all);
    const drawn = {
      ...PLAIN_VELOCITY,
      softestVelocity: 20,
      hardestVelocity: 100,
      velocityAt0: 30,
      velocityAt25: 30,
      velocityAt50: 80,
      velocityAt75: 80,
      velocityAt100: 90,
    };
    expect([1, 20, 60, 100, 127].map((velocity) => curvedVelocity(drawn, velocity))).toEqual([38, 38, 102, 114, 114]);
  });

  test('calibration spreads a narrow touch, ignores one stray note, and refuses notes that are all alike', () => {
    const curve = calibratedVelocity([50, 52, 48, 110, 49], [90, 91, 89, 30, 95]);
    expect(curvedVelocity(curve, 50)).toBeCloseTo(28, -0.6);
    expect(curvedVelocity(curve, 90)).toBeCloseTo(118, -0.6);
    expect(calibratedVelocity([100, 100, 100], [100, 104, 100])).toBeUndefined();
  });

  test('an armed track is played with the touch that the set has for that keyboard', () => {
    const level = (settings, velocity) => {
      const config = configWith([[BASS, settings], BASS]);
      const strips = [config.strips[0], { ...config.strips[1], group: 'score' }];
      return levelOf(
        perform({ ...config, strips }, [[0, { kind: 'arm', strip: 1 }], keyDown(0.01, 40, velocity)], 0.2),
      );
    };
    expect(level({ hardestVelocity: 60 }, 60)).toBe(level({}, 127));
    expect(level({}, 60)).toBeLessThan(level({}, 127) - 3);
  });
});

describe('the mixer', () => {
  const mixed = (settings, master, options) =>
    perform(configWith([[BASS, settings]], { master }), [keyDown(0, 40)], 0.2, options);

  test('levels add in decibels, pan keeps the power, and the meter shows the peak', () => {
    const plain = mixed();
    expect(levelOf(mixed({ level: -9 }, { level: 3 })) - levelOf(plain)).toBeCloseTo(-6, 3);
    expect(levelOf(mixed({ pan: -100 })) - levelOf(plain)).toBeCloseTo(10 * Math.log10(2), 3);
    expect(plain.host.mixer.strips[0].path.peak).toBeCloseTo(peakOf(plain), 6);
  });

  test('mute and solo silence what they should, without a click', () => {
    const pair = (first, second) =>
      heardOn(
        perform(
          configWith([
            [BASS, { ...SIDES[0], ...first }],
            [BASS, { ...SIDES[1], ...second }],
          ]),
          [keyDown(0, 40)],
          0.05,
        ),
      );
    expect([pair({ mute: 'on' }), pair({ solo: 'on' }), pair({ solo: 'on' }, { solo: 'on' })]).toEqual([
      [false, true],
      [true, false],
      [true, true],
    ]);
    const [muted, held] = [[turn(0.3, 'strip', 'mute', 'on')], []].map((events) =>
      perform(configWith([BASS]), [keyDown(0, 40, 50), ...events], 0.45),
    );
    expect(peakOf(slice(muted, 0.4))).toBe(0);
    expect(sharpestCorner(slice(muted, 0.29))).toBeLessThanOrEqual(sharpestCorner(slice(held, 0.29)));
  });

  test("a soloed track leaves the performer's strips alone", () => {
    const { strips, ...rest } = configWith([
      [BASS, SIDES[0]],
      [BASS, { ...SIDES[1], solo: 'on' }],
    ]);
    const config = { ...rest, strips: [strips[0], { ...strips[1], group: 'score' }] };
    expect(heardOn(perform(config, [keyDown(0, 40)], 0.05))).toEqual([true, false]);
  });

  test('a strip plays on its pair of outputs, or on the first if that is not open', () => {
    expect(heardOn(mixed({ output: 2 }, {}, { channels: 4 }))).toEqual([false, false, true, true]);
    expect(heardOn(mixed({ output: 3 }, {}, { channels: 4 }))).toEqual([true, true, false, false]);
  });

  test('with every effect on, block size changes no sample', () => {
    const config = configWith([
      [BASS, { ratio: 4, drive: 12, amp: 60, treble: 4, room: 40 }],
      ['drums/kit', { room: 80 }],
    ]);
    const events = [...note(38, 0.013, 0.1), ...note(45, 1.7, 0.1)];
    const [first, ...others] = [17, 128, 1000].map((blockFrames) => perform(config, events, 2, { blockFrames }));
    for (const other of others) same(first, other);
  });

  test('panic silences instruments and room at once, and lifts the pedal', () => {
    const config = configWith(
      [
        ['violin/arco', { room: 100 }],
        ['drums/kit', { room: 100 }],
      ],
      { master: { roomTime: 6 } },
    );
    const events = [controller(0, 64, 127), keyDown(0, 57), [0.3, { kind: 'panic' }]];
    expect(decibels(peakOf(slice(perform(config, events, 0.5), 0.34)))).toBeLessThan(-90);
    expect(perform(configWith(['violin/arco']), [...events, ...note(60, 0.5, 0.1)], 5).host.idle).toBe(true);
  });
});

describe('a change of patch or set', () => {
  const [first, second] = [BASS, 'violin/cello'].map((id) => configWith([[id, { drive: 6 }]]));
  const otherSet = { ...second, strips: [{ ...second.strips[0], id: 7 }] };

  test.each([
    ['patch', second],
    ['set', otherSet],
  ])('to another %s leaves a held note exactly as it was, until its key is lifted', (_, next) => {
    const held = note(40, 0, 0.6);
    const changed = perform(first, [...held, switchTo(0.3, first, next)], 2.5);
    same(changed, perform(first, held, 2.5));
    expect(changed.host.idle).toBe(true);
  });

  test.each([
    ['patch', second],
    ['set', otherSet],
  ])('to another %s plays the very next note on it', (_, next) => {
    const sound = perform(first, [switchTo(0.1, first, next), keyDown(0.1, 48)], 3);
    expect(peakOf(slice(sound, 0.1, 0.12))).toBeGreaterThan(0);
    expect(levelOf(slice(sound, 2.5))).toBeGreaterThan(levelOf(slice(sound, 0.5, 1)) - 3);
  });

  test('the wheel and the pedal stay where they are', () => {
    const sound = perform(
      first,
      [wheel(0, 16383), controller(0, 64, 127), switchTo(0.05, first, first), ...note(40, 0.1, 0.05, 60)],
      1.4,
    );
    expect(Math.abs(centsFromKey(slice(sound, 0.5), 42))).toBeLessThan(3);
  });
});

describe('controllers', () => {
  test('a learned controller turns a control of the patch, the strip or the master, and does nothing else', () => {
    const turns = [];
    const learned = [
      { controller: 7, scope: 'patch', key: 'stroke' },
      { controller: 21, scope: 'strip', key: 'pan' },
    ];
    const config = configWith([[BASS, {}, {}, { learned }]], {
      learned: [{ controller: 22, scope: 'master', key: 'level' }],
    });
    const events = [controller(0, 7, 30), controller(0, 21, 64), controller(0, 22, 127), keyDown(0.1, 40)];
    const sound = perform(config, events, 0.3, { tell: (_, { key, value }) => turns.push([key, value]) });
    expect(turns).toEqual([
      ['stroke', 'pick'],
      ['pan', 0],
      ['level', 12],
    ]);
    const set = perform(configWith([[BASS, {}, { stroke: 'pick' }]], { master: { level: 12 } }), events.slice(3), 0.3);
    // The fader was still gliding home as the note began.
    expect(peakOf(difference(sound, set))).toBeLessThan(1e-4);
  });

  test.for(['strip', 'master'])('a pedal or fader that the %s learns leaves nothing held or turned down', (scope) => {
    const config = configWith([BASS]);
    const learning = (number) => {
      const learned = [{ controller: number, scope, key: 'level' }];
      const routing = { port: null, trim: 1, learned };
      return [0.05, scope === 'strip' ? { kind: 'route', strip: 0, routing } : { kind: 'bind-master', learned }];
    };
    expect(perform(config, [controller(0, 64, 127), learning(64), ...note(40, 0.1, 0.2)], 2).host.idle).toBe(true);
    same(
      perform(config, [controller(0, 7, 1), learning(7), keyDown(0.1, 40)], 0.2),
      perform(config, [keyDown(0.1, 40)], 0.2),
    );
  });

  test('a wheel that is learned leaves no vibrato behind', () => {
    const config = configWith([BASS]);
    const learned = [{ controller: 1, scope: 'master', key: 'level' }];
    const learning = [0.05, { kind: 'bind-master', learned }];
    same(
      perform(config, [controller(0, 1, 127), learning, keyDown(0.1, 40)], 0.6),
      perform(config, [keyDown(0.1, 40)], 0.6),
    );
  });

  test.for([
    ['techniqueController', 64],
    ['mode', 'keyboard'],
  ])('a pedal that is down lifts when %s becomes %s', ([key, value]) => {
    const config = configWith([[BASS, { mode: 'mpe', channel: 2 }]]);
    const changing = turn(0.05, 'strip', key, value);
    expect(perform(config, [controller(0, 64, 127), changing, ...on(2, ...note(40, 0.1, 0.2))], 2).host.idle).toBe(
      true,
    );
  });

  test("the window's pedal lifts on the instrument that was chosen when it went down", () => {
    const directly = (strip, [time, message]) => [time, message, strip];
    const played = [controller(0, 64, 127), ...note(40, 0, 0.1)].map((event) => directly(0, event));
    const apart = configWith([1, 2].map((channel) => [BASS, { channel }]));
    expect(perform(apart, played, 2).host.idle).toBe(false);
    expect(perform(apart, [...played, directly(1, controller(0.2, 64, 0))], 2).host.idle).toBe(true);
  });

  test('a key switch or a controller chooses a technique, and the first takes it back', () => {
    const pop = keySwitchesOf('modal-bass').findIndex(({ name }) => name === 'Pop');
    const config = configWith([[BASS, { keySwitches: 12, techniqueController: 20 }]]);
    const after = (...events) => perform(config, [...events, keyDown(0.1, 45)], 0.3);
    const popped = perform(configWith([[BASS, {}, { stroke: 'pop' }]]), [keyDown(0.1, 45)], 0.3);
    same(after(...note(12 + pop, 0, 0.01)), popped);
    same(after(controller(0, 20, Math.ceil((128 * pop) / keySwitchesOf('modal-bass').length))), popped);
    same(after(keyDown(0, 12 + pop), keyDown(0.05, 12)), after());
  });

  test('a key switch works again after its stroke has been changed by hand', () => {
    const pop = 12 + keySwitchesOf('modal-bass').findIndex(({ name }) => name === 'Pop');
    const after = (...events) => perform(configWith([[BASS, { keySwitches: 12 }]]), [...events, keyDown(0.1, 45)], 0.3);
    const struck = (stroke) => perform(configWith([[BASS, {}, { stroke }]]), [keyDown(0.1, 45)], 0.3);
    const byHand = [...note(pop, 0, 0.01), turn(0.02, 'patch', 'stroke', 'pick')];
    same(after(...byHand), struck('pick'));
    same(after(...byHand, ...note(pop, 0.04, 0.01)), struck('pop'));
  });

  test.each([BASS, 'waveguide-bass/finger', 'guitar/steel', 'violin/cello'])(
    'both kinds of aftertouch reach %s',
    (id) => {
      const held = (...events) => perform(configWith([id]), [keyDown(0, 54, 60), ...events], 0.5);
      expect(peakOf(difference(held(), held(pressure(0.1, 127))))).toBeGreaterThan(0.1 * peakOf(held()));
      same(held(pressure(0.1, 127)), held(keyPressure(0.1, 54, 127)));
    },
  );

  test.each([
    [BASS, 31, 47],
    ['guitar/steel', 43, 61],
    ['violin/arco', 60, 65],
  ])('under MPE, %s bends one note of two', (id, low, high) => {
    const events = [
      STILL,
      ...on(2, keyDown(0, low, 60)),
      ...on(3, keyDown(0, high, 60), wheel(0.1, 8192 + Math.round(8191 / 48))),
    ];
    const sound = perform(configWith([[id, { mode: 'mpe' }]]), events, 1.5);
    expect(Math.max(centsOff(sound, equalTempered(low)), centsOff(sound, equalTempered(high + 1)))).toBeLessThan(6);
  });

  test('a MIDI guitar plays each note on the string of its channel, one key on two strings included', () => {
    const { host } = perform(
      configWith([['guitar/steel', { mode: 'strings', channel: 3 }]]),
      [...on(3, keyDown(0, 64)), ...on(5, keyDown(0, 64))],
      0.1,
    );
    expect(
      [2, 4].map((channel) => host.mixer.strips[0].instrument.instance.player.placeOf(128 * channel + 64)),
    ).toEqual([
      { string: 5, fret: 0 },
      { string: 3, fret: 9 },
    ]);
  });

  test('RPN 1 and 2 tune finely and coarsely', () => {
    const sound = perform(
      configWith([BASS]),
      [...registered(0, 1, 96, 0), ...registered(0, 2, 61), keyDown(0, 45, 60)],
      1.3,
    );
    expect(centsOff(sound, equalTempered(42.5))).toBeLessThan(3);
  });
});

describe.each([
  [BASS, 36],
  ['waveguide-bass/finger', 36],
  ['guitar/nylon', 48],
  ['violin/arco', 60],
])('tuning %s', (id, c) => {
  const played = (key, others) => perform(configWith([id], others), [STILL, keyDown(0, key, 60), keyUp(1.3, key)], 1.3);

  test.each([415, 466.2])('to A = %f Hz moves its lowest and higher notes alike', (referencePitch) => {
    for (const key of [c - (c === 60 ? 5 : 8), c + 9]) {
      expect(
        centsOff(played(key, { master: { referencePitch } }), (equalTempered(key) * referencePitch) / 440),
      ).toBeLessThan(5);
    }
  });

  test('to just intonation and to 31 equal steps gives their ratios', () => {
    const just = scaleOf('16/15', '9/8', '6/5', '5/4', '4/3', '7/5', '3/2', '8/5', '5/3', '7/4', '15/8', '2');
    expect(centsOff(played(c + 10, { scale: just }), (equalTempered(c) * 7) / 4)).toBeLessThan(5);
    const steps = Math.max(-58, ((c - 60) / 12) * 31 + 4);
    for (const step of [steps, steps + 1]) {
      expect(centsOff(played(60 + step, { scale: equalScale(31) }), equalTempered(60) * 2 ** (step / 31))).toBeLessThan(
        5,
      );
    }
  });
});

test('a tuning leaves the pads of a kit where they are', () => {
  same(
    perform(configWith(['drums/kit'], { scale: equalScale(31) }), [keyDown(0, 38)], 0.2),
    perform(configWith(['drums/kit']), [keyDown(0, 38)], 0.2),
  );
});
