<script lang="ts">
  import type { MeasurementSummary } from '../../main/lab/measurements';
  import type { Station } from '../station.svelte';

  const { station, measurements }: { station: Station; measurements: readonly MeasurementSummary[] } = $props();
  let toDelete = $state<string>();
</script>

<section class="card" aria-label="Saved measurements">
  <h2>Saved measurements</h2>
  {#each measurements as { id, name, madeAt, files } (id)}
    <div class="set">
      {#if toDelete === id}
        <button class="wide" onclick={() => station.send({ kind: 'lab-delete', id })}>Delete it, and its audio</button>
        <button onclick={() => (toDelete = undefined)}>Keep</button>
      {:else}
        <button class="wide" onclick={() => station.send({ kind: 'lab-open', id })}>
          {name}
          <small class="quiet">
            {new Date(madeAt).toLocaleDateString()}, {files}
            {files === 1 ? 'file' : 'files'}{station.strip?.patch.measurement === id ? ', in the present patch' : ''}
          </small>
        </button>
        <button aria-label="Delete the measurement {name}" onclick={() => (toDelete = id)}>✕</button>
      {/if}
    </div>
  {/each}
</section>

<style>
  .set {
    display: flex;
    gap: 0.3rem;
    margin-top: 0.3rem;
  }

  .wide {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
    text-align: left;
  }

  small {
    display: block;
  }
</style>
