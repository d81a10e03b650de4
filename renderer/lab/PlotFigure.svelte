<script lang="ts">
  import uPlot from 'uplot';
  import 'uplot/dist/uPlot.min.css';
  import type { Axis, Curve, Plot } from '../../engine/lab/plots';
  import { colourOf, whenLookChanges } from './colours';

  const { plot }: { plot: Plot } = $props();
  const HEIGHT = 200;
  const MOST_TICKS = 5;
  const TICK_STEPS = [[1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8], [1, 2, 5], [1, 3], [1]];
  const COLOURS: Record<Curve['role'], string> = { measured: 'text', fitted: 'accent', other: 'quiet' };
  const keys = $derived(
    plot.curves.filter(({ name }, index) => plot.curves.findIndex((other) => other.name === name) === index),
  );

  function scaleOf({ logarithmic }: Axis, values: readonly number[]): uPlot.Scale {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const margin = (high - low) / 20 || Math.abs(high) / 20 || 1;
    return logarithmic
      ? { time: false, distr: 3, range: [low / 1.15, high * 1.15] }
      : { time: false, range: [low - margin, high + margin] };
  }

  /** For a logarithmic axis: the finest round steps that give few enough labels. */
  function roundTicks(low: number, high: number): number[] {
    const first = Math.floor(Math.log10(low));
    const decades = Array.from(
      { length: Math.ceil(Math.log10(high)) - first + 1 },
      (_, index) => 10 ** (first + index),
    );
    const choices = TICK_STEPS.map((steps) =>
      decades.flatMap((decade) => steps.map((step) => step * decade)).filter((tick) => tick >= low && tick <= high),
    );
    return choices.find((ticks) => ticks.length <= MOST_TICKS) ?? choices[choices.length - 1];
  }

  function short(value: number | null): string {
    if (value === null) return '';
    return Math.abs(value) >= 1000 ? `${Number((value / 1000).toPrecision(4))}k` : `${Number(value.toPrecision(4))}`;
  }

  function draw(box: HTMLElement): uPlot {
    const [quiet, rule] = [colourOf(box, 'quiet'), { stroke: colourOf(box, 'line'), width: 1 }];
    const axisOf = ({ label, logarithmic }: Axis, size: number): uPlot.Axis => ({
      label,
      size,
      labelSize: 16,
      labelFont: '11px Inter, sans-serif',
      font: '11px Inter, sans-serif',
      stroke: quiet,
      grid: rule,
      ticks: { show: false },
      values: (_, ticks) => ticks.map(short),
      ...(logarithmic && {
        splits: (_, _axis, low, high) => roundTicks(low, high),
        filter: (_, ticks) => ticks,
      }),
    });
    const curves = plot.curves.filter(({ x }) => x.length > 0);
    const series = curves.map(({ role, dots }): uPlot.Series => {
      const stroke = colourOf(box, COLOURS[role]);
      return dots
        ? { stroke, paths: () => null, points: { show: true, size: 5, fill: stroke } }
        : { stroke, spanGaps: true, width: role === 'fitted' ? 2 : 1, points: { show: false } };
    });
    // Every curve gets rows of its own, since several points may share one x.
    const rows = curves
      .flatMap(({ x, y }, curve) => x.map((at, index) => ({ at, curve, value: y[index] })))
      .sort((first, second) => first.at - second.at);
    const places = rows.map(({ at }) => at);
    const options: uPlot.Options = {
      width: box.clientWidth,
      height: HEIGHT,
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: scaleOf(plot.x, places),
        y: scaleOf(
          plot.y,
          rows.map(({ value }) => value),
        ),
      },
      axes: [axisOf(plot.x, 22), axisOf(plot.y, 38)],
      series: [{}, ...series],
    };
    return new uPlot(
      options,
      [places, ...curves.map((_, index) => rows.map(({ curve, value }) => (curve === index ? value : null)))],
      box,
    );
  }

  function chart(box: HTMLElement): () => void {
    let drawn: uPlot | undefined;
    const stop = whenLookChanges(box, () => {
      drawn?.destroy();
      drawn = draw(box);
    });
    return () => {
      stop();
      drawn?.destroy();
    };
  }
</script>

<figure>
  <figcaption class="row">
    <strong>{plot.title}</strong>
    {#each keys as { name, role, dots } (name)}
      <span class="quiet"><i class:dots style:background="var(--{COLOURS[role]})"></i>{name}</span>
    {/each}
  </figcaption>
  {#key plot}
    <div
      role="img"
      aria-label="{plot.title}: {plot.y.label} against {plot.x.label}"
      style:height="{HEIGHT}px"
      {@attach chart}
    ></div>
  {/key}
</figure>

<style>
  figure {
    min-width: 0;
    margin: 0;
    padding: 0.5rem;
    border-radius: 4px;
    background: var(--well);
  }

  figure > div {
    overflow: hidden;
  }

  figcaption {
    gap: 0 0.7rem;
    font-size: 0.85rem;
  }

  strong {
    margin-right: auto;
  }

  i {
    display: inline-block;
    width: 0.9rem;
    height: 2px;
    margin-right: 0.3rem;
    vertical-align: middle;
  }

  .dots {
    width: 6px;
    height: 6px;
    border-radius: 50%;
  }
</style>
