<script lang="ts">
  import { type BassValues, isFretless } from '../../engine/instruments/bass/parameters';
  import { FRET_COUNT } from '../../engine/parts/fretboard';
  import { keysOfTuning } from '../../engine/patches/parameters';
  import { PERCENT } from '../../engine/units';
  import Gauge from '../display/Gauge.svelte';
  import Handle from '../display/Handle.svelte';
  import { INK, type Pen, type Size } from '../display/ink';
  import Panel from '../display/Panel.svelte';
  import type { PanelProps } from '../display/scene';
  import Scene from '../display/Scene.svelte';
  import Board from '../strings/Board.svelte';
  import Fingertips from '../strings/Fingertips.svelte';
  import Head from '../strings/Head.svelte';
  import type { Neck } from '../strings/neck';
  import { StringPainter } from '../strings/string-painter';
  import BassBody from './BassBody.svelte';
  import BridgeGauges from './BridgeGauges.svelte';
  import Pickup from './Pickup.svelte';

  const SUNBURST = ['#d9912f', '#8a3414', '#1c0d08'] as const;
  const BLUE = ['#3f8fa8', '#17495e', '#08161d'] as const;
  const HANDS = {
    finger: ['pluckPosition', 'Finger'],
    pick: ['pluckPosition', 'Pick'],
    tap: ['pluckPosition', 'Finger'],
    slap: ['slapPosition', 'Thumb'],
    thumb: ['slapPosition', 'Thumb'],
    pop: ['popPosition', 'Pop'],
  } as const;
  const MODE_RANGE_DB = 60;

  const { station, strip, feed }: PanelProps = $props();
  const values = $derived(strip.patch.parameters as BassValues);
  const coupled = $derived(strip.patch.instrument === 'waveguide-bass');
  const neck: Neck = $derived({
    length: values.scaleLength,
    openKeys: keysOfTuning(values.tuning),
    frets: FRET_COUNT,
    fretted: !isFretless(values),
    nutSpread: 14 + 5 * keysOfTuning(values.tuning).length,
    bridgeSpread: 23 + 6 * keysOfTuning(values.tuning).length,
    thickest: 3,
    fullSwing: 0.002,
  });
  const [handKey, hand] = $derived(HANDS[values.stroke]);
  const own = $derived({ station, strip: strip.id, slope: [-1, 0] } as const);
  const aside = $derived(neck.bridgeSpread + 26);
  const painter = new StringPainter();

  $effect(() => feed.onSnapshot(() => painter.take(feed.snapshot, neck.openKeys.length)));

  function modes(pen: Pen, { width, height }: Size): void {
    const { amplitudes } = painter.strobes.reduce((widest, strobe) => (strobe.swing > widest.swing ? strobe : widest));
    const step = width / amplitudes.length;
    amplitudes.forEach((amplitude, mode) => {
      const bar = height * (1 + (20 * Math.log10(amplitude / neck.fullSwing)) / MODE_RANGE_DB);
      pen.fillStyle = INK.cool;
      pen.fillRect(mode * step, height - Math.max(1, bar), 0.6 * step, height);
    });
  }
</script>

<Panel {station} {feed}>
  <Scene
    label="The bass's strings in slow motion"
    box={[-1.06 * neck.length, -105, 1.06 * neck.length + 125, 210]}
    {feed}
    paint={(pen, now) => painter.paint(pen, neck, now)}
  >
    <BassBody {neck} finish={coupled ? BLUE : SUNBURST} />
    <Pickup
      {neck}
      place={values.neckPickupPosition}
      width={values.neckPickupWidth}
      share={1 - values.blend * PERCENT}
    />
    <Pickup
      {neck}
      place={values.bridgePickupPosition}
      width={values.bridgePickupWidth}
      share={values.blend * PERCENT}
    />
    <Head {neck} wood="#6d4c26" />
    <Board {neck} wood={neck.fretted ? '#452a1c' : '#282120'} />
    {#snippet touchable()}
      <Fingertips {station} {neck} />
      <Handle
        {...own}
        key="neckPickupPosition"
        label="Neck pickup"
        anchor="end"
        x={-values.neckPickupPosition}
        y={aside}
        caption={18}
      />
      <Handle
        {...own}
        key="bridgePickupPosition"
        label="Bridge pickup"
        anchor="start"
        x={-values.bridgePickupPosition}
        y={aside}
        caption={18}
      />
      <Handle {...own} key={handKey} label={hand} x={-values[handKey]} y={-aside} caption={-18}>
        <path
          d="M0 0V{2 * aside - 14}"
          stroke="var(--accent)"
          stroke-width="1.5"
          stroke-dasharray="3 4"
          pointer-events="none"
        />
      </Handle>
    {/snippet}
  </Scene>
  {#snippet gauges()}
    {#if coupled}
      <BridgeGauges {feed} patch={strip.patch} openKeys={neck.openKeys} />
    {:else}
      <Gauge label="Modes" note="the lowest 20 of the liveliest string" {feed} paint={modes} />
    {/if}
  {/snippet}
</Panel>
