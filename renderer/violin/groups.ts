// The violin family's parameter tabs.
import { plus, powerOf, scaled } from '../../engine/dsp/complex';
import { keyFrequency, keyName } from '../../engine/dsp/pitch';
import { lerp } from '../../engine/dsp/scalar';
import { BodyModes } from '../../engine/instruments/violin/body/body-modes';
import { BODY_MODES } from '../../engine/instruments/violin/kernel/layout';
import { openKeysOf, type ViolinValues } from '../../engine/instruments/violin/parameters';
import { STEEPEST_CURVE } from '../../engine/instruments/violin/player/hands';
import { Stopping, StringLosses } from '../../engine/instruments/violin/string/string-losses';
import { type Hertz, MILLISECOND, PERCENT } from '../../engine/units';
import { along, box, decibels, type Figure, HERTZ, path, shape, type Surroundings } from '../figures/figure';
import { grouper, type Grouping } from '../figures/groups';
import { dynamics, vibrato } from '../figures/playing';
import { decays, pluckedPartials, strokeAngle } from '../figures/strings';

/** As a share of the open string. */
const FINGERBOARD_END = 0.18;
const group = grouper<ViolinValues>();

function body(values: ViolinValues): Figure {
  const modes = new BodyModes(values);
  modes.place();
  modes.weigh();
  const levelAt = (frequency: Hertz): number => {
    const parts = Array.from({ length: BODY_MODES }, (_, mode) => {
      const detuning =
        (frequency / modes.frequencies[mode] - modes.frequencies[mode] / frequency) / modes.lossFactors[mode];
      return scaled([1, -detuning], (modes.left[mode] + modes.right[mode]) / 2 / (1 + detuning ** 2));
    });
    return 10 * Math.log10(powerOf(parts.reduce(plus)));
  };
  const x = { ...HERTZ, from: 45, to: 12000 };
  return {
    title: 'The body',
    note: values.body === 'modes' ? 'as its modes radiate' : 'of modes, if there is no measured one',
    x,
    y: decibels(-32, 24, -20, 0, 20),
    shapes: [shape('area', 'accent', along(x, levelAt, 420))],
  };
}

function ringTimes(fingered: boolean): (values: ViolinValues, surroundings: Surroundings) => Figure {
  return (values, { measured }) => {
    const keys = openKeysOf(values);
    const curves = [0, keys.length - 1].map((course) => {
      const key = keys[course];
      const stopping = Object.assign(new Stopping(), { course, openKey: key, key, fingered });
      const { own, end } = stopping;
      const lowest = keyFrequency(key);
      new StringLosses().find(stopping, values);
      const rateAt = (frequency: Hertz): number =>
        own.constant + lowest * end.constant + (own.curvature + lowest * end.curvature) * frequency ** 2;
      return { name: keyName(key) + (fingered ? ', stopped' : ''), lowest, rateAt };
    });
    return decays(curves, measured);
  };
}

function swell(values: ViolinValues): Figure {
  const x = { from: 0, to: 2, ticks: [0.5, 1, 1.5], unit: 's' };
  const growth =
    (depth: number) =>
    (time: number): number =>
      -depth * Math.max(0, 1 - time / (values.swellTime * MILLISECOND)) ** 2;
  return {
    title: 'The start of a phrase',
    x,
    y: decibels(-25, 7, -20, -10, 0),
    shapes: [
      shape('area', 'cool', along(x, growth(values.swell)), 'Softest'),
      shape('line', 'accent', along(x, growth(values.loudSwell)), 'Loudest'),
    ],
  };
}

function contact({ stringLength, bowPosition, bowWidth }: ViolinValues): Figure {
  const place = bowPosition * PERCENT * stringLength;
  const far = 0.28 * stringLength;
  return {
    title: 'The hair on the strings',
    note: 'from the bridge',
    x: { from: far, to: -0.02 * stringLength, ticks: stringLength < 500 ? [0, 30, 60] : [0, 50, 100, 150], unit: 'mm' },
    y: { from: -1, to: 1 },
    shapes: [
      shape('solid', 'wood', box(far, -0.7, FINGERBOARD_END * stringLength, 0.7)),
      shape('solid', 'bronze', box(0.003 * stringLength, -0.85, -0.003 * stringLength, 0.85)),
      ...[-1.5, -0.5, 0.5, 1.5].map((string) => shape('line', 'metal', path(far, 0.35 * string, 0, 0.42 * string))),
      shape('solid', 'accent', box(place - bowWidth / 2, -1, place + bowWidth / 2, 1)),
    ],
  };
}

function controllers(values: ViolinValues): Figure {
  const x = { from: 0, to: 100, ticks: [25, 50, 75], unit: '%' };
  const bent =
    (curve: number) =>
    (sent: number): number =>
      lerp(0, 100, (sent * PERCENT) ** (STEEPEST_CURVE ** (-curve * PERCENT)));
  return {
    title: 'What a controller gives',
    note: 'for what it sends',
    x,
    y: { from: 0, to: 125, ticks: [0, 50, 100], unit: '%' },
    shapes: [
      shape('area', 'accent', along(x, bent(values.breathCurve)), 'Breath'),
      shape('line', 'cool', along(x, bent(values.timbreCurve)), 'Timbre, from its middle'),
    ],
  };
}

export const VIOLIN_GROUPS: Grouping = {
  Playing: [
    group('Dynamics', ['dynamicRange', 'toneRange', 'variation', 'level'], ({ dynamicRange }) =>
      dynamics(dynamicRange),
    ),
    group('Swell', ['swell', 'loudSwell', 'swellTime'], swell),
    group('Stroke', ['stroke', 'contact', 'overlap']),
    group('Attack', ['attackTime', 'bite', 'shortStroke', 'tremoloRate']),
  ],
  Bow: [
    group('Contact', ['bowPosition', 'bowWidth', 'bowForce', 'bowSpeed'], contact),
    group('Friction', ['bow', 'help', 'hairNoise']),
    group('Stick', ['stickCorner', 'bowLength']),
  ],
  Plucking: [
    group('Place', ['pluckPosition', 'pluckSoftness', 'pluckContrast', 'flesh'], ({ pluckPosition }) =>
      pluckedPartials(pluckPosition * PERCENT),
    ),
    group('Angle', ['pluckAngle', 'clearance'], ({ pluckAngle }) => strokeAngle(pluckAngle)),
    group('Knock', ['knock', 'thump']),
  ],
  'Left hand': [
    group('Vibrato', ['vibrato', 'vibratoDepth', 'vibratoRate', 'vibratoDelay'], vibrato),
    group('Fingers', ['portamento', 'ringTime', 'harmonics']),
    group('Trill', ['trill', 'trillRate']),
  ],
  Strings: [
    group('Sustain', ['sustain', 'trebleSustain', 'trebleContrast', 'nutLoss'], ringTimes(false), ringTimes(true)),
    group('Stopped', ['fingerLoss', 'beating'], ringTimes(true)),
    group('Gauge', ['tuning', 'stringLength', 'tension']),
    group('Colour', ['stiffness', 'sympathy']),
  ],
  Body: [
    group('Low modes', ['airResonance', 'airLevel', 'woodResonance', 'woodBalance'], body),
    group('Bridge hill', ['bridgeHill', 'hillPeak', 'brilliance', 'rolloff'], body),
    group('Bands', ['fullness', 'nasality', 'presence', 'edge'], body),
    group('Wood', ['bodyDamping', 'grain', 'wolfEliminator'], body),
    group('Sound', ['body', 'mute', 'width']),
  ],
  Controllers: [group('Curves', ['breathCurve', 'timbreCurve'], controllers)],
};
