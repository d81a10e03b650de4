<script lang="ts">
  import { selectedStrip, type SessionState } from '../../engine/host/sets/session-state';
  import { MAX_STRIPS } from '../../engine/host/sets/set';
  import Icon from '../controls/Icon.svelte';
  import { loadSet, saveSet } from '../library/actions';
  import PatchOptions from '../library/PatchOptions.svelte';
  import SongButton from '../score/SongButton.svelte';
  import type { Station } from '../station.svelte';
  import Channel from './Channel.svelte';
  import MasterChannel from './MasterChannel.svelte';
  import StripPanel from './StripPanel.svelte';

  const { station, session }: { station: Station; session: SessionState } = $props();
  const { set, setId, score } = $derived(session);
  const factory = $derived(station.library.factorySets.find(({ id }) => id === setId));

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
  <div class="row bar" style:display={station.inPlugin ? 'none' : undefined}>
    <select class="set" aria-label="Set" value={setId ?? ''} onchange={({ currentTarget }) => open(currentTarget)}>
      {#if setId === null}<option value="">{set.name}</option>{/if}
      {#each station.library.sets as { id, name } (id)}<option value={id}>{name}</option>{/each}
      <optgroup label="Factory">
        {#each station.library.factorySets as { id, name } (id)}<option value={id}>{name}</option>{/each}
      </optgroup>
    </select>
    <button onclick={() => saveSet(station, false)}>Save</button>
    <button onclick={() => saveSet(station, true)}>Save as…</button>
    <button onclick={() => loadSet(station, null)}>New set</button>
    {#if session.setEdited}<small>Edited</small>{/if}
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
    <div class="group" role="group" aria-label="The set's strips">
      {#if score}<div class="heading"><h2>Set</h2></div>{/if}
      <div class="strips">
        {#each set.strips as strip, index (strip.id)}<Channel {station} {strip} {index} />{/each}
      </div>
    </div>
    {#if score}
      <div class="group" role="group" aria-label="The score's tracks">
        <div class="heading">
          <h2 class="clipped">Score: {score.name.replace(/\.score$/i, '')}</h2>
          <SongButton {station} />
          <button
            class="bare"
            aria-label="Close the score"
            title="Takes its tracks out of the mixer. Its text is kept, and the Score view opens it again."
            onclick={() => station.send({ kind: 'score-close' })}
          >
            <Icon name="close" /> Close
          </button>
        </div>
        <div class="strips">
          {#each score.strips as strip, index (strip.id)}<Channel
              {station}
              {strip}
              index={set.strips.length + index}
            />{/each}
        </div>
      </div>
    {:else if set.strips.length < MAX_STRIPS && !station.inPlugin}
      <div class="free">
        <p class="note">
          {factory?.description ?? 'Add an instrument for a layer, or give each its own keys for a split.'}
        </p>
      </div>
    {/if}
  </div>
  <MasterChannel {station} {session} />
  <div class="bar"><StripPanel {station} strip={selectedStrip(session)} /></div>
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

  .group {
    display: flex;
    flex: none;
    flex-direction: column;
  }

  .group + .group {
    padding-left: 0.5rem;
  }

  .heading {
    position: sticky;
    left: 0;
    display: flex;
    align-items: center;
    align-self: start;
    height: 2rem;
  }

  h2 {
    max-width: 20rem;
    margin: 0 0.6rem 0 0.3rem;
  }

  .heading :global(button) {
    min-height: 0;
    padding: 0.2rem 0.5rem;
    font-size: 0.88rem;
  }

  .strips {
    display: flex;
    flex: 1;
    gap: 0.4rem;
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
