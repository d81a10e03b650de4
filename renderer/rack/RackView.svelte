<script lang="ts">
  import { selectedStrip, type SessionState } from '../../engine/host/sets/session-state';
  import { MAX_STRIPS } from '../../engine/host/sets/set';
  import { loadSet, saveSet } from '../library/actions';
  import PatchOptions from '../library/PatchOptions.svelte';
  import type { Station } from '../station.svelte';
  import Channel from './Channel.svelte';
  import MasterChannel from './MasterChannel.svelte';
  import StripPanel from './StripPanel.svelte';

  const { station, bench }: { station: Station; bench: SessionState } = $props();
  const { set, setId } = $derived(bench);

  function open(list: HTMLSelectElement): void {
    void loadSet(station, list.value);
    list.value = setId ?? '';
  }

  function add(list: HTMLSelectElement): void {
    station.send({ kind: 'rack-add', patch: list.value });
    list.value = '';
  }
</script>

<div class="rack">
  <div class="row bar">
    <select class="set" aria-label="Set" value={setId ?? ''} onchange={({ currentTarget }) => open(currentTarget)}>
      {#if setId === null}<option value="">{set.name}</option>{/if}
      {#each station.library.sets as { id, name } (id)}<option value={id}>{name}</option>{/each}
    </select>
    <button onclick={() => saveSet(station, false)}>Save</button>
    <button onclick={() => saveSet(station, true)}>Save as…</button>
    <button onclick={() => loadSet(station, null)}>New set</button>
    {#if bench.setEdited}<small>Edited</small>{/if}
    <select
      class="push add"
      aria-label="Add an instrument"
      disabled={set.strips.length >= MAX_STRIPS}
      onchange={({ currentTarget }) => add(currentTarget)}
    >
      <option value="">Add an instrument</option>
      <PatchOptions patches={station.library.patches} />
    </select>
  </div>
  <div class="channels">
    {#each set.strips as strip, index (strip.id)}<Channel {station} {strip} {index} />{/each}
    {#if set.strips.length < MAX_STRIPS}
      <div class="free"><p class="note">Add an instrument for a layer, or give each its own keys for a split.</p></div>
    {/if}
  </div>
  <MasterChannel {station} {set} />
  <div class="bar"><StripPanel {station} strip={selectedStrip(bench)} /></div>
</div>

<style>
  .rack {
    display: grid;
    grid-template: auto minmax(min-content, 1fr) auto / minmax(0, 1fr) auto;
    gap: 0.6rem;
    height: 100%;
  }

  .bar {
    grid-column: span 2;
  }

  .set {
    width: 18rem;
    font-weight: 600;
  }

  .add {
    width: 12rem;
  }

  small {
    color: var(--accent);
  }

  .channels {
    display: flex;
    gap: 0.4rem;
    overflow-x: auto;
  }

  .free {
    display: grid;
    flex: 1;
    container-type: inline-size;
  }

  .note {
    display: grid;
    place-content: center;
    margin: 0;
    padding: 1rem;
    border: 1px dashed var(--line);
    border-radius: 10px;
    text-align: center;
  }

  @container (width < 9rem) {
    .note {
      display: none;
    }
  }
</style>
