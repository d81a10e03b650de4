<!-- A few bars of the selected track, as a drum grid or a piano roll. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { NoteEdit } from '../../../engine/score/edit/edits';
  import { endOf, SAME_BEAT } from '../../../engine/score/model/grid';
  import Icon from '../../controls/Icon.svelte';
  import type { Station } from '../../station.svelte';
  import type { Song } from '../song.svelte';
  import DrumGrid from './DrumGrid.svelte';
  import PianoRoll from './PianoRoll.svelte';
  import { StepEntry } from './step-entry.svelte';

  const SNAPS = { '1/4': 1, '1/8': 1 / 2, '1/16': 1 / 4, '1/32': 1 / 8, '1/8 triplet': 1 / 3, '1/16 triplet': 1 / 6 };
  const LENGTHS = { Whole: 4, Half: 2, 'Dotted 1/4': 1.5, ...SNAPS };
  const { station, song }: { station: Station; song: Song } = $props();
  const { editor } = $derived(song);
  const roll = $derived(song.roll?.track === song.track ? song.roll : null);
  const wanted = $derived(JSON.stringify(song.shown));
  let snap = $state(1 / 4);
  let length = $state(1);
  const steps = untrack(() => new StepEntry(station, song, () => (roll?.isKit ? snap : length)));
  /** Where the music has got to, as a share of the page. */
  const playhead = $derived.by(() => {
    const bar = roll?.bars[(editor.position?.bar ?? NaN) - roll.first];
    return roll && bar && editor.position ? shareOf(bar.start + editor.position.share * bar.length) : undefined;
  });

  $effect(() => {
    void [wanted, editor.check];
    untrack(() => song.shown && station.send({ kind: 'score-roll', shown: song.shown }));
  });

  $effect(() => (song.stepping ? untrack(() => steps.listen()) : undefined));

  function shareOf(beat: number): number {
    const from = roll?.bars[0].start ?? 0;
    return (beat - from) / (endOf(roll?.bars ?? []) - from);
  }

  /** Plays these bars again in the next ones, and turns to those. */
  function copyOn(): void {
    if (!roll) return;
    const { track, first, count, bars } = roll;
    const shift = endOf(bars) - bars[0].start;
    const notes = roll.notes.filter(
      ({ ofChord, beat, length: own }) => !ofChord && own > 0 && beat > bars[0].start - SAME_BEAT,
    );
    song.show(first + count);
    song.edit(
      ...notes.map(({ beat, key, length: own, marks }): NoteEdit => ({
        kind: 'add',
        track,
        beat: beat + shift,
        key,
        length: own,
        marks,
      })),
      ...bars.flatMap(({ chords: symbols }, index): NoteEdit[] =>
        symbols ? [{ kind: 'chords', track, bar: first + count + index, symbols }] : [],
      ),
    );
  }
</script>

<div class="bar" role="group" aria-label="Editing">
  <button class="bare" aria-label="Earlier bars" disabled={song.first === 0} onclick={() => song.show(song.first - 1)}>
    <Icon name="left" />
  </button>
  <select aria-label="Bars shown" bind:value={song.count} onchange={() => song.show(song.first)}>
    {#each [1, 2, 4, 8] as count (count)}<option value={count}>{count === 1 ? '1 bar' : `${count} bars`}</option>{/each}
  </select>
  <button class="bare" aria-label="Later bars" onclick={() => song.show(song.first + song.count)}>
    <Icon name="right" />
  </button>
  <select aria-label="Grid" bind:value={snap}>
    {#each Object.entries(SNAPS) as [label, beats] (label)}<option value={beats}>Grid {label}</option>{/each}
  </select>
  {#if !roll?.isKit}
    <select aria-label="Length of new notes" bind:value={length}>
      {#each Object.entries(LENGTHS) as [label, beats] (label)}<option value={beats}>{label} note</option>{/each}
    </select>
  {/if}
  <button
    title="Each note or chord that you play is written at the cursor"
    aria-pressed={song.stepping}
    onclick={() => (song.stepping = !song.stepping)}
  >
    Step entry
  </button>
  {#if song.stepping}
    <button aria-label="Step back" onclick={() => steps.move(-1)}>Back</button>
    <button onclick={() => steps.move(1)}>Rest</button>
  {:else}
    <button title="Writes these bars again in the next ones" disabled={!roll?.notes.length} onclick={copyOn}>
      Copy on
    </button>
  {/if}
  {#if song.everywhere}
    <button
      aria-pressed="true"
      title="An edit of a repeat or a pattern changes every playing"
      onclick={() => (song.everywhere = false)}
    >
      All repeats
    </button>
  {/if}
</div>
{#if roll}
  {@const marks = { playhead, cursor: song.stepping ? shareOf(steps.beat) : undefined }}
  {#key roll.track}
    {#if roll.isKit}
      <DrumGrid {song} {roll} {snap} {...marks} />
    {:else}
      <PianoRoll {song} {roll} {snap} {length} {...marks} place={(beat) => (steps.beat = beat)} />
    {/if}
  {/key}
{:else if song.roll === null && editor.check.outline === null}
  <p class="note">This track is played by guitar commands, which are written in the text.</p>
{/if}

<style>
  .bar {
    display: flex;
    flex-wrap: wrap;
    gap: 0.25rem;
    font-size: 0.9rem;
  }

  [aria-label='Grid'],
  [aria-label='Length of new notes'] {
    width: 7.4rem;
  }
</style>
