<!-- A row of cells for each drum. A click puts a stroke there, or takes it away. -->
<script lang="ts">
  import type { Roll, RollNote } from '../../../engine/score/edit/views';
  import { SAME_BEAT } from '../../../engine/score/model/grid';
  import type { Marks } from '../../../engine/score/model/marks';
  import { DRUM_KEYS, drumName } from '../../../engine/score/model/names';
  import { chosenFrom } from '../../controls/menus';
  import Tabs from '../../controls/Tabs.svelte';
  import { capitalised } from '../../controls/wording';
  import type { Song } from '../song.svelte';
  import Cursors from './Cursors.svelte';

  interface Props {
    song: Song;
    roll: Roll;
    snap: number;
    playhead: number | undefined;
    cursor: number | undefined;
  }

  type Cell = Pick<RollNote, 'key' | 'beat' | 'marks'>;

  const USUAL = {
    kick: 'Kick',
    snare: 'Snare',
    hat: 'Hi-hat',
    open: 'Open hat',
    crash: 'Crash',
    ride: 'Ride',
    tom1: 'High tom',
    floor: 'Floor tom',
  };
  const LABELS = new Map(Object.entries(USUAL).map(([name, label]) => [DRUM_KEYS.get(name) ?? 0, label]));
  const STROKES: Record<string, Marks> = {
    Stroke: {},
    Accent: { acc: [] },
    Ghost: { ghost: [] },
    Flam: { flam: [] },
    Roll: { trem: [32] },
  };
  const SIGNS: Record<string, string> = { Accent: '>', Ghost: '·', Flam: 'f', Roll: 'z' };
  const MOVES: Partial<Record<string, [number, number]>> = {
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
  };
  const VELOCITY = 90;

  const { song, roll, snap, playhead, cursor }: Props = $props();
  let stroke = $state('Stroke');
  let added = $state<number[]>([]);
  /** The one cell that Tab stops at. */
  let focused = $state([0, 0]);
  let grid = $state<HTMLElement>();
  /** The notes as they will be once the text has the last click, which a long score takes a while over. */
  let expected = $state.raw<readonly Cell[]>();
  const cells = $derived<readonly Cell[]>(expected ?? roll.notes);
  const keys = $derived([...new Set([...LABELS.keys(), ...added, ...roll.notes.map(({ key }) => key)])]);
  const steps = $derived(
    roll.bars.flatMap(({ start, length }, bar) =>
      Array.from({ length: Math.ceil(length / snap - SAME_BEAT) }, (_, step) => ({
        beat: start + step * snap,
        end: start + Math.min(length, (step + 1) * snap),
        name: `bar ${roll.first + bar + 1}, step ${step + 1}`,
        number: step === 0 ? roll.first + bar + 1 : undefined,
        isOffBeat: Math.floor(step * snap + SAME_BEAT) % 2 === 1,
      })),
    ),
  );

  $effect(() => {
    if (song.unanswered === 0) expected = undefined;
  });

  const labelOf = (key: number): string => LABELS.get(key) ?? capitalised(drumName(key) ?? `key ${key}`);
  const strokeOf = ({ marks }: Cell): string =>
    Object.keys(SIGNS).find((name) => Object.keys(STROKES[name])[0] in marks) ?? 'Stroke';

  function click(key: number, beat: number, note: Cell | undefined): void {
    const { track } = roll;
    const marks = STROKES[stroke];
    const clears = note !== undefined && (stroke === 'Stroke' || strokeOf(note) === stroke);
    expected = [
      ...cells.filter((other) => other !== note),
      ...(clears ? [] : [{ key, beat: note?.beat ?? beat, marks }]),
    ];
    if (clears) return song.edit({ kind: 'remove', track, key, beat: note.beat });
    song.audition(key, VELOCITY);
    if (!note) return song.edit({ kind: 'add', track, key, beat, length: snap, marks });
    const others = Object.fromEntries(Object.keys(STROKES[strokeOf(note)]).map((name) => [name, null]));
    song.edit({
      kind: 'change',
      track,
      key,
      beat: note.beat,
      to: { marks: { ...others, ...(marks as Record<string, number[]>) } },
    });
  }

  function press(event: KeyboardEvent, row: number, column: number): void {
    const [down, right] = MOVES[event.key] ?? [0, 0];
    if (down === 0 && right === 0) return;
    event.preventDefault();
    grid?.querySelectorAll<HTMLElement>('.cell')[(row + down) * steps.length + column + right]?.focus();
  }
</script>

<div class="scroller">
  <div class="grid" role="group" aria-label="Drum grid" style:--steps={steps.length} bind:this={grid}>
    <span></span>
    {#each steps as { beat, number } (beat)}<small class="quiet">{number}</small>{/each}
    {#each keys as key, row (key)}
      {@const notes = cells.filter((note) => note.key === key)}
      <span class="clipped">{labelOf(key)}</span>
      {#each steps as { beat, end, name, number, isOffBeat }, column (column)}
        {@const note = notes.find((each) => each.beat > beat - SAME_BEAT && each.beat < end - SAME_BEAT)}
        <button
          class="cell {note && strokeOf(note)}"
          class:off={isOffBeat}
          class:first={number !== undefined}
          aria-label="{labelOf(key)}, {name}"
          aria-pressed={!!note}
          tabindex={row === Math.min(focused[0], keys.length - 1) && column === Math.min(focused[1], steps.length - 1)
            ? 0
            : -1}
          data-sign={note && SIGNS[strokeOf(note)]}
          onfocus={() => (focused = [row, column])}
          onclick={() => click(key, beat, note)}
          onkeydown={(event) => press(event, row, column)}
        ></button>
      {/each}
    {/each}
    <div class="over"><Cursors {playhead} {cursor} /></div>
  </div>
</div>
<div class="row">
  <Tabs label="Stroke to write" look="joined" names={Object.keys(STROKES)} bind:chosen={stroke} />
  <select class="push" aria-label="Add a drum" onchange={(event) => added.push(Number(chosenFrom(event)))}>
    <option value="">Add a drum</option>
    {#each new Set(DRUM_KEYS.values()) as key (key)}{#if !keys.includes(key)}<option value={key}>
          {labelOf(key)}
        </option>{/if}{/each}
  </select>
</div>

<style>
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: auto;
  }

  .grid {
    position: relative;
    display: grid;
    grid-template: 1rem / 5rem repeat(var(--steps), minmax(0.7rem, 1fr));
    grid-auto-rows: minmax(1.25rem, 2.6rem);
    gap: 2px;
    height: 100%;
    font-size: 0.88rem;
  }

  span {
    align-self: center;
  }

  small {
    line-height: 1;
    white-space: nowrap;
  }

  .cell {
    min-height: 0;
    padding: 0;
    border-radius: 3px;
    line-height: 1;
  }

  .cell[aria-pressed='false'] {
    border-color: transparent;
    background: color-mix(in srgb, var(--line) 90%, var(--panel));
  }

  .off[aria-pressed='false'] {
    background: color-mix(in srgb, var(--line) 45%, var(--panel));
  }

  .first {
    box-shadow: -2px 0 var(--quiet);
  }

  .Ghost {
    opacity: 0.55;
  }

  .cell::after {
    content: attr(data-sign);
  }

  .over {
    position: absolute;
    inset: 1rem 0 0 calc(5rem + 2px);
    pointer-events: none;
  }

  .row {
    font-size: 0.9rem;
  }
</style>
