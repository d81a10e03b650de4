<!-- A guitar's whole head, with each string's note beside its tuner. -->
<script lang="ts" module>
  /** With room for a margin. */
  export const HEAD_LENGTH = 200;
</script>

<script lang="ts">
  import { keyName } from '../../engine/dsp/pitch';
  import { lerp } from '../../engine/dsp/scalar';
  import { edgeAt, type Neck, stringY } from '../strings/neck';

  /** `inLine` puts all the tuners on the bass side. */
  const { neck, wood, inLine = false }: { neck: Neck; wood: string; inLine?: boolean } = $props();
  const edge = $derived(edgeAt(neck, -neck.length));
  const outline = $derived(
    inLine
      ? `M0 ${-edge}C-22 ${-edge}-26-58-48-58C-80-56-110-42-132-40C-140-62-186-58-186-24C-186-8-178 0-166 3L-34 52C-22 54-20 ${edge} 0 ${edge}z`
      : `M0 ${-edge}C-18 ${-edge}-24-46-36-46L-172-51Q-186 0-172 51L-36 46C-24 46-18 ${edge} 0 ${edge}z`,
  );
  const tuners = $derived(
    neck.openKeys.map((key, string) => {
      const count = neck.openKeys.length;
      const atNut = stringY(neck, string, -neck.length);
      if (inLine) {
        const x = lerp(-42, -160, string / (count - 1));
        return { key, atNut, x, y: lerp(36, -9, string / (count - 1)), side: 1, reach: 28 };
      }
      const half = Math.ceil(count / 2);
      const side = string < half ? 1 : -1;
      const place = side > 0 ? string : count - 1 - string;
      return { key, atNut, x: lerp(-58, -146, place / (half - 1)), y: 31 * side, side, reach: 32 };
    }),
  );
</script>

<g transform="translate({-neck.length} 0)">
  {#each tuners as { key, x, y, side, reach }, string (string)}
    <path d="M{x} {y}v{side * reach}" stroke="#8e9096" stroke-width="4" />
    <ellipse cx={x} cy={y + side * reach} rx="9.5" ry="6.5" fill="#c9cad0" stroke="#0006" />
    <text {x} y={y + side * (reach + 18)} dy="0.35em" fill="var(--text)">{keyName(key)}</text>
  {/each}
  <path d={outline} fill={wood} stroke="#ffffff30" />
  {#each tuners as { atNut, x, y }, string (string)}
    <circle cx={x} cy={y} r="6.5" fill="#8e9096" stroke="#0006" /><circle cx={x} cy={y} r="3" fill="#e2e3e6" />
    <path d="M0 {atNut}L{x} {y}" stroke="#d9d5cc" stroke-width="1.1" />
  {/each}
</g>
