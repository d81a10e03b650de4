<!-- Notes as bars on a grid of pitch and time, to be drawn, moved and lengthened. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { keyName, OCTAVE } from '../../../engine/dsp/pitch';
  import { clamp } from '../../../engine/dsp/scalar';
  import { MAX_DATA } from '../../../engine/midi/messages';
  import type { Roll, RollNote } from '../../../engine/score/edit/views';
  import { barIndexAt, endOf, SAME_BEAT } from '../../../engine/score/model/grid';
  import { isBlack } from '../../play/piano-keys';
  import type { Song } from '../song.svelte';
  import Cursors from './Cursors.svelte';
  import NoteFields from './NoteFields.svelte';

  interface Props {
    song: Song;
    roll: Roll;
    snap: number;
    /** Of a new note. */
    length: number;
    playhead: number | undefined;
    cursor: number | undefined;
    /** Moves the cursor of step entry. */
    place: (beat: number) => void;
  }

  type Shape = Pick<RollNote, 'beat' | 'length' | 'key'>;

  const ROW_PX = 14;
  const EDGE_PX = 7;
  const VELOCITY = 80;
  const { song, roll, snap, length, playhead, cursor, place }: Props = $props();
  const [from, to] = $derived([roll.bars[0].start, endOf(roll.bars)]);
  const highest = $derived(Math.max(roll.highest, ...roll.notes.map(({ key }) => key)));
  const lowest = $derived(Math.min(roll.lowest, ...roll.notes.map(({ key }) => key)));
  const keys = $derived(Array.from({ length: highest + 1 - lowest }, (_, row) => highest - row));
  let field = $state<HTMLElement>();
  let scroller = $state<HTMLElement>();
  let chosen = $state.raw<Pick<RollNote, 'beat' | 'key'>>();
  /** The note under the hand: what it was, if it was there, and what it is now, if it is left. It stays until the text has it. */
  let draft = $state.raw<{ was?: RollNote; shape?: Shape }>();
  let grip = $state.raw<{ beat: number; key: number; lengthens: boolean }>();
  const shown = $derived(grip || song.unanswered > 0 ? draft : undefined);
  const selected = $derived(roll.notes.find((note) => isAt(note, chosen)));
  const page = $derived(roll.first);

  // A page opens on its notes, or on the instrument's usual range.
  $effect(() => {
    void page;
    untrack(() => {
      const played = roll.notes.map(({ key }) => key);
      if (!scroller || (played.length === 0 && scroller.scrollTop > 0)) return;
      const middle =
        played.length > 0
          ? (Math.min(...played) + Math.max(...played)) / 2
          : roll.lowest + (roll.instrument.endsWith('bass') ? 8 : 19);
      scroller.scrollTop = (highest - middle) * ROW_PX - scroller.clientHeight / 2;
    });
  });

  function isAt(note: Shape, at: Pick<Shape, 'beat' | 'key'> | undefined): boolean {
    return note.key === at?.key && Math.abs(note.beat - at.beat) < SAME_BEAT;
  }

  const percent = (beats: number): string => `${(100 * beats) / (to - from)}%`;
  const boxOf = (note: Shape): string =>
    `left: ${percent(note.beat - from)}; width: ${percent(note.length)}; top: ${(highest - note.key) * ROW_PX}px`;

  function pointAt({ clientX, clientY }: PointerEvent): { beat: number; key: number } {
    const { left, top, width } = field?.getBoundingClientRect() ?? new DOMRect();
    const key = clamp(highest - Math.floor((clientY - top) / ROW_PX), lowest, highest);
    return { beat: from + ((to - from) * (clientX - left)) / width, key };
  }

  function onGrid(beat: number): number {
    const { start } = roll.bars[barIndexAt(roll.bars, Math.max(from, beat))];
    return start + snap * Math.floor((Math.max(from, beat) - start) / snap + SAME_BEAT);
  }

  function grab(event: PointerEvent, was?: RollNote): void {
    if (event.button !== 0) return;
    event.stopPropagation();
    const point = pointAt(event);
    if (!was && song.stepping) return place(onGrid(point.beat));
    const { right, width } = (event.currentTarget as HTMLElement).getBoundingClientRect();
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    grip = { ...point, lengthens: !was || right - event.clientX < Math.min(EDGE_PX, width / 2) };
    const shape = was ?? { beat: onGrid(point.beat), length, key: point.key };
    [draft, chosen] = [{ was, shape }, shape];
    song.audition(shape.key, was?.velocity ?? VELOCITY);
    if (was?.range) song.editor.reveal(was.range, false);
  }

  function drag(event: PointerEvent): void {
    if (!grip || !draft?.shape) return;
    const { was, shape } = draft;
    const point = pointAt(event);
    const moved = snap * Math.round((point.beat - grip.beat) / snap);
    if (!grip.lengthens && was) {
      if (point.key !== shape.key) song.audition(point.key, was.velocity);
      draft = { was, shape: { ...shape, beat: Math.max(0, was.beat + moved), key: point.key } };
    } else if (was) {
      draft = { was, shape: { ...shape, length: moved === 0 ? was.length : Math.max(snap, was.length + moved) } };
    } else if (moved !== 0 || shape.length !== length) {
      draft = { shape: { ...shape, length: Math.max(snap, onGrid(point.beat) + snap - shape.beat) } };
    }
  }

  function commit(was: RollNote | undefined, { beat, length: own, key }: Shape): void {
    const { track } = roll;
    const shape = { beat, length: own, key };
    draft = { was, shape };
    chosen = { beat, key };
    if (!was) song.edit({ kind: 'add', track, beat, length: own, key });
    else if (!isAt(was, chosen) || own !== was.length)
      song.edit({ kind: 'change', track, beat: was.beat, key: was.key, to: shape });
  }

  function release(): void {
    if (grip && draft?.shape) commit(draft.was, draft.shape);
    grip = undefined;
  }

  function remove(was: RollNote): void {
    const { beat, key } = was;
    draft = { was };
    song.edit({ kind: 'remove', track: roll.track, beat, key });
  }

  /** The arrows move the selected note. With Shift they lengthen it, or move it by an octave. */
  function press(event: KeyboardEvent): void {
    const note = selected;
    const along = { ArrowLeft: -snap, ArrowRight: snap }[event.key] ?? 0;
    const up = ({ ArrowDown: -1, ArrowUp: 1 }[event.key] ?? 0) * (event.shiftKey ? OCTAVE : 1);
    if (!note || (along === 0 && up === 0 && event.key !== 'Delete' && event.key !== 'Backspace')) return;
    event.preventDefault();
    field?.focus({ preventScroll: true });
    if (along === 0 && up === 0) return remove(note);
    const [later, longer] = event.shiftKey ? [0, along] : [along, 0];
    const key = clamp(note.key + up, 0, MAX_DATA);
    commit(note, {
      beat: Math.max(0, note.beat + later),
      length: Math.max(Math.min(snap, note.length), note.length + longer),
      key,
    });
  }
</script>

<div class="scroller" bind:this={scroller} style:--row="{ROW_PX}px">
  <div class="bars">
    {#each roll.bars as { start, length: own, chords }, index (start)}
      {@const bar = roll.first + index}
      <label style:flex={own}>
        <small class="quiet">{bar + 1}</small>
        <input
          type="text"
          aria-label="Chords of bar {bar + 1}"
          placeholder="Chords"
          spellcheck="false"
          value={chords}
          onchange={({ currentTarget }) =>
            song.edit({ kind: 'chords', track: roll.track, bar, symbols: currentTarget.value })}
        />
      </label>
    {/each}
  </div>
  <div class="body">
    <div class="keys" aria-hidden="true">
      {#each keys as key (key)}<i class:black={isBlack(key)} data-key={keyName(key)}>
          {key % OCTAVE === 0 ? keyName(key) : ''}
        </i>{/each}
    </div>
    <!-- The keyboard adds notes by step entry, and reaches those that are there by Tab. -->
    <!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
    <div
      class="field"
      role="group"
      tabindex="-1"
      aria-label="Piano roll"
      bind:this={field}
      onpointerdown={grab}
      onpointermove={drag}
      onpointerup={release}
      onpointercancel={() => (grip = undefined)}
      onkeydown={press}
    >
      {#each keys as key (key)}<i class:black={isBlack(key)}></i>{/each}
      {#each roll.bars as { start, length: own } (start)}
        <b
          style:left={percent(start - from)}
          style:width={percent(own)}
          style:--beat="{100 / own}%"
          style:--step="{(100 * snap) / own}%"
        ></b>
      {/each}
      {#each roll.notes as note, index (index)}
        {#if note.ofChord}
          <span class="played strummed" style={boxOf(note)}></span>
        {:else}
          <button
            class="played"
            class:chosen={note === selected}
            class:lifted={isAt(note, shown?.was)}
            style="{boxOf(note)}; --weight: {45 + (55 * note.velocity) / MAX_DATA}%"
            aria-label="{keyName(note.key)} at beat {Number((note.beat - from + 1).toFixed(2))}"
            onpointerdown={(event) => grab(event, note)}
            onfocus={() => (chosen = note)}
            ondblclick={() => remove(note)}
          ></button>
        {/if}
      {/each}
      {#if shown?.shape}<span class="played chosen" style={boxOf(shown.shape)}></span>{/if}
      <Cursors {playhead} {cursor} />
    </div>
  </div>
</div>
<NoteFields {song} {roll} note={selected} />

<style>
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
    border-radius: 6px;
  }

  .bars {
    position: sticky;
    top: 0;
    z-index: 2;
    display: flex;
    padding: 0 0 2px 2.2rem;
    background: var(--panel);
  }

  label {
    display: flex;
    align-items: center;
    gap: 0.3rem;
    min-width: 0;
    padding-inline: 0.2rem;
  }

  .bars label input[type='text'] {
    width: 100%;
    min-height: 1.6rem;
    padding: 0 0.4rem;
    font-weight: 600;
  }

  input::placeholder {
    font-weight: 400;
  }

  .body {
    display: grid;
    grid-template-columns: 2.2rem minmax(0, 1fr);
    user-select: none;
  }

  i {
    display: block;
    height: var(--row);
    font: 0.72rem / var(--row) Inter;
  }

  .keys i {
    padding-right: 2px;
    background: #e9e5dc;
    color: #3a362f;
    text-align: right;
  }

  .keys .black {
    background: linear-gradient(to right, #1c1a17 62%, #e9e5dc 0);
  }

  .field {
    position: relative;
    overflow: hidden;
    outline: none;
    background: var(--raised);
    cursor: crosshair;
    touch-action: none;
  }

  .field .black {
    background: var(--well);
    opacity: 0.6;
  }

  b {
    position: absolute;
    inset-block: 0;
    background:
      linear-gradient(to right, var(--quiet) 1px, transparent 0),
      linear-gradient(to right, color-mix(in srgb, var(--quiet) 40%, transparent) 1px, transparent 0) 0 / var(--beat),
      linear-gradient(to right, color-mix(in srgb, var(--quiet) 12%, transparent) 1px, transparent 0) 0 / var(--step);
  }

  .played {
    position: absolute;
    min-width: 4px;
    height: var(--row);
    min-height: 0;
    padding: 0;
    border: 1px solid var(--well);
    border-radius: 3px;
    background: color-mix(in srgb, var(--accent) var(--weight, 85%), var(--well));
    cursor: grab;
    touch-action: none;
  }

  span.played {
    pointer-events: none;
  }

  button.played::after {
    content: '';
    position: absolute;
    inset: 0 0 0 auto;
    width: min(6px, 50%);
    cursor: ew-resize;
  }

  .strummed {
    background: color-mix(in srgb, var(--good) 45%, var(--well));
  }

  .chosen {
    outline: 2px solid var(--text);
    outline-offset: -1px;
  }

  .lifted {
    opacity: 0;
  }
</style>
