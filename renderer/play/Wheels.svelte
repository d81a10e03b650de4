<!-- What a MIDI keyboard has beside its keys. -->
<script lang="ts">
  import { onDestroy, onMount } from 'svelte';
  import { CENTRE_BEND, Controller, MAX_DATA, Status } from '../../engine/midi/messages';
  import type { Station } from '../station.svelte';

  const { station }: { station: Station } = $props();
  let bend = $state(CENTRE_BEND);
  let vibrato = $state(0);
  const pedals = $state([
    { label: 'Sustain', controller: Controller.sustain, down: false },
    { label: 'Legato', controller: Controller.legato, down: false },
  ]);

  function moveBend(to: number): void {
    if (to !== bend) station.midi(Status.bend, to & MAX_DATA, to >> 7);
    bend = to;
  }

  function springBack(): void {
    moveBend(CENTRE_BEND);
  }

  function moveVibrato(to: number): void {
    vibrato = to;
    station.midi(Status.controller, Controller.vibrato, to);
  }

  function toggle(pedal: (typeof pedals)[number]): void {
    pedal.down = !pedal.down;
    station.midi(Status.controller, pedal.controller, pedal.down ? MAX_DATA : 0);
  }

  onMount(() =>
    station.listen(({ kind }) => {
      if (kind !== 'panicked') return;
      [bend, vibrato] = [CENTRE_BEND, 0];
      for (const pedal of pedals) pedal.down = false;
    }),
  );

  // A pedal that can no longer be seen must not stay down.
  onDestroy(() => pedals.filter(({ down }) => down).forEach(toggle));
</script>

<label>
  <input
    type="range"
    max={2 * CENTRE_BEND - 1}
    bind:value={() => bend, moveBend}
    onpointerup={springBack}
    onblur={springBack}
  />
  Bend
</label>
<label><input type="range" max={MAX_DATA} bind:value={() => vibrato, moveVibrato} /> Mod</label>
<div>
  {#each pedals as pedal (pedal.label)}
    <button aria-pressed={pedal.down} onclick={() => toggle(pedal)}>{pedal.label}</button>
  {/each}
</div>

<style>
  label {
    display: grid;
    grid-template-rows: minmax(0, 1fr) auto;
    justify-items: center;
    color: var(--quiet);
    font-size: 0.8rem;
  }

  input {
    width: 2rem;
    height: 100%;
    margin: 0;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: linear-gradient(var(--well), var(--cap), var(--well));
    appearance: none;
    cursor: ns-resize;
    direction: rtl;
    touch-action: none;
    writing-mode: vertical-lr;
  }

  input::-webkit-slider-thumb {
    width: 1.7rem;
    height: 0.4rem;
    border-radius: 2px;
    background: var(--accent);
    appearance: none;
  }

  div {
    display: grid;
    gap: 0.3rem;
    font-size: 0.88rem;
  }
</style>
