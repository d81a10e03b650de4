<!-- A drawing in three layers: what stands still, what moves, and what can be touched. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Canvas from './Canvas.svelte';
  import type { Feed } from './feed';
  import type { Pen, Size } from './ink';

  type Box = readonly [left: number, top: number, width: number, height: number];

  interface Props {
    label: string;
    /** The part that is always seen. */
    box: Box;
    /** The whole instrument, which is shown instead wherever that leaves it large enough to play. */
    whole?: Box;
    feed?: Feed;
    paint: (pen: Pen, now: number) => void;
    children: Snippet<[isWhole: boolean]>;
    touchable: Snippet;
  }

  /** Below this many pixels, a whole body leaves its strings too close to tell apart. */
  const LEAST = { width: 720, height: 225 };
  const { label, box: close, whole, feed, paint, children, touchable }: Props = $props();
  let width = $state(1);
  let height = $state(1);
  const box = $derived(whole && width >= LEAST.width && height >= LEAST.height ? whole : close);
  const zoom = $derived(Math.min(width / box[2], height / box[3]) || 1);

  function paintInBox(pen: Pen, size: Size, now: number): void {
    pen.translate(size.width / 2, size.height / 2);
    pen.scale(zoom, zoom);
    pen.translate(-box[0] - box[2] / 2, -box[1] - box[3] / 2);
    paint(pen, now);
  }
</script>

<!-- The letters of a drawing keep their size, whatever its own. -->
<div
  style:--letter="calc(0.82rem / {zoom})"
  style:--pixel="{1 / zoom}px"
  bind:clientWidth={width}
  bind:clientHeight={height}
>
  <svg viewBox={box.join(' ')} aria-hidden="true">{@render children(box === whole)}</svg>
  <Canvas {label} {feed} smooth paint={paintInBox} />
  <svg class="touchable" viewBox={box.join(' ')}>{@render touchable()}</svg>
</div>

<style>
  div {
    position: relative;
    flex: 1;
    min-width: 0;
    user-select: none;
  }

  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    font-size: var(--letter);
    text-anchor: middle;
    will-change: transform;
  }

  .touchable {
    touch-action: none;
  }
</style>
