<script lang="ts">
  import type { Instrument } from '../../engine/instruments/instrument';
  import type { Patch } from '../../engine/patches/patch';
  import ParameterControl from '../controls/ParameterControl.svelte';
  import type { Station } from '../station.svelte';

  const {
    station,
    instrument,
    patch,
    strip,
  }: { station: Station; instrument: Instrument; patch: Patch; strip: number } = $props();
</script>

<p class="quiet"><strong>{instrument.name}.</strong> {patch.description}</p>
<div class="sections">
  {#each instrument.sections as section (section)}
    <section class="card" aria-label={section.title}>
      <h2>{section.title}</h2>
      {#each Object.entries(section.parameters) as [key, parameter] (key)}
        <ParameterControl
          {key}
          {parameter}
          value={patch.parameters[key]}
          change={(value) => station.send({ kind: 'rack-turn', strip, scope: 'patch', key, value })}
          refuse={(reason) => station.notify(reason)}
        />
      {/each}
    </section>
  {/each}
</div>

<style>
  p {
    margin: 0 0 0.5rem;
    overflow-wrap: anywhere;
  }

  .sections {
    columns: 25rem;
    column-gap: 0.6rem;
  }

  section {
    margin-bottom: 0.6rem;
    break-inside: avoid;
  }
</style>
