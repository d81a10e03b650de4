<!-- The start of the head, where the open strings are named and played. -->
<script lang="ts">
  import { keyName } from '../../engine/dsp/pitch';
  import { edgeAt, type Neck, stringY } from './neck';

  const { neck, wood }: { neck: Neck; wood: string } = $props();
  const edge = $derived(edgeAt(neck, -neck.length));
  const reach = $derived(0.06 * neck.length);
</script>

<linearGradient id="head">
  <stop stop-color={wood} stop-opacity="0" />
  <stop offset="0.8" stop-color={wood} />
</linearGradient>
<g transform="translate({-neck.length} 0)">
  <path
    d="M0 {-edge}q{-reach / 2} 0 {-reach} {-edge / 4}V{1.25 * edge}Q{-reach / 2} {edge} 0 {edge}z"
    fill="url(#head)"
  />
  {#each neck.openKeys as key, string (string)}
    <text x={-0.55 * reach} y={stringY(neck, string, -neck.length)} dy="0.35em" fill="var(--text)">{keyName(key)}</text>
  {/each}
</g>
