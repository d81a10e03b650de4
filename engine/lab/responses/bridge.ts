// The waveguide bass's bridge, from wire breaks or from a hammer.
import { powerOf } from '../../dsp/complex';
import { clamp } from '../../dsp/scalar';
import { InputError, within } from '../../errors';
import { type BridgeMode, FACTORY_BRIDGE } from '../../instruments/bass/body/body-modes';
import type { WaveguideData } from '../../instruments/waveguide-bass/body/bridge-data';
import { keysOfTuning } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import type { LabJob, Progress, Source } from '../job';
import { dot } from '../maths/least-squares';
import type { Sound } from '../maths/spectrum';
import { decibelsOfPower, largest, minBy, range, rounded } from '../maths/statistics';
import { FREQUENCY, line, type Plot, type Point } from '../plots';
import type { ReportBuilder } from '../report-builder';
import { monoOf, soundOf } from '../takes';
import { admittanceAt, type Entry, fitAdmittance, FITTED, mobilityOf } from './admittance';
import { asVelocity, type Hit, hitsIn, impulseOf, measureTransfer } from './hammer';
import { impactOf, impactsIn, LEAD, RESPONSE_RATE } from './impacts';
import { portName, type PortPair, readPorts, USUAL_PORTS } from './ports';
import { gainsOf, levelsOf } from './response';

const LARGEST_SHAPE = 10;
const MOST_PLOTS = 4;
const MOST_SHAPES = 6;
/** In samples: how far apart the onsets of repeated breaks may be found, and how much of each is compared. */
const ALIGNMENT = { reach: 24, length: 2000 };

/** Files that name the same ports are repeats of one measurement. */
function gather<Item>(
  job: LabJob,
  strings: number,
  itemsOf: (source: Source, channel: number | undefined) => Item[],
): { ports: PortPair; items: Item[] }[] {
  const { sources, settings } = job;
  const texts = settings.ports ?? sources.map(() => USUAL_PORTS);
  if (texts.length !== sources.length)
    throw new InputError(
      `There are ${sources.length} files, and ports for ${texts.length}. Give them for each file, in order.`,
    );
  const groups = new Map<string, { ports: PortPair; items: Item[] }>();
  sources.forEach((source, index) => {
    const pairs = within(source.name, () => readPorts(texts[index], strings));
    if (pairs.length > source.recording.channels.length)
      throw new InputError(`${source.name}: it has fewer channels than its ${pairs.length} sensors.`);
    pairs.forEach((ports, channel) => {
      const group = groups.get(ports.join()) ?? { ports, items: [] };
      group.items.push(...itemsOf(source, pairs.length > 1 ? channel : undefined));
      groups.set(ports.join(), group);
    });
  });
  return [...groups.values()];
}

function averageOf(breaks: readonly Sound[]): Float32Array {
  const total = new Float32Array(largest(breaks.map(({ samples }) => samples.length)));
  const piece = (samples: Float32Array, from: number): Float64Array =>
    new Float64Array(ALIGNMENT.length).map((_, at) => samples[from + at] || 0);
  const model = piece(breaks[0].samples, 0);
  for (const { samples } of breaks) {
    const shift = minBy(range(2 * ALIGNMENT.reach + 1, -ALIGNMENT.reach), (each) => -dot(model, piece(samples, each)));
    total.forEach((_, at) => (total[at] += (samples[at + shift] || 0) / breaks.length));
  }
  return total;
}

/** The force falls as a step, so the acceleration that follows is the admittance's own impulse response, upside down. */
function entriesOfBreaks(job: LabJob, strings: number, report: ReportBuilder): Entry[] {
  const breaksOf = (source: Source, channel: number | undefined): Sound[] => {
    const { recording } = source;
    const spans = impactsIn(source, report);
    const whole = channel === undefined ? monoOf(recording) : soundOf(recording.channels[channel], recording.rate);
    return spans.map((span) => impactOf(whole, span));
  };
  return gather(job, strings, breaksOf)
    .filter(({ items }) => items.length > 0)
    .map(({ ports, items }) => ({
      ports,
      lead: LEAD * RESPONSE_RATE,
      response: averageOf(items).map((sample) => -sample / RESPONSE_RATE),
    }));
}

function entriesOfHits(job: LabJob, strings: number, report: ReportBuilder): Entry[] {
  const hitsOf = (source: Source, channel: number | undefined): Hit[] => {
    if (channel !== undefined) throw new InputError(`${source.name}: a hammer's file has one sensor.`);
    return hitsIn(source, job.settings, report);
  };
  return gather(job, strings, hitsOf).map(({ ports, items }) => {
    const { values } = measureTransfer(items, ` at ${ports.map((port) => portName(port, strings)).join(':')}`, report);
    const response = impulseOf(asVelocity(values, job.settings.sensor));
    // A response that is cut off in frequency starts a little before its time, which is the end of the circle.
    const lead = LEAD * RESPONSE_RATE;
    return { ports, lead, response: response.map((_, at) => response.at(at - lead) ?? 0) };
  });
}

function scaledBy(modes: readonly BridgeMode[], factor: number): BridgeMode[] {
  const scale = (shape: readonly number[]): number[] =>
    shape.map((value) => clamp(rounded(value * Math.sqrt(factor), 4), -LARGEST_SHAPE, LARGEST_SHAPE));
  return modes.map(({ frequency, q, vertical, horizontal }) => ({
    frequency: rounded(frequency, 5),
    q: rounded(q, 4),
    vertical: scale(vertical),
    horizontal: scale(horizontal),
  }));
}

/** How each saddle moves in the strongest modes, as in section 4.2 of Nika (2017). */
function shapePlots(modes: readonly BridgeMode[]): Plot[] {
  const peakOf = ({ frequency, q, vertical, horizontal }: BridgeMode): number =>
    (q / frequency) * Math.hypot(...vertical, ...horizontal) ** 2;
  const strongest = modes.toSorted((first, second) => peakOf(second) - peakOf(first)).slice(0, MOST_SHAPES);
  return modes
    .filter((mode) => strongest.includes(mode))
    .map(({ frequency, vertical, horizontal }) => {
      const widest = Math.max(...[...vertical, ...horizontal].map(Math.abs)) || 1;
      const pointsOf = (shape: readonly number[]): Point[] =>
        shape.map((value, string) => [string + 1, value / widest]);
      return {
        title: `How the bridge moves at ${frequency.toFixed(0)} Hz`,
        x: { label: 'Saddle' },
        y: { label: 'Share of the widest motion' },
        curves: [
          line('Towards the body', 'fitted', pointsOf(vertical)),
          line('Along it', 'measured', pointsOf(horizontal)),
        ],
      };
    });
}

export function withBridge(
  start: Patch,
  found: readonly BridgeMode[],
  scale: number | undefined,
  report: ReportBuilder,
): { patch: Patch; modes: BridgeMode[]; factor: number } {
  const ports = range(2 * found[0].vertical.length);
  const factor = scale ?? mobilityOf(FACTORY_BRIDGE) / Math.max(...ports.map((port) => mobilityOf(found, port)));
  const modes = scaledBy(found, factor);
  report.addFinding(
    'Modes',
    `${modes.length}, from ${modes[0].frequency.toFixed(0)} to ${modes[modes.length - 1].frequency.toFixed(0)} Hz`,
  );
  if (scale === undefined)
    report.notices.push('No scale was given, so the bridge is made as yielding as the factory one.');
  report.shapes.push(...shapePlots(modes));
  const data: WaveguideData = { bridge: { modes } };
  return { patch: { ...withParameters(start, { coupling: 100 }), data }, modes, factor };
}

export function fitBridge(job: LabJob, report: ReportBuilder, progress: Progress): Patch {
  const {
    settings,
    starts: [start],
  } = job;
  const strings = keysOfTuning(String(start.parameters.tuning)).length;
  progress(0, 'Reading the measurements');
  const entries = (settings.method === 'hammer' ? entriesOfHits : entriesOfBreaks)(job, strings, report);
  if (entries.length === 0) throw new InputError('Every take is left out. Keep at least one.');
  progress(0.4, 'Finding the modes');
  const found = fitAdmittance(entries, strings);
  if (found.length === 0)
    throw new InputError('No resonance was found in these measurements. Check the sensor, and record again.');
  const { patch, modes, factor } = withBridge(start, found, settings.scale, report);
  const shaped = modes.map((mode) => ({ ...mode, shape: [...mode.vertical, ...mode.horizontal] }));
  for (const { ports, response } of entries.slice(0, MOST_PLOTS)) {
    const measured = levelsOf(gainsOf({ rate: RESPONSE_RATE, samples: response.map((sample) => factor * sample) }), [
      ...FITTED,
    ]);
    const fitted = FITTED.map(
      (frequency) => [frequency, decibelsOfPower(powerOf(admittanceAt(shaped, ports, frequency)))] as const,
    );
    report.plots.push({
      title: `Admittance ${ports.map((port) => portName(port, strings)).join(':')}`,
      x: FREQUENCY,
      y: { label: 'dB against 1 m/s for each newton' },
      curves: [line('Measured', 'measured', measured), line('Fitted', 'fitted', fitted)],
    });
  }
  const known = new Set(entries.flatMap(({ ports }) => [ports.join(), ports.toReversed().join()])).size;
  report.addFinding('Entries of the matrix', `${known} measured, ${4 * strings ** 2 - known} estimated`);
  return patch;
}
