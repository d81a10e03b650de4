<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import { pointing } from '../controls/pointing.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import type { Station } from '../station.svelte';
  import LevelMeter from '../status/LevelMeter.svelte';
  import type { Commands } from './commands.svelte';
  import TakeBar from './TakeBar.svelte';

  const { station, commands }: { station: Station; commands: Commands } = $props();
</script>

<header>
  <h1>
    <svg viewBox="2 4 28 24" aria-hidden="true"><path d="M4 11q12-7 24 0M4 21q12 7 24 0M16 8v16" /></svg>
    Soundpost
  </h1>
  <nav><Tabs label="Views" names={commands.views} bind:chosen={commands.view} /></nav>
  <button
    class="bare push"
    aria-label="Undo"
    title={commands.view === 'Score' ? "Undo a change to the score's text" : 'Undo a change to a control or the set'}
    disabled={!commands.can('undo')}
    onclick={() => commands.run('undo')}
  >
    <Icon name="undo" />
  </button>
  <button
    class="bare"
    aria-label="Redo"
    title="Redo"
    disabled={!commands.can('redo')}
    onclick={() => commands.run('redo')}
  >
    <Icon name="redo" />
  </button>
  {#if station.score?.transport === 'recording'}
    <TakeBar {station} />
  {:else}
    <button
      class="bare"
      title="Gives a control to a MIDI controller"
      aria-pressed={pointing.choosing}
      onclick={() => (pointing.choosing = !pointing.choosing)}
    >
      <Icon name="learn" /> Learn
    </button>
  {/if}
  <button
    class="bare record"
    style:display={station.inPlugin ? 'none' : undefined}
    title="Records all that sounds to a WAV file, and what you play to a MIDI file"
    aria-pressed={station.performance?.recording}
    onclick={() => commands.run('record')}
  >
    <Icon name="record" /> Record audio
  </button>
  <button
    class="bare"
    title="Stops all sound, and puts the wheels and pedals back"
    onclick={() => commands.run('panic')}
  >
    <Icon name="panic" /> Panic
  </button>
  <LevelMeter label="Output level" peaks={[station.meters.left, station.meters.right]} />
</header>

<style>
  header {
    display: flex;
    align-items: center;
    gap: 0.2rem;
    margin-bottom: 0.6rem;
    padding: 0 1rem;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }

  header > :global(:last-child) {
    margin-left: 0.6rem;
  }

  h1 {
    display: flex;
    align-items: center;
    gap: 0.5rem;
    margin: 0 1.2rem 0 0;
    font-size: 1.15rem;
    font-weight: 650;
    letter-spacing: -0.01em;
  }

  svg {
    width: 1.6rem;
    fill: none;
    stroke: var(--accent);
    stroke-linecap: round;
    stroke-width: 2.5;
  }

  nav :global(div button) {
    min-height: 3.2rem;
    padding-inline: 0.8rem;
    font-size: 1.05rem;
  }

  .record :global(svg) {
    color: var(--alarm);
  }

  .record[aria-pressed='true'] {
    border-color: var(--alarm);
    background: var(--alarm);
  }

  .record[aria-pressed='true'] :global(svg) {
    color: inherit;
  }
</style>
