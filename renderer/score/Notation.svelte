<!-- Notation and tablature of the page that the cursor, or the music, is on. -->
<script lang="ts">
  import { messageOf } from '../../engine/errors';
  import { PAGE_BARS } from '../../engine/score/notation/sheet';
  import { engrave, type Engraving } from './engraving';
  import type { ScoreEditor } from './score-editor.svelte';

  const { editor }: { editor: ScoreEditor } = $props();
  const WIDTH_STEP = 20;
  const REACH = 24;
  let width = $state(0);
  const steady = $derived(WIDTH_STEP * Math.floor(width / WIDTH_STEP));
  const sheet = $derived(editor.sheet);
  const page = $derived.by((): Engraving | string => {
    if (!sheet || steady === 0) return 'Notation appears here for lines of notes, chords and drums.';
    try {
      return engrave(sheet, steady);
    } catch (error) {
      return `These bars cannot be drawn (${messageOf(error)}).`;
    }
  });
  const spots = $derived(typeof page === 'string' ? [] : page.spots);

  function turn(pages: number): void {
    editor.send({ kind: 'score-page', bar: (sheet?.firstBar ?? 0) + pages * PAGE_BARS });
  }

  function goToText(event: MouseEvent & { currentTarget: HTMLElement }): void {
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const distance = ({ x, y }: (typeof spots)[number]): number =>
      Math.hypot(event.clientX - left - x, event.clientY - top - y);
    const [nearest] = spots
      .filter((spot) => distance(spot) < REACH)
      .sort((first, second) => distance(first) - distance(second));
    if (nearest) editor.reveal(nearest.range);
  }
</script>

<section class="card" aria-label="Notation">
  {#if sheet}
    <div class="row">
      <button aria-label="Earlier bars" disabled={sheet.firstBar === 0} onclick={() => turn(-1)}>‹</button>
      <button aria-label="Later bars" disabled={sheet.firstBar + PAGE_BARS >= sheet.barsInAll} onclick={() => turn(1)}>
        ›
      </button>
      <span class="quiet">Bars {sheet.firstBar + 1} to {sheet.firstBar + sheet.bars.length} of {sheet.barsInAll}</span>
    </div>
  {/if}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="scroller" tabindex="0" role="group" aria-label="Page" bind:clientWidth={width}>
    {#if typeof page === 'string'}
      <p class="quiet">{page}</p>
    {:else}
      <!-- The keyboard reaches every note in the text itself. -->
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_noninteractive_element_interactions -->
      <div
        class="page"
        role="img"
        aria-label="Staves and tablature"
        style:--music-size="{page.fontSize}px"
        onclick={goToText}
      >
        <!-- eslint-disable-next-line svelte/no-at-html-tags -- alphaTab escapes the text in its SVG. -->
        {@html page.systems.join('')}
        {#each spots as spot (spot)}<i style:left="{spot.x}px" style:top="{spot.y}px"></i>{/each}
      </div>
    {/if}
  </div>
</section>

<style>
  @font-face {
    font-family: Bravura;
    src: url('@coderline/alphatab/font/Bravura.woff2') format('woff2');
  }

  section {
    display: flex;
    flex-direction: column;
    gap: 0.3rem;
    min-width: 0;
    min-height: 0;
    padding: 0.5rem;
  }

  .scroller {
    flex: 1;
    overflow: hidden scroll;
  }

  .page {
    position: relative;
    fill: currentColor;
  }

  .page :global(svg) {
    display: block;
    overflow: visible;
  }

  .page :global(.at) {
    font: var(--music-size) / 1 Bravura;
  }

  i {
    position: absolute;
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
</style>
