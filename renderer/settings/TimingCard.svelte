<!-- Latency, load and dropouts, and the measurement through a cable. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { instrumentById } from '../../engine/instruments/registry';
  import type { Latency } from '../../main/devices/latency';
  import type { Station } from '../station.svelte';
  import { explainLatency, latencyBasis } from '../status/latency';
  import InputOffer from './InputOffer.svelte';

  const { station }: { station: Station } = $props();
  const output = $derived(station.devices?.output);
  const listener = $derived(
    station.session?.set.strips.find(({ patch }) => instrumentById(patch.instrument).hears?.(patch.parameters)),
  );
  let measuring = $state(false);
  let measured = $state.raw<Latency | null>(null);

  onMount(() =>
    station.listen((update) => {
      if (update.kind === 'latency') [measuring, measured] = [false, update.latency];
    }),
  );

  function measure(): void {
    measuring = true;
    station.send({ kind: 'devices-measure-latency' });
  }
</script>

<section class="card" aria-label="Timing">
  <h2>Timing</h2>
  <dl>
    <div>
      <dt>Latency{output?.device ? `, ${latencyBasis(output)}` : ''}</dt>
      <dd>{output?.device ? `${output.latencyMs.toFixed(1)} ms` : '–'}</dd>
    </div>
    <div>
      <dt>Load</dt>
      <dd>{Math.round(100 * station.load)} %</dd>
    </div>
    <div>
      <dt>Dropouts</dt>
      <dd>{station.meters.dropouts}</dd>
    </div>
    <div>
      <dt>Round trip</dt>
      <dd>{measured ? `${measured.roundTripMs.toFixed(1)} ms` : '–'}</dd>
    </div>
  </dl>
  {#if output?.device}<p class="note">{explainLatency(output)}</p>{/if}
  {#if listener}
    <p class="note">
      {listener.patch.name} is played by the input, and would howl through a cable from the output. Load another patch before
      you measure the round trip.
    </p>
  {:else if output?.inputChannels}
    <p class="note">
      {#if measured}
        Heard on input {measured.channel}. The repeats lay within {measured.spreadMs.toFixed(2)} ms.
      {:else}
        Join output 1 to an input with a cable, and turn the speakers down. A few chirps are timed through it.
      {/if}
    </p>
    <button disabled={measuring} onclick={measure}>{measuring ? 'Measuring…' : 'Measure the round trip'}</button>
  {:else}
    <InputOffer {station} channels={2} need="The round trip is measured through a cable from output to input" />
  {/if}
</section>

<style>
  dl {
    display: grid;
    grid-template-columns: 1.5fr repeat(3, 1fr);
    margin: 0;
  }

  dt {
    color: var(--quiet);
  }

  dd {
    margin: 0;
    font-size: 1.3rem;
    font-variant-numeric: tabular-nums;
  }
</style>
