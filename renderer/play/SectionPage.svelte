<!-- One section of a patch: a few controls at a time, beside a figure of what they do or else their help. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { SessionStrip } from '../../engine/host/sets/session-state';
  import { topOfPatch } from '../../engine/instruments/guitar/preparation';
  import type { Section } from '../../engine/patches/parameters';
  import ControlRow from '../controls/ControlRow.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import Figures from '../figures/Figures.svelte';
  import { groupsOf } from '../figures/groups';
  import { admittance } from '../guitar/figures';
  import { TopAnalyser } from '../guitar/top-analyser.svelte';
  import type { Station } from '../station.svelte';
  import { PANELS } from './panels';

  const { station, strip, section }: { station: Station; strip: SessionStrip; section: Section } = $props();
  const instrument = $derived(strip.patch.instrument);
  const groups = $derived(groupsOf(section, PANELS[instrument].groups));
  /** It outlives the section, so that the snare's decay and the toms' are one click apart. */
  let wanted = $state('');
  const group = $derived(groups.find(({ name }) => name === wanted) ?? groups[0]);
  const needsTop = $derived(groups.some(({ drawings }) => drawings.some((draw) => (draw as unknown) === admittance)));
  const design = $derived(needsTop ? JSON.stringify(topOfPatch(strip.patch).plate) : undefined);
  let analyser = $state.raw<TopAnalyser>();

  $effect(() => {
    if (!needsTop) return;
    const own = (analyser = new TopAnalyser((text) => station.notify(text)));
    return () => own.close();
  });
  $effect(() => {
    if (design) analyser?.ask(untrack(() => topOfPatch(strip.patch)));
  });
</script>

<div class="page">
  {#if groups.length > 1}
    <Tabs
      label="Groups"
      look="listed"
      names={groups.map(({ name }) => name)}
      bind:chosen={() => group.name, (name) => (wanted = name)}
    />
  {/if}
  <div class="knobs"><ControlRow {station} strip={strip.id} scope="patch" keys={group.keys} /></div>
  {#if group.drawings.length > 0}
    {#key `${section.title} ${group.name} ${strip.loading}`}
      <Figures drawings={group.drawings} patch={strip.patch} top={analyser?.analysis} />
    {/key}
  {:else}
    <dl>
      {#each group.keys as key (key)}
        {@const { label, help } = section.parameters[key]}
        <div title={help} class:clipped={group.keys.length > 4}>
          <dt>{label}.</dt>
          <dd>{help}</dd>
        </div>
      {/each}
    </dl>
  {/if}
</div>

<style>
  .page {
    display: flex;
    gap: clamp(0.6rem, 2vw - 0.8rem, 2rem);
    height: 100%;
    min-width: 0;
  }

  .knobs {
    display: grid;
    flex: none;
    place-content: center;
    min-width: 30%;
  }

  .page > :global(:last-child) {
    flex: 1;
    min-width: 0;
  }

  dl {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: center;
    gap: 0.15rem;
    margin: 0;
    padding-left: 1rem;
    border-left: 1px solid var(--line);
    contain: size;
    font-size: 0.85rem;
    line-height: 1.2;
  }

  dt,
  dd {
    display: inline;
    margin: 0;
  }

  dt {
    font-weight: 550;
  }

  dd {
    color: var(--quiet);
  }
</style>
