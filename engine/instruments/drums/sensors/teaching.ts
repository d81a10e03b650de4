// Learns where a pad is struck, from a few strokes on each of its zones.
import { Matrix } from 'ml-matrix';
import { clamp } from '../../../dsp/scalar';
import { InputError } from '../../../errors';
import type { Recording } from '../../../formats/audio/recording';
import type { ParameterValues } from '../../../patches/parameters';
import { gainOfDecibels, PERCENT, type Seconds } from '../../../units';
import type { Calibration } from './calibration';
import { Gate } from './gate';
import { type GateControl, gateKey, gateParameters, type GateValues, gateValues } from './parameters';
import { FEATURES, PlaceSensor } from './place';

/** In percent of the way from the middle to the rim. */
const ZONES = { centre: 5, halfway: 45, edge: 80, rim: 100 } as const;
export type ZoneName = keyof typeof ZONES;
export const ZONE_NAMES = Object.keys(ZONES) as ZoneName[];

export interface Lesson {
  readonly zone: ZoneName;
  readonly recording: Recording;
}

const FEWEST_STROKES = 3;
/** Whatever is this far below the hardest stroke is noise, and whatever follows a stroke this soon is its bounce. */
const FAINTEST_STROKE = gainOfDecibels(-36) ** 2;
const BOUNCE: Seconds = 0.12;
/** Each feature is taken to stray by this many decibels more than it did in the lesson. */
const UNSEEN_SPREAD = 0.1;

/** The features of each stroke in a recording. */
export function strokesIn({ rate, channels }: Recording, values: GateValues): number[][] {
  const samples = channels.at(channels.length === 1 ? 0 : values.input - 1)?.slice() ?? new Float32Array();
  const gate = new Gate(rate);
  const found: { frame: number; power: number; features: number[] }[] = [];
  gate.configure(values);
  for (let frame = 0; frame < samples.length; frame++) {
    gate.step(samples, frame);
    if (gate.place.justFound) found.push({ frame, power: gate.place.power, features: [...gate.place.features] });
  }
  const hardest = found.reduce((most, { power }) => Math.max(most, power), 0);
  const loud = found.filter(({ power }) => power > FAINTEST_STROKE * hardest);
  return loud
    .filter(({ frame }, index) => index === 0 || frame - loud[index - 1].frame > BOUNCE * rate)
    .map(({ features }) => features);
}

function meanOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
}

type Taught = Partial<Record<Exclude<GateControl, 'pad' | 'place'>, number>>;

function withinRanges(taught: Taught): Taught {
  const entries = Object.entries(taught) as [keyof Taught, number][];
  return Object.fromEntries(
    entries.map(([control, value]) => [
      control,
      clamp(value, gateParameters[control].min, gateParameters[control].max),
    ]),
  );
}

/** The usual value and the spread of each feature among some strokes. */
function likenessOf(strokes: number[][]): Taught {
  const features = new Matrix(strokes);
  const [means, spreads] = [features.mean('column'), features.standardDeviation('column')];
  const entries = FEATURES.flatMap((control, at) => [
    [control, means[at]],
    [`${control}Spread`, Math.hypot(spreads[at], UNSEEN_SPREAD)],
  ]);
  return withinRanges(Object.fromEntries(entries) as Taught);
}

/** The straight line from unlikeness to place that passes nearest to the middle of each zone. */
function lineThrough(zones: readonly { unlikeness: number; place: number }[]): Taught {
  const [x, y] = [meanOf(zones.map(({ unlikeness }) => unlikeness)), meanOf(zones.map(({ place }) => place))];
  const covariance = meanOf(zones.map(({ unlikeness, place }) => (unlikeness - x) * (place - y)));
  const variance = meanOf(zones.map(({ unlikeness }) => (unlikeness - x) ** 2));
  const placeSlope = clamp(variance > 0 ? covariance / variance : 0, 0, gateParameters.placeSlope.max);
  return withinRanges({ placeSlope, placeOffset: y - placeSlope * x });
}

export function teachZones(values: ParameterValues, gate: number, lessons: readonly Lesson[]): Calibration {
  const zones = ZONE_NAMES.filter((name) => lessons.some(({ zone }) => zone === name));
  if (zones.length < 2) throw new InputError('Teach at least two different zones, such as the centre and the edge.');
  const strokes = lessons.flatMap(({ zone, recording }) => {
    const found = strokesIn(recording, gateValues(values, gate));
    if (found.length >= FEWEST_STROKES) return found.map((features) => ({ zone, features }));
    throw new InputError(
      `Gate ${gate + 1} heard ${found.length} strokes on the ${zone}, and needs ${FEWEST_STROKES}. Calibrate it first, ` +
        'and leave half a second between strokes.',
    );
  });
  const on = (zone: ZoneName): number[][] => strokes.flatMap((each) => (each.zone === zone ? [each.features] : []));
  const sensor = new PlaceSensor(lessons[0].recording.rate);
  const weighed = (features: readonly number[], taught: Taught): PlaceSensor => {
    sensor.features.set(features);
    sensor.weigh({ ...gateValues(values, gate), ...taught });
    return sensor;
  };
  const likeness = likenessOf(on(zones[0]));
  const line = lineThrough(
    zones.map((zone) => ({
      unlikeness: meanOf(on(zone).map((features) => weighed(features, likeness).unlikeness)),
      place: ZONES[zone],
    })),
  );
  const taught = { ...likeness, ...line };
  const right = strokes.filter(({ zone, features }) => {
    const place = weighed(features, taught).position / PERCENT;
    return zones.every(
      (other) => other === zone || Math.abs(place - ZONES[other]) > Math.abs(place - ZONES[zone]) + 1e-9,
    );
  });
  const changes: ParameterValues = { [gateKey(gate, 'place')]: 'sensed' };
  for (const [control, value] of Object.entries(taught)) changes[gateKey(gate, control as GateControl)] = value;
  const report = [
    `Gate ${gate + 1} puts ${right.length} of the ${strokes.length} strokes nearest to the zone that they were on.`,
  ];
  if (right.length < 0.8 * strokes.length)
    report.push('Those zones sound much alike to this sensor. Teach fewer, further apart.');
  return { changes, report };
}
