<!-- A fingerboard with its nut, frets and dots. -->
<script lang="ts">
  import { pathOf } from '../display/scene';
  import { boardEnd, edgeAt, fretX, type Neck, spacingAt } from './neck';

  const DOTS = [3, 5, 7, 9, 12, 15, 17, 19, 21, 24];
  const { neck, wood, lined = true }: { neck: Neck; wood: string; lined?: boolean } = $props();
  const [nut, end] = $derived([-neck.length, boardEnd(neck)]);
  const outline = $derived(
    pathOf([
      [nut, -edgeAt(neck, nut)],
      [end, -edgeAt(neck, end)],
      [end, edgeAt(neck, end)],
      [nut, edgeAt(neck, nut)],
    ]),
  );
  const frets = $derived(Array.from({ length: lined ? neck.frets : 0 }, (_, index) => index + 1));
</script>

<linearGradient id="camber" x2="0" y2="1">
  <stop stop-opacity="0.45" />
  <stop offset="0.35" stop-opacity="0" />
  <stop offset="1" stop-opacity="0.5" />
</linearGradient>
<path d={outline} fill="#0007" transform="translate(3 4)" />
<path d={outline} fill={wood} stroke="#ffffff26" stroke-width="0.8" />
<path d={outline} fill="url(#camber)" />
{#each frets as fret (fret)}
  {@const x = fretX(neck, fret)}
  {@const middle = fretX(neck, fret - 0.5)}
  <path
    d="M{x} {-edgeAt(neck, x)}V{edgeAt(neck, x)}"
    stroke={neck.fretted ? '#97938b' : '#ffffff22'}
    stroke-width={neck.fretted ? 2.2 : 1}
  />
  {#if DOTS.includes(fret)}
    {#each fret % 12 === 0 ? [-1, 1] : [0] as side (side)}
      <circle cx={middle} cy={side * spacingAt(neck, middle)} r="3.4" fill="#d8d2c4" opacity="0.75" />
    {/each}
    <text x={middle} y={edgeAt(neck, middle)} dy="1.4em" fill="var(--quiet)">{fret < 12 ? fret : ''}</text>
  {/if}
{/each}
<rect
  x={nut - 0.008 * neck.length}
  y={-edgeAt(neck, nut)}
  width={0.008 * neck.length}
  height={2 * edgeAt(neck, nut)}
  rx="1.5"
  fill="#e9e1cd"
/>
