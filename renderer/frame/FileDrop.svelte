<!-- Takes any file that is dropped on the window or opened, to the view that it belongs in. -->
<script lang="ts">
  import { messageOf } from '../../engine/errors';
  import { AUDIO_ENDING, AUDIO_ENDINGS } from '../../engine/formats/audio/endings';
  import { filesOfDrop } from './dropped-folders';
  import { importFile, retune } from '../library/actions';
  import type { Station } from '../station.svelte';
  import type { Commands } from './commands.svelte';

  const { station, commands }: { station: Station; commands: Commands } = $props();
  let hovering = $state(false);

  async function take(files: readonly File[]): Promise<void> {
    for (const file of files) {
      const ending = file.name.toLowerCase().split('.').at(-1) ?? '';
      if (ending === 'json') {
        await importFile(station, file);
      } else if (ending === 'scl' || ending === 'kbm') {
        commands.view = 'Rack';
        await retune(station, ending === 'scl' ? 'scale' : 'keymap', file);
      } else if (AUDIO_ENDINGS.includes(ending) || ending === 'csv') {
        commands.view = 'Lab';
        await (await import('../lab/upload')).sendFiles(station, [file]);
      } else {
        commands.view = 'Score';
        await (await import('../score/opening')).openScore(station, file);
      }
    }
  }

  function hover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    hovering = true;
  }

  /** It comes before the editor, which would paste the file's bytes. */
  function drop(event: DragEvent): void {
    hovering = false;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    void filesOfDrop(event.dataTransfer, AUDIO_ENDING).then(take, (error: unknown) => station.notify(messageOf(error)));
  }

  function picked(picker: HTMLInputElement): void {
    void take([...(picker.files ?? [])]);
    picker.value = '';
  }
</script>

<svelte:window
  ondragover={hover}
  ondragleave={({ relatedTarget }) => (hovering &&= relatedTarget !== null)}
  ondropcapture={drop}
/>

<input
  hidden
  multiple
  type="file"
  aria-label="Any file"
  onchange={({ currentTarget }) => picked(currentTarget)}
  {@attach (picker) => void (commands.pickFile = () => picker.click())}
/>
{#if hovering}<div><p class="card">Drop a score, a patch, a set, a tuning or a recording</p></div>{/if}

<style>
  div {
    position: fixed;
    inset: 0.5rem;
    z-index: 4;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: #0008;
    pointer-events: none;
  }
</style>
