<!-- Fills its parent. It is painted when its size or anything that `paint` reads changes, and as the feed moves. -->
<script lang="ts">
  import type { Feed } from './feed';
  import type { Pen, Size } from './ink';

  interface Props {
    label: string;
    feed?: Feed;
    /** Painted for every frame of the screen, and not only for every snapshot. */
    smooth?: boolean;
    paint: (pen: Pen, size: Size, now: number) => void;
  }

  const { label, feed, smooth = false, paint }: Props = $props();
  let canvas = $state<HTMLCanvasElement>();
  let width = $state(0);
  let height = $state(0);

  function draw(now = performance.now()): void {
    const pen = canvas?.getContext('2d');
    if (!pen || width === 0 || height === 0) return;
    const [columns, rows] = [width, height].map((side) => Math.round(side * devicePixelRatio));
    if (pen.canvas.width !== columns || pen.canvas.height !== rows)
      Object.assign(pen.canvas, { width: columns, height: rows });
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `${height > 90 ? 11 : 10}px Inter, sans-serif`;
    pen.lineJoin = 'round';
    paint(pen, { width, height }, now);
  }

  $effect(() => draw());
  $effect(() => (smooth ? feed?.onFrame(draw) : feed?.onSnapshot(draw)));
</script>

<div role="img" aria-label={label} bind:clientWidth={width} bind:clientHeight={height}>
  <canvas bind:this={canvas}></canvas>
</div>

<style>
  div,
  canvas {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }
</style>
