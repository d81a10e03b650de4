<script lang="ts">
  import { untrack } from 'svelte';
  import { MediaQuery } from 'svelte/reactivity';
  import { selectedStrip } from '../engine/host/sets/session-state';
  import ControlMenu from './controls/ControlMenu.svelte';
  import { Commands } from './frame/commands.svelte';
  import FileDrop from './frame/FileDrop.svelte';
  import Question from './frame/Question.svelte';
  import TopBar from './frame/TopBar.svelte';
  import LibraryView from './library/LibraryView.svelte';
  import Keyboard from './play/Keyboard.svelte';
  import { playableKeys } from './play/piano-keys';
  import PlayView from './play/PlayView.svelte';
  import RackView from './rack/RackView.svelte';
  import SettingsView from './settings/SettingsView.svelte';
  import type { Station } from './station.svelte';
  import Notices from './status/Notices.svelte';
  import StatusBar from './status/StatusBar.svelte';

  const { station }: { station: Station } = $props();
  const commands = untrack(() => new Commands(station));
  const view = $derived(commands.views.includes(commands.view) ? commands.view : 'Play');
  const lightSystem = new MediaQuery('prefers-color-scheme: light');

  $effect(() => {
    const { theme } = station.window;
    document.documentElement.dataset.theme = theme === 'system' ? (lightSystem.current ? 'light' : 'dark') : theme;
  });
</script>

<svelte:window onkeydown={(event) => commands.shortcut(event)} />

<div class="window" inert={station.lost}>
  {#if station.session}
    {@const strip = selectedStrip(station.session)}
    <TopBar {station} {commands} />
    <main>
      {#if view === 'Play'}
        <PlayView {station} {strip} />
      {:else if view === 'Rack'}
        <RackView {station} session={station.session} />
      {:else if view === 'Score'}
        {#await import('./score/ScoreView.svelte') then { default: ScoreView }}<ScoreView
            {station}
            {commands}
          />{/await}
      {:else if view === 'Lab'}
        {#await import('./lab/LabView.svelte') then { default: LabView }}<LabView {station} />{/await}
      {:else if view === 'Library'}
        <LibraryView {station} />
      {:else}
        <SettingsView {station} />
      {/if}
    </main>
    <Notices {station} />
    {#if view !== 'Lab' && view !== 'Settings'}
      <Keyboard {station} range={playableKeys(station.session)} />
    {/if}
    <StatusBar {station} openSettings={() => commands.run('Settings')} />
    <ControlMenu {station} />
    <Question />
    <FileDrop {station} {commands} />
  {/if}
</div>

{#if station.lost}
  <div class="lost" role="alert"><p class="card">Soundpost has stopped. Start it again to play.</p></div>
{/if}

<style>
  .window {
    display: flex;
    flex-direction: column;
    min-width: 60rem;
    height: 100dvh;
  }

  main {
    flex: 1;
    min-height: 6rem;
    padding: 0 0.8rem;
    overflow-y: auto;
  }

  .lost {
    position: fixed;
    inset: 0;
    z-index: 5;
    display: grid;
    place-items: center;
    background: #000c;
  }
</style>
