<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { Commands } from '../frame/commands.svelte';
  import type { Station } from '../station.svelte';
  import FileBar from './FileBar.svelte';
  import { scoreEditorFor } from './score-editor.svelte';
  import TransportBar from './TransportBar.svelte';

  const { station, commands }: { station: Station; commands: Commands } = $props();
  const editor = untrack(() => scoreEditorFor(station));
  const LAYOUTS = { beside: 'Notation beside', below: 'Notation below', none: 'Text only' };
  const problems = $derived(editor.check.diagnostics.filter(({ severity }) => severity !== 'hint'));
  let layout = $state('beside');
  let files = $state<FileBar>();

  onMount(() => {
    commands.score = { save: (anew) => files?.save(anew), go: (direction) => editor.go(direction) };
    editor.send({ kind: 'score-greet' });
    // A knob in another view must find all that was typed.
    return () => editor.flush();
  });

  function shortcut(event: KeyboardEvent): void {
    if ((!event.ctrlKey && !event.metaKey) || event.key !== 'Enter') return;
    if (editor.state?.transport === 'stopped') editor.play(event.shiftKey);
    else editor.send({ kind: 'score-stop' });
    event.preventDefault();
  }
</script>

<svelte:window onkeydown={shortcut} />

{#if editor.state}
  <div class="score">
    <div class="row top">
      <FileBar {station} {editor} score={editor.state} bind:this={files} />
      <select aria-label="Layout" bind:value={layout}>
        {#each Object.entries(LAYOUTS) as [value, label] (value)}<option {value}>{label}</option>{/each}
      </select>
    </div>
    <TransportBar {station} {editor} score={editor.state} />
    <div class="panes {layout}">
      <div class="text">
        <div class="editor" {@attach (element) => element.append(editor.view.dom)}></div>
        <ul aria-label="Problems" aria-live="polite">
          {#each problems as { range, severity, message } (`${range.from} ${message}`)}
            <li>
              <button class={severity} onclick={() => editor.reveal(range)}>
                Line {editor.lineOf(range)}: {message}
              </button>
            </li>
          {/each}
        </ul>
      </div>
      {#if layout !== 'none'}
        {#await import('./Notation.svelte') then { default: Notation }}<Notation {editor} />{/await}
      {/if}
    </div>
  </div>
{/if}

<style>
  .score,
  .text {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .score {
    gap: 0.5rem;
    height: 100%;
  }

  .top {
    justify-content: space-between;
  }

  .panes {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    gap: 0.5rem;
    min-height: 12rem;
  }

  .beside {
    grid-template-columns: minmax(0, 2fr) minmax(23rem, 1fr);
  }

  .below {
    grid-template-rows: repeat(2, minmax(0, 1fr));
  }

  .editor {
    flex: 1;
    min-height: 0;
  }

  ul {
    flex: none;
    max-height: 6rem;
    margin: 0;
    padding: 0;
    overflow-y: auto;
    list-style: none;
  }

  li button {
    width: 100%;
    margin-top: 0.25rem;
    border-left: 4px solid var(--accent);
    text-align: left;
  }

  li .error {
    border-left-color: var(--alarm);
  }
</style>
