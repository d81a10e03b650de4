<!-- The title, tempo, metre, key and swing that the song starts with. -->
<script lang="ts">
  import { CIRCLE_OF_FIFTHS } from '../../engine/score/model/names';
  import type { TextChange } from '../../main/score/protocol';
  import type { Song } from './song.svelte';

  type Key = Extract<TextChange, { what: 'heading' }>['key'];

  const METRES = ['2/4', '3/4', '4/4', '5/4', '6/8', '7/8', '9/8', '12/8'];
  const MOST_SHARPS = 7;
  const { song }: { song: Song } = $props();
  const outline = $derived(song.editor.check.outline);

  /** The field shows what the text has, until the text has taken the change. */
  function set(key: Key, field: HTMLInputElement | HTMLSelectElement, present: string): void {
    song.write({ what: 'heading', key, value: field.value.trim() || (key === 'title' ? 'Untitled' : present) });
    field.value = present;
  }
</script>

{#if outline}
  {@const { title, opening } = outline}
  {@const bpm = String(Number(outline.bpm.toFixed(2)))}
  {@const metre = `${opening.count}/${opening.unit}`}
  {@const key = CIRCLE_OF_FIFTHS[(opening.fifths ?? 0) + MOST_SHARPS]}
  <div role="group" aria-label="Song">
    <input
      class="title"
      type="text"
      aria-label="Title"
      placeholder="Title"
      maxlength="200"
      value={title}
      onchange={(event) => set('title', event.currentTarget, title)}
    />
    <label>
      <input
        type="text"
        inputmode="decimal"
        aria-label="Tempo in bpm"
        value={bpm}
        onchange={(event) => set('tempo', event.currentTarget, bpm)}
      />
      <span class="quiet">bpm</span>
    </label>
    <select aria-label="Metre" value={metre} onchange={(event) => set('time', event.currentTarget, metre)}>
      {#each new Set([...METRES, metre]) as name (name)}<option>{name}</option>{/each}
    </select>
    <select aria-label="Key" value={key} onchange={(event) => set('key', event.currentTarget, key)}>
      {#each CIRCLE_OF_FIFTHS.slice(0, 2 * MOST_SHARPS + 1) as name, index (name)}
        <option value={name}>{name} / {CIRCLE_OF_FIFTHS[index + 3]}m</option>
      {/each}
    </select>
    <button
      aria-pressed={!!opening.swing}
      onclick={() => song.write({ what: 'heading', key: 'swing', value: opening.swing ? 'off' : '66' })}
    >
      Swing
    </button>
  </div>
{/if}

<style>
  div,
  label {
    display: flex;
    flex: none;
    align-items: center;
    gap: 0.3rem;
  }

  label input {
    width: 3.4rem;
    padding-inline: 0.4rem;
    text-align: right;
  }

  .title {
    width: clamp(7rem, 11vw, 18rem);
  }
</style>
