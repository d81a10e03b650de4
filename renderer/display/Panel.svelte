<!-- An instrument above its graphs. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Station } from '../station.svelte';
  import Analysers from './Analysers.svelte';
  import type { Feed } from './feed';

  const { station, feed, children, gauges }: { station: Station; feed: Feed; children: Snippet; gauges?: Snippet } =
    $props();
</script>

<div class="instrument">{@render children()}</div>
<div class="gauges">
  {@render gauges?.()}
  <Analysers {feed} rate={station.devices?.output?.rate ?? 48000} />
</div>

<style>
  div {
    display: flex;
    min-height: 0;
  }

  .instrument {
    position: relative;
    flex: 1;
    background: radial-gradient(ellipse at 60% 50%, #26242a, #101012 75%);
  }

  .gauges {
    flex: 0 0 clamp(4.9rem, 21%, 10rem);
    gap: 1.4rem;
    padding: 0.35rem 0.9rem 0.45rem;
    border-top: 1px solid #2a2a2f;
  }
</style>
