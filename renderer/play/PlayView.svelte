<script lang="ts">
  import type { SessionStrip } from '../../engine/host/sets/session-state';
  import Display from '../display/Display.svelte';
  import type { Station } from '../station.svelte';
  import ControlPanel from './ControlPanel.svelte';
  import PatchBar from './PatchBar.svelte';
  import Welcome from './Welcome.svelte';

  const { station, strip }: { station: Station; strip: SessionStrip } = $props();
  const instrument = $derived(strip.patch.instrument);
</script>

<div class="play">
  <PatchBar {station} {strip} />
  {#key instrument}
    <Display {station} {strip} />
    {#if !station.window.welcomed}<Welcome {station} />{/if}
    <ControlPanel {station} {strip} />
  {/key}
</div>

<style>
  .play {
    display: flex;
    flex-direction: column;
    gap: 0.6rem;
    height: 100%;
  }
</style>
