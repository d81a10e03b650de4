<!-- The scope and the spectrum of the first pair of outputs. -->
<script lang="ts">
  import { peakOf, powerSpectrum, WINDOWS } from '../../engine/lab/maths/spectrum';
  import type { Feed } from './feed';
  import Gauge from './Gauge.svelte';
  import { INK, line, type Pen, plotLevels, type Size, stroke, trace } from './ink';

  const SCOPE_SECONDS = 0.04;
  const SCOPE_FLOOR = 0.15;
  const SPECTRUM = { lowest: 25, highest: 20000, bottom: -95, top: -8 };
  const { feed, rate }: { feed: Feed; rate: number } = $props();

  function scope(pen: Pen, { width, height }: Size): void {
    const { sound } = feed;
    const frames = Math.min(sound.length / 2, Math.round(SCOPE_SECONDS * rate));
    // Starting on the highest crest holds a steady note still.
    let start = sound.length - frames;
    for (let at = sound.length - 2 * frames; at < sound.length - frames; at++) if (sound[at] > sound[start]) start = at;
    const shown = sound.subarray(start, start + frames);
    const gain = (0.47 * height) / Math.max(SCOPE_FLOOR, peakOf(shown));
    const points = 2 * Math.ceil(width);
    line(pen, [0, height / 2], [width, height / 2]);
    trace(pen, points, (at) => [at / 2, height / 2 - gain * shown[Math.floor((at * frames) / points)]]);
    stroke(pen, INK.accent);
  }

  function spectrum(pen: Pen, size: Size): void {
    const { step, power } = powerSpectrum({ rate, samples: feed.sound }, WINDOWS.hann);
    const levelAt = (from: number, to: number): number => {
      const bin = from / step;
      const between = power[Math.floor(bin)] ** (1 - (bin % 1)) * power[Math.ceil(bin)] ** (bin % 1) || 0;
      return 10 * Math.log10(Math.max(between, peakOf(power.subarray(Math.ceil(bin), Math.ceil(to / step)))));
    };
    plotLevels(pen, size, SPECTRUM, levelAt, INK.accent);
  }
</script>

<Gauge label="Scope" note="40 ms" {feed} paint={scope} />
<Gauge label="Spectrum" {feed} paint={spectrum} />
