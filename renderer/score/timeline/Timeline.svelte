<!-- The tracks, each beside the bars in which it plays. -->
<script lang="ts">
  import { nameOf, type SessionStrip } from '../../../engine/host/sets/session-state';
  import { MAX_BARS } from '../../../engine/score/model/grid';
  import type { ScoreState } from '../../../main/score/protocol';
  import { chosenFrom } from '../../controls/menus';
  import PatchOptions from '../../library/PatchOptions.svelte';
  import type { Station } from '../../station.svelte';
  import type { Song } from '../song.svelte';
  import Ruler from './Ruler.svelte';
  import TrackHead from './TrackHead.svelte';

  const BAR_PX = 34;
  const SPARE_BARS = 8;
  const { station, song, score }: { station: Station; song: Song; score: ScoreState } = $props();
  const { outline } = $derived(song.editor.check);
  const { position } = $derived(song.editor);
  let scroller = $state<HTMLElement>();
  let [width, headWidth, scrolled] = $state([0, 0, 0]);
  const barsInSight = $derived(Math.max(1, Math.floor((width - headWidth) / BAR_PX)));
  const reached = $derived(Math.max(outline?.bars ?? 0, song.first + song.count, position?.bar ?? 0));
  const length = $derived(Math.min(MAX_BARS, Math.max(barsInSight, reached + SPARE_BARS)));
  const seen = $derived(
    Array.from({ length: barsInSight + 2 }, (_, index) => Math.floor(scrolled / BAR_PX) + index).filter(
      (bar) => bar < length,
    ),
  );
  const followed = $derived(position?.bar ?? song.first);

  $effect(() => {
    const left = followed * BAR_PX;
    if (scroller && (left < scroller.scrollLeft || left >= scroller.scrollLeft + barsInSight * BAR_PX))
      scroller.scrollLeft = left;
  });

  function open(strip: SessionStrip, { clientX, currentTarget }: PointerEvent & { currentTarget: HTMLElement }): void {
    const bar = Math.floor((clientX - currentTarget.getBoundingClientRect().left) / BAR_PX);
    song.select(strip);
    song.show(bar);
    song.editor.showBar(bar);
  }
</script>

<section
  class="card"
  aria-label="Tracks"
  style:--bar="{BAR_PX}px"
  bind:this={scroller}
  bind:clientWidth={width}
  onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollLeft)}
>
  <div class="rows" style:--length={length}>
    <div class="line top">
      <div class="head" bind:clientWidth={headWidth}>
        <select
          aria-label="Add track"
          onchange={(event) => song.write({ what: 'add-track', patch: chosenFrom(event) })}
        >
          <option value="">Add track</option>
          <PatchOptions patches={station.library.patches} />
        </select>
        {#if song.tracks.length > 0}<small class="quiet" aria-hidden="true">
            <span>Level</span><span>Pan</span>
          </small>{/if}
      </div>
      <Ruler {song} {length} {seen} />
    </div>
    {#each song.tracks as strip, index (strip.id)}
      {@const selected = song.strip?.id === strip.id}
      {@const runs = outline?.runs.find(({ track }) => track === nameOf(strip))?.bars ?? []}
      <div
        class="line"
        {@attach (row) =>
          void (
            selected &&
            scroller &&
            row.offsetTop + row.offsetHeight > scroller.scrollTop + scroller.clientHeight &&
            (scroller.scrollTop = row.offsetTop)
          )}
      >
        <div class="head" class:selected>
          <TrackHead {station} {song} {strip} armed={score.armed && station.strip?.id === strip.id} />
        </div>
        <div
          class="lane"
          role="presentation"
          style:--hue={(35 + 67 * index) % 360}
          onpointerdown={(event) => open(strip, event)}
        >
          {#each runs.filter(([first, last]) => last >= seen[0] && first <= seen[seen.length - 1]) as [first, last] (first)}
            <i class="run" class:muted={strip.settings.mute === 'on'} style:--at={first} style:--bars={last + 1 - first}
            ></i>
          {/each}
          {#if selected && song.tool === 'Notes'}<i class="shown" style:--at={song.first} style:--bars={song.count}
            ></i>{/if}
          {#if position}<i class="playhead" style:--at={position.bar + position.share}></i>{/if}
        </div>
      </div>
    {/each}
  </div>
</section>

<style>
  section {
    flex: none;
    max-height: max(11.6rem, 27%);
    padding: 0;
    overflow: auto;
  }

  .rows {
    --head: clamp(31rem, 34vw, 38rem);
    position: relative;
    width: calc(var(--head) + var(--length) * var(--bar));
  }

  .line {
    display: grid;
    grid-template-columns: var(--head) 1fr;
    height: 2.1rem;
  }

  .top {
    position: sticky;
    top: 0;
    z-index: 2;
    height: 2.45rem;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }

  .head {
    position: sticky;
    left: 0;
    z-index: 1;
    background: var(--panel);
  }

  .top .head {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: 0 8.4rem 0 0.2rem;
  }

  select {
    width: 9rem;
    font-weight: 600;
  }

  small {
    display: grid;
    grid-template-columns: 5.8rem 3.2rem;
    align-self: end;
    text-align: center;
  }

  .selected {
    box-shadow: inset 3px 0 var(--accent);
  }

  .lane {
    position: relative;
    border-bottom: 1px solid var(--panel);
    background: linear-gradient(to right, var(--line) 1px, var(--well) 0) 0 / var(--bar);
    cursor: pointer;
  }

  i {
    position: absolute;
    inset: 0 auto 0 calc(var(--at) * var(--bar));
    width: calc(var(--bars) * var(--bar));
    border-radius: 4px;
  }

  .run {
    inset-block: 5px;
    background: hsl(var(--hue) 55% 52% / 0.75);
  }

  .muted {
    opacity: 0.25;
  }

  .shown {
    border: 2px solid var(--text);
  }

  .playhead {
    width: 2px;
    background: var(--text);
  }
</style>
