<!-- What is missing, and what went wrong. A lasting problem stays until it is mended or dismissed. -->
<script lang="ts">
  import type { Station } from '../station.svelte';

  const { station }: { station: Station } = $props();
  let dismissed = $state.raw<readonly string[]>([]);
  const problems = $derived(
    [station.rig?.output?.problem, station.rig?.midiProblem, station.library.problem].filter(
      (text) => typeof text === 'string',
    ),
  );
  const shown = $derived(
    [...problems.filter((text) => !dismissed.includes(text)), ...station.notices].filter(
      (text, index, all) => all.indexOf(text) === index,
    ),
  );

  function dismiss(text: string): void {
    dismissed = [...dismissed, text];
    station.dismiss(text);
  }

  // A problem that was mended is news again if it comes back.
  $effect(() => {
    if (dismissed.some((text) => !problems.includes(text)))
      dismissed = dismissed.filter((text) => problems.includes(text));
  });
</script>

<div role="status">
  {#each shown as text (text)}
    <p><span>{text}</span> <button aria-label="Dismiss" onclick={() => dismiss(text)}>×</button></p>
  {/each}
</div>

<style>
  p {
    display: flex;
    align-items: center;
    justify-content: space-between;
    margin: 0 0 2px;
    padding-left: 0.6rem;
    border-left: 3px solid var(--accent);
    background: var(--panel);
    overflow-wrap: anywhere;
  }

  button {
    padding-block: 0.1rem;
    border-color: transparent;
  }
</style>
