<!-- A part of a drawing that sets a parameter when it is dragged. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { travelOf } from '../../engine/patches/travel';
  import { pointing } from '../controls/pointing.svelte';
  import { FINE_SHARE, newDrag, valueAfterKey, valueOfTravel } from '../controls/turning';
  import { textOf } from '../controls/wording';
  import type { Station } from '../station.svelte';
  import { type Spot, spotOf } from './scene';

  interface Props extends Spot {
    station: Station;
    strip: number;
    key: string;
    label: string;
    /** How much the value grows for a step of the drawing to the right, and for one down. */
    slope: readonly [number, number];
    /** Where its name stands, below it or above. Without this the name shows only when it is pointed at. */
    caption?: number;
    /** Which end of the name is at the handle, where two might meet. */
    anchor?: 'start' | 'end';
    children?: Snippet;
  }

  const { station, strip, key, label, x, y, slope, caption, anchor, children }: Props = $props();
  const control = $derived({ strip, scope: 'patch', key } as const);
  const { parameter, value } = $derived(station.reading(control));
  const text = $derived(textOf(key, parameter, value));
  let grip: { spot: Spot; value: number; drag: string } | undefined;

  function grab(event: PointerEvent & { currentTarget: Element }): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    grip = { spot: spotOf(event), value: Number(value), drag: newDrag() };
  }

  function drag(event: PointerEvent): void {
    if (!grip || parameter.kind !== 'quantity') return;
    const spot = spotOf(event);
    const moved = slope[0] * (spot.x - grip.spot.x) + slope[1] * (spot.y - grip.spot.y);
    grip = { ...grip, spot, value: grip.value + moved * (event.shiftKey ? FINE_SHARE : 1) };
    const next = valueOfTravel(parameter, travelOf(parameter, Math.max(parameter.min, grip.value)), event.shiftKey);
    if (next !== value) station.turn(control, next, grip.drag);
  }

  function press(event: KeyboardEvent): void {
    // The left arrow moves it left, whichever way its value then goes.
    const turned = slope[0] < 0 ? { ArrowLeft: 'ArrowRight', ArrowRight: 'ArrowLeft' }[event.key] : undefined;
    const pressed = { key: turned ?? event.key, shiftKey: event.shiftKey };
    const next = parameter.kind === 'quantity' ? valueAfterKey(parameter, Number(value), pressed) : undefined;
    if (next === undefined) return;
    event.preventDefault();
    station.turn(control, next);
  }

  function openMenu(event: MouseEvent & { currentTarget: Element }): void {
    event.preventDefault();
    pointing.menu = { control, place: event.currentTarget.getBoundingClientRect() };
  }
</script>

<g
  transform="translate({x} {y})"
  style:cursor={slope[1] === 0 ? 'ew-resize' : 'ns-resize'}
  role="slider"
  tabindex="0"
  aria-label="Place of the {label.toLowerCase()}"
  aria-valuemin={parameter.kind === 'quantity' ? parameter.min : 0}
  aria-valuemax={parameter.kind === 'quantity' ? parameter.max : 0}
  aria-valuenow={Number(value)}
  aria-valuetext={text}
  onpointerdown={grab}
  onpointermove={drag}
  onlostpointercapture={() => (grip = undefined)}
  onpointerenter={() => (pointing.hint = { label, help: parameter.help })}
  onpointerleave={() => (pointing.hint = undefined)}
  ondblclick={() => station.turn(control, parameter.default)}
  oncontextmenu={openMenu}
  onkeydown={press}
>
  {@render children?.()}
  <circle class="reach" />
  <circle class="grip" />
  <text
    text-anchor={anchor}
    dx="{anchor ? { start: -1, end: 1 }[anchor] : 0}em"
    class:shy={caption === undefined}
    y={caption ?? 0}
    dy={caption === undefined ? '-1.2em' : '0.35em'}
  >
    {label}<tspan class="shy">&nbsp;{text}</tspan>
  </text>
</g>

<style>
  g {
    outline: none;
  }

  .reach {
    r: calc(15 * var(--pixel));
    fill: transparent;
  }

  .grip {
    r: calc(5.5 * var(--pixel));
    fill: var(--accent);
    stroke: var(--well);
    stroke-width: calc(2 * var(--pixel));
  }

  g:is(:hover, :focus-visible) .reach {
    fill: #f0a84055;
  }

  text {
    fill: var(--text);
    font-weight: 550;
    paint-order: stroke;
    pointer-events: none;
    stroke: #0c0c0e99;
    stroke-linejoin: round;
    stroke-width: calc(3 * var(--pixel));
  }

  g:not(:hover, :focus-visible) .shy {
    display: none;
  }
</style>
