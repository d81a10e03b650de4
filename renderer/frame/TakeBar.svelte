<!-- Says in every view that notes are being recorded. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import type { Station } from '../station.svelte';

  const { station }: { station: Station } = $props();
  let place = $state('');

  $effect(() =>
    station.listen((update) => {
      if (update.kind === 'score-position')
        place = `${update.countingIn ? 'counting in to bar' : 'bar'} ${update.bar + 1}`;
    }),
  );
</script>

<div role="group" aria-label="Take">
  <Icon name="record" />
  <span><span role="status">Recording notes</span>{place && `: ${place}`}</span>
  <button aria-label="Stop the take" onclick={() => station.send({ kind: 'score-stop' })}>
    <Icon name="stop" /> Stop
  </button>
</div>

<style>
  div {
    display: flex;
    align-items: center;
    gap: 0.3rem;
    padding: 0.15rem 0.15rem 0.15rem 0.5rem;
    border-radius: 8px;
    background: var(--alarm);
    color: var(--well);
    font-variant-numeric: tabular-nums;
    font-weight: 650;
    white-space: nowrap;
  }

  button {
    min-height: 1.9rem;
    margin-left: 0.3rem;
    color: var(--text);
  }
</style>
