<script lang="ts">
  import type { Plot } from '../../engine/lab/plots';
  import PlotFigure from './PlotFigure.svelte';

  const { plots }: { plots: readonly Plot[] } = $props();
</script>

<div>
  {#each plots as plot, index (index)}<PlotFigure {plot} />{/each}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(17rem, 1fr));
    gap: 0.5rem;
    margin-top: 0.6rem;
  }
</style>
