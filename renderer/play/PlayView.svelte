<script lang="ts">
  import { instrumentById } from '../../engine/instruments/registry';
  import type { BenchStrip } from '../../engine/stage/bench';
  import Calibration from '../drums/Calibration.svelte';
  import type { Station } from '../station.svelte';
  import Deck from './Deck.svelte';
  import PatchBar from './PatchBar.svelte';

  const { station, strip }: { station: Station; strip: BenchStrip } = $props();
  const instrument = $derived(instrumentById(strip.patch.instrument));
</script>

<div class="play">
  <PatchBar {station} {strip} />
  <p class="note">{strip.patch.description}</p>
  {#if instrument.hears?.(strip.patch.parameters)}<Calibration {station} values={strip.patch.parameters} />{/if}
  {#key instrument}<Deck {station} {instrument} strip={strip.id} />{/key}
</div>

<style>
  .play {
    display: flex;
    flex-direction: column;
    gap: 0.6rem;
    height: 100%;
  }
</style>
