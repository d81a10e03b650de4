<!-- A few large controls, and all the physics one tab further. -->
<script lang="ts">
  import { instrumentById } from '../../engine/instruments/registry';
  import type { Patch } from '../../engine/patches/patch';
  import Control from '../controls/Control.svelte';
  import ControlRow from '../controls/ControlRow.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import type { Station } from '../station.svelte';
  import { PANELS } from './panels';

  const MAIN = 'Main';
  const { station, patch, strip }: { station: Station; patch: Patch; strip: number } = $props();
  const instrument = $derived(instrumentById(patch.instrument));
  let wanted = $state(MAIN);
  const titles = $derived(instrument.sections.map(({ title }) => title));
  /** Numbered sections, which are the gates, share one tab. */
  const tabOf = (title: string): string => title.replace(/ \d+$/, 's');
  const siblings = $derived(titles.filter((title) => tabOf(title) === tabOf(wanted)));
  const section = $derived(instrument.sections.find(({ title }) => title === wanted));
</script>

<section class="card" aria-label="Controls">
  <Tabs
    label="Sections"
    names={[MAIN, ...new Set(titles.map(tabOf))]}
    bind:chosen={() => tabOf(wanted), (tab) => (wanted = titles.find((title) => tabOf(title) === tab) ?? MAIN)}
  />
  <div class="controls">
    {#if section}
      {#if siblings.length > 1}<Tabs label={tabOf(wanted)} look="joined" names={siblings} bind:chosen={wanted} />{/if}
      <ControlRow {station} {strip} scope="patch" keys={Object.keys(section.parameters)} />
    {:else}
      <div class="main">
        {#each Object.entries(PANELS[instrument.id].main(patch)) as [key, label] (key)}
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
    gap: 0.4rem;
    min-height: 8.6rem;
    padding-top: 0.5rem;
    border-top: 1px solid var(--line);
  }

  .main {
    --knob: 5rem;
    display: flex;
    justify-content: space-evenly;
  }

  @media (height >= 900px) {
    .controls {
      --knob: 4.4rem;
    }
  }
</style>
