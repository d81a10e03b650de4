<!-- A scope for each gate in use, beside the calibration. -->
<script lang="ts">
  import { clamp } from '../../engine/dsp/scalar';
  import { gatesInUse, gateValues } from '../../engine/instruments/drums/sensors/parameters';
  import {
    GATE_ENVELOPE,
    GATE_INPUT,
    GATE_OPENING,
    GATE_RECORD,
    TRACE_LENGTH,
  } from '../../engine/instruments/snapshot';
  import { decibelsOfGain } from '../../engine/units';
  import Gauge from '../display/Gauge.svelte';
  import { INK, line, type Pen, type Size, stroke, trace, write } from '../display/ink';
  import type { PanelProps } from '../display/scene';
  import Calibration from './Calibration.svelte';

  const SECONDS = 2.5;
  const FLOOR_DB = -90;
  const { station, strip, feed }: Omit<PanelProps, 'page'> = $props();
  const values = $derived(strip.patch.parameters);
  const gates = $derived(gatesInUse(values));
  const output = $derived(station.devices?.output);

  function paint(pen: Pen, { width, height }: Size, zone: number, threshold: number): void {
    const kept = feed.traces.length / TRACE_LENGTH;
    const rows = Math.min(kept, Math.round((SECONDS * (output?.rate ?? 1)) / (output?.bufferFrames ?? 1)));
    const x = (row: number): number => (width * row) / (rows - 1);
    const y = (decibels: number): number => (height - 1) * clamp(decibels / FLOOR_DB, 0, 1);
    const read = (row: number, field: number): number =>
      feed.traces[(kept - rows + row) * TRACE_LENGTH + zone * GATE_RECORD + field];
    pen.fillStyle = '#ffffff08';
    pen.fillRect(0, 0, width, height);
    trace(pen, rows, (row) => [x(row), height * (1 - read(row, GATE_OPENING))]);
    pen.lineTo(width, height);
    pen.lineTo(0, height);
    pen.fillStyle = `${INK.good}40`;
    pen.fill();
    trace(pen, rows, (row) => [x(row), y(decibelsOfGain(read(row, GATE_INPUT)))]);
    stroke(pen, INK.quiet, 1);
    trace(pen, rows, (row) => [x(row), y(decibelsOfGain(read(row, GATE_ENVELOPE)))]);
    stroke(pen, INK.cool);
    pen.setLineDash([4, 4]);
    line(pen, [0, y(threshold)], [width, y(threshold)], INK.accent);
    write(pen, `${threshold} dB`, 4, Math.max(10, y(threshold) - 4), INK.accent);
  }
</script>

<div class="scopes" style:--columns={gates.length > 3 ? 2 : 1}>
  {#each gates as gate, zone (gate)}
    {@const { pad, input, threshold } = gateValues(values, gate)}
    <Gauge
      label="Gate {gate + 1}"
      note="input {input} to the {pad}"
      {feed}
      paint={(pen, size) => paint(pen, size, zone, threshold)}
    />
  {/each}
</div>
<div class="side">
  <Calibration {station} {values} />
  <p class="row">
    <span style:color={INK.quiet}>━ Input</span>
    <span style:color={INK.cool}>━ Envelope</span>
    <span style:color={INK.accent}>╍ Threshold</span>
    <span style:color={INK.good}>■ Gate open</span>
  </p>
</div>

<style>
  .scopes {
    display: grid;
    flex: 1;
    grid-auto-rows: 1fr;
    grid-template-columns: repeat(var(--columns), 1fr);
    gap: 0.3rem 1rem;
    padding: 0.4rem 0.9rem 0.6rem;
  }

  .side {
    display: flex;
    flex: 0 0 24rem;
    flex-direction: column;
    justify-content: space-between;
    padding: 0.7rem 0.9rem 0.5rem;
    overflow-y: auto;
    border-left: 1px solid #2a2a2f;
    background: var(--well);
  }

  p {
    margin: 0;
    font-size: 0.8rem;
  }
</style>
