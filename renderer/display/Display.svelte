<!-- The selected instrument, as the engine is playing it. -->
<script lang="ts">
  import { allStrips, type SessionStrip } from '../../engine/host/sets/session-state';
  import Icon from '../controls/Icon.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import { PANELS } from '../play/panels';
  import SongButton from '../score/SongButton.svelte';
  import type { Station } from '../station.svelte';
  import { Feed } from './feed';

  /** `compact` leaves only the instrument, to be played. */
  const { station, strip, compact = false }: { station: Station; strip: SessionStrip; compact?: boolean } = $props();
  const feed = new Feed();
  const panel = $derived(PANELS[strip.patch.instrument]);
  const strips = $derived(station.session ? allStrips(station.session) : []);
  const pages = $derived(panel.pages?.(strip.patch.parameters) ?? []);
  let wanted = $state('');
  const page = $derived(pages.includes(wanted) ? wanted : (pages.at(0) ?? ''));
  let visibility = $state(document.visibilityState);
  const watching = $derived(visibility === 'visible' && !station.minimised && !station.lost);

  $effect(() => {
    if (!watching) return;
    const stop = station.listen((update) => {
      if (update.kind === 'picture') feed.take(update);
    });
    station.send({ kind: 'window-watch', on: true });
    return () => {
      stop();
      station.send({ kind: 'window-watch', on: false });
    };
  });
</script>

<svelte:document bind:visibilityState={visibility} />

<section class="display" class:compact aria-label="Instrument">
  <div class="head">
    {#if strips.length > 1}
      <select
        aria-label="Instrument of the rack"
        bind:value={() => strip.id, (id) => station.send({ kind: 'rack-select', strip: id })}
      >
        {#each strips as { id, patch, track }, index (id)}
          <option value={id}>{track ? `Score: ${track.name}` : `${index + 1}. ${patch.name}`}</option>
        {/each}
      </select>
    {/if}
    <p class="quiet clipped" title={strip.patch.description}>{strip.patch.description}</p>
    {#if pages.length > 1}<Tabs label="Pages" names={pages} bind:chosen={() => page, (name) => (wanted = name)} />{/if}
    {#if station.session?.score}<SongButton {station} />{/if}
    <button class="bare" aria-pressed={station.window.demo} onclick={() => station.playDemo(!station.window.demo)}>
      <Icon name={station.window.demo ? 'stop' : 'play'} /> Demo
    </button>
  </div>
  <panel.picture {station} {strip} {feed} {page} />
</section>

<style>
  section {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 17rem;
    overflow: hidden;
    border: 1px solid #2a2a2f;
  }

  .compact {
    min-height: 0;
  }

  .compact .head,
  .compact :global(.gauges) {
    display: none;
  }

  .head {
    display: flex;
    align-items: center;
    gap: 0.6rem;
    padding: 0.15rem 0.3rem 0.15rem 0.9rem;
    border-bottom: 1px solid #2a2a2f;
  }

  .head :global(:is(button, select)) {
    flex: none;
    min-height: 2rem;
  }

  p {
    flex: 1;
    margin: 0;
  }

  select {
    max-width: 14rem;
    margin-left: -0.6rem;
  }
</style>
