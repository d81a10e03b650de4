<script lang="ts">
  import { AUDIO_ENDINGS } from '../../engine/formats/audio/endings';
  import { USUAL_PORTS } from '../../engine/lab/responses/ports';
  import type { LabState } from '../../main/lab/protocol';
  import InputOffer from '../settings/InputOffer.svelte';
  import type { Station } from '../station.svelte';
  import { form } from './form.svelte';
  import { sendFiles } from './upload';

  const { station, lab }: { station: Station; lab: LabState } = $props();
  let picker = $state<HTMLInputElement>();
  /** Taps and noise are no notes, so what the analysis of notes has against them does not count. */
  const wantsNotes = $derived(form.method === 'notes' || form.method === 'body-from-notes');

  const hasInput = $derived(Boolean(station.devices?.output?.inputChannels));
  let wantsInput = $state(false);

  function record(): void {
    wantsInput = !hasInput;
    if (hasInput || lab.recording) station.send({ kind: 'lab-record', on: !lab.recording });
  }

  function pick(input: HTMLInputElement): void {
    void sendFiles(station, [...(input.files ?? [])]);
    input.value = '';
  }
</script>

<section class="card" aria-label="Recordings">
  <h2>Recordings</h2>
  <div class="row">
    <button onclick={() => picker?.click()}>Add files</button>
    <button aria-pressed={lab.recording} onclick={record}>
      {lab.recording ? 'Stop recording' : 'Record a take'}
    </button>
    <button disabled={lab.files.length === 0} onclick={() => station.send({ kind: 'lab-clear' })}>Clear</button>
    <input
      bind:this={picker}
      hidden
      multiple
      type="file"
      aria-label="Audio files"
      accept={[...AUDIO_ENDINGS, 'csv', 'txt'].map((ending) => `.${ending}`).join()}
      onchange={({ currentTarget }) => pick(currentTarget)}
    />
  </div>
  {#if wantsInput && !hasInput}<InputOffer {station} channels={2} need="Recording listens to your instrument" />{/if}
  {#if lab.files.length === 0}<p class="empty quiet">Drop recordings here, or a folder of them</p>{/if}
  {#each lab.files as { id, name, takes } (id)}
    <div class="file">
      <h3 title={name}>{name}</h3>
      <button aria-label="Remove {name}" onclick={() => station.send({ kind: 'lab-remove', file: id })}>✕</button>
    </div>
    {#if form.measuresBridge}
      <label class="row">
        <span class="quiet">Pulled : heard</span>
        <input
          type="text"
          size="9"
          bind:value={() => form.ports[id] ?? USUAL_PORTS, (text) => (form.ports[id] = text)}
        />
      </label>
    {/if}
    {#if takes === null}<p class="quiet">Analysing…</p>{/if}
    <ul>
      {#each takes ?? [] as { label: found, kind, from, to, warnings, skipped }, take (take)}
        {@const label = wantsNotes || kind === 'table' ? found : `Take ${take + 1}`}
        {@const refused = wantsNotes && kind === 'refused'}
        <li>
          <input
            type="checkbox"
            aria-label="Use {label} of {name}"
            checked={!skipped && !refused}
            disabled={refused}
            onchange={({ currentTarget }) =>
              station.send({ kind: 'lab-skip', file: id, take, skipped: !currentTarget.checked })}
          />
          <button
            class="take"
            class:skipped
            aria-current={form.selected?.file === id && form.selected.take === take}
            onclick={() => (form.selected = { file: id, take })}
          >
            {label}
            {#if kind !== 'table'}<span class="quiet">{(to - from).toFixed(1)} s</span>{/if}
          </button>
          <button
            aria-label="Hear {label} of {name}"
            onclick={() => station.send({ kind: 'lab-hear-take', file: id, take })}
          >
            ▶
          </button>
          {#each wantsNotes ? warnings : [] as warning (warning)}<p>{warning}</p>{/each}
        </li>
      {/each}
    </ul>
  {/each}
</section>

<style>
  .empty {
    margin: 0.7rem 0 0;
    padding: 2.5rem 1rem;
    border: 1px dashed var(--line);
    border-radius: 6px;
    text-align: center;
  }

  .file {
    display: flex;
    align-items: center;
    margin-top: 0.6rem;
    padding-top: 0.3rem;
    border-top: 1px solid var(--line);
  }

  .file button {
    border-color: transparent;
  }

  h3 {
    flex: 1;
    margin: 0;
    overflow: hidden;
    font-size: 0.9rem;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  ul {
    margin: 0;
    padding: 0;
  }

  li {
    display: grid;
    grid-template-columns: auto 1fr auto;
    align-items: center;
    gap: 0 0.3rem;
    margin-top: 0.2rem;
  }

  li input {
    width: 1.2rem;
    height: 1.2rem;
  }

  li p {
    grid-column: 2 / -1;
    margin: 0.2rem 0;
    color: var(--alarm);
    font-size: 0.85rem;
  }

  li p::first-letter {
    text-transform: uppercase;
  }

  .take {
    display: flex;
    justify-content: space-between;
  }

  .take[aria-current='true'] {
    border-color: var(--accent);
  }

  .skipped {
    text-decoration: line-through;
  }
</style>
