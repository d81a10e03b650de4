<script lang="ts">
  import { edgeAt, type Neck, stringY } from '../strings/neck';

  /** Places and widths are in millimetres, and `share` is how much of it is heard. */
  const { neck, place, width, share }: { neck: Neck; place: number; width: number; share: number } = $props();
  const edge = $derived(edgeAt(neck, -place) + 3);
  const cover = $derived(width + 12);
</script>

<rect x={-place - cover / 2} y={-edge} width={cover} height={2 * edge} rx="6" fill="#131315" stroke="#ffffff30" />
{#each neck.openKeys, string}
  {#each [-4, 4] as aside (aside)}
    <circle cx={-place} cy={stringY(neck, string, -place) + aside} r="2.8" fill="#c9cad0" opacity={0.2 + 0.8 * share} />
  {/each}
{/each}
