// What a recording holds, as plain data for a person to look through.
import { clamp } from '../dsp/scalar';
import { durationOf, type Recording } from '../formats/audio/recording';
import type { Hertz, Seconds } from '../units';
import { peakOf, powerSpectrum, type Sound, WINDOWS } from './maths/spectrum';
import { decibelsOfPower, largest, logRange, range, rounded } from './maths/statistics';
import type { Span } from './notes/onsets';
import type { Partial } from './notes/partials';
import { FREQUENCY, LEVEL, line, type Plot, plotsOfTake, pointsOf } from './plots';
import { labelOf, monoOf, type RefusedTake, type Take, takesOf } from './takes';
import { smoothedLevels } from './responses/passive-modes';
import type { ResponseTable } from './responses/table';

/** What `soundpost analyze --json` gives for a take. A hit's partials are its modes. */
export interface Measured {
  readonly f0: Hertz;
  readonly inharmonicity: number;
  readonly partials: readonly Omit<Partial, 'trace'>[];
  readonly glideCents?: number;
}

export interface TakeSummary extends Span {
  readonly kind: (Take | RefusedTake)['kind'] | 'table';
  readonly label: string;
  /** Or the reason why it was refused. */
  readonly warnings: readonly string[];
  readonly measured?: Measured;
  readonly plots: readonly Plot[];
}

/** A whole file's waveform and spectrogram, for drawing. */
export interface Overview {
  /** For each column, the largest sample as a share of the file's. */
  readonly peaks: readonly number[];
  /** Column by column from the lowest row: 0 to 255 for the 90 dB below the loudest. */
  readonly shades: readonly number[];
  readonly rows: number;
  readonly lowest: Hertz;
  readonly highest: Hertz;
}

export interface Survey {
  readonly seconds: Seconds;
  readonly rate: Hertz;
  readonly channels: number;
  readonly takes: readonly TakeSummary[];
  readonly picture: Overview;
}

const OVERVIEW = { columns: 600, rows: 160, lowest: 30, highest: 16000, frame: 0.085, decibels: 90 };

function overviewOf(sound: Sound): Overview {
  const { columns, rows, lowest } = OVERVIEW;
  const { rate, samples } = sound;
  const highest = Math.min(OVERVIEW.highest, rate / 2);
  const edges = logRange(rows + 1, lowest, highest);
  const [hop, frame, peak] = [samples.length / columns, Math.round(OVERVIEW.frame * rate), peakOf(samples)];
  const levels = range(columns).flatMap((column) => {
    const { step, power } = powerSpectrum(sound, WINDOWS.hann, Math.round((column + 0.5) * hop - frame / 2), frame);
    return range(rows).map((row) =>
      decibelsOfPower(peakOf(power.subarray(Math.round(edges[row] / step), Math.round(edges[row + 1] / step) + 1))),
    );
  });
  const top = largest(levels);
  return {
    peaks: range(columns).map((column) =>
      rounded(peakOf(samples.subarray(Math.floor(column * hop), Math.ceil((column + 1) * hop))) / peak, 2),
    ),
    shades: levels.map((level) => Math.round(255 * clamp(1 + (level - top) / OVERVIEW.decibels, 0, 1))),
    rows,
    lowest,
    highest,
  };
}

function summaryOf(take: Take | RefusedTake): TakeSummary {
  const head = { kind: take.kind, label: labelOf(take), from: rounded(take.from, 7), to: rounded(take.to, 7) };
  if (take.kind === 'refused') return { ...head, warnings: [take.reason], plots: [] };
  const { f0, inharmonicity, partials, glide } = take.analysis;
  const measured = {
    f0: rounded(f0, 7),
    inharmonicity: rounded(inharmonicity, 4),
    partials: partials.map(({ number, frequency, level, t60, heard }) => ({
      number,
      frequency: rounded(frequency, 7),
      level: Number(level.toFixed(2)),
      t60: t60 === null ? null : rounded(t60, 4),
      heard,
    })),
    glideCents: glide && rounded(glide.cents),
  };
  return { ...head, warnings: take.warnings, measured, plots: plotsOfTake(take.kind, take.analysis) };
}

export function surveyOf(recording: Recording, advance: (share: number) => void): Survey {
  const takes = takesOf(recording, advance).map(summaryOf);
  const { rate, channels } = recording;
  return {
    seconds: durationOf(recording),
    rate,
    channels: channels.length,
    takes,
    picture: overviewOf(monoOf(recording)),
  };
}

/** A table has no time, so it is shown as one take with one plot. */
export function surveyOfTable(table: ResponseTable): Survey {
  const { frequencies, levels } = smoothedLevels(table);
  const plot = {
    title: 'The table',
    x: FREQUENCY,
    y: LEVEL,
    curves: [line('Measured', 'measured', pointsOf(frequencies, levels))],
  };
  const take = { kind: 'table', label: 'Table', from: 0, to: 1, warnings: [], plots: [plot] } as const;
  return {
    seconds: 0,
    rate: 0,
    channels: 0,
    takes: [take],
    picture: { peaks: [], shades: [], rows: 0, lowest: 0, highest: 0 },
  };
}
