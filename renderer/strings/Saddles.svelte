<!-- A metal bridge, with a saddle for each string. -->
<script lang="ts">
  import Chrome from '../display/Chrome.svelte';
  import { edgeAt, type Neck, spacingAt, stringY } from './neck';

  const { neck }: { neck: Neck } = $props();
  const edge = $derived(edgeAt(neck, 0));
</script>

<Chrome />
<rect x="-12" y={-edge} width="54" height={2 * edge} rx="5" fill="#0006" transform="translate(2 3)" />
<rect x="-12" y={-edge} width="54" height={2 * edge} rx="5" fill="url(#chrome)" />
{#each neck.openKeys, string}
  {@const y = stringY(neck, string, 0)}
  <path d="M0 {y}h36" stroke="#3c3d42" stroke-width="3" />
  <rect
    x="-4"
    y={y - 0.4 * spacingAt(neck, 0)}
    width="11"
    height={0.8 * spacingAt(neck, 0)}
    rx="3"
    fill="#ececef"
    stroke="#0006"
  />
{/each}
