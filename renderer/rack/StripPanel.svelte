<!-- The selected instrument: what reaches it, and its effects. -->
<script lang="ts">
  import { STRIP_SECTIONS } from '../../engine/host/parameters';
  import { nameOf, type SessionStrip } from '../../engine/host/sets/session-state';
  import Control from '../controls/Control.svelte';
  import ControlRow from '../controls/ControlRow.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import Pick from '../settings/Pick.svelte';
  import type { Station } from '../station.svelte';
  import Techniques from './Techniques.svelte';
  import Velocity from './Velocity.svelte';

  const SWITCHING = ['keySwitches', 'techniqueController'];
  const { Keys, Touch, ...effects } = Object.fromEntries(
    STRIP_SECTIONS.filter(({ title }) => title !== 'Mixer' && title !== 'Velocity').map(({ title, parameters }) => [
      title,
      Object.keys(parameters),
    ]),
  );
  const PAGES: Record<string, string[]> = {
    Routing: [...Keys, 'output'],
    Velocity: [],
    Touch: Touch.filter((key) => !SWITCHING.includes(key)),
    Techniques: SWITCHING,
    ...effects,
  };

  const { station, strip }: { station: Station; strip: SessionStrip } = $props();
  const ports = $derived(station.devices?.midiPorts.map(({ name }) => [name, name] as const) ?? []);
  let page = $state('Routing');
</script>

<section class="card" aria-label="Selected instrument">
  <div class="head">
    <strong class="clipped">{nameOf(strip)}</strong>
    <Tabs label="Pages of the instrument" names={Object.keys(PAGES)} bind:chosen={page} />
    <button
      class="push bare"
      disabled={strip.track !== undefined || station.session?.set.strips.length === 1}
      title={strip.track && "A track is taken out in the score's text."}
      onclick={() => station.send({ kind: 'rack-remove', strip: strip.id })}
    >
      Remove
    </button>
  </div>
  <div class="body">
    {#if page === 'Routing' && !strip.track}
      <div class="port">
        <Pick
          label="MIDI input"
          entries={[[null, 'Every input'], ...ports]}
          value={strip.port}
          choose={(port) => station.send({ kind: 'rack-port', strip: strip.id, port })}
        />
      </div>
    {/if}
    {#if page === 'Velocity'}
      {#key strip.id}<Velocity {station} {strip} />{/key}
    {:else}
      <ControlRow {station} strip={strip.id} scope="strip" keys={PAGES[page]} />
    {/if}
    {#if page === 'Techniques'}<Techniques {strip} />{/if}
    {#if page in effects}
      <div class="push"><Control {station} strip={strip.id} scope="strip" key="effectsLock" look="switch" /></div>
    {/if}
  </div>
</section>

<style>
  section {
    padding-block: 0.1rem 0.4rem;
  }

  .head,
  .body {
    display: flex;
    align-items: center;
    gap: 1rem;
  }

  strong {
    max-width: 14rem;
  }

  .body {
    min-height: 7.4rem;
    padding-top: 0.5rem;
    border-top: 1px solid var(--line);
  }

  .port {
    display: grid;
    gap: 0.3rem;
    width: 14rem;
  }

  @media (height >= 900px) {
    .body {
      --knob: 5rem;
    }
  }
</style>
