<script lang="ts">
  import { HUMBUCKER } from '../../engine/instruments/electric-guitar/selector';
  import { MILLIMETRE } from '../../engine/units';
  import { edgeAt, type Neck, stringY } from '../strings/neck';

  /** Its place is in millimetres from the bridge. */
  const { neck, place, humbucking, heard }: { neck: Neck; place: number; humbucking: boolean; heard: boolean } =
    $props();
  const COIL = HUMBUCKER.spacing / MILLIMETRE;
  const edge = $derived(edgeAt(neck, -place) + 3);
</script>

{#each humbucking ? [-COIL / 2, COIL / 2] : [0] as aside (aside)}
  <rect
    x={-place + aside - COIL / 2}
    y={-edge}
    width={COIL}
    height={2 * edge}
    rx={COIL / 2}
    fill={humbucking ? '#131315' : '#cfc8b4'}
    stroke={heard ? 'var(--accent)' : '#ffffff40'}
    stroke-width="1.5"
  />
  {#each neck.openKeys, string}
    <circle cx={-place + aside} cy={stringY(neck, string, -place)} r="2.8" fill="#85878e" />
  {/each}
{/each}
