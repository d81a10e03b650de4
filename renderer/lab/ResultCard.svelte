<script lang="ts">
  import { MAX_NAME_LENGTH } from '../../engine/patches/patch';
  import type { LabState, ResultState } from '../../main/lab/protocol';
  import type { Station } from '../station.svelte';
  import Plots from './Plots.svelte';

  const { station, lab, result }: { station: Station; lab: LabState; result: ResultState } = $props();
  let name = $derived(result.name);

  function save(event: SubmitEvent): void {
    event.preventDefault();
    station.send({ kind: 'lab-save', name });
  }

  function isLoaded(source: number): boolean {
    return lab.files.some(({ id, takes }) => id === result.files[source] && takes !== null);
  }
</script>

<section class="card" aria-label="Result">
  <form class="row" onsubmit={save}>
    <h2>Result</h2>
    <span class="quiet" role="status">{result.savedAs ? `Saved as ${result.savedAs}, and ready to play.` : ''}</span>
    <input type="text" aria-label="Name of the new patch" required maxlength={MAX_NAME_LENGTH} bind:value={name} />
    <button class="primary">Save as patch</button>
  </form>
  {#if result.verdict?.length}<p>{result.verdict.join(' ')}</p>{/if}
  {#each result.notices as notice, index (index)}<p class="notice">{notice}</p>{/each}
  <div class="columns">
    <div>
      {#if result.likenesses.length > 0}
        <table>
          <thead>
            <tr><th>Take</th><th>Distance before</th><th>After</th><th>Hear</th></tr>
          </thead>
          <tbody>
            {#each result.likenesses as { source, take, label, before, after, keptOut }, likeness (likeness)}
              <tr>
                <th scope="row">
                  {label}{#if keptOut}<span class="quiet">, kept out</span>{/if}
                </th>
                <td class="quiet">{before.toFixed(1)} dB</td>
                <td>{after.toFixed(1)} dB</td>
                <td class="hear">
                  <button
                    aria-label="Recording of {label}"
                    disabled={!isLoaded(source)}
                    onclick={() => station.send({ kind: 'lab-hear-take', file: result.files[source], take })}
                  >
                    Recording
                  </button>
                  <button
                    aria-label="Model of {label}"
                    onclick={() => station.send({ kind: 'lab-hear-model', likeness })}
                  >
                    Model
                  </button>
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
      {/if}
      <p class="row">
        {#if result.likenesses.length === 0}<button onclick={() => station.send({ kind: 'lab-hear-model' })}>
            Hear the model
          </button>{/if}
        <button onclick={() => station.send({ kind: 'lab-hush' })}>Stop the sound</button>
        {#if result.likenesses.length > 0}<span class="quiet">Two real takes of a note are 2 to 5 dB apart.</span>{/if}
      </p>
    </div>
    <dl>
      {#each result.findings as [label, value], index (index)}
        <div>
          <dt class="quiet">{label}</dt>
          <dd>{value}</dd>
        </div>
      {/each}
    </dl>
  </div>
  <Plots plots={result.plots} />
</section>

<style>
  h2 {
    margin: 0 auto 0 0;
  }

  .notice {
    margin: 0.4rem 0 0;
    color: var(--alarm);
    overflow-wrap: anywhere;
  }

  .columns {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(22rem, 1fr));
    gap: 0 1.5rem;
    margin-top: 0.5rem;
  }

  table {
    width: 100%;
    border-collapse: collapse;
    font-variant-numeric: tabular-nums;
    text-align: left;
  }

  thead th {
    color: var(--quiet);
    font-weight: normal;
  }

  tbody tr {
    border-top: 1px solid var(--line);
  }

  .hear {
    width: 1%;
    padding: 0.2rem 0;
    white-space: nowrap;
  }

  dl {
    display: flex;
    flex-wrap: wrap;
    align-content: start;
    gap: 0.35rem 1rem;
    margin: 0;
  }

  dl div {
    min-width: 5.8rem;
  }

  dt {
    font-size: 0.8rem;
  }

  dd {
    margin: 0;
  }
</style>
