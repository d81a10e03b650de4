<script lang="ts">
  import Tabs from '../controls/Tabs.svelte';
  import { CHORDS } from './chords';

  let { chord = $bindable() }: { chord: string } = $props();
</script>

<div title="The chord that sounds when you strum past the end of the fingerboard">
  <Tabs label="Chord to strum" look="joined" names={Object.keys(CHORDS)} bind:chosen={chord} />
</div>

<style>
  div {
    position: absolute;
    top: 0.5rem;
    left: 0.8rem;
    font-size: 0.92rem;
  }
</style>
