// Which drums a patch shows, where they stand, and what a touch on each plays.
import { keyFrequency, keyName, OCTAVE } from '../../engine/dsp/pitch';
import { clamp } from '../../engine/dsp/scalar';
import { principalOf } from '../../engine/instruments/drums/body/head';
import { drumNamed, DRUMS } from '../../engine/instruments/drums/kit';
import { type DrumData, type Pad, PADS, padsOf } from '../../engine/instruments/drums/pads';
import { headValues } from '../../engine/instruments/drums/parameters';
import { CHROMATIC_RANGE } from '../../engine/instruments/drums/player/drummer';
import { gatesInUse, gateValues } from '../../engine/instruments/drums/sensors/parameters';
import type { ParameterValues } from '../../engine/patches/parameters';
import type { Patch } from '../../engine/patches/patch';
import { capitalised } from '../controls/wording';

export interface KitPiece {
  readonly drum: number;
  readonly label: string;
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

export const KIT_BOX = [-500, -128, 1000, 256] as const;
const FURTHEST_PERCENT = 90;

/** From above, with the hand drums to the right. */
const KIT: Readonly<Record<string, readonly [x: number, y: number, radius: number]>> = {
  'hi-hat': [-430, 52, 54],
  'crash-1': [-372, -62, 58],
  rim: [-352, 98, 20],
  snare: [-282, 52, 58],
  splash: [-276, -88, 33],
  'tom-6': [-216, -38, 35],
  'tom-5': [-148, -78, 38],
  kick: [-132, 52, 68],
  'tom-4': [-62, -74, 41],
  'tom-3': [22, -50, 44],
  'tom-2': [-6, 64, 50],
  'tom-1': [108, 62, 55],
  'crash-2': [124, -66, 54],
  china: [236, -80, 42],
  ride: [228, 26, 60],
  cowbell: [176, 106, 20],
  'high-bongo': [340, -68, 37],
  'low-bongo': [430, -68, 41],
  'high-conga': [332, 66, 46],
  'low-conga': [440, 52, 52],
};

function kettleKey(values: ParameterValues, drum: number): number {
  const key = OCTAVE * Math.log2(principalOf(headValues(values, 'tom'), DRUMS[drum].interval) / keyFrequency(0));
  return clamp(Math.round(key), CHROMATIC_RANGE.lowest, CHROMATIC_RANGE.highest);
}

/** A patch that is about a few drums, such as a darbuka, shows those alone. */
function featured({ parameters, data }: Patch): string[] {
  if (parameters.layout === 'chromatic') return DRUMS.filter(({ family }) => family === 'tom').map(({ name }) => name);
  const names = [
    ...Object.values((data as DrumData | undefined)?.pads ?? {}),
    ...gatesInUse(parameters).map((gate) => gateValues(parameters, gate).pad),
  ];
  return [...new Set(names.flatMap((name) => (name === 'none' || name === 'off' ? [] : [PADS[name].drum])))];
}

export function piecesOf(patch: Patch): KitPiece[] {
  const few = featured(patch);
  const step = Math.min(270, KIT_BOX[2] / few.length);
  const places = few.map(
    (name, index) => [name, [step * (index - (few.length - 1) / 2), 0, Math.min(112, 0.45 * step)]] as const,
  );
  return (few.length > 0 ? places : Object.entries(KIT)).map(([name, [x, y, radius]]) => {
    const drum = drumNamed(name);
    const label = name === 'hi-hat' ? 'Hi-hat' : few.length === 1 ? patch.name : capitalised(name).replace('-', ' ');
    return {
      drum,
      x,
      y,
      radius,
      label: patch.parameters.layout === 'chromatic' ? keyName(kettleKey(patch.parameters, drum)) : label,
    };
  });
}

/** The note that strikes a drum at a share of its radius. A cymbal has the few places that its pads give it. */
export function strokeAt(
  patch: Patch,
  drum: number,
  position: number,
): { key: number; parameters?: Record<string, number> } | undefined {
  const { name, kind, family } = DRUMS[drum];
  const parameters =
    kind === 'head' ? { [`${family}Position`]: Math.min(FURTHEST_PERCENT, 100 * position) } : undefined;
  if (patch.parameters.layout === 'chromatic') return { key: kettleKey(patch.parameters, drum), parameters };
  const misfit = (pad: Pad): number =>
    Math.abs((pad.position ?? position) - position) +
    (pad.damping === undefined && pad.tuning === undefined && pad.tool !== 'plate' ? 0 : 1) +
    (pad.openness === undefined || pad.openness === Number(position > 0.75) ? 0 : 1);
  const pads = [...padsOf(patch.data as DrumData | undefined)].filter(([, pad]) => pad.drum === name);
  const key = pads.sort(([, first], [, second]) => misfit(first) - misfit(second)).at(0)?.[0];
  return key === undefined ? undefined : { key, parameters };
}

/** A patch that is about one family of heads has that family's controls first. */
export function mainDrumControls(patch: Patch): Record<string, string> {
  const families = new Set(
    featured(patch)
      .map((name) => DRUMS[drumNamed(name)])
      .flatMap(({ kind, family }) => (kind === 'head' ? [family] : [])),
  );
  const shared = { dynamicRange: 'Dynamics', level: 'Level' };
  if (families.size !== 1) {
    const kit = {
      kickPitch: 'Kick pitch',
      kickDecay: 'Kick decay',
      snarePitch: 'Snare pitch',
      snareWires: 'Snare wires',
    };
    return { ...kit, tomPitch: 'Tom pitch', ...shared };
  }
  const [family] = families;
  const own = ['Mallet', 'Pitch', 'Decay', 'Overtones', 'Glide'].map((label): [string, string] => [
    family + label,
    label,
  ]);
  return { ...Object.fromEntries(own), ...shared };
}
