<!-- What a MIDI keyboard has beside its keys. -->
<script lang="ts">
  import { CENTRE_BEND, Controller, MAX_DATA, Status } from '../../engine/performance/midi';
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

  function silence(): void {
    station.midi(Status.controller, Controller.silence, 0);
    station.midi(Status.controller, Controller.reset, 0);
    bend = CENTRE_BEND;
    vibrato = 0;
    for (const pedal of pedals) pedal.down = false;
  }
</script>

<label class="row">
  Bend
  <input
    type="range"
    max={2 * CENTRE_BEND - 1}
    bind:value={() => bend, moveBend}
    onpointerup={springBack}
    onblur={springBack}
  />
</label>
<label class="row">Vibrato <input type="range" max={MAX_DATA} bind:value={() => vibrato, moveVibrato} /></label>
{#each pedals as pedal (pedal.label)}
  <button aria-pressed={pedal.down} onclick={() => toggle(pedal)}>{pedal.label}</button>
{/each}
<button onclick={silence} title="Stops all sound, and puts the wheels and pedals back.">Silence</button>
