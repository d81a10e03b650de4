// The setting in which each parameter of a bass is heard. Usually that is one firm note on the lowest string.
import { controller, keyDown, keyUp } from '../support/play';

const NOTE = [keyDown(0, 31, 110)];
const SLUR = [controller(0, 68, 127), ...NOTE, keyDown(0.05, 33, 110)];
const WHEEL_UP = [controller(0, 1, 127), ...NOTE];

const stroke = (name, changes = {}) => ({ changes: { stroke: name, ...changes } });

const EXCEPTIONS = {
  // Each of these belongs to one stroke.
  pickRadius: stroke('pick'),
  slapPosition: stroke('thumb'),
  slapSpeed: stroke('thumb'),
  thumbMass: stroke('thumb'),
  thumbHardness: stroke('thumb'),
  popPosition: stroke('pop'),
  popForce: stroke('pop'),
  poppedStrings: stroke('slap'),
  tapSpeed: stroke('tap'),
  // A pick has time to spring after the string only while that rolls slowly off a round edge.
  pickStiffness: stroke('pick', { pickRadius: 3, pluckSpeed: 0.5 }),
  // These need a second note, a release or the wheel.
  legato: { events: SLUR.slice(1) },
  slur: { events: SLUR },
  slideTime: { events: SLUR, changes: { slur: 'slide' } },
  releaseTime: { events: [...NOTE, keyUp(0.03, 31)] },
  vibratoDepth: { events: WHEEL_UP },
  vibratoRate: { events: WHEEL_UP },
  // The string has to reach the neck, and the nut holds only an open one.
  pluckDepth: { changes: { pluckAngle: 90, pluckForce: 12 } },
  action: stroke('thumb'),
  relief: stroke('thumb'),
  fretHeight: stroke('thumb'),
  fretLoss: stroke('thumb'),
  nutHeight: { ...stroke('thumb'), events: [keyDown(0, 28, 110)] },
  // Both pickups have to be in the blend.
  ...Object.fromEntries(
    ['neckPickupPosition', 'neckPickupWidth', 'bridgePickupPosition', 'bridgePickupWidth'].map((key) => [
      key,
      stroke('pick', { blend: 50 }),
    ]),
  ),
  neckInductance: stroke('pick', { blend: 50 }),
  bridgeInductance: stroke('pick', { blend: 50 }),
  trebleAction: { ...stroke('thumb'), events: [keyDown(0, 45, 110)] },
  handNoise: { events: SLUR, changes: { slur: 'slide' } },
  winding: { events: SLUR, changes: { slur: 'slide', handNoise: 400 } },
  hardAngle: { changes: { pluckAngle: 0 } },
  tuning: { value: 'D1 A1 D2 G2' },
};

export const settingOf = (key) => ({ patch: 'modal-bass/finger', events: NOTE, seconds: 0.12, ...EXCEPTIONS[key] });
