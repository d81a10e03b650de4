<script lang="ts">
  import { instrumentById } from '../engine/instruments/registry';
  import { selectedStrip } from '../engine/stage/bench';
  import PatchBar from './library/PatchBar.svelte';
  import InstrumentPanel from './play/InstrumentPanel.svelte';
  import Keyboard from './play/Keyboard.svelte';
  import DevicePanel from './settings/DevicePanel.svelte';
  import type { Station } from './station.svelte';
  import LevelMeter from './status/LevelMeter.svelte';
  import Notices from './status/Notices.svelte';
  import StatusBar from './status/StatusBar.svelte';

  const { station }: { station: Station } = $props();
  const VIEWS = ['Play', 'Score', 'Lab'] as const;
  let view = $state<(typeof VIEWS)[number]>('Play');
  let showDevices = $state(false);

  function quit(): void {
    station.send({ kind: 'quit' });
  }
</script>

<div class="window" inert={station.lost}>
  {#if station.workbench}
    {@const strip = selectedStrip(station.workbench)}
    {@const { patch } = strip}
    {@const instrument = instrumentById(patch.instrument)}
    <header class="row">
      <h1>Soundpost</h1>
      <nav class="row" aria-label="Views">
        {#each VIEWS as name (name)}
          <button aria-pressed={view === name} onclick={() => (view = name)}>{name}</button>
        {/each}
      </nav>
      <PatchBar {station} workbench={{ ...strip, id: strip.patchId }} />
      <LevelMeter reading={station.meters} />
      <button aria-pressed={showDevices} onclick={() => (showDevices = !showDevices)}>Devices</button>
      <button onclick={quit}>Quit</button>
    </header>
    <Notices {station} />
    {#if showDevices && station.rig}<DevicePanel {station} rig={station.rig} />{/if}
    <main>
      {#if view === 'Play'}
        <InstrumentPanel {station} {instrument} {patch} strip={strip.id} />
      {:else if view === 'Score'}
        {#await import('./score/ScoreView.svelte') then { default: ScoreView }}<ScoreView {station} />{/await}
      {:else}
        {#await import('./lab/LabView.svelte') then { default: LabView }}<LabView {station} />{/await}
      {/if}
    </main>
    {#if view === 'Play'}<Keyboard {station} range={instrument.range(patch.parameters)} />{/if}
    <StatusBar rig={station.rig} reading={station.meters} />
  {/if}
</div>

{#if station.lost}
  <div class="lost" role="alert"><p class="card">Soundpost has stopped. Start it again to play.</p></div>
{/if}

<style>
  .window {
    display: flex;
    flex-direction: column;
    gap: 0.6rem;
    height: 100vh;
    padding: 0.6rem 0.8rem;
  }

  h1 {
    margin: 0 0.5rem 0 0;
    font-size: 1.2rem;
  }

  main {
    flex: 1;
    min-height: 6rem;
    overflow-y: auto;
  }

  .lost {
    position: fixed;
    inset: 0;
    z-index: 2;
    display: grid;
    place-items: center;
    background: #000c;
  }
</style>
