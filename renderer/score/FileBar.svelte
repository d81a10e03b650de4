<!-- New, open, save and export. -->
<script lang="ts">
  import type { ExportFormat, ScoreState } from '../../main/score/protocol';
  import Question from '../library/Question.svelte';
  import type { Station } from '../station.svelte';
  import type { Session } from './session.svelte';
  import { upload } from './transfers';

  const { station, session, score }: { station: Station; session: Session; score: ScoreState } = $props();
  const EXPORTS: Record<ExportFormat, string> = {
    wav: 'WAV mix',
    stems: 'WAV mix and stems',
    midi: 'MIDI',
    text: 'Score text',
  };
  let question: Question;
  let picker: HTMLInputElement;
  let naming: HTMLDialogElement;
  let name = $state('');

  async function unlessEdited(work: () => void): Promise<void> {
    if (!score.edited || (await question.ask(`${score.name} has changes that are not saved.`, 'Discard them'))) work();
  }

  export function save(anew: boolean): void {
    if (score.native || (score.filed && !anew)) {
      session.send({ kind: 'score-save', anew });
      return;
    }
    name = score.name.replace(/\.score$/, '');
    naming.showModal();
  }

  function saveNamed(event: SubmitEvent): void {
    event.preventDefault();
    naming.close();
    session.send({ kind: 'score-save', anew: true, name });
  }

  /** These lists are menus, and go back to their heading. */
  function chosen({ currentTarget: list }: { currentTarget: HTMLSelectElement }): string {
    const { value } = list;
    list.value = '';
    return value;
  }

  function openKnown(path: string): void {
    void unlessEdited(() => session.send({ kind: 'score-open-known', path }));
  }

  async function openPicked(): Promise<void> {
    const file = picker.files?.item(0);
    if (file) await upload(station, file);
    picker.value = '';
  }
</script>

<div class="row" role="group" aria-label="File">
  <button onclick={() => unlessEdited(() => session.send({ kind: 'score-new' }))}>New</button>
  <button onclick={() => unlessEdited(() => (score.native ? session.send({ kind: 'score-open' }) : picker.click()))}>
    Open…
  </button>
  <select aria-label="Recent files and examples" onchange={(event) => openKnown(chosen(event))}>
    <option value="">Recent</option>
    {#each score.recent as file (file.path)}<option value={file.path} title={file.path}>{file.name}</option>{/each}
    <optgroup label="Examples">
      {#each score.examples as file (file.path)}<option value={file.path}>{file.name}</option>{/each}
    </optgroup>
  </select>
  <button aria-label="Save score" title="Ctrl-S" onclick={() => save(false)}>Save</button>
  <button aria-label="Save score as" onclick={() => save(true)}>Save as…</button>
  {#if score.progress === null}
    <select
      aria-label="Export score"
      onchange={(event) => session.send({ kind: 'score-export', format: chosen(event) as ExportFormat })}
    >
      <option value="">Export</option>
      {#each Object.entries(EXPORTS) as [format, label] (format)}<option value={format}>{label}</option>{/each}
    </select>
  {:else}
    <progress aria-label="Export" value={score.progress}></progress>
    <button onclick={() => session.send({ kind: 'score-cancel' })}>Cancel export</button>
  {/if}
  <strong>{score.name}</strong>
  {#if score.edited}<span class="quiet">not saved</span>{/if}
</div>

<input hidden type="file" aria-label="Music file" bind:this={picker} onchange={openPicked} />
<Question bind:this={question} />
<dialog class="card" aria-label="Save the score" bind:this={naming}>
  <form class="row" onsubmit={saveNamed}>
    <label>Score name <input type="text" required maxlength="100" bind:value={name} /></label>
    <button type="button" onclick={() => naming.close()}>Cancel</button>
    <button>Save in the library</button>
  </form>
</dialog>

<style>
  select {
    width: 6.5rem;
  }

  dialog {
    border: 1px solid var(--line);
    color: inherit;
  }
</style>
