<script lang="ts">
  import { messageOf } from '../../engine/errors';
  import { MAX_NAME_LENGTH } from '../../engine/patches/patch';
  import type { Sound } from '../../engine/stage/bench';
  import type { Station } from '../station.svelte';
  import { base64Of, download } from './patch-files';
  import Question from './Question.svelte';

  const { station, workbench }: { station: Station; workbench: Sound & { id: string | null } } = $props();
  const groups = $derived(
    [true, false].map((factory) => ({
      label: factory ? 'Factory' : 'Yours',
      patches: station.library.patches.filter((patch) => patch.factory === factory),
    })),
  );
  const own = $derived(groups[1].patches.find(({ id }) => id === workbench.id));
  // A name being typed must outlive changes to parameters, and give way to another patch's.
  const identity = $derived(`${workbench.id ?? ''}\n${workbench.patch.name}`);
  let name = $derived(identity.slice(identity.indexOf('\n') + 1));
  let question: Question;
  let filePicker: HTMLInputElement;

  async function mayLeaveEdits(): Promise<boolean> {
    return (
      !workbench.edited || question.ask(`Your changes to “${workbench.patch.name}” are not saved.`, 'Discard them')
    );
  }

  async function load(list: HTMLSelectElement): Promise<void> {
    const id = list.value;
    if (await mayLeaveEdits()) station.send({ kind: 'rack-load-patch', id });
    else list.value = workbench.id ?? '';
  }

  async function revert(id: string | null): Promise<void> {
    if (id !== null && (await mayLeaveEdits())) station.send({ kind: 'rack-load-patch', id });
  }

  function save(event: SubmitEvent): void {
    event.preventDefault();
    station.send({ kind: 'library-save-patch', name });
    // Gives the computer keys back to the instrument.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  }

  async function remove(): Promise<void> {
    const patch = own;
    if (patch && (await question.ask(`Delete “${patch.name}” from the library?`, 'Delete it'))) {
      station.send({ kind: 'library-delete', id: patch.id });
    }
  }

  async function importFile(): Promise<void> {
    const file = filePicker.files?.item(0);
    try {
      if (file && (await mayLeaveEdits())) {
        station.send({ kind: 'library-import', fileName: file.name, base64: await base64Of(file) });
      }
    } catch (error) {
      station.notify(messageOf(error));
    }
    filePicker.value = '';
  }
</script>

<form class="row" onsubmit={save}>
  <select aria-label="Patch" value={workbench.id ?? ''} onchange={({ currentTarget }) => load(currentTarget)}>
    {#if workbench.id === null}<option value="">Not in the library</option>{/if}
    {#each groups.filter(({ patches }) => patches.length > 0) as { label, patches } (label)}
      <optgroup {label}>
        {#each patches as patch (patch.id)}<option value={patch.id}>{patch.name}</option>{/each}
      </optgroup>
    {/each}
  </select>
  <input type="text" aria-label="Name" maxlength={MAX_NAME_LENGTH} bind:value={name} />
  <button title="Updates your patch. Under a new name, or from a factory patch, it makes a new one.">Save</button>
  <button type="button" disabled={!workbench.edited || workbench.id === null} onclick={() => revert(workbench.id)}>
    Revert
  </button>
  <button type="button" disabled={!own} onclick={remove}>Delete</button>
  <button type="button" onclick={() => filePicker.click()}>Import</button>
  <button type="button" onclick={() => download(workbench.patch)}>Export</button>
  <input type="file" accept=".json,application/json" hidden bind:this={filePicker} onchange={importFile} />
  <span class="quiet" class:unseen={!workbench.edited}>Edited</span>
</form>
<Question bind:this={question} />

<style>
  form {
    flex: 1 1 auto;
  }

  select,
  input {
    width: 11rem;
  }

  .unseen {
    visibility: hidden;
  }
</style>
