<!-- What a group's controls do. It is made anew for each group and patch, and keeps an outline of how they began. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { MediaQuery } from 'svelte/reactivity';
  import Gauge from '../display/Gauge.svelte';
  import type { Patch } from '../../engine/patches/patch';
  import type { TopAnalysis } from '../../engine/instruments/guitar/body/top-analysis';
  import type { Figure } from './figure';
  import { paintFigure } from './figure-painter';
  import type { Drawing } from './groups';

  const { drawings, patch, top }: { drawings: readonly Drawing[]; patch: Patch; top?: TopAnalysis } = $props();
  const wide = new MediaQuery('width >= 1400px');
  const { parameters } = $derived(patch);
  const measured = $derived(patch.decayTables !== undefined);
  const figures = $derived(
    drawings.slice(0, wide.current ? undefined : 1).map((draw) => draw(parameters, { measured, top })),
  );
  let first = $state.raw<readonly (Figure | undefined)[]>([]);

  $effect(() => {
    const known = untrack(() => first);
    first = figures.map((figure, index) => known.at(index) ?? (figure.shapes.length > 0 ? figure : undefined));
  });
</script>

<div class="display">
  {#each figures as figure, index (index)}
    <Gauge
      label={figure.title}
      note={figure.note}
      paint={(pen, size) => paintFigure(pen, size, figure, first.at(index))}
    />
  {/each}
</div>

<style>
  div {
    display: flex;
    gap: 1.5rem;
    padding: 0.35rem 0.7rem 0.3rem;
  }
</style>
