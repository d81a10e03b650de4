<script lang="ts">
  import { pointing } from '../controls/pointing.svelte';
  import type { Station } from '../station.svelte';
  import { explainLatency, latencyBasis } from './latency';

  const BLINK_MS = 120;
  const { station, openSettings }: { station: Station; openSettings: () => void } = $props();
  const output = $derived(station.devices?.output);
  const { sound } = $derived(station);
  const inputs = $derived(
    station.inPlugin
      ? ['DAW']
      : (station.devices?.midiPorts.filter(({ connected }) => connected).map(({ name }) => name) ?? []),
  );
  const messages = $derived(station.meters.midiMessages);
  let active = $state(false);

  $effect(() => {
    active = messages > 0;
    const timer = setTimeout(() => (active = false), BLINK_MS);
    return () => clearTimeout(timer);
  });
</script>

<footer class="quiet">
  <span class="clipped hint">
    {#if pointing.hint}<strong>{pointing.hint.label}.</strong> {pointing.hint.help}{/if}
  </span>
  <button
    class="bare clipped"
    disabled={station.inPlugin}
    class:alarm={output && !output.device}
    title="Opens the settings"
    onclick={openSettings}
  >
    {#if output?.device}{output.device} · {output.rate / 1000} kHz{:else}{output
        ? 'No audio output'
        : 'Looking for devices…'}{/if}
  </button>
  {#if output?.device}
    <span hidden={station.inPlugin} title={explainLatency(output)}>
      Latency {output.latencyMs.toFixed(1)} ms, {latencyBasis(output)}
    </span>
  {:else if output}
    <button
      class="bare"
      title="The sound comes late this way, and a network adds its own delay"
      aria-pressed={sound.on}
      onclick={() => (sound.on ? sound.stop() : sound.start())}
    >
      Sound in this window
    </button>
    {#if sound.latencyMs !== undefined}<span>Latency {sound.latencyMs} ms, estimated</span>{/if}
  {/if}
  {#if station.meters.dropouts > 0}<span class="alarm">Dropouts {station.meters.dropouts}</span>{/if}
  <span class="load">Load {Math.round(100 * station.load)} %</span>
  <span class="clipped midi"><i class:active></i>{inputs.length > 0 ? inputs.join(', ') : 'No MIDI input'}</span>
</footer>

<style>
  footer {
    display: flex;
    align-items: center;
    gap: 1.1rem;
    padding: 0 0.9rem;
    font-size: 0.88rem;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  .hint {
    flex: 1 1 auto;
  }

  strong {
    color: var(--text);
    font-weight: 600;
  }

  button,
  .midi {
    flex-shrink: 20;
    max-width: 14rem;
  }

  button {
    min-height: 2.1rem;
    padding: 0 0.2rem;
    font-weight: 400;
  }

  .midi {
    min-width: 0.6rem;
  }

  .load {
    flex: none;
    width: 4.6rem;
  }

  .alarm {
    color: var(--alarm);
  }

  i {
    display: inline-block;
    width: 0.55rem;
    height: 0.55rem;
    margin-right: 0.4rem;
    border-radius: 50%;
    background: var(--line);
  }

  .active {
    background: var(--good);
  }
</style>
