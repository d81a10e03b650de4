<!-- The library's patches, as the entries of a list. -->
<script lang="ts">
  import { INSTRUMENTS } from '../../engine/instruments/registry';
  import type { PatchSummary } from '../../main/library/patches';

  const { patches }: { patches: readonly PatchSummary[] } = $props();
</script>

{#each INSTRUMENTS as { id, name } (id)}
  <optgroup label={name}>
    {#each patches.filter(({ instrument }) => instrument === id) as patch (patch.id)}
      <option value={patch.id}>{patch.name}</option>
    {/each}
  </optgroup>
{/each}
