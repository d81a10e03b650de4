<!-- What is missing, and what went wrong. A lasting problem stays until it is mended or dismissed. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import { pointing } from '../controls/pointing.svelte';
  import type { Station } from '../station.svelte';

  const { station }: { station: Station } = $props();
  let dismissed = $state.raw<readonly string[]>([]);
  const problems = $derived(
    [station.devices?.output?.problem, station.devices?.midiProblem, station.library.problem].filter(
      (text) => typeof text === 'string',
    ),
  );
  const shown = $derived(
    [...station.notices.toReversed(), ...problems.filter((text) => !dismissed.includes(text))].filter(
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
  {#if station.performance?.learning}
    <p class="card">
      <span>
        Move a knob or pedal on your MIDI controller to give it <strong>
          {station.reading(station.performance.learning).parameter.label}
        </strong>.
      </span>
      <button onclick={() => station.send({ kind: 'rack-learn', control: null })}>Cancel</button>
    </p>
  {:else if pointing.choosing}
    <p class="card"><span>Choose the control that a MIDI controller is to turn.</span></p>
  {/if}
  {#if station.library.backup}
    <p class="card">
      <span>
        The library was damaged, and has been set aside. There is a backup of {new Date(
          station.library.backup,
        ).toLocaleString()}.
      </span>
      <button class="primary" onclick={() => station.send({ kind: 'library-restore', wanted: true })}>Restore</button>
      <button onclick={() => station.send({ kind: 'library-restore', wanted: false })}>Decline</button>
    </p>
  {/if}
  {#each shown as text (text)}
    <p class="card">
      <span>{text}</span>
      {#if text === station.silence}
        <button class="primary" onclick={() => station.sound.start()}>Play in this window</button>
      {/if}
      <button class="bare" aria-label="Dismiss" onclick={() => dismiss(text)}><Icon name="close" /></button>
    </p>
  {/each}
</div>

<style>
  /* In the page's flow, above the keys, so that it neither covers the instrument nor moves what is being played. */
  div {
    display: grid;
    flex: none;
    max-height: 8.4rem;
    margin: 0 0.8rem;
    overflow-y: auto;
  }

  p.card {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    margin: 0.25rem 0 0;
    padding: 0 0.2rem 0 0.7rem;
    border: 1px solid var(--line);
    border-left: 3px solid var(--accent);
    background: var(--raised);
    font-size: 0.92rem;
  }

  button {
    flex: none;
    min-height: 1.7rem;
    margin-block: 0.1rem;
  }

  span {
    flex: 1;
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
</style>
