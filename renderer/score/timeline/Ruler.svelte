<!-- Bar numbers, sections and movements. A click moves the marker, and a drag draws a loop. -->
<script lang="ts">
  import { clamp } from '../../../engine/dsp/scalar';
  import type { Song } from '../song.svelte';

  interface Props {
    song: Song;
    /** How many bars there are, and those that are in sight. */
    length: number;
    seen: readonly number[];
  }

  const STEPS: Readonly<Partial<Record<string, number>>> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    PageUp: 8,
    PageDown: -8,
    Home: -Infinity,
  };
  const { song, length, seen }: Props = $props();
  const { sections, movements, bars } = $derived(song.editor.check.outline ?? { sections: [], movements: [], bars: 0 });
  let dragged = $state<[from: number, to: number]>();
  const loop = $derived(dragged && dragged[0] !== dragged[1] ? dragged.toSorted((low, high) => low - high) : song.loop);

  function barAt({ clientX, currentTarget }: PointerEvent & { currentTarget: HTMLElement }): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    return clamp(Math.floor((length * (clientX - left)) / width), 0, length - 1);
  }

  function release(): void {
    if (!dragged) return;
    const [from, to] = dragged;
    dragged = undefined;
    if (from === to) song.seek(from);
    else song.setLoop(true, [Math.min(from, to), Math.max(from, to)]);
  }

  /** With Shift, the arrows move the end of the loop. */
  function press(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const [first, last] = song.loop ?? [song.marker, song.marker - 1];
    if (event.shiftKey) song.setLoop(true, [first, clamp(last + step, first, length - 1)]);
    else song.seek(clamp(song.marker + step, 0, length - 1));
  }
</script>

<div
  class="ruler"
  role="slider"
  tabindex="0"
  aria-label="Timeline"
  aria-valuemin={1}
  aria-valuemax={length}
  aria-valuenow={song.marker + 1}
  aria-valuetext="Bar {song.marker + 1}{song.loop ? `, looping bars ${song.loop[0] + 1} to ${song.loop[1] + 1}` : ''}"
  onpointerdown={(event) => {
    event.currentTarget.setPointerCapture(event.pointerId);
    dragged = [barAt(event), barAt(event)];
  }}
  onpointermove={(event) => dragged && (dragged = [dragged[0], barAt(event)])}
  onpointerup={release}
  onpointercancel={() => (dragged = undefined)}
  onkeydown={press}
>
  {#if loop}<i class="loop" style:--at={loop[0]} style:--bars={loop[1] + 1 - loop[0]}></i>{/if}
  {#each seen as bar (bar)}<span class="number" class:marker={bar === song.marker} style:--at={bar}>
      {bar + 1}
    </span>{/each}
  {#each [...sections, ...movements] as mark, index (index)}
    {@const end = [...sections, ...movements].reduce(
      (least, { bar }) => (bar > mark.bar ? Math.min(least, bar) : least),
      bars,
    )}
    {#if end > seen[0] && mark.bar <= seen[seen.length - 1]}
      <span
        class="section clipped"
        class:movement={index >= sections.length}
        style:--at={mark.bar}
        style:--bars={Math.max(1, end - mark.bar)}
      >
        {mark.name}
      </span>
    {/if}
  {/each}
</div>

<style>
  .ruler {
    position: relative;
    height: 100%;
    cursor: pointer;
    outline-offset: -2px;
    touch-action: none;
    user-select: none;
  }

  .ruler > * {
    position: absolute;
    left: calc(var(--at) * var(--bar));
    width: calc(var(--bars, 1) * var(--bar));
    padding-left: 0.3rem;
    font-size: 0.8rem;
    line-height: 1.15rem;
  }

  .number {
    bottom: 0;
    border-left: 1px solid var(--line);
    color: var(--quiet);
  }

  .marker {
    border-left: 2px solid var(--accent);
    color: var(--text);
    font-weight: 700;
  }

  .section {
    top: 1px;
    border-left: 2px solid var(--panel);
    border-radius: 4px;
    background: color-mix(in srgb, var(--good) 22%, var(--panel));
  }

  .movement {
    background: color-mix(in srgb, var(--accent) 26%, var(--panel));
    font-weight: 650;
  }

  .loop {
    bottom: 0;
    height: 1.15rem;
    border-top: 2px solid var(--accent);
    background: color-mix(in srgb, var(--accent) 14%, transparent);
  }
</style>
