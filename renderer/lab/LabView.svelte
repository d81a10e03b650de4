<script lang="ts">
  import { onMount } from 'svelte';
  import type { Survey } from '../../engine/lab/survey';
  import type { JobState, LabState, ResultState } from '../../main/lab/protocol';
  import type { Station } from '../station.svelte';
  import FileList from './FileList.svelte';
  import FitBar from './FitBar.svelte';
  import { FITTED, form } from './form.svelte';
  import Plots from './Plots.svelte';
  import RecordingOverview from './RecordingOverview.svelte';
  import ResultCard from './ResultCard.svelte';
  import SavedList from './SavedList.svelte';

  const { station }: { station: Station } = $props();
  let lab = $state.raw<LabState>({ files: [], recording: false, measurements: [] });
  let result = $state.raw<ResultState | null>(null);
  let job = $state.raw<JobState | null>(null);
  let seen = $state.raw<{ file: number; survey: Survey }>();
  const shownId = $derived(form.selected?.file);
  const shown = $derived(lab.files.find(({ id }) => id === shownId));

  function keepSelection(): void {
    if (shown) return;
    const first = lab.files.find(({ takes }) => takes !== null);
    form.selected = first && { file: first.id, take: 0 };
  }

  onMount(() => {
    const played = station.strip?.patch.instrument;
    if (played) form.instrument ||= (FITTED.find(({ id }) => id === played) ?? FITTED[0]).id;
    const stop = station.listen((update) => {
      if (update.kind === 'lab-state') {
        lab = update.state;
        keepSelection();
      } else if (update.kind === 'lab-result') {
        result = update.result;
        if (result) form.follow(result);
      } else if (update.kind === 'lab-job') job = update.job;
      else if (update.kind === 'lab-survey') seen = update;
      else if (update.kind === 'lab-suggestion') {
        form.instrument = update.instrument;
        station.notify(`These sound most like: ${FITTED.find(({ id }) => id === update.instrument)?.name ?? ''}.`);
      }
    });
    station.send({ kind: 'lab-greet' });
    return stop;
  });

  $effect(() => {
    if (shownId !== undefined) station.send({ kind: 'lab-look', file: shownId });
  });
</script>

<section class="lab" aria-label="Lab">
  <div class="column">
    <FileList {station} {lab} />
    {#if lab.measurements.length > 0}<SavedList {station} measurements={lab.measurements} />{/if}
  </div>
  <div class="column">
    <FitBar {station} {lab} {job} />
    {#if result}<ResultCard {station} {lab} {result} />{/if}
    {#if shown && form.selected && seen?.file === shown.id}
      {@const { survey, file } = seen}
      {@const take = survey.takes.at(form.selected.take)}
      <section class="card" aria-label="Take">
        <div class="row title">
          <h2>Take</h2>
          <span>
            {take?.label}{#if take?.measured}: {take.measured.f0.toFixed(2)} Hz{/if}
          </span>
          <span class="quiet">
            {shown.name}{#if survey.rate > 0}, {survey.seconds.toFixed(1)} s at {survey.rate / 1000} kHz{/if}
          </span>
        </div>
        {#if take?.kind !== 'table'}
          <RecordingOverview
            {survey}
            selected={form.selected.take}
            choose={(index) => (form.selected = { file, take: index })}
          />
        {/if}
        <Plots plots={take?.plots ?? []} />
      </section>
    {:else if !result && lab.files.length === 0}
      <section class="card guide" aria-label="How it works">
        <h2>Make a patch of your own instrument</h2>
        <ol>
          <li>Record ten or more single notes from across its range. One long take will do.</li>
          <li>Drop the files here, and untick any take that went wrong.</li>
          <li>Choose the instrument, and press Fit.</li>
          <li>Compare recording and model by ear, and save the patch.</li>
        </ol>
      </section>
    {/if}
  </div>
</section>

<style>
  .lab {
    display: grid;
    grid-template-columns: 21rem minmax(0, 1fr);
    grid-template-rows: minmax(0, 1fr);
    gap: 0.6rem;
    height: 100%;
  }

  .column {
    display: flex;
    flex-direction: column;
    gap: 0.6rem;
    overflow-y: auto;
  }

  .title {
    margin-bottom: 0.5rem;
    overflow-wrap: anywhere;
  }

  .title h2 {
    margin: 0;
  }

  .column:first-child > :global(:first-child),
  .guide {
    flex: 1 0 auto;
  }

  .guide {
    display: grid;
    place-content: center;
  }

  .guide h2 {
    color: var(--text);
    font-size: 1.5rem;
    font-weight: 600;
    letter-spacing: 0;
    text-transform: none;
  }

  ol {
    margin: 0;
    padding: 0;
  }

  li {
    display: flex;
    align-items: center;
    gap: 0.9rem;
    margin: 1rem 0;
    counter-increment: step;
  }

  li::before {
    display: grid;
    flex: none;
    place-items: center;
    width: 2.2rem;
    height: 2.2rem;
    border: 1px solid var(--accent);
    border-radius: 50%;
    color: var(--accent);
    font-weight: 600;
    content: counter(step);
  }
</style>
