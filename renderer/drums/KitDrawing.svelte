<!-- All of the kit that stands still. -->
<script lang="ts">
  import { DRUMS } from '../../engine/instruments/drums/kit';
  import Chrome from '../display/Chrome.svelte';
  import Drum from './Drum.svelte';
  import Kick from './Kick.svelte';
  import { type Build, FLOOR, type KitPiece } from './layout';
  import Metal from './Metal.svelte';

  const UNSUPPORTED: readonly Build[] = ['kick', 'conga', 'goblet', 'frame', 'stick'];
  const { pieces, finish }: { pieces: readonly KitPiece[]; finish: string } = $props();
  /** What is higher in the picture stands further off. */
  const footOf = ({ y }: KitPiece): number => FLOOR + Math.min(0, 0.22 * (y - 20));
</script>

<Chrome />
<radialGradient id="film" fx="0.4" fy="0.35" r="0.6">
  <stop stop-color="#e9e6df" /><stop offset="0.7" stop-color="#d3d0c9" /><stop offset="1" stop-color="#a5a39e" />
</radialGradient>
<radialGradient id="hide" fx="0.4" fy="0.35" r="0.6">
  <stop stop-color="#ecd9b2" /><stop offset="0.7" stop-color="#d8bd8a" /><stop offset="1" stop-color="#a98a55" />
</radialGradient>
<linearGradient id="round">
  <stop stop-opacity="0.7" />
  <stop offset="0.2" stop-opacity="0.05" />
  <stop offset="0.3" stop-color="#fff" stop-opacity="0.32" />
  <stop offset="0.42" stop-opacity="0.05" />
  <stop offset="1" stop-opacity="0.75" />
</linearGradient>
<linearGradient id="bronze" x2="1" y2="0.6">
  <stop stop-color="#9a6f26" /><stop offset="0.4" stop-color="#e0b45c" /><stop offset="1" stop-color="#a5772b" />
</linearGradient>
<linearGradient id="sheen">
  <stop stop-color="#fff3cf" stop-opacity="0.2" /><stop offset="0.5" stop-color="#fff3cf" stop-opacity="0.6" /><stop
    offset="1"
    stop-color="#fff3cf"
    stop-opacity="0.2"
  />
</linearGradient>
<radialGradient id="rug"><stop stop-opacity="0.6" /><stop offset="1" stop-opacity="0" /></radialGradient>

{#each pieces as piece (piece.drum)}
  {@const { x, y, radius, build } = piece}
  {@const foot = footOf(piece)}
  <ellipse cx={x} cy={foot} rx={1.3 * radius} ry="12" fill="url(#rug)" />
  {#if build === 'tom' && y > 0}
    <path d="M{x - radius} {y + 20}V{foot - 18}l-7 16M{x + radius} {y + 20}V{foot - 18}l7 16" stroke="#8a8c93" />
  {:else if !UNSUPPORTED.includes(build)}
    <path d="M{x} {y}V{foot - 12}M{x - 26} {foot}l26-26 26 26" stroke={y < 0 ? '#4c4e55' : '#8a8c93'} />
  {/if}
{/each}
{#each pieces as piece (piece.drum)}
  <g transform="translate({piece.x} {piece.y}) rotate({piece.tilt})">
    {#if piece.build === 'kick'}
      <Kick radius={piece.radius} {finish} />
    {:else if DRUMS[piece.drum].kind === 'head'}
      <Drum {piece} {finish} />
    {:else}
      <Metal {piece} />
    {/if}
  </g>
{/each}

<style>
  path {
    fill: none;
    stroke-linecap: round;
    stroke-width: 2.6;
  }
</style>
