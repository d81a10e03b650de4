<script lang="ts">
  import { untrack } from 'svelte';
  import { clamp } from '../../engine/dsp/scalar';
  import { decibelsOfGain } from '../../engine/units';

  const FLOOR_DB = -60;
  /** A bar jumps up to a peak, and falls slowly enough for the eye. */
  const FALL_DB_PER_READING = 1.5;

  const { label, peaks, upright = false }: { label: string; peaks: readonly number[]; upright?: boolean } = $props();
  let levels = $state.raw<readonly number[]>([]);
  const loudest = $derived(Math.round(Math.max(FLOOR_DB, ...levels)));

  $effect(() => {
    const before = untrack(() => levels);
    levels = peaks.map((peak, side) =>
      clamp(Math.max(decibelsOfGain(peak), (before.at(side) ?? FLOOR_DB) - FALL_DB_PER_READING), FLOOR_DB, 0),
    );
  });
</script>

<div
  class="meter"
  class:upright
  role="meter"
  aria-label={label}
  aria-valuemin={FLOOR_DB}
  aria-valuemax={0}
  aria-valuenow={loudest}
  aria-valuetext="{loudest} dB"
>
  {#each levels as level, side (side)}
    <div><i style:scale={upright ? `1 ${level / FLOOR_DB}` : `${level / FLOOR_DB} 1`}></i></div>
  {/each}
</div>

<style>
  .meter {
    --towards: to right;
    display: grid;
    flex: none;
    grid-auto-rows: 5px;
    gap: 2px;
    width: 7rem;
  }

  .upright {
    --towards: to top;
    grid-auto-columns: 5px;
    grid-auto-flow: column;
    grid-auto-rows: 1fr;
    width: auto;
    margin: 0.7rem 0 2.4rem;
  }

  .meter div {
    background: linear-gradient(var(--towards), #4fc48c 70%, #f0a840 88%, #ff5d48 96%) content-box;
  }

  /* It covers the part that is not lit. */
  i {
    display: block;
    height: 100%;
    background: var(--line);
    box-shadow: 0 0 0 0.5px var(--line);
    transform-origin: right top;
  }
</style>
