<script lang="ts">
  import { matchesSearch } from '../../engine/formats/text/search';
  import { numberedPatches } from '../../engine/host/sets/programs';
  import { instrumentById, INSTRUMENTS } from '../../engine/instruments/registry';
  import { MAX_DATA } from '../../engine/midi/messages';
  import type { PatchSummary } from '../../main/library/patches';
  import type { FactorySetSummary, SetSummary } from '../../main/library/sets';
  import FileButton from '../controls/FileButton.svelte';
  import Icon from '../controls/Icon.svelte';
  import type { Station } from '../station.svelte';
  import { importFile, loadPatch, loadSet } from './actions';
  import Details from './Details.svelte';

  type Filter = (patch: PatchSummary) => boolean;

  const SETS = 'Sets';
  const { station }: { station: Station } = $props();
  const { patches, sets, factorySets } = $derived(station.library);
  const allSets = $derived<(SetSummary | FactorySetSummary)[]>([...sets, ...factorySets]);
  const tags = $derived([...new Set(patches.flatMap(tagsOf))].sort());
  const categories = $derived<[string, Filter][]>([
    ['All patches', () => true],
    ['Favourites', ({ favourite }) => favourite],
    ['Yours', ({ factory }) => !factory],
    ...INSTRUMENTS.map(({ id, name }): [string, Filter] => [name, ({ instrument }) => instrument === id]),
  ]);
  let category = $state('All patches');
  let tag = $state<string>();
  let query = $state('');
  let chosenId = $state<string>();
  const inCategory = $derived(categories.find(([name]) => name === category)?.[1] ?? (() => true));
  const found = $derived(
    category === SETS
      ? allSets.filter((set) => matchesSearch(query, [set.name, 'description' in set ? set.description : '']))
      : patches.filter((patch) => inCategory(patch) && hasTag(patch) && matchesSearch(query, wordsOf(patch))),
  );
  const playing = $derived(category === SETS ? station.session?.setId : station.strip?.patchId);
  const chosen = $derived(found.find(({ id }) => id === chosenId) ?? found.find(({ id }) => id === playing));
  const numbered = $derived(
    { patches: numberedPatches(patches), sets, off: [] }[station.performance?.programChanges ?? 'off'].slice(
      0,
      MAX_DATA + 1,
    ),
  );

  /** A tag that no patch has any more cannot be let go of, and so is ignored. */
  function hasTag(patch: PatchSummary): boolean {
    return tag === undefined || !tags.includes(tag) || tagsOf(patch).includes(tag);
  }

  function tagsOf(patch: PatchSummary): string[] {
    return [...new Set([...patch.tags, ...patch.factoryTags])];
  }

  function wordsOf(patch: PatchSummary): string[] {
    return [patch.name, patch.description, ...tagsOf(patch), instrumentById(patch.instrument).name];
  }

  function load(id: string): void {
    void (category === SETS ? loadSet(station, id) : loadPatch(station, id));
  }
</script>

<div class="library">
  <nav class="card" aria-label="Categories">
    {#each [[SETS, allSets.length] as const, ...categories.map(([name, filter]) => [name, patches.filter(filter).length] as const)] as [name, count] (name)}
      <button class="bare" aria-current={category === name} onclick={() => (category = name)}>
        <span class="clipped">{name}</span><span class="quiet">{count}</span>
      </button>
    {/each}
    {#if category !== SETS}
      <div class="tags" role="group" aria-label="Filter by tag">
        {#each tags as name (name)}
          <button class="clipped" aria-pressed={tag === name} onclick={() => (tag = tag === name ? undefined : name)}>
            {name}
          </button>
        {/each}
      </div>
    {/if}
  </nav>
  <section class="card list" aria-label="Contents">
    <div class="row">
      <input type="search" aria-label="Search" placeholder="Search names, tags and descriptions" bind:value={query} />
      <FileButton label="Patch or set file" accept=".json" take={(file) => importFile(station, file)}>
        Import…
      </FileButton>
    </div>
    <ul>
      {#each found as item (item.id)}
        {@const program = numbered.findIndex(({ id }) => id === item.id) + 1}
        {@const patch = patches.find(({ id }) => id === item.id)}
        <li class:chosen={item === chosen}>
          {#if patch}
            <button
              class="bare star"
              role="switch"
              aria-label="Favourite: {item.name}"
              aria-checked={patch.favourite}
              onclick={() => station.send({ kind: 'library-favourite', id: item.id, favourite: !patch.favourite })}
            >
              <Icon name={patch.favourite ? 'starred' : 'star'} />
            </button>
            {@const previewed = station.window.preview === item.id}
            <button
              class="bare preview"
              aria-label="Preview {item.name}"
              aria-pressed={previewed}
              title="Plays a few bars, and leaves the rack as it is"
              onclick={() => station.preview('patch', item.id)}
            >
              <Icon name={previewed ? 'stop' : 'play'} />
            </button>
          {/if}
          <button class="bare item" onclick={() => (chosenId = item.id)} ondblclick={() => load(item.id)}>
            <span class="clipped" class:playing={item.id === playing}>{item.name}</span>
            <span class="quiet clipped">
              {patch ? instrumentById(patch.instrument).name : 'description' in item ? 'Factory' : 'Yours'}
            </span>
            <span class="quiet clipped words">{patch && tagsOf(patch).join(' · ')}</span>
            <span class="quiet program">{program > 0 ? `Program ${program}` : ''}</span>
          </button>
        </li>
      {:else}
        <li class="note">Nothing here matches.</li>
      {/each}
    </ul>
  </section>
  <section class="card" aria-label="Details">
    {#if chosen}
      <Details {station} item={chosen} load={() => load(chosen.id)} />
    {:else}
      <p class="note">Choose an entry to see more of it. A double click loads it.</p>
    {/if}
  </section>
</div>

<style>
  .library {
    display: grid;
    grid-template: minmax(0, 1fr) / 15.5rem minmax(0, 1fr) minmax(20rem, 26%);
    gap: 0.6rem;
    height: 100%;
  }

  .card {
    overflow-y: auto;
  }

  nav.card {
    padding: 0.5rem;
  }

  nav > button {
    display: flex;
    align-items: center;
    justify-content: space-between;
    width: 100%;
  }

  nav > button:first-child {
    margin-bottom: 0.8rem;
  }

  nav > button[aria-current='true'],
  .chosen {
    background: color-mix(in srgb, var(--accent) 14%, transparent);
  }

  .list {
    display: flex;
    flex-direction: column;
  }

  input {
    flex: 1;
  }

  ul {
    margin: 0.6rem 0 0;
    padding: 0;
    overflow-y: auto;
  }

  li {
    display: flex;
    border-radius: 6px;
  }

  .tags {
    display: flex;
    flex-wrap: wrap;
    gap: 0.25rem;
    margin-top: 0.6rem;
    padding: 0.7rem 0.2rem 0;
    border-top: 1px solid var(--line);
  }

  .tags button {
    min-height: 1.85rem;
    padding: 0 0.55rem;
    border-radius: 1rem;
    font-size: 0.88rem;
  }

  .star,
  .preview[aria-pressed='false'] {
    color: var(--quiet);
  }

  .star[aria-checked='true'],
  .playing {
    color: var(--accent);
  }

  .item {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 3fr) minmax(0, 2fr) 6rem;
    align-items: center;
    gap: 0.5rem;
    padding-left: 0.3rem;
    text-align: left;
  }

  .item .quiet {
    font-size: 0.92rem;
    font-weight: 400;
  }

  .words {
    display: none;
  }

  @media (width >= 1400px) {
    .item {
      grid-template-columns: minmax(0, 3fr) minmax(0, 2fr) minmax(0, 4fr) 6rem;
    }

    .words {
      display: block;
    }
  }

  .program {
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
</style>
