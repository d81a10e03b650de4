<!-- Which sound is under the player's hands, and how it stands to the library. -->
<script lang="ts">
  import type { SessionStrip } from '../../engine/host/sets/session-state';
  import { instrumentById, INSTRUMENTS } from '../../engine/instruments/registry';
  import Icon from '../controls/Icon.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import { loadPatch, savePatch } from '../library/actions';
  import PatchOptions from '../library/PatchOptions.svelte';
  import type { Station } from '../station.svelte';
  import { PANELS } from './panels';

  const { station, strip }: { station: Station; strip: SessionStrip } = $props();
  const { patches } = $derived(station.library);
  const kin = $derived(patches.filter(({ instrument }) => instrument === strip.patch.instrument));
  const side = $derived(strip.compare?.side ?? 'A');

  function step(by: number): void {
    const at = kin.findIndex(({ id }) => id === strip.patchId);
    void loadPatch(station, kin[(Math.max(0, at) + by + kin.length) % kin.length].id);
  }

  function choose(list: HTMLSelectElement): void {
    void loadPatch(station, list.value);
    list.value = strip.patchId ?? '';
  }

  function takeUp(name: string): void {
    const wanted = INSTRUMENTS.find((instrument) => instrument.name === name);
    if (!wanted || wanted.id === strip.patch.instrument) return;
    const last = patches.find(({ id }) => id === station.lastPatches[wanted.id]);
    void loadPatch(station, last?.id ?? PANELS[wanted.id].firstPatch);
  }
</script>

<div class="bar">
  <Tabs
    label="Instruments"
    look="joined"
    names={INSTRUMENTS.map(({ name }) => name)}
    bind:chosen={() => instrumentById(strip.patch.instrument).name, takeUp}
  />
  <div class="patch">
    <button class="bare" aria-label="Previous patch" onclick={() => step(-1)}><Icon name="left" /></button>
    <select aria-label="Patch" value={strip.patchId ?? ''} onchange={({ currentTarget }) => choose(currentTarget)}>
      {#if strip.patchId === null}<option value="">{strip.patch.name}</option>{/if}
      <PatchOptions {patches} />
    </select>
    {#if strip.edited}<small>Edited</small>{/if}
    <button class="bare" aria-label="Next patch" onclick={() => step(1)}><Icon name="right" /></button>
  </div>
  <button
    class="compare"
    aria-label="A B: side {side} is playing"
    title={strip.track
      ? "For the strips of the set. A track's changes are undone."
      : 'Switches between two sounds. B starts as the patch was saved.'}
    disabled={strip.track !== undefined}
    onclick={() => station.send({ kind: 'rack-compare' })}
  >
    <b class:on={side === 'A'}>A</b> <b class:on={side === 'B'}>B</b>
  </button>
  <button onclick={() => savePatch(station, false)}>Save</button>
  <button onclick={() => savePatch(station, true)}>Save as…</button>
</div>

<style>
  .bar,
  .patch {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    white-space: nowrap;
  }

  .bar > :global(:not(.patch)) {
    flex: none;
  }

  .patch {
    flex: 0 1 30rem;
    gap: 0;
    min-width: 0;
    margin-right: auto;
    border-radius: 6px;
    background: var(--well);
    box-shadow: inset 0 0 0 1px var(--line);
  }

  select {
    flex: 1;
    min-width: 0;
    padding-left: 0.3rem;
    border-color: transparent;
    background-color: transparent;
    font-weight: 600;
  }

  small {
    color: var(--accent);
  }

  b {
    color: var(--quiet);
    font-weight: 500;
  }

  .on {
    color: var(--accent);
    font-weight: 750;
  }
</style>
