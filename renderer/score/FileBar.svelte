<!-- New, open, save and export. -->
<script lang="ts">
  import type { ExportFormat, ScoreState } from '../../main/score/protocol';
  import { chosenFrom } from '../controls/menus';
  import type { Station } from '../station.svelte';
  import NewScore from './NewScore.svelte';
  import { mayLeaveScore, saveScore } from './opening';
  import type { Song } from './song.svelte';
  import { upload } from './transfers';

  const { station, song, score }: { station: Station; song: Song; score: ScoreState } = $props();
  const EXPORTS: Record<ExportFormat, string> = {
    wav: 'WAV mix',
    stems: 'WAV mix and stems',
    flac: 'FLAC mix',
    midi: 'MIDI',
    musicxml: 'MusicXML',
    gp: 'Guitar Pro',
    pdf: 'PDF',
    text: 'Score text',
  };
  const { editor } = $derived(song);
  let picker: HTMLInputElement;
  let starting = $state(false);

  async function openKnown(path: string): Promise<void> {
    starting = false;
    if (await mayLeaveScore(station)) editor.send({ kind: 'score-open-known', path });
  }

  async function open(): Promise<void> {
    if (!(await mayLeaveScore(station))) return;
    if (window.soundpost) editor.send({ kind: 'score-open' });
    else picker.click();
  }

  async function openPicked(): Promise<void> {
    const file = picker.files?.item(0);
    if (file) await upload(station, file);
    picker.value = '';
  }
</script>

<div class="row" role="group" aria-label="File">
  <button onclick={() => (starting = true)}>New…</button>
  <button onclick={open}>Open…</button>
  <select
    aria-label="Recent files"
    disabled={score.recent.length === 0}
    onchange={(event) => openKnown(chosenFrom(event))}
  >
    <option value="">Recent</option>
    {#each score.recent as file (file.path)}<option value={file.path} title={file.path}>{file.name}</option>{/each}
  </select>
  <button aria-label="Save score" title="Ctrl-S" onclick={() => saveScore(station, score, false)}>Save</button>
  <button onclick={() => saveScore(station, score, true)}>Save as…</button>
  {#if score.canTidy}
    <button title="Moves played notes onto a grid" onclick={() => editor.send({ kind: 'score-tidy' })}>Tidy</button>
  {/if}
  {#if score.progress === null}
    <select
      aria-label="Export score"
      onchange={(event) => editor.send({ kind: 'score-export', format: chosenFrom(event) as ExportFormat })}
    >
      <option value="">Export</option>
      {#each Object.entries(EXPORTS) as [format, label] (format)}<option value={format}>{label}</option>{/each}
    </select>
  {:else}
    <progress aria-label="Export" value={score.progress}></progress>
    <button onclick={() => editor.send({ kind: 'score-cancel' })}>Cancel export</button>
  {/if}
  <span class="clipped" title={score.name}>
    <strong>{score.name}</strong>
    {#if score.edited}<span class="quiet">not saved</span>{/if}
  </span>
</div>

<input hidden type="file" aria-label="Music file" bind:this={picker} onchange={openPicked} />
{#if starting}<NewScore {score} choose={openKnown} close={() => (starting = false)} />{/if}

<style>
  .row {
    flex: 1;
    flex-wrap: nowrap;
    gap: 0.3rem;
    min-width: 0;
    white-space: nowrap;
  }

  select {
    flex: none;
    width: 6.2rem;
  }

  progress {
    width: 4rem;
  }
</style>
