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
import type { Spot } from '../display/scene';

export type Build =
  | 'tom'
  | 'snare'
  | 'kick'
  | 'timbale'
  | 'conga'
  | 'bongo'
  | 'goblet'
  | 'frame'
  | 'kettle'
  | 'cymbal'
  | 'hi-hat'
  | 'china'
  | 'cowbell'
  | 'stick';

export interface KitPiece {
  readonly drum: number;
  readonly label: string;
  readonly build: Build;
  /** The middle of what is struck. */
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  /** In degrees, clockwise. */
  readonly tilt: number;
}

export const KIT_BOX = [-515, -146, 1030, 292] as const;
export const FLOOR = 136;
const FURTHEST_PERCENT = 90;
/** In millimetres. A hand drum that is played alone is drawn as its size suggests. */
const WIDEST_GOBLET = 250;
const NARROWEST_FRAME = 380;

/** The height of what is struck, and the depth of the shell, against the radius. */
export const PROPORTIONS: Readonly<Record<Build, { readonly height: number; readonly depth: number }>> = {
  tom: { height: 0.58, depth: 0.85 },
  snare: { height: 0.54, depth: 0.48 },
  kick: { height: 0.97, depth: 0 },
  timbale: { height: 0.56, depth: 0.62 },
  conga: { height: 0.54, depth: 2.15 },
  bongo: { height: 0.6, depth: 0.95 },
  goblet: { height: 0.48, depth: 2.1 },
  frame: { height: 0.62, depth: 0.24 },
  kettle: { height: 0.52, depth: 1.3 },
  cymbal: { height: 0.36, depth: 0 },
  'hi-hat': { height: 0.36, depth: 0 },
  china: { height: 0.38, depth: 0 },
  cowbell: { height: 0.55, depth: 0 },
  stick: { height: 0.4, depth: 0 },
};

/** From the drummer's seat, the furthest first. */
const KIT: Readonly<Record<string, readonly [build: Build, x: number, y: number, radius: number, tilt: number]>> = {
  china: ['china', 222, -116, 50, -10],
  'crash-2': ['cymbal', 88, -114, 62, -5],
  'crash-1': ['cymbal', -338, -100, 66, 9],
  splash: ['cymbal', -208, -122, 43, 5],
  cowbell: ['cowbell', -58, -122, 31, 0],
  'high-bongo': ['bongo', 352, -92, 34, 0],
  'low-bongo': ['bongo', 430, -92, 39, 0],
  ride: ['cymbal', 176, -52, 72, -7],
  kick: ['kick', -68, 66, 66, 0],
  'tom-4': ['tom', -92, -64, 40, 2],
  'tom-5': ['tom', -174, -60, 37, -5],
  'tom-3': ['tom', -4, -58, 43, 7],
  'tom-6': ['tom', -248, -38, 34, -11],
  'high-timbale': ['timbale', -464, -22, 39, 0],
  'tom-2': ['tom', 72, 22, 53, 0],
  'hi-hat': ['hi-hat', -346, 8, 58, 0],
  'low-timbale': ['timbale', -450, 58, 43, 0],
  'high-conga': ['conga', 334, 22, 44, 0],
  'low-conga': ['conga', 442, 12, 49, 0],
  snare: ['snare', -214, 52, 59, 0],
  'tom-1': ['tom', 190, 48, 58, 0],
  rim: ['stick', -306, 84, 36, -14],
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

function buildAlone({ parameters }: Patch, name: string): Build {
  const usual = Object.hasOwn(KIT, name) ? KIT[name][0] : 'cowbell';
  if (parameters.layout === 'chromatic') return 'kettle';
  if (usual !== 'conga') return usual;
  const diameter = Number(parameters.congaDiameter);
  return diameter <= WIDEST_GOBLET ? 'goblet' : diameter >= NARROWEST_FRAME ? 'frame' : usual;
}

/** In a row, each as large as its place allows. */
function placeAlone(patch: Patch, names: readonly string[]): typeof KIT {
  const step = Math.min(320, KIT_BOX[2] / names.length);
  return Object.fromEntries(
    names.map((name, index) => {
      const build = buildAlone(patch, name);
      const { height, depth } = PROPORTIONS[build];
      const radius = Math.min(0.46 * step, (0.86 * KIT_BOX[3]) / (2 * height + depth));
      const y = build === 'kick' ? FLOOR - radius : (-depth * radius) / 2;
      return [name, [build, step * (index - (names.length - 1) / 2), y, radius, 0]];
    }),
  );
}

export function piecesOf(patch: Patch): KitPiece[] {
  const few = featured(patch);
  const labelOf = (name: string): string => {
    if (patch.parameters.layout === 'chromatic') return keyName(kettleKey(patch.parameters, drumNamed(name)));
    if (few.length === 1) return patch.name;
    return name === 'hi-hat' ? 'Hi-hat' : name === 'rim' ? 'Side stick' : capitalised(name).replaceAll('-', ' ');
  };
  return Object.entries(few.length > 0 ? placeAlone(patch, few) : KIT).map(([name, [build, x, y, radius, tilt]]) => ({
    drum: drumNamed(name),
    label: labelOf(name),
    ...{ build, x, y, radius, tilt },
  }));
}

/** A place in the picture, as shares of a piece's radius to the right of its middle and towards the player. */
export function placeOn({ build, x, y, radius, tilt }: KitPiece, spot: Spot): Spot {
  const [cosine, sine] = [Math.cos, Math.sin].map((part) => part((tilt * Math.PI) / 180) / radius);
  const [right, down] = [spot.x - x, spot.y - y];
  return { x: right * cosine + down * sine, y: (down * cosine - right * sine) / PROPORTIONS[build].height };
}

/** The shells' lacquer. It follows the values, so that a saved copy looks like its original. */
export function finishOf({ parameters }: Patch): string {
  if (Number(parameters.kickSweep) > 0) return '#474c57';
  if (parameters.snareMallet === 'brush') return '#2f7468';
  if (Number(parameters.kickPitch) > 52) return '#c98a3c';
  return Number(parameters.kickDiameter) > 580 ? '#24549c' : '#9c1f2a';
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
