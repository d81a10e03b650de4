<!-- The part of a control that a hand moves: a knob, or a fader. -->
<script lang="ts">
  import { clamp } from '../../engine/dsp/scalar';
  import type { Quantity } from '../../engine/patches/parameters';
  import { travelOf } from '../../engine/patches/travel';
  import { FINE_SHARE, newDrag, valueAfterKey, valueOfTravel } from './turning';

  interface Props {
    label: string;
    quantity: Quantity;
    value: number;
    text: string;
    fader: boolean;
    change: (value: number, drag?: string) => void;
  }

  const KNOB_TRAVEL_PX = 180;
  /** A finger has no Shift key, so it drags finely once it is this far to the side. */
  const FINE_DISTANCE_PX = 90;
  const SWEEP_DEGREES = 270;

  const { label, quantity, value, text, fader, change }: Props = $props();
  const id = $props.id();
  const travel = $derived(travelOf(quantity, value));
  /** The arc of a control that goes both ways starts at zero. */
  const origin = $derived(quantity.min === -quantity.max ? 0.5 : 0);
  let grip: { pointer: number; x: number; y: number; travel: number; drag: string } | undefined;

  function grab(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    grip = { pointer: event.pointerId, x: event.clientX, y: event.clientY, travel, drag: newDrag() };
  }

  function drag(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (grip?.pointer !== event.pointerId || event.clientY === grip.y) return;
    const fine = event.shiftKey || Math.abs(event.clientX - grip.x) > FINE_DISTANCE_PX;
    const span = fader ? event.currentTarget.clientHeight : KNOB_TRAVEL_PX;
    grip.travel = clamp(grip.travel + ((grip.y - event.clientY) / span) * (fine ? FINE_SHARE : 1), 0, 1);
    grip.y = event.clientY;
    const next = valueOfTravel(quantity, grip.travel, fine);
    if (next !== value) change(next, grip.drag);
  }

  function press(event: KeyboardEvent): void {
    const next = valueAfterKey(quantity, value, event);
    if (next === undefined) return;
    event.preventDefault();
    change(next);
  }
</script>

<div
  class={fader ? 'fader' : 'knob'}
  role="slider"
  tabindex="0"
  aria-label={label}
  aria-orientation="vertical"
  aria-valuemin={quantity.min}
  aria-valuemax={quantity.max}
  aria-valuenow={value}
  aria-valuetext={text}
  onpointerdown={grab}
  onpointermove={drag}
  onlostpointercapture={() => (grip = undefined)}
  ondblclick={() => change(quantity.default)}
  onkeydown={press}
>
  {#if fader}
    <i class="rest" style:bottom="{100 * travelOf(quantity, quantity.default)}%"></i>
    <i class="cap" style:bottom="{100 * travel}%"></i>
  {:else}
    <svg viewBox="-32 -32 64 60" aria-hidden="true">
      <linearGradient {id} x2="0" y2="1">
        <stop stop-color="var(--cap)" />
        <stop offset="1" stop-color="color-mix(in srgb, var(--cap) 45%, var(--ground))" />
      </linearGradient>
      <g transform="rotate(135)">
        <circle class="track" r="28.5" pathLength="360" stroke-dasharray="{SWEEP_DEGREES} 360" />
        <circle
          class="arc"
          r="28.5"
          pathLength="360"
          stroke-dasharray="{SWEEP_DEGREES * Math.abs(travel - origin)} 720"
          stroke-dashoffset={-SWEEP_DEGREES * Math.min(travel, origin)}
        />
      </g>
      <circle r="22" cy="2" fill="var(--shadow)" />
      <circle r="21.5" fill="url(#{id})" stroke="var(--line)" />
      <path d="M0-10v-8" transform="rotate({SWEEP_DEGREES * (travel - 0.5)})" />
    </svg>
  {/if}
</div>

<style>
  div {
    border-radius: 8px;
    cursor: ns-resize;
    touch-action: none;
  }

  svg {
    display: block;
    width: var(--knob, 3.4rem);
    stroke-linecap: round;
  }

  g {
    fill: none;
    stroke-width: 3;
  }

  .track {
    stroke: var(--line);
  }

  .arc {
    stroke: var(--accent);
  }

  path {
    stroke: var(--text);
    stroke-width: 2.5;
  }

  .fader {
    position: relative;
    flex: 1;
    width: 2.6rem;
    margin: 0.7rem 0;
    background: linear-gradient(var(--line) 0 0) center / 4px 100% no-repeat;
  }

  i {
    position: absolute;
    left: 0;
    width: 100%;
    translate: 0 50%;
  }

  .rest {
    border-top: 1px solid var(--line);
  }

  .cap {
    height: 1.3rem;
    border: 1px solid var(--line);
    border-radius: 4px;
    background:
      linear-gradient(var(--accent) 0 0) center / 70% 2px no-repeat,
      var(--cap);
    box-shadow: 0 2px 4px var(--shadow);
  }
</style>
