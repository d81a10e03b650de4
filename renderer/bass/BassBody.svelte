<script lang="ts">
  import { boardEnd, edgeAt, type Neck, spacingAt, stringY } from '../strings/neck';

  const { neck, finish }: { neck: Neck; finish: readonly [middle: string, outer: string, rim: string] } = $props();
  const OUTLINE =
    'M-262-52C-300-58-330-66-338-92C-344-116-318-130-280-130C-226-130-196-104-156-106C-106-108-76-158 0-160' +
    'C74-162 112-104 112-10C112 90 84 166 8 166C-70 166-108 118-166 114C-222 110-262 142-332 140' +
    'C-388 138-424 120-420 100C-416 82-384 96-346 88C-318 82-300 66-262 52Z';
  const edge = $derived(edgeAt(neck, 0));
</script>

<radialGradient id="burst" cx="0.6" r="0.62">
  <stop offset="0.15" stop-color={finish[0]} />
  <stop offset="0.6" stop-color={finish[1]} />
  <stop offset="1" stop-color={finish[2]} />
</radialGradient>
<linearGradient id="gloss" x2="0.25" y2="1">
  <stop stop-color="#fff" stop-opacity="0.2" />
  <stop offset="0.45" stop-color="#fff" stop-opacity="0" />
</linearGradient>
<linearGradient id="chrome" x2="1" y2="1">
  <stop stop-color="#d5d6d9" />
  <stop offset="0.5" stop-color="#7d7f85" />
  <stop offset="1" stop-color="#b4b6bb" />
</linearGradient>
<g transform="scale({boardEnd(neck) / -209} 1)">
  <path d={OUTLINE} fill="url(#burst)" stroke="#ffffff22" stroke-width="1.5" />
  <path d={OUTLINE} fill="url(#gloss)" />
</g>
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
