<!-- New, open, save and export. -->
<script lang="ts">
  import type { ExportFormat, ScoreState } from '../../main/score/protocol';
  import { ask, askName } from '../frame/questions.svelte';
  import type { Station } from '../station.svelte';
  import type { ScoreEditor } from './score-editor.svelte';
  import { upload } from './transfers';

  const { station, editor, score }: { station: Station; editor: ScoreEditor; score: ScoreState } = $props();
  const EXPORTS: Record<ExportFormat, string> = {
    wav: 'WAV mix',
    stems: 'WAV mix and stems',
    midi: 'MIDI',
    text: 'Score text',
  };
  let picker: HTMLInputElement;

  async function unlessEdited(work: () => void): Promise<void> {
    if (!score.edited || (await ask(`${score.name} has changes that are not saved.`, 'Discard them'))) work();
  }

  export async function save(anew: boolean): Promise<void> {
    if (window.soundpost || (score.filed && !anew)) return editor.send({ kind: 'score-save', anew });
    const name = await askName('Save the score as', 'Save in the library', score.name.replace(/\.score$/, ''));
    if (name !== undefined) editor.send({ kind: 'score-save', anew: true, name });
  }

  /** These lists are menus, and go back to their heading. */
  function chosen({ currentTarget: list }: { currentTarget: HTMLSelectElement }): string {
    const { value } = list;
    list.value = '';
    return value;
  }

  function openKnown(path: string): void {
    void unlessEdited(() => editor.send({ kind: 'score-open-known', path }));
  }

  async function openPicked(): Promise<void> {
    const file = picker.files?.item(0);
    if (file) await upload(station, file);
    picker.value = '';
  }
</script>

<div class="row" role="group" aria-label="File">
  <button onclick={() => unlessEdited(() => editor.send({ kind: 'score-new' }))}>New</button>
  <button onclick={() => unlessEdited(() => (window.soundpost ? editor.send({ kind: 'score-open' }) : picker.click()))}>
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
  <button onclick={() => save(true)}>Save as…</button>
  {#if score.progress === null}
    <select
      aria-label="Export score"
      onchange={(event) => editor.send({ kind: 'score-export', format: chosen(event) as ExportFormat })}
    >
      <option value="">Export</option>
      {#each Object.entries(EXPORTS) as [format, label] (format)}<option value={format}>{label}</option>{/each}
    </select>
  {:else}
    <progress aria-label="Export" value={score.progress}></progress>
    <button onclick={() => editor.send({ kind: 'score-cancel' })}>Cancel export</button>
  {/if}
  <strong>{score.name}</strong>
  {#if score.edited}<span class="quiet">not saved</span>{/if}
</div>

<input hidden type="file" aria-label="Music file" bind:this={picker} onchange={openPicked} />

<style>
  select {
    width: 6.5rem;
  }
</style>
