<!-- One instrument's column in the mixer. -->
<script lang="ts">
  import { nameOf, type SessionStrip } from '../../engine/host/sets/session-state';
  import { instrumentById } from '../../engine/instruments/registry';
  import Control from '../controls/Control.svelte';
  import type { Station } from '../station.svelte';
  import LevelMeter from '../status/LevelMeter.svelte';
  import KeyRange from './KeyRange.svelte';

  const { station, strip, index }: { station: Station; strip: SessionStrip; index: number } = $props();
  const name = $derived(nameOf(strip));
  const own = $derived({ station, strip: strip.id, scope: 'strip' } as const);
  const selected = $derived(station.strip?.id === strip.id);
</script>

<section
  {@attach (element) => void (selected && element.scrollIntoView({ block: 'nearest', inline: 'nearest' }))}
  class="card"
  class:selected
  aria-label="Channel {index + 1}"
>
  <button
    class="bare name"
    aria-current={selected}
    title={name}
    onclick={() => station.send({ kind: 'rack-select', strip: strip.id })}
  >
    <span class="clipped">{name}</span>
    <small class="quiet clipped">{strip.track ? strip.patch.name : instrumentById(strip.patch.instrument).name}</small>
    <KeyRange lowest={Number(strip.settings.lowestKey)} highest={Number(strip.settings.highestKey)} />
  </button>
  <div class="body">
    <div class="knobs">
      <Control {...own} key="pan" spoken="Pan of {name}" />
      <Control {...own} key="room" spoken="Room of {name}" />
    </div>
    <Control {...own} key="level" look="fader" spoken="Level of {name}" />
    <LevelMeter label="Meter of {name}" upright peaks={[station.meters.strips.at(index) ?? 0]} />
  </div>
  <div class="switches">
    <Control {...own} key="mute" look="switch" spoken="Mute {name}" />
    <Control {...own} key="solo" look="switch" spoken="Solo {name}" />
  </div>
</section>

<style>
  section {
    --knob: 3.1rem;
    display: grid;
    flex: none;
    grid-template: auto 1fr auto / minmax(0, 1fr);
    gap: 0.3rem;
    width: 12rem;
    padding: 0.3rem 0.5rem 0.5rem;
  }

  .selected {
    border-color: var(--accent);
  }

  .name {
    display: grid;
    padding: 0.2rem 0.3rem 0.4rem;
    font-weight: 600;
    text-align: left;
  }

  small {
    font-weight: 400;
  }

  .body {
    display: flex;
  }

  .knobs {
    display: grid;
    align-content: start;
    gap: 0.5rem;
  }

  .switches {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.3rem;
  }

  /* A set's one instrument and a band of four still fit the smallest window. */
  @media (width < 1200px) {
    section {
      --field: 4.6rem;
      width: 11rem;
      padding-inline: 0.35rem;
    }
  }

  @media (height >= 900px) and (width >= 1200px) {
    section {
      --knob: 4rem;
    }
  }
</style>
