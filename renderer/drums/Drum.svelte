<!-- A drum that stands upright, drawn round the middle of its head. -->
<script lang="ts">
  import { pathOf } from '../display/scene';
  import { type Build, type KitPiece, PROPORTIONS } from './layout';

  interface Look {
    /** The shell's radius, against the head's, at a share of its depth. */
    readonly width?: (down: number) => number;
    /** In place of the kit's lacquer. */
    readonly shell?: string;
    readonly hide?: boolean;
    readonly lugs?: number;
    readonly lowerHoop?: boolean;
  }

  const STEPS = 16;
  const LOOKS: Partial<Record<Build, Look>> = {
    tom: { lugs: 4, lowerHoop: true },
    snare: { lugs: 5, lowerHoop: true, shell: '#c3c6cc' },
    timbale: { lugs: 3, shell: '#cfa552' },
    conga: {
      lugs: 3,
      lowerHoop: true,
      hide: true,
      shell: '#b96f2c',
      width: (down) => 1 + 0.85 * down - 1.2 * down ** 2,
    },
    bongo: { lugs: 3, lowerHoop: true, hide: true, shell: '#b96f2c', width: (down) => 1 - 0.2 * down },
    goblet: {
      lowerHoop: true,
      shell: '#2d6f8f',
      width: (down) => 0.36 + 0.64 / (1 + (down / 0.34) ** 4) + 0.24 * down ** 4,
    },
    frame: { hide: true, shell: '#a8713a' },
    kettle: { lugs: 4, shell: '#c96f3b', width: (down) => Math.sqrt(1 - down ** 2) },
  };

  const { piece, finish }: { piece: KitPiece; finish: string } = $props();
  const { radius, build } = $derived(piece);
  const { width = () => 1, shell, hide = false, lugs = 0, lowerHoop = false } = $derived(LOOKS[build] ?? {});
  const height = $derived(PROPORTIONS[build].height * radius);
  const depth = $derived(PROPORTIONS[build].depth * radius);
  /** A bowl's outline is that of no one ring, so it is the union of the bands between them. */
  const outline = $derived(
    Array.from({ length: STEPS }, (_, step) => {
      const top = Math.max(0, step - 1) / STEPS;
      return pathOf([pointAt(top, 0), ...ringAt((step + 1) / STEPS), pointAt(top, Math.PI)]);
    }).join(''),
  );
  const hoop = $derived(Math.min(5, 0.085 * radius));
  /** How far down the tension rods reach. */
  const reach = $derived(Math.min(0.5, (0.55 * radius) / depth));

  function pointAt(down: number, angle: number): [number, number] {
    return [radius * width(down) * Math.cos(angle), depth * down + height * width(down) * Math.sin(angle)];
  }

  /** The near half, from right to left. */
  function ringAt(down: number): [number, number][] {
    return Array.from({ length: 2 * STEPS + 1 }, (_, step) => pointAt(down, (Math.PI * step) / (2 * STEPS)));
  }
</script>

<path d={outline} fill={shell ?? finish} />
<path d={outline} fill="url(#round)" />
{#if lowerHoop}<polyline
    points={ringAt(1).join(' ')}
    fill="none"
    stroke="url(#chrome)"
    stroke-width={0.8 * hoop}
  />{/if}
{#each { length: lugs }, lug}
  {@const angle = (Math.PI * (lug + 0.5)) / lugs}
  {@const [x, y] = pointAt(reach, angle)}
  <path
    d="M{pointAt(0, angle)}L{pointAt(depth > 1.1 * radius || !lowerHoop ? reach : 1, angle)}"
    stroke="#c9cad0"
    stroke-width="1.2"
  />
  <rect
    x={x - 2.6}
    y={y - 6.5}
    width="5.2"
    height="13"
    rx="2.6"
    fill="url(#chrome)"
    stroke="#0008"
    stroke-width="0.6"
  />
{/each}
<ellipse cy={0.7 * hoop} rx={radius + 0.5 * hoop} ry={height + 0.5 * hoop} fill="#0007" />
<ellipse
  rx={radius}
  ry={height}
  fill="url(#{hide ? 'hide' : 'film'})"
  stroke={build === 'frame' ? shell : 'url(#chrome)'}
  stroke-width={hoop}
/>
<ellipse rx={radius - hoop / 2} ry={height - hoop / 2} fill="none" stroke="#0006" stroke-width="0.8" />
