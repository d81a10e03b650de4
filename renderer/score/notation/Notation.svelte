<!-- Notation and tablature of the page that the cursor, or the music, is on. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { clamp } from '../../../engine/dsp/scalar';
  import { messageOf } from '../../../engine/errors';
  import { SAME_BEAT } from '../../../engine/score/model/grid';
  import type { ExportFormat } from '../../../main/score/protocol';
  import Icon from '../../controls/Icon.svelte';
  import { chosenFrom } from '../../controls/menus';
  import type { Station } from '../../station.svelte';
  import type { Song } from '../song.svelte';
  import { drawSheet, type Engraving, playheadIn, type TabCell } from './engraving';
  import { print } from './printing';
  import './staves.css';

  const WIDTH_STEP = 20;
  const REACH_PX = 24;
  const ZOOMS = [0.5, 0.65, 0.8, 1, 1.25, 1.5];
  /** A second digit that comes this soon makes a fret above 9. */
  const SECOND_DIGIT_MS = 700;
  const HIGHEST_FRET = 24;
  const { station, song }: { station: Station; song: Song } = $props();
  const { editor } = $derived(song);
  const { sheet, position } = $derived(editor);
  let [width, zoom, alone] = $state([0, 0.8, false] as [number, number, boolean]);
  let scroller = $state<HTMLElement>();
  let caret = $state.raw<Pick<TabCell, 'track' | 'beat' | 'string'>>();
  let typed: { fret: number; time: number; note: TabCell['note'] } | undefined;
  const part = $derived(alone ? song.track : undefined);
  const steady = $derived(WIDTH_STEP * Math.floor(width / WIDTH_STEP));
  const page = $derived.by((): Engraving | string => {
    if (!sheet || steady === 0) return 'Notation appears here for lines of notes, chords and drums.';
    try {
      return drawSheet(sheet, steady, zoom);
    } catch (error) {
      return `These bars cannot be drawn (${messageOf(error)}).`;
    }
  });
  const { spots, cells, bars } = $derived(typeof page === 'string' ? { spots: [], cells: [], bars: [] } : page);
  const playing = $derived(position && bars.find(({ passes }) => passes.includes(position.bar)));
  const top = $derived(playing?.top);
  const cell = $derived(cells.find((each) => isIn(each, caret) && each.string === caret?.string));

  $effect(() => {
    const wanted = part;
    return untrack(() => editor.watchNotation(wanted));
  });

  $effect(() =>
    station.listen((update) => {
      if (update.kind === 'score-printable')
        print(update.sheet).catch((error: unknown) => station.notify(messageOf(error)));
    }),
  );

  $effect(() => {
    if (top !== undefined) scroller?.scrollTo({ top: top - 2 * REACH_PX });
  });

  function isIn({ track, beat }: TabCell, column: typeof caret): boolean {
    return track === column?.track && Math.abs(beat - column.beat) < SAME_BEAT;
  }

  /** A click on the tablature puts the caret there, and one on a staff goes to the note's text. */
  function click(event: MouseEvent & { currentTarget: HTMLElement }): void {
    const box = event.currentTarget.getBoundingClientRect();
    const [x, y] = [event.clientX - box.left, event.clientY - box.top];
    const nearest = <Place extends { x: number; y: number }>(
      places: readonly Place[],
      reach: number,
    ): Place | undefined => {
      const distance = (place: Place): number => Math.hypot(place.x - x, place.y - y);
      return places
        .filter((place) => distance(place) < reach)
        .sort((first, second) => distance(first) - distance(second))[0];
    };
    [caret, typed] = [
      nearest(
        cells.filter((each) => Math.abs(each.y - y) < 8 * zoom),
        4 * REACH_PX,
      ),
      undefined,
    ];
    const spot = nearest(spots, caret ? REACH_PX / 3 : REACH_PX);
    if (spot) editor.reveal(spot.range, !caret);
    if (caret && sheet) editor.showBar(sheet.bars[0].passes[0]);
  }

  function setFret(digit: number, { track, beat, length, string, openKey, note: drawn }: TabCell, time: number): void {
    const joined = typed && time - typed.time < SECOND_DIGIT_MS ? 10 * typed.fret + digit : Infinity;
    const fret = joined <= HIGHEST_FRET ? joined : digit;
    // The page may not show the first digit yet.
    const [note, key] = [typed?.note ?? drawn, openKey + fret];
    if (note) song.edit({ kind: 'change', track, beat: note.beat, key: note.key, to: { key, string } });
    else song.edit({ kind: 'add', track, beat, length, key, string });
    typed = { fret, time, note: { beat: note?.beat ?? beat, key } };
  }

  function press(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, timeStamp } = event;
    const along = { ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0;
    const up = { ArrowDown: -1, ArrowUp: 1 }[key] ?? 0;
    if (ctrlKey || metaKey || (!cell && along === 0)) return;
    if (song.refusal || (song.unanswered === 0 && timeStamp - (typed?.time ?? 0) > 3 * SECOND_DIGIT_MS))
      typed = undefined;
    if (!cell) {
      caret = cells.find(({ track }) => track === song.track) ?? cells.at(0);
    } else if (/^\d$/.test(key)) {
      setFret(Number(key), cell, timeStamp);
    } else if (along !== 0 || up !== 0) {
      const line =
        up === 0
          ? cells.filter(({ track, string }) => track === cell.track && string === cell.string)
          : cells.filter((each) => isIn(each, cell));
      [caret, typed] = [line[clamp(line.indexOf(cell) + along + up, 0, line.length - 1)], undefined];
    } else if ((key === 'Delete' || key === 'Backspace') && cell.note) {
      song.edit({ kind: 'remove', track: cell.track, beat: cell.note.beat, key: cell.note.key });
      typed = undefined;
    } else {
      return;
    }
    event.preventDefault();
  }
</script>

<div class="bar" role="group" aria-label="Notation">
  <button
    class="bare"
    aria-label="Earlier bars"
    disabled={sheet?.earlier === undefined}
    onclick={() => editor.showBar(sheet?.earlier ?? 0)}
  >
    <Icon name="left" />
  </button>
  <button
    class="bare"
    aria-label="Later bars"
    disabled={sheet?.later === undefined}
    onclick={() => editor.showBar(sheet?.later ?? 0)}
  >
    <Icon name="right" />
  </button>
  <span class="quiet clipped">
    {#if cell}Type a fret{:else if sheet && sheet.barsInAll > 0}From bar {sheet.bars[0].passes[0] + 1} of {sheet.barsInAll}{/if}
  </span>
  <select aria-label="Parts shown" bind:value={alone}>
    <option value={false}>All parts</option>
    <option value={true}>Only {song.track}</option>
  </select>
  <select aria-label="Zoom" bind:value={zoom}>
    {#each ZOOMS as scale (scale)}<option value={scale}>{100 * scale} %</option>{/each}
  </select>
  <button onclick={() => editor.send({ kind: 'score-print', part })}>Print…</button>
  <select
    aria-label="Export these parts"
    onchange={(event) => editor.send({ kind: 'score-export', format: chosenFrom(event) as ExportFormat, part })}
  >
    <option value="">Export</option>
    <option value="pdf">PDF</option>
    <option value="musicxml">MusicXML</option>
    <option value="gp">Guitar Pro</option>
  </select>
</div>
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class="scroller"
  tabindex="0"
  role="group"
  aria-label="Page"
  bind:clientWidth={width}
  bind:this={scroller}
  onkeydown={press}
>
  {#if typeof page === 'string'}
    <p class="note">{page}</p>
  {:else}
    <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_noninteractive_element_interactions -->
    <div
      class="staves"
      role="img"
      aria-label="Staves and tablature"
      style:--music-size="{page.fontSize}px"
      onclick={click}
    >
      <!-- eslint-disable-next-line svelte/no-at-html-tags -- alphaTab escapes the text in its SVG. -->
      {@html page.systems.join('')}
      {#each spots as spot (spot)}<i style:left="{spot.x}px" style:top="{spot.y}px"></i>{/each}
      {#if cell}<b
          class="caret"
          style:left="{cell.x}px"
          style:top="{cell.y}px"
          {@attach (caret) => caret.scrollIntoView({ block: 'nearest' })}
        ></b>{/if}
      {#if playing && position}
        <b
          class="playhead"
          style:left="{playheadIn(playing, position.share)}px"
          style:top="{playing.top}px"
          style:height="{playing.height}px"
        ></b>
      {/if}
    </div>
  {/if}
</div>

<style>
  .bar {
    display: flex;
    align-items: center;
    gap: 0.25rem;
    font-size: 0.9rem;
  }

  .bar span {
    flex: 1;
  }

  select {
    max-width: 9rem;
  }

  .scroller {
    flex: 1;
    overflow: hidden scroll;
    outline-offset: -2px;
  }

  .staves {
    position: relative;
  }

  i,
  b {
    position: absolute;
  }

  i {
    width: 14px;
    height: 14px;
    margin: -7px;
    border-radius: 50%;
    cursor: pointer;
    opacity: 0.55;
  }

  i:hover {
    background: var(--accent);
  }

  .caret {
    width: 20px;
    height: 16px;
    margin: -8px -10px;
    border: 2px solid var(--accent);
    border-radius: 4px;
    pointer-events: none;
  }

  .playhead {
    width: 3px;
    background: var(--accent);
    opacity: 0.8;
    pointer-events: none;
  }
</style>
