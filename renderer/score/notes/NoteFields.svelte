<!-- The velocity and the techniques of the selected note, or else the strum of the track's chords. -->
<script lang="ts">
  import { keyName } from '../../../engine/dsp/pitch';
  import { MAX_DATA } from '../../../engine/midi/messages';
  import type { NoteChange } from '../../../engine/score/edit/edits';
  import type { Roll, RollNote } from '../../../engine/score/edit/views';
  import { marksOf } from '../../../engine/score/model/marks';
  import Icon from '../../controls/Icon.svelte';
  import { chosenFrom } from '../../controls/menus';
  import type { Song } from '../song.svelte';

  const STRUMS = {
    off: 'Held',
    'D-D-D-D-': 'On the beats',
    'D-DU-UDU': 'Folk',
    DUDUDUDU: 'Eighths',
    '-D-D-D-D': 'Off the beats',
    'B-DUB-DU': 'Bass and chord',
    B3212321: 'Arpeggio',
  };
  const { song, roll, note }: { song: Song; roll: Roll; note: RollNote | undefined } = $props();
  const marks = $derived(marksOf(roll.instrument));
  /** Those that need no number, and take no time from other notes. */
  const techniques = $derived(
    [...new Set(marks.values())].filter(
      ({ value, marks: [name] }) =>
        !['grace', 'steal', 'fermata'].includes(name) && (!value || value.usual !== undefined),
    ),
  );

  function change(to: NoteChange): void {
    if (note) song.edit({ kind: 'change', track: roll.track, beat: note.beat, key: note.key, to });
  }

  function add(name: string): void {
    const usual = marks.get(name)?.value?.usual;
    change({ marks: { [name]: usual === undefined ? [] : [usual] } });
  }
</script>

<div role="group" aria-label="Selected note">
  {#if note}
    <strong>{keyName(note.key)}</strong>
    <label>
      Velocity
      <input
        type="range"
        min="1"
        max={MAX_DATA}
        value={note.velocity}
        onchange={({ currentTarget }) => change({ marks: { v: [currentTarget.valueAsNumber] } })}
      />
    </label>
    <span class="quiet">{note.velocity}</span>
    <select aria-label="Technique" onchange={(event) => add(chosenFrom(event))}>
      <option value="">Technique</option>
      {#each techniques.toReversed() as { name, marks: [mark] } (mark)}<option value={mark}>
          {name.split(/[:,]/)[0]}
        </option>{/each}
    </select>
    {#each Object.keys(note.marks).filter((name) => name !== 'v') as name (name)}
      <button
        title={marks.get(name)?.name}
        aria-label="Take off {name}"
        onclick={() => change({ marks: { [name]: null } })}
      >
        {name}
        <Icon name="close" />
      </button>
    {/each}
    <button
      class="push"
      onclick={() => song.edit({ kind: 'remove', track: roll.track, beat: note.beat, key: note.key })}
    >
      Delete
    </button>
  {:else}
    <span class="quiet clipped">Click to draw a note. Drag it, or its end. Type chords above the bars.</span>
    {#if roll.bars.some(({ chords }) => chords !== '')}
      <select
        class="push"
        aria-label="Strum"
        value={roll.strum || 'off'}
        onchange={({ currentTarget }) =>
          song.edit({ kind: 'chords', track: roll.track, bar: roll.first, strum: currentTarget.value })}
      >
        {#each Object.entries({ [roll.strum || 'off']: roll.strum, ...STRUMS }) as [cells, label] (cells)}<option
            value={cells}
          >
            Strum: {label}
          </option>{/each}
      </select>
    {/if}
  {/if}
</div>

<style>
  div,
  label {
    display: flex;
    align-items: center;
    gap: 0.4rem;
  }

  div {
    flex: none;
    height: 2rem;
    overflow: auto hidden;
    font-size: 0.9rem;
  }

  input {
    width: 6.5rem;
  }

  select {
    flex: none;
    max-width: 11rem;
  }
</style>
