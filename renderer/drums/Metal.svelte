<!-- A cymbal, or one of the small things, drawn round its middle. -->
<script lang="ts">
  import { type KitPiece, PROPORTIONS } from './layout';

  const GROOVES = [32, 41, 50, 58, 66, 73, 80, 87, 94];
  const { piece }: { piece: KitPiece } = $props();
  const { build, radius } = $derived(piece);
  const height = $derived(100 * PROPORTIONS[build].height);
</script>

<g transform="scale({radius / 100})">
  {#if build === 'cowbell'}
    <path d="M-95-26 88-50q14 50 0 100L-95 26q-8-26 0-52" fill="#4a4d55" stroke="#9a9ca3" stroke-width="3" />
    <path d="M-95-26 88-50l3 18L-97-14z" fill="#ffffff30" />
    <ellipse cx="90" rx="10" ry="48" fill="#111113" stroke="#9a9ca3" stroke-width="3" />
  {:else if build === 'stick'}
    <path d="M-105-30 50-30 150-26" fill="none" stroke="#e0bd82" stroke-width="11" stroke-linecap="round" />
    <ellipse cx="154" cy="-26" rx="11" ry="7" fill="#efd6a6" />
  {:else}
    {#if build === 'hi-hat'}<ellipse cy="11" rx="100" ry={height} fill="#6a4914" stroke="#c39a4a" />{/if}
    <ellipse cy="3" rx="100" ry={height} fill="#3d2a0c" />
    <ellipse rx="100" ry={height} fill="url(#bronze)" />
    <g transform="scale(1 {height / 100})">
      <path d="M0 0 52-85A100 100 0 0 1 88-47zM0 0-52 85A100 100 0 0 1-88 47z" fill="url(#sheen)" />
      {#each GROOVES as groove (groove)}<circle r={groove} fill="none" stroke="#4a2f0833" stroke-width="1.2" />{/each}
      {#if build === 'china'}<circle r="78" fill="none" stroke="#4a2f0866" stroke-width="9" />{/if}
    </g>
    <path d="M-21-3C-17-22 17-22 21-3 12 5-12 5-21-3" fill="url(#bronze)" stroke="#4a2f0888" />
    <path d="M0-14v{build === 'hi-hat' ? -48 : -12}" stroke="#c9cad0" stroke-width="3" />
    <rect x="-6" y="-20" width="12" height="7" rx="2" fill="#1b1b1e" />
  {/if}
</g>
