<!-- A few large controls, and all the physics one tab further. -->
<script lang="ts">
  import type { Instrument } from '../../engine/instruments/instrument';
  import Control from '../controls/Control.svelte';
  import ControlRow from '../controls/ControlRow.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import type { Station } from '../station.svelte';
  import { PANELS } from './panels';

  const MAIN = 'Main';
  const { station, instrument, strip }: { station: Station; instrument: Instrument; strip: number } = $props();
  let wanted = $state(MAIN);
  const section = $derived(instrument.sections.find(({ title }) => title === wanted));
</script>

<section class="card" aria-label="Controls">
  <Tabs
    label="Sections"
    names={[MAIN, ...instrument.sections.map(({ title }) => title)]}
    bind:chosen={() => section?.title ?? MAIN, (title) => (wanted = title)}
  />
  <div class="controls">
    {#if section}
      <ControlRow {station} {strip} scope="patch" keys={Object.keys(section.parameters)} />
    {:else}
      <div class="main">
        {#each Object.entries(PANELS[instrument.id].main) as [key, label] (key)}
          <Control {station} {strip} scope="patch" {key} {label} />
        {/each}
      </div>
    {/if}
  </div>
</section>

<style>
  section {
    padding: 0.1rem 0.6rem 0.4rem;
  }

  .controls {
    display: grid;
    align-items: center;
    min-height: 8.6rem;
    padding-top: 0.5rem;
    border-top: 1px solid var(--line);
  }

  .main {
    --knob: 5rem;
    display: flex;
    justify-content: space-evenly;
  }
</style>
