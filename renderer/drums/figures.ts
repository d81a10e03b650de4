// Figures of the drums and cymbals. Each shows the largest of its family.
import { CymbalModes } from '../../engine/instruments/drums/body/cymbal-modes';
import { Head } from '../../engine/instruments/drums/body/head';
import { MembraneModes } from '../../engine/instruments/drums/body/membrane';
import type { Modes } from '../../engine/instruments/drums/body/modes';
import { PlateModes } from '../../engine/instruments/drums/body/plate';
import type { CymbalMember, PlateMember } from '../../engine/instruments/drums/kit';
import type { CymbalValues, HeadValues, KitValues, PlateValues } from '../../engine/instruments/drums/parameters';
import type { GateValues } from '../../engine/instruments/drums/sensors/parameters';
import { decibelsOfGain, MILLISECOND, PERCENT } from '../../engine/units';
import {
  along,
  belowPeak,
  box,
  circle,
  decibels,
  type Figure,
  HERTZ,
  path,
  type Point,
  pointsOf,
  RING_TIME,
  shape,
  type Shape,
} from '../figures/figure';
import { ringTimeOf } from '../figures/strings';

const HEAD_MODES = 40;
const CYMBAL_MODES = 160;
const USUAL_PLACE = 0.6;
/** In millimetres. The model has no shell, so its depth is only for the eye. */
const SHELL_DEPTH = 130;
const TIP_RADII: Record<HeadValues['mallet'], number> = {
  stick: 8,
  tip: 6,
  shank: 9,
  beater: 28,
  mallet: 22,
  brush: 4,
  hand: 34,
  finger: 12,
};

export function headModes(values: HeadValues, side: 'upper' | 'lower' = 'upper'): Modes {
  const modes = new MembraneModes(HEAD_MODES);
  modes.design(new Head(0, side).follow(values));
  modes.aim({ position: values.position * PERCENT });
  return modes;
}

export function metalModes(member: CymbalMember | PlateMember, values: CymbalValues & PlateValues): Modes {
  const modes =
    member.kind === 'cymbal' ? new CymbalModes(CYMBAL_MODES, member.seed, member.build) : new PlateModes(member);
  modes.design(values);
  modes.aim({ position: USUAL_PLACE });
  return modes;
}

/** An impulse gives a mode a swing of its shape, over its mass and its angular frequency. */
function levelsOf(modes: Modes): Point[] {
  return belowPeak(
    pointsOf(modes.count, (mode) => {
      const frequency = modes.frequencyOf(mode);
      return [
        frequency,
        decibelsOfGain(Math.abs(modes.firstTaps[mode] * modes.shapes[mode]) / (modes.masses[mode] * frequency)),
      ];
    }),
  );
}

export function modeLevels(modes: Modes, lower?: Modes): Figure {
  const second = lower ? [shape('dots', 'cool', path(lower.frequencyOf(0), -3), "Lower head's first")] : [];
  return {
    title: 'Modes',
    note: modes instanceof MembraneModes ? `the lowest ${HEAD_MODES}, after a sharp blow` : 'after a sharp blow',
    x: modes instanceof MembraneModes ? { ...HERTZ, from: 25, to: 4000, ticks: [50, 100, 200, 500, 1000] } : HERTZ,
    y: decibels(-48, 10, -40, -20, 0),
    shapes: [shape('stems', 'accent', levelsOf(modes)), ...second],
  };
}

export function modeRingTimes(modes: Modes): Figure {
  return {
    title: 'Ring time',
    note: 'of each mode, to -60 dB',
    x: modeLevels(modes).x,
    y: { ...RING_TIME, to: 15 },
    shapes: [
      shape(
        'dots',
        'cool',
        pointsOf(modes.count, (mode) => [modes.frequencyOf(mode), ringTimeOf(modes.decays[mode])]),
      ),
    ],
  };
}

export function drumSection({ diameter, position, mallet, coupling, wires, wireKind, strainer }: HeadValues): Figure {
  const radius = diameter / 2;
  const [place, tip] = [position * PERCENT * radius, TIP_RADII[mallet]];
  const wired = coupling > 0 ? -SHELL_DEPTH : 0;
  const slack = 10 + 600 / strainer;
  const coils = pointsOf(41, (step) => [
    radius * (step / 25 - 0.8),
    wired - slack * Math.sin((step * Math.PI) / 40) - 6 * (step % 2) - 4,
  ]);
  return {
    title: 'The drum',
    note: 'cut through where it is struck',
    x: { from: -Math.max(300, radius + 30), to: Math.max(300, radius + 30) },
    y: { from: -SHELL_DEPTH - 50, to: 90 },
    toScale: true,
    shapes: [
      ...[-1, 1].map((side) => shape('solid', 'wood', box(side * radius, -SHELL_DEPTH, side * (radius + 12), 8))),
      shape('line', 'metal', path(-radius, 0, radius, 0)),
      shape('line', 'metal', coupling > 0 ? path(-radius, -SHELL_DEPTH, radius, -SHELL_DEPTH) : []),
      shape(wireKind === 'wires' ? 'line' : 'dots', 'cool', wires > 0 ? coils : []),
      shape('line', 'accent', path(place, tip + 3, place + 200, tip + 70)),
      shape('solid', 'accent', circle([place, tip + 3], tip)),
    ],
  };
}

export function cymbalSection({ size, weight, taper, bell }: CymbalValues): Figure {
  const radius = size / 2;
  /** Millimetres of bronze, drawn eight times as thick. */
  const thickness = (8 * weight) / (8.7e-3 * Math.PI * radius ** 2);
  const heightAt = (share: number): number =>
    0.14 * radius * (1 - share ** 2) +
    0.55 * radius * bell * PERCENT * Math.sqrt(Math.max(0, 1 - (share / (bell * PERCENT)) ** 2));
  const surface = (depth: number): Point[] =>
    along(
      { from: -radius, to: radius },
      (x) => heightAt(x / radius) - depth * (1 + taper * PERCENT * (0.6 - 1.4 * (x / radius) ** 2)),
    );
  return {
    title: 'The cymbal',
    note: 'cut through, and drawn thicker',
    x: { from: -335, to: 335 },
    y: { from: -50, to: 115 },
    toScale: true,
    shapes: [
      shape('line', 'metal', path(0, -50, 0, heightAt(0) + 12)),
      shape('solid', 'bronze', [...surface(0), ...surface(thickness).toReversed()]),
    ],
  };
}

function pitchOverTime(
  title: string,
  seconds: number,
  lowest: number,
  highest: number,
  pitchAt: (time: number) => number,
): Figure {
  const x = { from: 0, to: seconds, ticks: [0.25, 0.5, 0.75].map((share) => share * seconds), unit: 's' };
  return {
    title,
    x,
    y: { from: lowest - 1, to: highest + 1, ticks: [lowest, (lowest + highest) / 2, highest], unit: 'st' },
    shapes: [shape('line', 'accent', along(x, pitchAt, 400))],
  };
}

export function sweep(values: HeadValues): Figure {
  return pitchOverTime(
    'Pitch after a stroke',
    0.4,
    0,
    30,
    (time) => values.sweep * Math.exp(-time / (values.sweepTime * MILLISECOND)),
  );
}

export function lfo({ lfoPitch, lfoRate }: KitValues): Figure {
  return pitchOverTime('Pitch of every head', 2, -12, 12, (time) => lfoPitch * Math.sin(2 * Math.PI * lfoRate * time));
}

export function mixPlaces(
  own: string,
  families: readonly (readonly [title: string, pan: number, level: number])[],
): Figure {
  const placesOf = (isOwn: boolean): Point[] =>
    families.filter(([title]) => (title === own) === isOwn).map(([, pan, level]) => [pan, level]);
  const [[pan, level]] = placesOf(true);
  return {
    title: 'The mix',
    note: 'from left to right',
    x: { from: -105, to: 105, ticks: [-100, 0, 100], unit: '%' },
    y: decibels(-43, 26, -40, -20, 0, 20),
    shapes: [shape('dots', 'quiet', placesOf(false)), shape('dots', 'accent', placesOf(true))],
    labels: [[own, [pan, level + 6], 'accent']],
  };
}

export function gateBand({ from, to, threshold, notch, notchDepth }: GateValues): Figure {
  const cut: Shape = shape(
    'line',
    'cool',
    notchDepth > 0 ? path(notch / 1.2, 0, notch, -notchDepth, notch * 1.2, 0) : [],
  );
  return {
    title: 'What opens the gate',
    x: { ...HERTZ, from: 18, to: 22000 },
    y: decibels(-95, 3, -80, -40, 0),
    shapes: [shape('solid', 'accent', box(from, threshold, to, 0)), cut],
  };
}
