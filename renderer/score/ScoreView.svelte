<script lang="ts">
  import type { Station } from '../station.svelte';

  const { station }: { station: Station } = $props();
  $effect(() => station.send({ kind: 'score-greet' }));
</script>
