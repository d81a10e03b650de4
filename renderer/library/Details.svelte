<!-- One patch or set of the library, and all that can be done with it. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { instrumentById } from '../../engine/instruments/registry';
  import type { PatchSummary, PatchVersion } from '../../main/library/patches';
  import type { FactorySetSummary, SetSummary } from '../../main/library/sets';
  import { ask, askName } from '../frame/questions.svelte';
  import type { Station } from '../station.svelte';
  import { mayLeavePatch } from './actions';

  const {
    station,
    item,
    load,
  }: { station: Station; item: PatchSummary | SetSummary | FactorySetSummary; load: () => void } = $props();
  const patch = $derived('instrument' in item ? item : undefined);
  const description = $derived('description' in item ? item.description : '');
  const factory = $derived(patch ? patch.factory : 'description' in item);
  const { id, name } = $derived(item);
  let told = $state.raw<{ id: string; versions: readonly PatchVersion[] }>();
  const versions = $derived(told?.id === id ? told.versions.toReversed() : []);

  onMount(() =>
    station.listen((update) => {
      if (update.kind === 'versions') told = update;
    }),
  );

  $effect(() => {
    if (patch && !patch.factory) station.send({ kind: 'library-versions', id });
  });

  async function rename(): Promise<void> {
    const typed = await askName(`Rename “${name}” to`, 'Rename it', name);
    if (typed !== undefined) station.send({ kind: 'library-rename', id, name: typed });
  }

  async function remove(): Promise<void> {
    if (await ask(`Delete “${name}” from the library?`, 'Delete it')) station.send({ kind: 'library-delete', id });
  }

  async function loadVersion(number: number): Promise<void> {
    if (await mayLeavePatch(station)) station.send({ kind: 'rack-load-version', id, number });
  }

  function tag(typed: string): void {
    station.send({ kind: 'library-tag', id, tags: typed.split(/[,、，]/).filter((word) => word.trim() !== '') });
  }
</script>

<h2>{patch ? instrumentById(patch.instrument).name : 'Set'} · {factory ? 'factory' : 'yours'}</h2>
<h3>{name}</h3>
{#if description}<p class="note">{description}</p>{/if}
<div class="actions">
  <button class="primary" onclick={load}>Load</button>
  {#if patch}<button onclick={() => station.send({ kind: 'rack-add', patch: id })}>Add to rack</button>{/if}
  <button onclick={() => station.send({ kind: 'library-duplicate', id })}>Duplicate</button>
  <button onclick={() => station.send({ kind: 'library-export', id })}>Export…</button>
  {#if !factory}
    <button onclick={rename}>Rename…</button>
    <button onclick={remove}>Delete…</button>
  {/if}
</div>
{#if patch}
  <h2>Tags</h2>
  {#if patch.factoryTags.length > 0}<p class="note">{patch.factoryTags.join(', ')}</p>{/if}
  <input
    type="text"
    aria-label="Tags"
    placeholder="Your own, between commas"
    value={patch.tags.join(', ')}
    onchange={({ currentTarget }) => tag(currentTarget.value)}
  />
{/if}
{#if versions.length > 0}
  <h2>Earlier versions</h2>
  {#each versions as { number, savedAt } (number)}
    <div class="row version">
      {new Date(savedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
      <button class="push" onclick={() => loadVersion(number)}>Load version {number}</button>
    </div>
  {/each}
{/if}

<style>
  h2:not(:first-child) {
    margin-top: 1.5rem;
  }

  h3 {
    margin: 0;
    font-size: 1.4rem;
    font-weight: 600;
    overflow-wrap: anywhere;
  }

  .actions {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.5rem;
    margin-top: 1rem;
  }

  input {
    width: 100%;
  }

  .version {
    margin-top: 0.3rem;
  }
</style>
