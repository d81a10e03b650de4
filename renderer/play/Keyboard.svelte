<!-- A piano keyboard for mouse, touch and computer keys. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import { SvelteMap } from 'svelte/reactivity';
  import { keyName, OCTAVE } from '../../engine/dsp/pitch';
  import { clamp, lerp } from '../../engine/dsp/scalar';
  import { CENTRE_DATA, MAX_DATA, Status } from '../../engine/midi/messages';
  import { isTyping } from '../controls/menus';
  import { pointing } from '../controls/pointing.svelte';
  import type { Station } from '../station.svelte';
  import { pianoKeys, type PlayableKeys, typedInterval, typedLetter } from './piano-keys';
  import Wheels from './Wheels.svelte';

  const SOFTEST_CLICK = 30;
  const VELOCITY_STEP = 16;

  const { station, range }: { station: Station; range: PlayableKeys } = $props();
  const keys = $derived(pianoKeys(range));
  /** The key under each pointer or computer key. */
  const held = new SvelteMap<number | string, number>();
  const heldKeys = $derived([...held.values()]);
  let octaveShift = $state(0);
  let velocity = $state(95);
  const firstC = $derived(OCTAVE * Math.ceil(range.firstNote / OCTAVE));
  const lowestC = $derived(OCTAVE * (Math.ceil(range.lowest / OCTAVE) - 1));
  const typedC = $derived(clamp(firstC + OCTAVE * octaveShift, lowestC, OCTAVE * Math.floor(range.highest / OCTAVE)));

  function press(finger: number | string, key: number, speed: number): void {
    if (held.get(finger) === key || key > MAX_DATA) return;
    // The new key goes down before the old one comes up, so that a drag across the keys can be slurred.
    station.midi(Status.noteOn, key, speed);
    lift(finger);
    held.set(finger, key);
  }

  function lift(finger: number | string): void {
    const key = held.get(finger);
    held.delete(finger);
    if (key !== undefined && !heldKeys.includes(key)) station.midi(Status.noteOff, key, CENTRE_DATA);
  }

  function liftAll(): void {
    for (const finger of [...held.keys()]) lift(finger);
  }

  /** Nearer the front of a key is harder. */
  function touch(event: PointerEvent & { currentTarget: HTMLElement }, key: number): void {
    if (event.type === 'pointerdown' ? event.button !== 0 : !held.has(event.pointerId)) return;
    // A touch would otherwise stay with the key that it began on.
    if (event.currentTarget.hasPointerCapture(event.pointerId))
      event.currentTarget.releasePointerCapture(event.pointerId);
    const { top, height } = event.currentTarget.getBoundingClientRect();
    press(event.pointerId, key, Math.round(lerp(SOFTEST_CLICK, MAX_DATA, clamp((event.clientY - top) / height, 0, 1))));
  }

  function explain(): void {
    const help = `A to ; play from ${keyName(typedC)} (Z and X move that) at velocity ${velocity} (C and V).`;
    pointing.hint = { label: 'Computer keys', help };
  }

  function type(event: KeyboardEvent): void {
    const { code } = event;
    // macOS reports no release of other keys while Command is down.
    if (event.metaKey) liftAll();
    if (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    const interval = typedInterval(code);
    if (interval !== undefined) {
      if (!event.repeat) press(code, typedC + interval, velocity);
    } else if (code === 'KeyZ' || code === 'KeyX') {
      octaveShift = (typedC - firstC) / OCTAVE + (code === 'KeyZ' ? -1 : 1);
    } else if (code === 'KeyC' || code === 'KeyV') {
      velocity = clamp(velocity + (code === 'KeyC' ? -VELOCITY_STEP : VELOCITY_STEP), VELOCITY_STEP - 1, MAX_DATA);
    } else {
      return;
    }
    if (interval === undefined) explain();
    // A letter would otherwise also pick an entry in a list that has the focus.
    event.preventDefault();
  }

  onDestroy(liftAll);
</script>

<svelte:window
  onkeydown={type}
  onkeyup={({ code }) => lift(code)}
  onpointerup={({ pointerId }) => lift(pointerId)}
  onpointercancel={({ pointerId }) => lift(pointerId)}
  onblur={liftAll}
/>

<section aria-label="Keyboard">
  <Wheels {station} />
  <div class="keys" role="presentation" onpointerenter={explain} onpointerleave={() => (pointing.hint = undefined)}>
    {#each keys as { key, black, left, width } (key)}
      <button
        class:black
        tabindex="-1"
        aria-label={keyName(key)}
        aria-pressed={heldKeys.includes(key)}
        style:left="{100 * left}%"
        style:width="{100 * width}%"
        onpointerdown={(event) => touch(event, key)}
        onpointerenter={(event) => touch(event, key)}
      >
        {#if !black}<kbd data-letter={typedLetter(key - typedC)}></kbd>{/if}
        {key % OCTAVE === 0 ? keyName(key) : ''}
      </button>
    {/each}
  </div>
</section>

<style>
  section {
    display: flex;
    gap: 0.6rem;
    height: clamp(5.4rem, 11vh, 8rem);
    margin: 0.3rem 0.8rem;
  }

  .keys {
    position: relative;
    flex: 1;
    overflow: hidden;
    border-top: 3px solid #7a2a22;
    border-radius: 3px 3px 6px 6px;
    touch-action: none;
    user-select: none;
  }

  button,
  button:hover:enabled {
    position: absolute;
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: end;
    height: 100%;
    min-height: 0;
    padding: 0.15rem 0;
    border: solid #1c1a17;
    border-width: 0 1px 1px;
    border-color: #0005;
    border-radius: 0 0 4px 4px;
    background: linear-gradient(#c9c4b8, #f3efe6 14%);
    color: #3a362f;
    font-size: 0.75rem;
    line-height: 1.15;
    touch-action: none;
  }

  kbd {
    color: #6b6459;
    font: inherit;
  }

  kbd::before {
    content: attr(data-letter);
  }

  button.black,
  button.black:hover:enabled {
    z-index: 1;
    height: 49%;
    background: linear-gradient(#111, #303034 85%, #111 86%);
    box-shadow: 0 2px 3px #0007;
  }

  .keys button[aria-pressed='true']:enabled {
    background: #f0a840;
  }
</style>
