<script lang="ts">
  import { untrack } from 'svelte';
  import { decibelsOfGain } from '../../engine/units';
  import type { MeterReading } from '../../main/audio/meters';

  const FLOOR_DB = -60;
  /** A bar jumps up to a peak, and falls slowly enough for the eye. */
  const FALL_DB_PER_READING = 1.5;
  const LOUD_DB = -3;

  const { reading }: { reading: MeterReading } = $props();
  let levels = $state.raw([FLOOR_DB, FLOOR_DB]);
  const loudest = $derived(Math.round(Math.max(...levels)));

  $effect(() => {
    const before = untrack(() => levels);
    levels = [reading.left, reading.right].map((peak, side) =>
      Math.max(FLOOR_DB, decibelsOfGain(peak), before[side] - FALL_DB_PER_READING),
    );
  });
</script>

<div
  class="meter"
  role="meter"
  aria-label="Output level"
  aria-valuemin={FLOOR_DB}
  aria-valuemax={0}
  aria-valuenow={loudest}
  aria-valuetext="{loudest} dB"
>
  {#each levels as level, side (side)}
    <div class="bar" class:loud={level > LOUD_DB} style:scale="{1 - level / FLOOR_DB} 1"></div>
  {/each}
</div>

<style>
  .meter {
    display: grid;
    gap: 2px;
    width: 11rem;
    padding: 3px;
    border: 1px solid var(--line);
    border-radius: 4px;
    background: var(--well);
  }

  .bar {
    height: 7px;
    background: var(--good);
    transform-origin: left;
  }

  .loud {
    background: var(--alarm);
  }
</style>
