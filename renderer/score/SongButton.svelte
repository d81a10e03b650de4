<!-- Starts and stops the open score, for the views that mix it and edit its sounds. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import type { Station } from '../station.svelte';

  const { station }: { station: Station } = $props();
  const running = $derived((station.score?.transport ?? 'stopped') !== 'stopped');
</script>

<button class="bare" onclick={() => station.send({ kind: running ? 'score-stop' : 'score-play' })}>
  <Icon name={running ? 'stop' : 'play'} />
  {running ? 'Stop score' : 'Play score'}
</button>
