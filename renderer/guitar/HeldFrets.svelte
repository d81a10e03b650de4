<!-- The capo, and the fingers of the chord that a strum plays. -->
<script lang="ts">
  import { edgeAt, fretX, type Neck, stringY } from '../strings/neck';

  const { neck, capo, shape }: { neck: Neck; capo: number; shape: readonly (number | undefined)[] } = $props();
</script>

{#if capo > 0}
  {@const x = fretX(neck, capo - 0.3)}
  <rect x={x - 5} y={-edgeAt(neck, x) - 5} width="10" height={2 * edgeAt(neck, x) + 10} rx="4" fill="#8d9096" />
{/if}
{#each shape as fret, string (string)}
  {#if fret !== undefined && fret > capo}
    {@const x = fretX(neck, fret - 0.35)}
    <circle cx={x} cy={stringY(neck, string, x)} r="5.5" fill="none" stroke="var(--accent)" stroke-width="1.2" />
  {/if}
{/each}
