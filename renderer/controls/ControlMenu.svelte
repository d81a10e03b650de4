<!-- MIDI learn, and the default, for the control that was asked about. -->
<script lang="ts">
  import type { Request } from '../../main/protocol';
  import type { Station } from '../station.svelte';
  import { pointing } from './pointing.svelte';
  import SlotChoice from './SlotChoice.svelte';
  import { textOf } from './wording';

  const { station }: { station: Station } = $props();
  let dialog = $state<HTMLDialogElement>();

  function choose(request: Request): void {
    station.send(request);
    pointing.choosing = false;
    dialog?.close();
  }
</script>

{#if pointing.menu}
  {@const { control, place } = pointing.menu}
  {@const { parameter, controller, learnable } = station.reading(control)}
  <dialog
    class="card"
    aria-label={parameter.label}
    style:--left="{place.left}px"
    style:--top="{place.bottom}px"
    bind:this={dialog}
    {@attach (element) => element.showModal()}
    onclose={() => (pointing.menu = undefined)}
    onpointerdown={({ target }) => target === dialog && dialog.close()}
  >
    <div>
      <p class="note"><strong>{parameter.label}.</strong> {parameter.help}</p>
      {#if learnable}
        <button class="bare" onclick={() => choose({ kind: 'rack-learn', control })}>Learn a MIDI controller</button>
      {/if}
      {#if controller !== undefined}
        <button class="bare" onclick={() => choose({ kind: 'rack-forget', ...control })}>
          Forget controller {controller}
        </button>
      {/if}
      <SlotChoice {station} {control} {choose} />
      <button class="bare" onclick={() => choose({ kind: 'rack-turn', ...control, value: parameter.default })}>
        Reset to {textOf(control.key, parameter, parameter.default, station.reading(control).ofTrack)}
      </button>
    </div>
  </dialog>
{/if}

<style>
  dialog.card {
    top: min(var(--top), 100vh - 15rem);
    left: min(var(--left), 100vw - 19rem);
    width: 18rem;
    margin: 0;
    padding: 0;
  }

  dialog::backdrop {
    background: none;
  }

  div {
    display: grid;
    padding: 0.3rem;
  }

  p {
    margin-inline: 0.8rem;
  }

  button {
    text-align: left;
  }
</style>
