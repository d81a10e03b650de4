<!-- A track's name, patch, mix and switches, in one row. -->
<script lang="ts">
  import { allStrips, nameOf, type SessionStrip } from '../../../engine/host/sets/session-state';
  import Icon from '../../controls/Icon.svelte';
  import Slider from '../../controls/Slider.svelte';
  import PatchOptions from '../../library/PatchOptions.svelte';
  import type { Station } from '../../station.svelte';
  import LevelMeter from '../../status/LevelMeter.svelte';
  import type { Song } from '../song.svelte';

  const SWITCHES = { mute: 'Mute', solo: 'Solo' };
  const { station, song, strip, armed }: { station: Station; song: Song; strip: SessionStrip; armed: boolean } =
    $props();
  const name = $derived(nameOf(strip));
  const own = $derived({ strip: strip.id, scope: 'strip' } as const);
  const place = $derived(station.session ? allStrips(station.session).findIndex(({ id }) => id === strip.id) : 0);
  const isListed = $derived(station.library.patches.some(({ id }) => id === strip.patchId));

  function choose(list: HTMLSelectElement): void {
    song.editor.send({ kind: 'rack-load-patch', id: list.value, strip: strip.id });
    list.value = strip.patchId ?? '';
  }

  function toggle(key: string): void {
    song.editor.send({ kind: 'rack-turn', ...own, key, value: strip.settings[key] === 'on' ? 'off' : 'on' });
  }

  function arm(): void {
    const on = !armed;
    song.select(strip);
    song.editor.send({ kind: 'score-arm', on });
  }
</script>

<div class="head" role="group" aria-label="Track {name}">
  <button
    class="bare name clipped"
    title={name}
    aria-current={song.strip?.id === strip.id}
    onclick={() => song.select(strip)}
  >
    {name}
  </button>
  <select
    aria-label="Patch of {name}"
    value={strip.patchId ?? ''}
    onchange={({ currentTarget }) => choose(currentTarget)}
  >
    {#if !isListed}<option value={strip.patchId ?? ''}>{strip.patch.name}</option>{/if}
    <PatchOptions patches={station.library.patches} />
  </select>
  <div class="level">
    <Slider {station} {...own} key="level" spoken="Level of {name}" />
    <LevelMeter label="Meter of {name}" peaks={[station.meters.strips.at(place) ?? 0]} />
  </div>
  <Slider {station} {...own} key="pan" spoken="Pan of {name}" />
  {#each Object.entries(SWITCHES) as [key, label] (key)}
    <button
      aria-label="{label} {name}"
      title={label}
      aria-pressed={strip.settings[key] === 'on'}
      onclick={() => toggle(key)}
    >
      {label[0]}
    </button>
  {/each}
  <button
    class="arm"
    aria-label="Arm {name}"
    title="Arm: your MIDI keyboard plays this track"
    aria-pressed={armed}
    onclick={arm}
  >
    <Icon name="record" />
  </button>
  <button
    class="bare"
    aria-label="Remove {name}"
    title="Takes the track out. Undo brings it back."
    onclick={() => song.write({ what: 'remove-track', track: name })}
  >
    <Icon name="close" />
  </button>
</div>

<style>
  .head {
    display: grid;
    grid-template-columns: 5.2rem minmax(0, 1fr) 5.6rem 3.2rem repeat(4, 1.85rem);
    align-items: center;
    gap: 0.2rem;
    height: 100%;
    padding-right: 0.2rem;
  }

  .head :is(button, select) {
    min-height: 1.85rem;
    padding-block: 0;
    font-size: 0.88rem;
  }

  .head button {
    padding-inline: 0;
  }

  .head select {
    padding-left: 0.4rem;
  }

  .head .name {
    padding-left: 0.5rem;
    font-weight: 600;
    text-align: left;
  }

  .name[aria-current='true'] {
    color: var(--accent);
  }

  .level {
    position: relative;
  }

  .level :global(.meter) {
    position: absolute;
    bottom: 0;
    grid-auto-rows: 3px;
    width: 100%;
    pointer-events: none;
  }

  .arm[aria-pressed='true'] {
    border-color: var(--alarm);
    background: var(--alarm);
  }
</style>
