<!-- Leads the player from zone to zone, and then has gains and thresholds set from what was heard. -->
<script lang="ts">
  import { gatesInUse, gateValues, inputsNeeded } from '../../engine/instruments/drums/sensors/parameters';
  import { ZONE_NAMES, type ZoneName } from '../../engine/instruments/drums/sensors/teaching';
  import type { ParameterValues } from '../../engine/patches/parameters';
  import InputOffer from '../settings/InputOffer.svelte';
  import type { Station } from '../station.svelte';

  const { station, values }: { station: Station; values: ParameterValues } = $props();
  const gates = $derived(gatesInUse(values));
  const at = $derived(gates.indexOf(station.performance?.calibrating ?? -1));

  const teaching = $derived(station.performance?.teaching ?? undefined);
  const zone = $derived(ZONE_NAMES.at(station.performance?.calibrating ?? 0));

  function teach(next: ZoneName, gate = teaching): void {
    station.send({ kind: 'rack-calibrate', step: ZONE_NAMES.indexOf(next), teaches: gate });
  }

  function go(step: number | 'finish' | 'cancel'): void {
    station.send({ kind: 'rack-calibrate', step });
  }
</script>

<section aria-label="Calibration">
  <h2>Calibration</h2>
  {#if !station.devices?.output?.inputChannels}
    <InputOffer {station} channels={inputsNeeded(values)} need="This patch is played by sensors" />
  {:else if teaching !== undefined}
    <p aria-live="polite">
      Strike the <strong>{zone}</strong> of the pad about ten times, soft and hard, half a second apart.
    </p>
    <div class="row">
      {#if zone === 'centre'}
        <button class="primary" onclick={() => teach('edge')}>Next: the edge</button>
      {:else}
        <button class="primary" onclick={() => go('finish')}>Finish</button>
        {#if zone === 'edge'}<button onclick={() => teach('rim')}>Next: the rim</button>{/if}
      {/if}
      <button onclick={() => go('cancel')}>Cancel</button>
    </div>
  {:else if at < 0}
    <p class="note">Strike each zone a few times, and its input, gain and threshold are set for you.</p>
    <div class="row">
      <button class="primary" onclick={() => go(gates[0])}>Calibrate</button>
      {#each gates as gate (gate)}
        <button title="Teaches it to tell the centre from the edge" onclick={() => teach('centre', gate)}>
          Teach the {gateValues(values, gate).pad}
        </button>
      {/each}
    </div>
  {:else}
    <p aria-live="polite">
      <strong>Step {at + 1} of {gates.length}.</strong>
      Strike the {gateValues(values, gates[at]).pad} zone at least three times, from soft to hard, half a second apart.
    </p>
    <div class="row">
      <button class="primary" onclick={() => go(gates.at(at + 1) ?? 'finish')}>
        {at + 1 < gates.length ? 'Next zone' : 'Finish'}
      </button>
      <button onclick={() => go('cancel')}>Cancel</button>
    </div>
  {/if}
</section>

<style>
  .row {
    flex-wrap: wrap;
  }
</style>
