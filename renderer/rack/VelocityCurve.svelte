<!-- What is played against what is heard. A drag across it draws the curve, and the arrow keys move a point. -->
<script lang="ts">
  import { clamp } from '../../engine/dsp/scalar';
  import { curvedVelocity, VELOCITY_POINTS, velocityAtPoint } from '../../engine/host/mixer/velocity';
  import { VELOCITY_PARAMETERS, type VelocityValues } from '../../engine/host/parameters';
  import { MAX_DATA } from '../../engine/midi/messages';
  import { PERCENT } from '../../engine/units';
  import { newDrag, valueAfterKey } from '../controls/turning';

  interface Props {
    values: VelocityValues;
    /** The last note's velocity, after the curve. */
    heard: number | undefined;
    change: (key: string, value: number, drag?: string) => void;
  }

  const VELOCITIES = Array.from({ length: MAX_DATA }, (_, index) => index + 1);
  const { values, heard, change }: Props = $props();
  const places = $derived(VELOCITY_POINTS.map((_, point) => velocityAtPoint(values, point)));
  const curve = $derived(
    VELOCITIES.map((played) => `${played} ${MAX_DATA - curvedVelocity(values, played)}`).join('L'),
  );
  let drag: string | undefined;

  function draw(event: PointerEvent & { currentTarget: Element }): void {
    if (drag === undefined) return;
    const { left, bottom, width, height } = event.currentTarget.getBoundingClientRect();
    const distances = places.map((place) => Math.abs(place - (MAX_DATA * (event.clientX - left)) / width));
    const key = VELOCITY_POINTS[distances.indexOf(Math.min(...distances))];
    const value = Math.round(clamp((bottom - event.clientY) / height, 0, 1) / PERCENT);
    if (value !== values[key]) change(key, value, drag);
  }

  function grab(event: PointerEvent & { currentTarget: Element }): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag = newDrag();
    draw(event);
  }

  function press(event: KeyboardEvent, key: (typeof VELOCITY_POINTS)[number]): void {
    const next = valueAfterKey(VELOCITY_PARAMETERS[key], values[key], event);
    if (next === undefined) return;
    event.preventDefault();
    change(key, next);
  }
</script>

<div class="display">
  <div
    class="graph"
    role="group"
    aria-label="Drawn curve"
    onpointerdown={grab}
    onpointermove={draw}
    onlostpointercapture={() => (drag = undefined)}
  >
    <svg viewBox="0 0 {MAX_DATA} {MAX_DATA}" preserveAspectRatio="none" aria-hidden="true">
      <path class="straight" d="M0 {MAX_DATA}L{MAX_DATA} 0" />
      <path class="under" d="M{curve}V{MAX_DATA}H1z" />
      <path class="curve" d="M{curve}" />
      {#if heard !== undefined}<path class="heard" d="M0 {MAX_DATA - heard}H{MAX_DATA}" />{/if}
    </svg>
    <small class="up">Heard {heard ?? ''}</small>
    <small class="along">Played</small>
    {#each VELOCITY_POINTS as key, point (key)}
      <i
        role="slider"
        tabindex="0"
        aria-label={VELOCITY_PARAMETERS[key].label}
        aria-valuenow={values[key]}
        style:left="{Math.min(100, (100 * places[point]) / MAX_DATA)}%"
        style:bottom="{values[key]}%"
        onkeydown={(event) => press(event, key)}
      ></i>
    {/each}
  </div>
</div>

<style>
  .display {
    display: grid;
    flex: 0 0 clamp(15rem, 24vw, 26rem);
    align-self: stretch;
    padding: 0.6rem 0.7rem;
  }

  .graph {
    position: relative;
    cursor: crosshair;
    touch-action: none;
    user-select: none;
  }

  svg,
  small,
  i {
    position: absolute;
  }

  svg {
    width: 100%;
    height: 100%;
    overflow: visible;
  }

  path {
    fill: none;
    vector-effect: non-scaling-stroke;
  }

  .straight {
    stroke: var(--line);
    stroke-dasharray: 3 3;
  }

  .under {
    fill: #f0a84020;
  }

  .curve {
    stroke: var(--accent);
    stroke-width: 2;
  }

  .heard {
    stroke: var(--good);
  }

  small {
    color: var(--quiet);
  }

  .along {
    right: 0.3rem;
    bottom: 0;
  }

  i {
    width: 0.85rem;
    height: 0.85rem;
    border: 2px solid var(--well);
    border-radius: 50%;
    background: var(--accent);
    translate: -50% 50%;
  }
</style>
