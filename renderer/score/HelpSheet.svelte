<!-- The score language in a few lessons, and what the selected track can do. -->
<script lang="ts">
  import { matchesSearch } from '../../engine/formats/text/search';
  import { instrumentById } from '../../engine/instruments/registry';
  import { describeRange } from '../../engine/patches/parameters';
  import { HELP_TOPICS } from '../../engine/score/edit/help-topics';
  import { marksOf } from '../../engine/score/model/marks';
  import Icon from '../controls/Icon.svelte';
  import type { Station } from '../station.svelte';
  import type { Song } from './song.svelte';

  const { station, song }: { station: Station; song: Song } = $props();
  let query = $state('');
  const instrument = $derived(instrumentById(song.strip?.patch.instrument ?? 'guitar'));
  const lists = $derived({
    Marks: [...new Set(marksOf(instrument.id).values())].map(({ marks, name }) => [`!${marks[0]}`, name]),
    Knobs: Object.entries(instrument.parameters).map(([key, each]) => [
      key,
      `${each.help} It is ${describeRange(each)}.`,
    ]),
  });

  /** It goes at the end, where it plays after the song. */
  function insert(example: string): void {
    const text = song.editor.view.state.doc.toString();
    const isAfterMusic = (song.editor.check.outline?.bars ?? 0) > 0 && !example.startsWith('section');
    song.showsText = true;
    song.editor.replace({
      from: text.trimEnd().length,
      to: text.length,
      insert: `\n\n${isAfterMusic ? '---\n' : ''}${example}\n`,
    });
  }
</script>

<div class="sheet" role="group" aria-label="Help">
  <p class="note">
    Add a track, then click the grid, draw on the roll, or press Record notes and play. Space plays and stops. All of it
    is written into the text, which you can also type.
  </p>
  <input type="search" aria-label="Search the help" placeholder="Search the help" bind:value={query} />
  {#each HELP_TOPICS.filter( ({ title, text, example }) => matchesSearch( query, [title, text, example] ) ) as { title, text, example } (title)}
    {@const playing = station.window.preview === title}
    <article>
      <div class="row">
        <h2>{title}</h2>
        <button
          class="bare push"
          aria-label="Hear: {title}"
          aria-pressed={playing}
          onclick={() => station.preview('help', title)}
        >
          <Icon name={playing ? 'stop' : 'play'} /> Hear
        </button>
        <button class="bare" aria-label="Insert: {title}" onclick={() => insert(example)}>
          <Icon name="add" /> Insert
        </button>
      </div>
      <p>{text}</p>
      <pre>{example}</pre>
    </article>
  {/each}
  {#each Object.entries(lists) as [heading, entries] (heading)}
    {@const found = entries.filter((words) => matchesSearch(query, words))}
    {#if found.length > 0}
      <article>
        <h2>{heading}: {instrument.name}</h2>
        <dl>
          {#each found as [word, meaning] (word)}<dt>{word}</dt>
            <dd>{meaning}</dd>{/each}
        </dl>
      </article>
    {/if}
  {/each}
</div>

<style>
  .sheet {
    padding: 0 0.6rem;
    overflow-y: auto;
  }

  input {
    width: 100%;
  }

  article {
    margin-top: 0.7rem;
  }

  h2,
  p {
    margin: 0;
  }

  .note {
    margin-bottom: 0.5rem;
  }

  pre,
  dt {
    font:
      0.88rem / 1.55 ui-monospace,
      'DejaVu Sans Mono',
      Menlo,
      Consolas,
      monospace;
  }

  pre {
    margin: 0.4rem 0;
    padding: 0.4rem 0.6rem;
    border-radius: 6px;
    background: var(--well);
    white-space: pre-wrap;
  }

  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 0.2rem 1rem;
  }

  dd {
    margin: 0;
    color: var(--quiet);
  }
</style>
