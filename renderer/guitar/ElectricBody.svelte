<!-- A solid body with two cutaways, or an archtop. Its knobs stand as the patch has them. -->
<script lang="ts">
  import type { ElectricValues } from '../../engine/instruments/electric-guitar/parameters';
  import Lacquer from '../strings/Lacquer.svelte';
  import type { Neck } from '../strings/neck';
  import Saddles from '../strings/Saddles.svelte';

  const USUAL_SCALE = 648;
  const CHERRY = ['#c23b2e', '#7a1616', '#2a0909'] as const;
  const GOLD = ['#e6b750', '#9c5317', '#1f0e06'] as const;
  const AMBER = ['#e8b558', '#b4702a', '#40200b'] as const;
  const SOLID =
    'M-196-36C-166-46-166-80-200-88C-222-93-242-90-240-105C-236-128-190-140-155-134C-120-128-105-112-78-114' +
    'C-40-117-15-160 50-160C120-160 148-90 148 0C148 95 120 162 50 162C-20 162-45 116-92 113C-130 111-150 138-205 139' +
    'C-255 140-312 122-314 98C-315 80-290 90-262 88C-215 85-205 52-238 34Z';
  const GUARD =
    'M-182-40C-152-54-156-90-196-98C-216-102-216-115-196-120C-150-131-118-98-76-100C-36-102-10-140 48-138' +
    'C76-137 74-108 54-92C32-74 8-66-14-60V58C-14 78-50 86-92 84C-130 82-164 88-188 66Z';
  const ARCHTOP =
    'M-215-36C-180-45-178-95-225-105C-262-112-268-130-240-144C-190-162-150-122-105-122C-55-122-35-196 60-196' +
    'C150-196 200-110 200 0C200 110 150 196 60 196C-35 196-55 122-105 122C-150 122-170 150-220 150C-285 150-305 90-305 30Z';
  const F_HOLE = 'M-72 84C-58 66-22 76 2 96C26 116 50 142 78 134C52 154 16 130-6 108C-28 86-54 74-72 84Z';

  const { neck, values }: { neck: Neck; values: ElectricValues } = $props();
  const hollow = $derived(values.hollow > 0);
  const knobs = $derived(
    [values.volumeKnob, values.tone].map((turn, knob) => ({
      turn,
      x: (hollow ? 104 : 2) + 40 * knob,
      y: hollow ? -150 + 30 * knob : -92 - 22 * knob,
    })),
  );
</script>

<g transform="scale({neck.length / USUAL_SCALE} 1)">
  {#if hollow}
    <Lacquer outline={ARCHTOP} finish={AMBER} />
    <path d={ARCHTOP} fill="none" stroke="#eadfc6" stroke-width="3.5" />
    {#each [1, -1] as side (side)}
      <g transform="scale(1 {side})" fill="#150b05">
        <path d={F_HOLE} /><circle cx="-70" cy="89" r="7" /><circle cx="75" cy="129" r="8" />
      </g>
    {/each}
    <path d="M42-36 198-12v24L42 36" fill="none" stroke="#d9c07c" stroke-width="4" stroke-linejoin="round" />
  {:else}
    <Lacquer outline={SOLID} finish={values.bridgePickup === 'humbucker' ? GOLD : CHERRY} />
    <path d={GUARD} fill="#1b1918" stroke="#cfc8b4" stroke-width="1.5" />
  {/if}
</g>
{#each knobs as { x, y, turn }, knob (knob)}
  <g transform="translate({x} {y})">
    <circle cx="1.5" cy="2" r="13" fill="#0005" />
    <circle r="12.5" fill="#cfc8b4" /><circle r="8" fill="#e6e0d0" />
    <path d="M0-4v-8" stroke="#26231f" stroke-width="2" transform="rotate({2.7 * (turn - 50)})" />
  </g>
{/each}
<Saddles {neck} />
