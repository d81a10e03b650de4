<!-- An instrument above its graphs. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Station } from '../station.svelte';
  import Analysers from './Analysers.svelte';
  import type { Feed } from './feed';

  interface Props {
    station: Station;
    feed: Feed;
    /** The graphs lie in the corner under a neck, and leave the whole height to the body. */
    inset?: boolean;
    children: Snippet;
    gauges?: Snippet;
  }

  const { station, feed, inset = false, children, gauges }: Props = $props();
</script>

<div class="instrument">{@render children()}</div>
<div class="gauges" class:inset>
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

  .inset {
    position: absolute;
    bottom: 0;
    width: 44%;
    height: clamp(4.6rem, 19%, 9rem);
    border: 0;
    pointer-events: none;
  }
</style>
