<script lang="ts">
  import type { MeterReading } from '../../main/audio/meters';
  import type { RigState } from '../../main/devices/rig';

  const { rig, reading }: { rig: RigState | undefined; reading: MeterReading } = $props();
  const output = $derived(rig?.output);
  const inputs = $derived(rig?.midiPorts.filter(({ connected }) => connected).map(({ name }) => name) ?? []);
</script>

<footer class="row quiet">
  {#if output?.device}
    <span>{output.device}, {output.rate} Hz</span>
    <span title="{output.queue} buffers of {output.bufferFrames} frames. The device adds some of its own.">
      Latency {output.latencyMs.toFixed(1)} ms
    </span>
    <span>Dropouts {reading.dropouts}</span>
  {:else}
    <span>{output ? 'No audio output' : 'Looking for devices…'}</span>
  {/if}
  <span>MIDI: {inputs.length > 0 ? `${inputs.join(', ')} (${reading.midiMessages} messages)` : 'no input'}</span>
  <span>Load {Math.round(100 * reading.load)}%</span>
</footer>

<style>
  footer {
    gap: 0.2rem 1.5rem;
    font-size: 0.9rem;
    font-variant-numeric: tabular-nums;
  }
</style>
