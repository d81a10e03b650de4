<!-- Leads the player from zone to zone, and then has gains and thresholds set from what was heard. -->
<script lang="ts">
  import { gatesInUse, gateValues, inputsNeeded } from '../../engine/instruments/drums/sensors/parameters';
  import type { ParameterValues } from '../../engine/patches/parameters';
  import InputOffer from '../settings/InputOffer.svelte';
  import type { Station } from '../station.svelte';

  const { station, values }: { station: Station; values: ParameterValues } = $props();
  const gates = $derived(gatesInUse(values));
  const at = $derived(gates.indexOf(station.performance?.calibrating ?? -1));

  function go(step: number | 'finish' | 'cancel'): void {
    station.send({ kind: 'rack-calibrate', step });
  }
</script>

<section aria-label="Calibration">
  <h2>Calibration</h2>
  {#if !station.devices?.output?.inputChannels}
    <InputOffer {station} channels={inputsNeeded(values)} need="This patch is played by sensors" />
  {:else if at < 0}
    <p class="note">Strike each zone a few times, and its input, gain and threshold are set for you.</p>
    <button class="primary" onclick={() => go(gates[0])}>Calibrate</button>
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
