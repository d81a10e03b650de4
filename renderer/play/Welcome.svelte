<!-- The first start: one click to a sound. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import type { Station } from '../station.svelte';

  const { station }: { station: Station } = $props();

  function listen(): void {
    station.playDemo(true);
    station.send({ kind: 'window-welcomed' });
  }
</script>

<section class="card" aria-label="Welcome">
  <p>
    <strong>Welcome. Nothing here is a recording: every note is worked out from the physics.</strong>
    <span class="quiet">Touch the strings, play the keys from A to semicolon, or plug in a MIDI keyboard.</span>
  </p>
  {#if station.silence}<span class="quiet reason">No audio output is open, so this window will play it.</span>{/if}
  <button class="primary" onclick={listen}><Icon name="play" /> Hear it play</button>
  <button class="bare" aria-label="Close the welcome" onclick={() => station.send({ kind: 'window-welcomed' })}>
    <Icon name="close" />
  </button>
</section>

<style>
  section {
    display: flex;
    align-items: center;
    gap: 0.5rem;
    padding: 0.4rem 0.5rem 0.4rem 1rem;
    border-color: var(--accent);
  }

  p {
    display: grid;
    flex: 1;
    margin: 0;
  }

  .reason {
    max-width: 14rem;
    text-align: right;
  }

  button {
    flex: none;
  }

  strong {
    font-weight: 600;
  }
</style>
