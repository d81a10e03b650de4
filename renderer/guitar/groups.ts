// The guitars' parameter tabs.
import type { ElectricValues } from '../../engine/instruments/electric-guitar/parameters';
import type { FamilyValues } from '../../engine/instruments/guitar-family/parameters';
import type { GuitarValues } from '../../engine/instruments/guitar/parameters';
import { toneCurve } from '../figures/electronics';
import type { Figure } from '../figures/figure';
import { grouper, type Grouping } from '../figures/groups';
import { dynamics, strum, vibrato } from '../figures/playing';
import { drawnAside, gauges, pluckedPartials, stretch, strokeAngle } from '../figures/strings';
import {
  admittance,
  bracing,
  circuit,
  comb,
  microphonesAbove,
  microphonesInFront,
  neck,
  openString,
  planes,
  ringTimes,
} from './figures';

const acoustic = grouper<GuitarValues>();
const electric = grouper<ElectricValues>();

const aside = (values: FamilyValues): Figure =>
  drawnAside(openString(values), values.pluckPosition, values.pluckForce, 8);
const plucked = (values: FamilyValues): Figure => pluckedPartials(values.pluckPosition / values.scaleLength);
const stiffness = (values: FamilyValues): Figure => stretch(values.tuning, (key) => openString(values, key), 40);
const set = (values: FamilyValues): Figure => gauges(values.tuning, (key) => openString(values, key));

const PLAYING = [
  acoustic('Dynamics', ['dynamicRange', 'variation', 'level'], ({ dynamicRange }) => dynamics(dynamicRange)),
  acoustic('Strum', ['strum', 'strumTime'], strum),
  acoustic('Technique', ['stroke', 'articulation', 'palmMute', 'handNoise', 'lowKeys']),
];

const FAMILY: Grouping = {
  'Plucking hand': [
    acoustic('Place', ['pluckPosition', 'pluckForce', 'woundOffset'], aside, plucked),
    acoustic('Angle', ['pluckAngle', 'pluckWidth', 'pluckDamping', 'pluckNoise'], ({ pluckAngle }) =>
      strokeAngle(pluckAngle),
    ),
    acoustic('Draw', ['drawTime', 'drawPeriods', 'hardDraw']),
    acoustic('Release', ['pluckRelease', 'softRelease', 'woundRelease']),
  ],
  'Fretting hand': [
    acoustic('Vibrato', ['vibratoDepth', 'vibratoRate'], vibrato),
    acoustic('Position', ['handPosition', 'capo', 'fingerForce', 'fingerDamping']),
    acoustic('Slurs', ['slur', 'bottleneck', 'slideTime']),
    acoustic('Muting', ['releaseTime', 'openStrings', 'freeSustain']),
  ],
  Strings: [
    acoustic('Wound', ['woundSustain', 'woundBrilliance', 'woundFriction', 'woundTaper'], ringTimes),
    acoustic('Plain', ['plainSustain', 'plainBrilliance', 'plainFriction', 'endLoss'], ringTimes),
    acoustic('Tuning', ['tuning', 'strings'], set, stiffness),
    acoustic('Tension', ['woundTension', 'plainTension'], set, stiffness),
    acoustic('Stiffness', ['stiffness', 'pitchGlide'], stiffness),
    acoustic('Two planes', ['parallelSustain', 'fretRoll'], planes),
  ],
  Neck: [
    acoustic('Set-up', ['action', 'relief', 'nutHeight'], neck),
    acoustic('Frets', ['scaleLength', 'frets', 'fretFriction'], neck),
  ],
  Preamplifier: [acoustic('Tone', ['bass', 'lowMiddle', 'middle', 'highMiddle', 'treble'], toneCurve)],
};

export const GUITAR_GROUPS: Grouping = {
  ...FAMILY,
  Playing: PLAYING,
  Body: [
    acoustic('Box', ['air', 'bodyDepth', 'backResonance', 'bodyDamping'], admittance),
    acoustic('Bridge', ['coupling', 'parallelCoupling', 'saddleHeight', 'longitudinal']),
    acoustic('Sound', ['body', 'backAndSides', 'stereoWidth']),
  ],
  Top: [
    acoustic('Outline', ['bodyLength', 'bodyWidth', 'waist', 'upperBout'], bracing, admittance),
    acoustic('Wood', ['wood', 'topThickness', 'grainStiffness', 'crossStiffness'], admittance),
    acoustic('Braces', ['bracing', 'braceHeight', 'braceSpread', 'braceShift'], bracing, admittance),
    acoustic('Bridge', ['bridgePosition', 'bridgeHeight', 'rim'], admittance, bracing),
    acoustic('Hole', ['holePosition', 'holeDiameter'], admittance, bracing),
  ],
  Microphones: [
    acoustic('Distance', ['micDistance', 'micSpacing'], microphonesAbove, microphonesInFront),
    acoustic('Place', ['micAlong', 'micAcross'], microphonesInFront, microphonesAbove),
  ],
};

export const ELECTRIC_GROUPS: Grouping = {
  ...FAMILY,
  Playing: [...PLAYING, electric('Whammy bar', ['whammy', 'whammySpread'])],
  Pickups: [
    electric('Selector', ['pickup', 'pickupBalance', 'pickupWidth', 'pickupDistance'], comb, circuit),
    electric('Coils', ['bridgePickup', 'middlePickup', 'neckPickup'], comb, circuit),
    electric('Places', ['bridgePickupPosition', 'middlePickupPosition', 'neckPickupPosition'], comb),
  ],
  Circuit: [electric('Circuit', ['volumeKnob', 'tone', 'bassCut', 'pickupResonance', 'pickupPeak'], circuit)],
};
