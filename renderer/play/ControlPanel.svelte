<!-- A few large controls, and all the physics one tab further. -->
<script lang="ts">
  import type { SessionStrip } from '../../engine/host/sets/session-state';
  import { instrumentById } from '../../engine/instruments/registry';
  import Control from '../controls/Control.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import type { Station } from '../station.svelte';
  import { PANELS } from './panels';
  import SectionPage from './SectionPage.svelte';

  const MAIN = 'Main';
  /** The drums have more sections than fit in a row. */
  const SHARED_TABS = [
    ['Gates', /^(Gate \d+|Pressure sensor)$/],
    ['Small percussion', /^(Cowbell|Side stick|Percussion)$/],
  ] as const;
  const { station, strip }: { station: Station; strip: SessionStrip } = $props();
  const { patch } = $derived(strip);
  const instrument = $derived(instrumentById(patch.instrument));
  let wanted = $state(MAIN);
  const titles = $derived(instrument.sections.map(({ title }) => title));
  const tabOf = (title: string): string => SHARED_TABS.find(([, members]) => members.test(title))?.[0] ?? title;
  const siblings = $derived(titles.filter((title) => tabOf(title) === tabOf(wanted)));
  const section = $derived(instrument.sections.find(({ title }) => title === wanted));
</script>

<section class="card" aria-label="Controls">
  <Tabs
    label="Sections"
    names={[MAIN, ...new Set(titles.map(tabOf))]}
    bind:chosen={() => tabOf(wanted), (tab) => (wanted = titles.find((title) => tabOf(title) === tab) ?? MAIN)}
  />
  {#if siblings.length > 1}
    <div class="siblings"><Tabs label={tabOf(wanted)} look="joined" names={siblings} bind:chosen={wanted} /></div>
  {/if}
  <div class="controls">
    {#if section}
      <SectionPage {station} {strip} {section} />
    {:else}
      <div class="main">
        {#each Object.entries(PANELS[instrument.id].main(patch)) as [key, label] (key)}
          <Control {station} strip={strip.id} scope="patch" {key} {label} />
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
    grid-template-columns: minmax(0, 1fr);
    align-items: center;
    min-height: 8.9rem;
    padding-top: 0.5rem;
    border-top: 1px solid var(--line);
  }

  .siblings {
    margin: 0.3rem 0;
  }

  .main {
    --knob: 5rem;
    display: flex;
    justify-content: space-evenly;
  }

  @media (height >= 900px) {
    .controls {
      --knob: 4.4rem;
      min-height: 11.5rem;
    }
  }
</style>
