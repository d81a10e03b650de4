// The resonances of the small instruments. They are typical of their kinds, and not measured.
import { Random } from '../../../random';
import type { DecayRate, Hertz } from '../../../units';

export interface BodyMode {
  readonly frequency: Hertz;
  readonly decay: DecayRate;
  readonly strength: number;
}

export interface Body {
  readonly modes: readonly BodyMode[];
  /** In decibels. */
  readonly level: number;
}

function listed(lowest: Hertz, ...modes: [ratio: number, decay: DecayRate, strength: number][]): BodyMode[] {
  return modes.map(([ratio, decay, strength]) => ({ frequency: lowest * ratio, decay, strength }));
}

/** For a shell or a heap of jingles, whose many modes lie irregularly, and are strongest in the middle of their band. */
function scattered(count: number, from: Hertz, to: Hertz, decay: DecayRate, strength = 1): BodyMode[] {
  const random = new Random(from + to);
  return Array.from({ length: count }, (_, mode) => {
    const place = (mode + 0.5 + 0.45 * random.signed()) / count;
    return {
      frequency: from * (to / from) ** place,
      decay: decay * (1 + 0.4 * random.signed()),
      strength: (strength * Math.sign(random.signed()) * (0.3 + Math.sin(Math.PI * place))) / Math.sqrt(count),
    };
  });
}

/** A free bar's bending modes go as the squares of 3, 5, 7 and so on. Bending it into a triangle splits each in two. */
function bentBar(lowest: Hertz, count: number): BodyMode[] {
  return Array.from({ length: 2 * count }, (_, mode) => {
    const frequency = lowest * ((2 * Math.floor(mode / 2) + 3) / 3) ** 2 * (mode % 2 === 0 ? 1 : 1.043);
    // A thin rod radiates its low modes poorly.
    const strength = ((mode % 4 < 2 ? 1 : -1) * frequency ** 2) / (frequency ** 2 + 4000 ** 2);
    return { frequency, decay: 1.3 + frequency / 9000, strength: strength * (mode % 2 === 0 ? 1 : 0.5) };
  });
}

const bell = (lowest: Hertz): BodyMode[] =>
  listed(
    lowest,
    [1, 9, 1],
    [1.52, 16, -0.25],
    [2.63, 14, 0.6],
    [3.21, 22, -0.3],
    [4.9, 30, 0.3],
    [6.7, 45, -0.2],
    [8.9, 60, 0.12],
  );
/** The air in its slot, and then the walls. */
const block = (lowest: Hertz): BodyMode[] =>
  listed(lowest, [1, 62, 1], [1.48, 130, -0.3], [2.58, 170, 0.35], [3.7, 260, -0.2], [5.3, 400, 0.15]);

export const BODIES = {
  clap: { level: -4, modes: [...scattered(24, 650, 2600, 75), ...scattered(24, 2600, 9000, 110, 0.5)] },
  tambourine: {
    level: -1,
    modes: [...listed(310, [1, 70, 0.25], [1.6, 90, -0.15]), ...scattered(46, 4300, 15500, 24)],
  },
  vibraslap: {
    level: -4,
    modes: [...block(1050).map((mode) => ({ ...mode, decay: 3 * mode.decay })), ...scattered(11, 2200, 7500, 260, 1.6)],
  },
  'high-agogo': { level: -10, modes: bell(905) },
  'low-agogo': { level: -10, modes: bell(675) },
  cabasa: { level: 11, modes: scattered(16, 4500, 15000, 1500) },
  maracas: { level: 6, modes: scattered(16, 2900, 10500, 700) },
  shaker: { level: 9, modes: scattered(16, 3800, 12500, 1100) },
  whistle: { level: 24, modes: listed(2350, [1, 900, 1], [2.1, 1500, 0.3]) },
  guiro: { level: -4, modes: [...listed(620, [1, 160, 0.35]), ...scattered(15, 1500, 6000, 380)] },
  claves: { level: -3, modes: listed(2450, [1, 38, 1], [2.76, 190, -0.2], [5.4, 480, 0.08]) },
  'high-wood-block': { level: -5, modes: block(1040) },
  'low-wood-block': { level: -5, modes: block(770) },
  cuica: { level: 15, modes: listed(340, [1, 420, 1], [2.2, 700, 1], [3.6, 1100, 0.7], [6.1, 1900, 0.4]) },
  triangle: { level: -8, modes: bentBar(235, 12) },
  'sleigh-bells': { level: -6, modes: scattered(48, 2500, 11500, 11) },
  'bell-tree': { level: -14, modes: scattered(48, 2200, 13000, 3.2) },
} satisfies Record<string, Body>;
