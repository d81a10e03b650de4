<script lang="ts">
  import type { ElectricValues } from '../../engine/instruments/electric-guitar/parameters';
  import { isSelected, PICKUPS } from '../../engine/instruments/electric-guitar/selector';
  import { keysOfTuning } from '../../engine/patches/parameters';
  import Handle from '../display/Handle.svelte';
  import Panel from '../display/Panel.svelte';
  import type { PanelProps } from '../display/scene';
  import Scene from '../display/Scene.svelte';
  import Board from '../strings/Board.svelte';
  import Fingertips from '../strings/Fingertips.svelte';
  import Head from '../strings/Head.svelte';
  import type { Neck } from '../strings/neck';
  import { StringPainter } from '../strings/string-painter';
  import ChordChoice from './ChordChoice.svelte';
  import { shapeOf } from './chords';
  import ElectricBody from './ElectricBody.svelte';
  import GuitarPickup from './GuitarPickup.svelte';
  import Headstock, { HEAD_LENGTH } from './Headstock.svelte';
  import HeldFrets from './HeldFrets.svelte';

  const RING_MS = 3000;
  const NAMES = { bridge: 'Bridge', middle: 'Middle', neck: 'Neck' };
  /** The end of the whammy bar at rest, and the millimetres that it is drawn to move for a semitone. */
  const BAR = { x: 78, y: -66, travel: 5 };

  const { station, strip, feed }: PanelProps = $props();
  const values = $derived(strip.patch.parameters as ElectricValues);
  const neck: Neck = $derived({
    length: values.scaleLength,
    openKeys: keysOfTuning(values.tuning),
    frets: values.frets,
    fretted: true,
    nutSpread: 28,
    bridgeSpread: 39,
    thickest: 1.9,
    fullSwing: 0.0007,
  });
  const own = $derived({ station, strip: strip.id });
  /** From the middle to just outside the lower bout. */
  const reach = $derived(values.hollow > 0 ? 206 : 174);
  const barY = $derived(BAR.y - BAR.travel * values.whammy);
  let chord = $state('Em');
  const shape = $derived(shapeOf(chord, neck.openKeys, values.capo));
  const painter = new StringPainter();
  $effect(() => feed.onSnapshot(() => painter.take(feed.snapshot, neck.openKeys.length)));
</script>

<Panel {station} {feed} inset>
  <Scene
    label="The electric guitar's strings in slow motion"
    box={[-1.07 * neck.length, -98, 1.07 * neck.length + 112, 196]}
    whole={[-neck.length - HEAD_LENGTH, -reach, neck.length + HEAD_LENGTH + 1.05 * reach, 2 * reach]}
    {feed}
    paint={(pen, now) => painter.paint(pen, neck, now)}
  >
    {#snippet children(isWhole)}
      <ElectricBody {neck} {values} />
      {#each PICKUPS as name (name)}
        <GuitarPickup
          {neck}
          place={values[`${name}PickupPosition`]}
          humbucking={values[`${name}Pickup`] === 'humbucker'}
          heard={isSelected(values, name)}
        />
      {/each}
      <path d="M34 {-neck.bridgeSpread}L{BAR.x} {barY}" stroke="#d5d6d9" stroke-width="4" stroke-linecap="round" />
      {#if isWhole}<Headstock
          {neck}
          wood={values.hollow > 0 ? '#241c19' : '#c79a55'}
          inLine={values.hollow === 0}
        />{:else}<Head {neck} wood="#8a6431" />{/if}
      <Board {neck} wood="#3a241a" />
      <HeldFrets {neck} capo={values.capo} {shape} />
    {/snippet}
    {#snippet touchable()}
      <Fingertips {station} {neck} {shape} ringMs={RING_MS} />
      {#each PICKUPS as name (name)}
        <Handle
          {...own}
          slope={[-1, 0]}
          key="{name}PickupPosition"
          label="{NAMES[name]} pickup"
          x={-values[`${name}PickupPosition`]}
          y={68}
        />
      {/each}
      <Handle {...own} slope={[0, -1 / BAR.travel]} key="whammy" label="Bar" x={BAR.x} y={barY} caption={-14} />
      <Handle {...own} slope={[-1, 0]} key="pluckPosition" label="Hand" x={-values.pluckPosition} y={-72} caption={-14}>
        <path d="M0 0V130" stroke="var(--accent)" stroke-width="1.2" stroke-dasharray="3 4" pointer-events="none" />
      </Handle>
    {/snippet}
  </Scene>
  <ChordChoice bind:chord />
</Panel>
