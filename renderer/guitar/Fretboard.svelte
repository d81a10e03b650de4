<script lang="ts">
  import type { GuitarValues } from '../../engine/instruments/guitar/parameters';
  import { keysOfTuning } from '../../engine/patches/parameters';
  import { PERCENT } from '../../engine/units';
  import Handle from '../display/Handle.svelte';
  import type { PanelProps } from '../display/scene';
  import Scene from '../display/Scene.svelte';
  import Board from '../strings/Board.svelte';
  import Fingertips from '../strings/Fingertips.svelte';
  import Head from '../strings/Head.svelte';
  import { type Neck, stringY } from '../strings/neck';
  import { StringPainter } from '../strings/string-painter';
  import ChordChoice from './ChordChoice.svelte';
  import { shapeOf } from './chords';
  import Headstock, { HEAD_LENGTH } from './Headstock.svelte';
  import HeldFrets from './HeldFrets.svelte';
  import { drawingOf, WOOD_COLOURS } from './top-drawing';

  const RING_MS = 3000;
  const { station, strip, feed }: Omit<PanelProps, 'page'> = $props();
  const values = $derived(strip.patch.parameters as GuitarValues);
  const neck: Neck = $derived({
    length: values.scaleLength,
    openKeys: keysOfTuning(values.tuning),
    frets: values.frets,
    fretted: true,
    nutSpread: 28,
    bridgeSpread: 38,
    thickest: 2.2,
    fullSwing: 0.0005,
  });
  const { rim } = $derived(drawingOf(values));
  const [middle, outer] = $derived(WOOD_COLOURS[values.wood]);
  const hole = $derived((values.bridgePosition - values.holePosition) * PERCENT * values.bodyLength);
  const tail = $derived(values.bridgePosition * PERCENT * values.bodyLength);
  let chord = $state('Em');
  const shape = $derived(shapeOf(chord, neck.openKeys, values.capo));
  const painter = new StringPainter();

  $effect(() => feed.onSnapshot(() => painter.take(feed.snapshot, neck.openKeys.length)));
</script>

<Scene
  label="The guitar's strings in slow motion"
  box={[-1.07 * neck.length, -92, 1.07 * neck.length + tail + 14, 184]}
  whole={[
    -neck.length - HEAD_LENGTH,
    -values.bodyWidth / 2 - 8,
    neck.length + HEAD_LENGTH + tail + 14,
    values.bodyWidth + 16,
  ]}
  {feed}
  paint={(pen, now) => painter.paint(pen, neck, now)}
>
  {#snippet children(isWhole)}
    <radialGradient id="top" r="0.6">
      <stop offset="0.35" stop-color={middle} /><stop offset="1" stop-color={outer} />
    </radialGradient>
    <pattern id="grain" width="10" height="7" patternUnits="userSpaceOnUse">
      <path d="M0 1h10M0 3.5h10" stroke="#4a2508" stroke-width="0.5" opacity="0.16" />
    </pattern>
    <path d={rim} fill="url(#top)" stroke="#eadfc6" stroke-width="3" />
    <path d={rim} fill="url(#grain)" />
    <path d={rim} fill="#2a1000" opacity="0.28" />
    {#if values.strings === 'steel'}
      <path
        d="M-30-48C-34-92 10-122 62-118C112-114 122-62 92-44C70-32 50-34 40-30z"
        transform="translate({hole} 0)"
        fill="#3a170c"
        opacity="0.88"
      />
    {/if}
    <circle cx={hole} r={values.holeDiameter / 2 + 9} fill="none" stroke="#38200f" stroke-width="7" />
    <circle
      cx={hole}
      r={values.holeDiameter / 2 + 9}
      fill="none"
      stroke="#cfe0d8"
      stroke-width="2.5"
      stroke-dasharray="2 2"
    />
    <circle cx={hole} r={values.holeDiameter / 2} fill="#120b07" />
    <path d="M-13-82h26q3 22 14 32v100q-11 10-14 32h-26z" fill="#2c1a11" stroke="#ffffff22" />
    <rect x="-2" y="-46" width="4" height="92" rx="2" fill="#efe7d3" />
    {#each neck.openKeys, string}<circle cx="15" cy={stringY(neck, string, 0)} r="3.2" fill="#e6dcc4" />{/each}
    {#if isWhole}<Headstock {neck} wood="#4a2c1a" />{:else}<Head {neck} wood="#4a2c1a" />{/if}
    <Board {neck} wood="#33221a" />
    <HeldFrets {neck} capo={values.capo} {shape} />
  {/snippet}
  {#snippet touchable()}
    <Fingertips {station} {neck} {shape} ringMs={RING_MS} />
    <Handle
      {station}
      strip={strip.id}
      slope={[-1, 0]}
      key="pluckPosition"
      label="Hand"
      x={-values.pluckPosition}
      y={-70}
      caption={-14}
    >
      <path d="M0 0V126" stroke="var(--accent)" stroke-width="1.2" stroke-dasharray="3 4" pointer-events="none" />
    </Handle>
  {/snippet}
</Scene>
<ChordChoice bind:chord />
