<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import { isTyping } from '../controls/menus';
  import Tabs from '../controls/Tabs.svelte';
  import Display from '../display/Display.svelte';
  import type { Commands } from '../frame/commands.svelte';
  import type { Station } from '../station.svelte';
  import FileBar from './FileBar.svelte';
  import Heading from './Heading.svelte';
  import HelpSheet from './HelpSheet.svelte';
  import NotesPane from './notes/NotesPane.svelte';
  import { saveScore } from './opening';
  import Problems from './Problems.svelte';
  import { songFor } from './song.svelte';
  import Timeline from './timeline/Timeline.svelte';
  import TransportBar from './TransportBar.svelte';

  const OFFERS = { unfold: 'Write it out here', everywhere: 'Change them all', alone: 'Only in this bar' };
  const { station, commands }: { station: Station; commands: Commands } = $props();
  const song = untrack(() => songFor(station));
  const { editor } = song;
  const hasErrors = $derived(editor.check.diagnostics.some(({ severity }) => severity === 'error'));

  onMount(() => {
    commands.score = {
      save: (anew) => editor.state && saveScore(station, editor.state, anew),
      go: (direction) => editor.go(direction),
    };
    song.unanswered = 0;
    editor.send({ kind: 'score-greet' });
    // A knob in another view must find all that was typed.
    return () => editor.flush();
  });

  // The keys and the instrument on show are those of a track, unless a take is being played on the rack.
  $effect(() => {
    const { strip } = song;
    if (strip && !station.strip?.track && untrack(() => !song.usesRack)) song.select(strip);
  });

  function shortcut(event: KeyboardEvent): void {
    const isEnter = (event.ctrlKey || event.metaKey) && event.key === 'Enter';
    if (!isEnter && (event.key !== ' ' || isTyping(event))) return;
    // A button that has the focus would be pressed when Space comes up.
    event.preventDefault();
    if (event.type === 'keyup' || event.repeat) return;
    if (isEnter && event.shiftKey && editor.state?.transport === 'stopped') editor.playFromCursor();
    else song.playOrStop();
  }
</script>

<svelte:window onkeydown={shortcut} onkeyup={shortcut} />

{#if editor.state}
  <div class="score">
    <div class="top">
      <FileBar {station} {song} score={editor.state} />
      <Heading {song} />
    </div>
    <TransportBar {station} {song} score={editor.state} />
    <Timeline {station} {song} score={editor.state} />
    <div class="panes">
      <section class="card tool" aria-label="Tools">
        <div class="tabs">
          <Tabs label="Tool" names={['Notes', 'Notation', 'Instrument', 'Help']} bind:chosen={song.tool} />
          <button class="bare push" aria-expanded={song.showsText} onclick={() => (song.showsText = !song.showsText)}>
            {song.showsText ? 'Hide text' : 'Show text'}
          </button>
        </div>
        {#if song.tool === 'Help'}
          <HelpSheet {station} {song} />
        {:else if !song.strip}
          <p class="note">This song has no tracks yet. Choose an instrument under <strong>Add track</strong>.</p>
        {:else if song.tool === 'Notes'}
          <NotesPane {station} {song} />
        {:else if song.tool === 'Notation'}
          {#await import('./notation/Notation.svelte') then { default: Notation }}<Notation {station} {song} />{/await}
        {:else if station.strip}
          {#key station.strip.patch.instrument}<Display {station} strip={station.strip} compact />{/key}
        {/if}
        {#if song.refusal}
          <div class="refusal row" role="alert">
            <span>{song.refusal.reason}</span>
            {#each song.refusal.offers as offer (offer)}
              <button onclick={() => song.consent(offer)}>{OFFERS[offer]}</button>
            {/each}
            <button class="bare" onclick={() => (song.refusal = undefined)}>Leave it</button>
          </div>
        {/if}
      </section>
      <div class="text" class:closed={!song.showsText && !hasErrors}>
        <div class="editor" {@attach (element) => element.append(editor.view.dom)}></div>
        <Problems {editor} />
      </div>
    </div>
  </div>
{/if}

<style>
  .score,
  .tool,
  .text {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .score {
    gap: 0.4rem;
    height: 100%;
  }

  .score :global(:where(button, select, input[type='text']):not(dialog *, .cell, .played, .cm-editor *)) {
    min-height: 2rem;
  }

  .top,
  .tabs {
    display: flex;
    align-items: center;
    gap: 0.6rem;
  }

  .panes {
    display: flex;
    flex: 1;
    gap: 0.4rem;
    min-height: 16rem;
  }

  .tool {
    position: relative;
    flex: 2;
    gap: 0.3rem;
    padding: 0 0.4rem 0.4rem;
  }

  .text {
    flex: 1;
  }

  .closed {
    display: none;
  }

  .editor {
    flex: 1;
    min-height: 0;
  }

  .note {
    margin: auto;
  }

  .refusal {
    position: absolute;
    inset: auto 0.8rem 0.8rem;
    z-index: 4;
    padding: 0.4rem 0.7rem;
    border: 1px solid var(--accent);
    border-radius: 8px;
    background: var(--panel);
    box-shadow: 0 0.3rem 1rem var(--shadow);
  }

  .refusal span {
    flex: 1 1 14rem;
  }
</style>
