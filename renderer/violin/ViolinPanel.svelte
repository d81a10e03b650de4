<script lang="ts">
  import { clamp } from '../../engine/dsp/scalar';
  import { BOW_FORCE, BOW_POSITION, BOW_SPEED, FRET } from '../../engine/instruments/snapshot';
  import { openKeysOf, type ViolinValues } from '../../engine/instruments/violin/parameters';
  import { PERCENT } from '../../engine/units';
  import Gauge from '../display/Gauge.svelte';
  import Handle from '../display/Handle.svelte';
  import { dot, INK, line, type Pen, type Size, stroke, trace } from '../display/ink';
  import Panel from '../display/Panel.svelte';
  import type { PanelProps } from '../display/scene';
  import Scene from '../display/Scene.svelte';
  import Board from '../strings/Board.svelte';
  import Fingertips from '../strings/Fingertips.svelte';
  import Head from '../strings/Head.svelte';
  import { fretX, type Neck } from '../strings/neck';
  import { StringPainter } from '../strings/string-painter';
  import { DRAWN_POINTS } from '../strings/strobe';
  import BowPad from './BowPad.svelte';
  import ViolinBody from './ViolinBody.svelte';

  const LENGTH = 328;
  const BOW_REACH = 150;
  const SNAPSHOT_SECONDS = 0.033;
  const HISTORY = 120;

  const { station, strip, feed }: PanelProps = $props();
  const values = $derived(strip.patch.parameters as ViolinValues);
  const neck: Neck = $derived({
    length: LENGTH,
    openKeys: openKeysOf(values),
    frets: 24,
    fretted: false,
    nutSpread: 15,
    bridgeSpread: 25,
    thickest: 1.2,
    fullSwing: (0.0004 * values.stringLength) / LENGTH,
  });
  const painter = new StringPainter();
  const strokes = Array.from({ length: HISTORY }, () => ({ speed: 0, force: 0 }));
  let note = $state.raw({ string: 2, interval: 0 });
  /** How far the bow has been drawn from its middle, from -1 to 1. */
  let drawn = 0;

  function bowed(): Float32Array | undefined {
    return painter.strobes.findLast(({ record }) => record[BOW_FORCE] > 0)?.record;
  }

  $effect(() =>
    feed.onSnapshot(() => {
      painter.take(feed.snapshot, neck.openKeys.length);
      const record = bowed();
      strokes.push({ speed: record?.[BOW_SPEED] ?? 0, force: record?.[BOW_FORCE] ?? 0 });
      strokes.shift();
      if (!record) return;
      drawn = clamp(drawn + (2000 * record[BOW_SPEED] * SNAPSHOT_SECONDS) / values.bowLength, -1, 1);
      const now = {
        string: painter.strobes.findIndex((strobe) => strobe.record === record),
        interval: Math.round(record[FRET]),
      };
      if (now.string !== note.string || now.interval !== note.interval) note = now;
    }),
  );

  function paint(pen: Pen, now: number): void {
    painter.paint(pen, neck, now);
    const record = bowed();
    const x = record ? record[BOW_POSITION] * fretX(neck, record[FRET]) : -values.bowPosition * PERCENT * LENGTH;
    const [from, to] = [-1, 1].map((end) => BOW_REACH * (end - 0.75 * drawn));
    pen.globalAlpha = record ? 1 : 0.3;
    line(pen, [x, from], [x, to], '#f3ead2d0', 5);
    line(pen, [x - 6, from - 4], [x - 6, to + 25], '#3b170b', 3.5);
    line(pen, [x - 2, to - 10], [x - 2, to + 12], '#141214', 10);
  }

  function corner(pen: Pen, { width, height }: Size): void {
    const strobe = painter.strobes.reduce((widest, other) => (other.swing > widest.swing ? other : widest));
    line(pen, [0, height / 2], [width, height / 2]);
    if (strobe.swing < 0.002 * neck.fullSwing) return;
    const shape = strobe.shapeAt(painter.cycles[painter.strobes.indexOf(strobe)]);
    const gain = (0.36 * height) / Math.max(strobe.swing, 0.1 * neck.fullSwing);
    const at = (point: number): [number, number] => [
      width * (1 - point / (DRAWN_POINTS - 1)),
      height / 2 + gain * shape[point],
    ];
    trace(pen, DRAWN_POINTS, at);
    stroke(pen, INK.cool, 1.75);
    const crest = shape.reduce((best, place, point) => (Math.abs(place) > Math.abs(shape[best]) ? point : best), 0);
    dot(pen, ...at(crest), 3, INK.text);
  }

  function history(pen: Pen, { width, height }: Size): void {
    const heaviest = Math.max(0.2, ...strokes.map(({ force }) => force));
    const fastest = Math.max(0.1, ...strokes.map(({ speed }) => Math.abs(speed)));
    const x = (at: number): number => (width * at) / (HISTORY - 1);
    trace(pen, HISTORY, (at) => [x(at), height * (1 - (0.95 * strokes[at].force) / heaviest)]);
    pen.lineTo(width, height);
    pen.lineTo(0, height);
    pen.fillStyle = `${INK.accent}38`;
    pen.fill();
    trace(pen, HISTORY, (at) => [x(at), height * (0.5 - (0.45 * strokes[at].speed) / fastest)]);
    stroke(pen, INK.cool);
  }
</script>

<Panel {station} {feed}>
  <Scene
    label="The bow, and the strings in slow motion"
    box={[-356, -78, 530, 156]}
    whole={[-446, -109, 618, 218]}
    {feed}
    {paint}
  >
    <ViolinBody />
    <Head {neck} wood="#6a2c12" />
    <Board {neck} wood="#252225" lined={false} />
    {#snippet touchable()}
      <Fingertips {station} {neck} />
      <Handle
        {station}
        strip={strip.id}
        key="bowPosition"
        label="Bow"
        x={-values.bowPosition * PERCENT * LENGTH}
        y={-56}
        slope={[-100 / LENGTH, 0]}
      />
    {/snippet}
  </Scene>
  <BowPad {station} {strip} {feed} {note} {bowed} />
  {#snippet gauges()}
    <Gauge label="Travelling corner" note="in slow motion" {feed} smooth paint={corner} />
    <Gauge label="Stroke" note="speed, over force" {feed} paint={history} />
  {/snippet}
</Panel>
