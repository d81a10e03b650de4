<script lang="ts">
  import type { Survey } from '../../engine/lab/survey';
  import { colourOf, whenLookChanges } from './colours';

  const { survey, selected, choose }: { survey: Survey; selected: number; choose: (take: number) => void } = $props();
  const overview = $derived(survey.picture);
  const MARKS = [100, 1000, 10000];
  const WAVE_HEIGHT = 112;

  function drawWave(canvas: HTMLCanvasElement, context: CanvasRenderingContext2D): void {
    context.fillStyle = colourOf(canvas, 'quiet');
    overview.peaks.forEach((peak, column) =>
      context.fillRect(column, ((1 - peak) * WAVE_HEIGHT) / 2, 1, Math.max(1, peak * WAVE_HEIGHT)),
    );
  }

  function drawSpectrum(canvas: HTMLCanvasElement, context: CanvasRenderingContext2D): void {
    const { shades, rows, peaks } = overview;
    const image = context.createImageData(peaks.length, rows);
    shades.forEach((shade, cell) => {
      const pixel = (rows - 1 - (cell % rows)) * peaks.length + Math.floor(cell / rows);
      image.data[4 * pixel + 3] = shade ** 2 / 255;
    });
    context.putImageData(image, 0, 0);
    context.globalCompositeOperation = 'source-in';
    context.fillStyle = colourOf(canvas, 'accent');
    context.fillRect(0, 0, canvas.width, canvas.height);
  }

  function painted(draw: typeof drawWave): (canvas: HTMLCanvasElement) => () => void {
    return (canvas) =>
      whenLookChanges(canvas, () => {
        const context = canvas.getContext('2d');
        context?.reset();
        if (context) draw(canvas, context);
      });
  }

  function percentOf(seconds: number): string {
    return `${(100 * seconds) / survey.seconds}%`;
  }
</script>

<div class="overview">
  {#key survey}
    <div role="img" aria-label="Waveform">
      <canvas class="wave" width={overview.peaks.length} height={WAVE_HEIGHT} {@attach painted(drawWave)}></canvas>
    </div>
    <div class="spectrum" role="img" aria-label="Spectrogram">
      <canvas width={overview.peaks.length} height={overview.rows} {@attach painted(drawSpectrum)}></canvas>
      {#each MARKS.filter((mark) => mark < overview.highest) as mark (mark)}
        <span style:bottom="{(100 * Math.log(mark / overview.lowest)) / Math.log(overview.highest / overview.lowest)}%">
          {mark < 1000 ? `${mark} Hz` : `${mark / 1000} kHz`}
        </span>
      {/each}
    </div>
  {/key}
  {#if survey.takes.length > 1}
    {#each survey.takes as { from, to, label }, index (index)}
      <button
        tabindex="-1"
        class:selected={index === selected}
        style:left={percentOf(from)}
        style:width={percentOf(to - from)}
        aria-label="Show take {index + 1}, {label}"
        onclick={() => choose(index)}
      ></button>
    {/each}
  {/if}
</div>

<style>
  .overview {
    position: relative;
    overflow: hidden;
    border-radius: 4px;
    background: var(--well);
  }

  canvas {
    display: block;
    width: 100%;
    height: 9rem;
  }

  .wave {
    height: 3.5rem;
  }

  .spectrum {
    position: relative;
    border-top: 1px solid var(--line);
  }

  span {
    position: absolute;
    right: 0;
    padding: 0 0.3rem;
    background: var(--well);
    color: var(--quiet);
    font-size: 0.75rem;
    translate: 0 50%;
  }

  button {
    position: absolute;
    inset-block: 0;
    min-width: 0;
    padding: 0;
    border-width: 0 0 0 1px;
    border-radius: 0;
    background: none;
  }

  .selected {
    border: 1px solid var(--accent);
  }
</style>
