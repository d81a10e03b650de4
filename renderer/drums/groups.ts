// The drums' parameter tabs. The families of one kind have the same controls, behind their own prefixes.
import { DRUMS } from '../../engine/instruments/drums/kit';
import {
  type CymbalValues,
  DRUM_SECTIONS,
  type HeadValues,
  type KitValues,
  type PlateValues,
} from '../../engine/instruments/drums/parameters';
import { VELOCITY_POWER } from '../../engine/instruments/drums/player/drummer';
import { GATE_COUNT, type GateValues } from '../../engine/instruments/drums/sensors/parameters';
import type { ParameterValues } from '../../engine/patches/parameters';
import { capitalised } from '../controls/wording';
import type { Figure } from '../figures/figure';
import { type Group, grouper, type Grouping } from '../figures/groups';
import { dynamics } from '../figures/playing';
import {
  cymbalSection,
  drumSection,
  gateBand,
  headModes,
  lfo,
  metalModes,
  mixPlaces,
  modeLevels,
  modeRingTimes,
  sweep,
} from './figures';

const kit = grouper<KitValues>();
const head = grouper<HeadValues>();
const metal = grouper<CymbalValues & PlateValues>();
const gate = grouper<GateValues>();

/** Each family's section, with its largest member. */
const FAMILIES = DRUM_SECTIONS.flatMap(({ title, parameters }) => {
  const member = DRUMS.find(({ family }) => `${family}Pan` in parameters);
  return member ? { title, member } : [];
});

const levels = (values: HeadValues): Figure => modeLevels(headModes(values));

const HEAD_GROUPS = [
  head('Stroke', ['mallet', 'position', 'overtones', 'click'], drumSection, levels),
  head('Tuning', ['pitch', 'diameter', 'glide'], levels, drumSection),
  head('Skin', ['density', 'stiffness', 'airLoad'], levels),
  head('Decay', ['decay', 'trebleLoss', 'radiationLoss'], (values) => modeRingTimes(headModes(values))),
  head(
    'Lower head',
    ['coupling', 'lowerPitch', 'ring', 'ringTime'],
    (values) => modeLevels(headModes(values), headModes(values, 'lower')),
    drumSection,
  ),
  head('Wires', ['wireKind', 'wires', 'strainer', 'wireTime', 'wireTone'], drumSection),
  head('Machine', ['sweep', 'sweepTime', 'drive'], sweep),
];

const GATE_GROUPS = [
  gate('Sensor', ['pad', 'input', 'gain', 'dry', 'pressure']),
  gate('Band', ['threshold', 'from', 'to', 'tolerance'], gateBand),
  gate('Cleaning', ['notch', 'notchDepth', 'crosstalk', 'release'], gateBand),
  gate('Place', ['place', 'placeOffset', 'placeSlope']),
  gate('Taught tone', ['placeLow', 'placeLowSpread', 'placeHigh', 'placeHighSpread']),
  gate('Taught tail', ['placeLate', 'placeLateSpread']),
  gate('Taught peaks', ['placePeak', 'placePeakSpread', 'placeTrough', 'placeTroughSpread']),
];

function prefixed(prefix: string, groups: readonly Group[]): Group[] {
  const ownValues = (values: ParameterValues): ParameterValues =>
    Object.fromEntries(
      Object.entries(values)
        .filter(([key]) => key.startsWith(prefix))
        .map(([key, value]) => [key.charAt(prefix.length).toLowerCase() + key.slice(prefix.length + 1), value]),
    );
  return groups.map(({ name, keys, drawings }) => ({
    name,
    keys: keys.map((key) => prefix + capitalised(key)),
    drawings: drawings.map((draw) => (values, surroundings) => draw(ownValues(values), surroundings)),
  }));
}

function groupsOfMember(member: (typeof DRUMS)[number]): Group[] {
  if (member.kind === 'head') return HEAD_GROUPS;
  if (member.kind === 'percussion') return [{ name: 'Sound', keys: ['tuning', 'decay'], drawings: [] }];
  const heard = (values: CymbalValues & PlateValues): Figure => modeLevels(metalModes(member, values));
  return [
    metal('Shape', ['size', 'weight', 'taper', 'bell'], cymbalSection, heard),
    metal('Tone', ['lowest', 'thinness'], heard),
    metal('Decay', ['decay', 'trebleLoss'], (values) => modeRingTimes(metalModes(member, values))),
    metal('Stroke', ['mallet', 'wash', 'swing']),
  ];
}

function mixOf(title: string, family: string): Group {
  const places = (values: ParameterValues): Figure =>
    mixPlaces(
      title,
      FAMILIES.map((other) => [
        other.title,
        Number(values[`${other.member.family}Pan`]),
        Number(values[`${other.member.family}Level`]),
      ]),
    );
  return { name: 'Mix', keys: [`${family}Level`, `${family}Pan`], drawings: [places] };
}

export const DRUM_GROUPS: Grouping = {
  Kit: [
    kit('Dynamics', ['dynamicRange', 'variation', 'level'], ({ dynamicRange }) =>
      dynamics(dynamicRange, VELOCITY_POWER),
    ),
    kit('LFO', ['lfoRate', 'lfoPitch', 'lfoDamping'], lfo),
    kit('Pressure', ['pressureBend', 'pressureDamping']),
    kit('Whole kit', ['layout', 'sympathy']),
  ],
  ...Object.fromEntries(
    FAMILIES.map(({ title, member }) => [
      title,
      [...prefixed(member.family, groupsOfMember(member)), mixOf(title, member.family)],
    ]),
  ),
  ...Object.fromEntries(
    Array.from({ length: GATE_COUNT }, (_, index) => [`Gate ${index + 1}`, prefixed(`gate${index + 1}`, GATE_GROUPS)]),
  ),
};
