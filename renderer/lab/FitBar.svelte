<script lang="ts">
  import { messageOf } from '../../engine/errors';
  import { DRUM_FAMILIES, METHODS, SENSORS } from '../../engine/lab/job';
  import type { JobState, LabState } from '../../main/lab/protocol';
  import type { Station } from '../station.svelte';
  import { FITTED, form, methodsFor } from './form.svelte';

  const { station, lab, job }: { station: Station; lab: LabState; job: JobState | null } = $props();
  const current = $derived(station.strip?.patch.instrument === form.instrument ? station.strip.patch : undefined);
  const typed = $derived(form.method === 'plate' ? form.resonances : form.takesSag ? form.sag : '');

  function fit(event: SubmitEvent): void {
    event.preventDefault();
    try {
      const settings = form.settingsFor(lab.files.map(({ id }) => id));
      station.send({ kind: 'lab-fit', settings, from: current && form.fromCurrent ? 'current' : 'nearest' });
    } catch (error) {
      station.notify(messageOf(error));
    }
  }
</script>

<form class="card" aria-label="Fit" onsubmit={fit}>
  <div class="row fields">
    <label>
      Instrument
      <select bind:value={form.instrument}>
        {#each FITTED as { id, name } (id)}<option value={id}>{name}</option>{/each}
      </select>
    </label>
    <button
      type="button"
      disabled={lab.files.length === 0 || job !== null}
      onclick={() => station.send({ kind: 'lab-suggest' })}
    >
      Suggest
    </button>
    <label>
      Measurement
      <select bind:value={() => form.method, (method) => (form.chosenMethod = method)}>
        {#each methodsFor(form.instrument) as method (method)}<option value={method}>
            {METHODS[method].label}
          </option>{/each}
      </select>
    </label>
    <label>
      Start from
      <select bind:value={() => current !== undefined && form.fromCurrent, (chosen) => (form.fromCurrent = chosen)}>
        <option value={false}>A factory patch</option>
        {#if current}<option value={true}>{current.name}</option>{/if}
      </select>
    </label>
    {#if form.instrument === 'drums'}
      <label>
        Drum
        <select bind:value={form.drum}>
          <option value="">Most like it</option>
          {#each DRUM_FAMILIES as family (family)}<option>{family}</option>{/each}
        </select>
      </label>
    {/if}
    {#if form.method === 'hammer'}
      <label>
        Force channel
        <select bind:value={form.forceChannel}>
          <option value={0}>Find it</option>
          {#each [1, 2, 3, 4] as channel (channel)}<option value={channel}>{channel}</option>{/each}
        </select>
      </label>
      {#if form.measuresBridge}
        <label>
          Sensor
          <select bind:value={form.sensor}>
            {#each SENSORS as sensor (sensor)}<option>{sensor}</option>{/each}
          </select>
        </label>
      {/if}
    {/if}
    {#if form.measuresBridge}
      <label>Scale <input type="text" size="9" placeholder="Unknown" bind:value={form.scale} /></label>
    {/if}
    {#if form.method === 'plate'}
      <label>
        Resonances (Hz) <input type="text" placeholder="Find them in the taps" bind:value={form.resonances} />
      </label>
    {/if}
    {#if job}
      <button class="go" type="button" onclick={() => station.send({ kind: 'lab-cancel' })}>Cancel</button>
    {:else}
      <button class="go primary" disabled={lab.files.length === 0 && typed.trim() === ''}>Fit</button>
    {/if}
  </div>
  <div class="row foot">
    {#if job}
      <progress aria-label="Progress" value={job.share}></progress>
      <span class="quiet">{job.label}</span>
    {:else}
      <span class="quiet">{METHODS[form.method].help}</span>
    {/if}
  </div>
  {#if form.takesSag}
    <details open={form.sag !== ''}>
      <summary class="quiet">Stiffness from the sag of the lowest string</summary>
      <div class="row fields">
        <label>
          Length : drop (mm) <input type="text" size="28" placeholder="100:5.5, 140:21" bind:value={form.sag} />
        </label>
        <label>String mass (g/m) <input type="text" size="8" bind:value={form.stringMass} /></label>
      </div>
    </details>
  {/if}
</form>

<style>
  .fields {
    align-items: end;
    gap: 0.5rem 0.8rem;
  }

  label {
    display: grid;
    gap: 0.15rem;
    color: var(--quiet);
  }

  label > * {
    color: var(--text);
  }

  select {
    max-width: 13rem;
  }

  .go {
    width: 6.5rem;
    margin-left: auto;
    font-weight: 600;
  }

  .foot,
  details {
    margin-top: 0.5rem;
  }

  progress {
    width: 14rem;
  }

  summary {
    cursor: pointer;
  }
</style>
