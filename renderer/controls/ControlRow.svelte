<script lang="ts">
  import type { Scope } from '../../engine/host/mixer/bindings';
  import type { Station } from '../station.svelte';
  import Control from './Control.svelte';

  interface Props {
    station: Station;
    strip: number;
    scope: Scope;
    keys: readonly string[];
  }

  const { station, strip, scope, keys }: Props = $props();
</script>

<div>
  {#each keys as key (key)}<Control {station} {strip} {scope} {key} />{/each}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4rem clamp(0.3rem, 2vw - 1.3rem, 1.5rem);
  }
</style>
