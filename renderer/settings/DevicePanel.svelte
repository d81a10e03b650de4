<script lang="ts">
  import type { AudioChoice } from '../../main/audio/choice';
  import type { RigState } from '../../main/devices/rig';
  import type { Station } from '../station.svelte';

  const RATES = [44100, 48000, 88200, 96000];
  const BUFFER_SIZES = [64, 128, 256, 512, 1024, 2048];

  const { station, rig }: { station: Station; rig: RigState } = $props();
  const { device, rate, bufferFrames } = $derived(rig.choice);

  const outputs = $derived(rig.devices.filter(({ outputChannels }) => outputChannels > 0).map(({ name }) => name));

  function choose(change: Partial<AudioChoice>): void {
    station.send({ kind: 'devices-choose-audio', choice: { ...rig.choice, ...change } });
  }
</script>

<section class="card" aria-label="Devices">
  <h2>Audio</h2>
  <div class="row">
    <label>
      Output
      <select bind:value={() => device, (device) => choose({ device })}>
        <option value={null}>System default</option>
        {#each outputs as name (name)}<option value={name}>{name}</option>{/each}
        {#if device !== null && !outputs.includes(device)}<option value={device}>
            {device} (not connected)
          </option>{/if}
      </select>
    </label>
    <label>
      Rate
      <select bind:value={() => rate, (rate) => choose({ rate })}>
        <option value={null}>Automatic</option>
        {#each RATES as hertz (hertz)}<option value={hertz}>{hertz} Hz</option>{/each}
      </select>
    </label>
    <label>
      Buffer
      <select bind:value={() => bufferFrames, (bufferFrames) => choose({ bufferFrames })}>
        <option value={null}>Automatic</option>
        {#each BUFFER_SIZES as frames (frames)}<option value={frames}>{frames} frames</option>{/each}
      </select>
    </label>
    <button onclick={() => station.send({ kind: 'devices-refresh' })}>Look again</button>
  </div>
  <h2>MIDI inputs</h2>
  <div class="row">
    {#each rig.midiPorts as { name, wanted } (name)}
      <label>
        <input
          type="checkbox"
          bind:checked={() => wanted, (wanted) => station.send({ kind: 'devices-want-midi-port', name, wanted })}
        />
        {name}
      </label>
    {:else}
      <span class="quiet">{rig.midiProblem ?? 'None. A keyboard connects by itself when you plug it in.'}</span>
    {/each}
  </div>
</section>

<style>
  .row + h2 {
    margin-top: 0.8rem;
  }

  select {
    max-width: 22rem;
  }
</style>
