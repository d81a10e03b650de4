<!-- The top as its maker sees it, with its braces and modes. The engine plays each change once it has solved it. -->
<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import { BOUTS_AT, bracesOf } from '../../engine/instruments/guitar/body/top-design';
  import { bridgeAdmittance } from '../../engine/instruments/guitar/body/top-analysis';
  import type { GuitarValues } from '../../engine/instruments/guitar/parameters';
  import { topOfPatch } from '../../engine/instruments/guitar/preparation';
  import { decibelsOfGain, PERCENT } from '../../engine/units';
  import Control from '../controls/Control.svelte';
  import Canvas from '../display/Canvas.svelte';
  import Gauge from '../display/Gauge.svelte';
  import Handle from '../display/Handle.svelte';
  import { INK, type Pen, plotLevels, type Size, stroke } from '../display/ink';
  import Panel from '../display/Panel.svelte';
  import type { PanelProps } from '../display/scene';
  import Scene from '../display/Scene.svelte';
  import { paintMode } from './mode-image';
  import { TopAnalyser } from './top-analyser.svelte';
  import { drawingOf, WOOD_COLOURS } from './top-drawing';

  const ADMITTANCE = { lowest: 60, highest: 1000, bottom: -65, top: -5 };
  const { station, strip, feed }: Omit<PanelProps, 'page'> = $props();
  const values = $derived(strip.patch.parameters as GuitarValues);
  const { bodyLength: length, bodyWidth: width } = $derived(values);
  const { rim, hole, regions } = $derived(drawingOf(values));
  const wood = $derived(new Path2D(rim + hole));
  /** The tail stays at x = 0 while the rest is dragged. */
  const bridge = $derived(-values.bridgePosition * PERCENT * length);
  const holeX = $derived(-values.holePosition * PERCENT * length);
  const braces = $derived(bracesOf(values));
  const braceTip = $derived(braces.at(values.bracing === 'x' ? 2 : -1)?.[1] ?? [0, 0]);
  const along = $derived([-100 / length, 0] as const);
  const own = $derived({ station, strip: strip.id });
  const analyser = new TopAnalyser((text) => station.notify(text));
  const design = $derived(JSON.stringify(topOfPatch(strip.patch).plate));
  let chosen = $state(0);

  $effect(() => {
    if (design) analyser.ask(untrack(() => topOfPatch(strip.patch)));
  });
  onDestroy(() => analyser.close());

  function shade(pen: Pen, mode: number): void {
    const shape = analyser.analysis?.modes.at(mode)?.shape;
    pen.save();
    pen.clip(wood, 'evenodd');
    if (shape) paintMode(pen, shape, [-length - bridge, -width / 2, length, width]);
    pen.restore();
  }

  function paintTop(pen: Pen): void {
    pen.translate(bridge, 0);
    shade(pen, chosen);
    pen.clip(wood, 'evenodd');
    pen.fillStyle = `${WOOD_COLOURS[values.wood][0]}b0`;
    pen.strokeStyle = '#0c0c0e88';
    for (const region of regions.map((path) => new Path2D(path))) {
      pen.fill(region);
      pen.stroke(region);
    }
  }

  function paintSmall(pen: Pen, size: Size, mode: number): void {
    const zoom = 0.94 * Math.min(size.width / length, size.height / width);
    pen.translate(size.width / 2, size.height / 2);
    pen.scale(zoom, zoom);
    pen.translate(length / 2 + bridge, 0);
    shade(pen, mode);
    stroke(pen, '#77736c', 1 / zoom);
    pen.stroke(wood);
  }

  function admittance(pen: Pen, size: Size): void {
    const { analysis } = analyser;
    if (analysis)
      plotLevels(pen, size, ADMITTANCE, (hertz) => decibelsOfGain(bridgeAdmittance(analysis, values, hertz)), INK.cool);
  }
</script>

<Panel {station} {feed}>
  <Scene label="The top with its braces, in mode {chosen + 1}" box={[-590, -236, 620, 472]} paint={paintTop}>
    <path
      d={rim + hole}
      transform="translate({bridge} 0)"
      fill="#1d1712"
      fill-rule="evenodd"
      stroke={WOOD_COLOURS[values.wood][0]}
      stroke-width="5"
    />
    {#snippet touchable()}
      <Handle {...own} key="bodyLength" label="Length" x={-length} y={0} slope={[-1, 0]} />
      <Handle {...own} key="bodyWidth" label="Lower bout" x={-BOUTS_AT.lower * length} y={width / 2} slope={[0, 2]} />
      <Handle
        {...own}
        key="waist"
        label="Waist"
        x={-BOUTS_AT.waist * length}
        y={(values.waist * PERCENT * width) / 2}
        slope={[0, 200 / width]}
      />
      <Handle
        {...own}
        key="upperBout"
        label="Upper bout"
        x={-BOUTS_AT.upper * length}
        y={(values.upperBout * PERCENT * width) / 2}
        slope={[0, 200 / width]}
      />
      <Handle {...own} key="holePosition" label="Sound hole" x={holeX} y={0} slope={along} />
      <Handle {...own} key="holeDiameter" label="Hole's edge" x={holeX} y={-values.holeDiameter / 2} slope={[0, -2]} />
      <Handle {...own} key="bridgePosition" label="Bridge" x={bridge} y={0} slope={along} />
      <Handle
        {...own}
        key="braceShift"
        label="Braces"
        x={-(braces[1][0][0] * 0.3 + braces[1][1][0] * 0.7) * length}
        y={((braces[1][0][1] * 0.3 + braces[1][1][1] * 0.7) * width) / 2}
        slope={along}
      />
      {#if values.bracing !== 'ladder'}
        <Handle
          {...own}
          key="braceSpread"
          label="Spread"
          x={-braceTip[0] * length}
          y={(braceTip[1] * width) / 2 - 20}
          slope={[0, (2 * values.braceSpread) / (braceTip[1] * width)]}
        />
      {/if}
    {/snippet}
  </Scene>
  <div class="choices">
    {#each ['wood', 'bracing', 'topThickness', 'braceHeight'] as key (key)}<Control
        {...own}
        scope="patch"
        {key}
      />{/each}
    <p class="note">
      {values.body === 'plate' ? 'Drag the dots to shape the top.' : 'The top is not heard until Body is set to Plate.'}
    </p>
  </div>
  <div class="modes" role="group" aria-label="Modes of the top" aria-busy={analyser.busy}>
    {#each analyser.analysis?.modes ?? [] as { frequency }, mode (mode)}
      <button class="bare" aria-current={mode === chosen} onclick={() => (chosen = mode)}>
        <span><Canvas label="Mode {mode + 1}" paint={(pen, size) => paintSmall(pen, size, mode)} /></span>
        {Math.round(frequency)} Hz
      </button>
    {/each}
  </div>
  {#snippet gauges()}<Gauge label="Bridge admittance" note="with the air and the back" paint={admittance} />{/snippet}
</Panel>

<style>
  .choices {
    --knob: 3rem;
    display: grid;
    grid-template-columns: auto auto;
    align-content: center;
    gap: 0.5rem 0.2rem;
  }

  .note {
    grid-column: span 2;
    max-width: 15rem;
    text-align: center;
    margin: 0;
  }

  .modes {
    display: grid;
    flex: 1;
    grid-template: repeat(2, minmax(0, 12rem)) / repeat(4, minmax(0, 1fr));
    align-content: center;
    gap: 0.3rem;
    padding: 0.6rem 0.6rem 0.6rem 1.5rem;
  }

  [aria-busy='true'] span {
    opacity: 0.4;
  }

  button {
    display: grid;
    grid-template-rows: 1fr auto;
    padding: 0.2rem;
    font-size: 0.88rem;
    font-variant-numeric: tabular-nums;
  }

  button[aria-current='true']:enabled {
    border-color: var(--accent);
  }

  span {
    position: relative;
  }
</style>
