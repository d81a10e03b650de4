<!-- In a plugin, gives a control to one of the slots that the DAW automates. -->
<script lang="ts">
  import type { Control } from '../../engine/host/mixer/edits';
  import { isAutomatable } from '../../engine/patches/travel';
  import type { Request } from '../../main/protocol';
  import type { Station } from '../station.svelte';

  const { station, control, choose }: { station: Station; control: Control; choose: (request: Request) => void } =
    $props();

  const slots = $derived(station.performance?.slots);
  const own = $derived(slots?.findIndex((slot) => slot?.scope === control.scope && slot.key === control.key) ?? -1);

  function assign(slot: number): void {
    choose({ kind: 'rack-slot', ...control, slot: slot < 0 ? null : slot });
  }
</script>

{#if slots && isAutomatable(station.reading(control).parameter)}
  <select aria-label="Automation slot" bind:value={() => own, assign}>
    <option value={-1}>No automation slot</option>
    {#each slots as slot, index (index)}
      <option value={index}>
        Slot {index + 1}{slot
          ? `: ${station.reading({ ...control, ...slot, strip: station.strip?.id ?? 0 }).parameter.label}`
          : ''}
      </option>
    {/each}
  </select>
{/if}
