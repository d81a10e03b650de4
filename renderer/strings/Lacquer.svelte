<!-- A body's outline under a sunburst. -->
<script lang="ts" module>
  export type Finish = readonly [middle: string, outer: string, rim: string];
</script>

<script lang="ts">
  const { outline, finish }: { outline: string; finish: Finish } = $props();
</script>

<radialGradient id="burst" cx="0.6" r="0.62">
  <stop offset="0.15" stop-color={finish[0]} />
  <stop offset="0.6" stop-color={finish[1]} />
  <stop offset="1" stop-color={finish[2]} />
</radialGradient>
<linearGradient id="gloss" x2="0.25" y2="1">
  <stop stop-color="#fff" stop-opacity="0.2" />
  <stop offset="0.45" stop-color="#fff" stop-opacity="0" />
</linearGradient>
<path d={outline} fill="url(#burst)" stroke="#ffffff22" stroke-width="1.5" />
<path d={outline} fill="url(#gloss)" />
