<script lang="ts">
  import type { Station } from '../station.svelte';
  import AudioCard from './AudioCard.svelte';
  import KnobBoxCard from './KnobBoxCard.svelte';
  import MidiCard from './MidiCard.svelte';
  import Pick from './Pick.svelte';
  import TabletCard from './TabletCard.svelte';
  import TimingCard from './TimingCard.svelte';

  const { station }: { station: Station } = $props();
  $effect(() => station.send({ kind: 'window-networks' }));
</script>

<div class="settings">
  <div>
    {#if station.devices}<AudioCard {station} state={station.devices} />{/if}
    <TimingCard {station} />
    <section class="card" aria-label="Window">
      <h2>Window</h2>
      <div class="row">
        <Pick
          label="Theme"
          entries={[
            ['dark', 'Dark'],
            ['light', 'Light'],
            ['system', 'As the system'],
          ] as const}
          value={station.window.theme}
          choose={(theme) => station.send({ kind: 'window-theme', theme })}
        />
        <button class="push" onclick={() => station.send({ kind: 'quit' })}>Quit Soundpost</button>
      </div>
    </section>
  </div>
  <div>
    {#if station.devices}<MidiCard {station} devices={station.devices} />{/if}
    <KnobBoxCard {station} />
    <TabletCard {station} />
  </div>
</div>

<style>
  .settings {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 40rem));
    justify-content: center;
    gap: 0.6rem;
  }

  .settings > div {
    display: grid;
    align-content: start;
    gap: 0.6rem;
  }
</style>
