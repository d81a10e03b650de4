<script lang="ts">
  import { MAX_NAME_LENGTH } from '../../engine/patches/patch';
  import { questions } from './questions.svelte';

  let name = $derived(questions.open?.name ?? '');

  function finish(answer?: string): void {
    questions.open?.answer(answer);
    questions.open = undefined;
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    finish(name);
  }
</script>

{#if questions.open}
  {@const { text, yes, name: suggestion } = questions.open}
  <dialog class="card" aria-label={text} {@attach (dialog) => dialog.showModal()} oncancel={() => finish()}>
    <form onsubmit={submit}>
      <p>{text}</p>
      {#if suggestion !== undefined}
        <input
          type="text"
          aria-label="Name"
          required
          maxlength={MAX_NAME_LENGTH}
          bind:value={name}
          onfocus={({ currentTarget }) => currentTarget.select()}
        />
      {/if}
      <div class="row">
        <button class="push" type="button" onclick={() => finish()}>Cancel</button>
        <button class="primary">{yes}</button>
      </div>
    </form>
  </dialog>
{/if}

<style>
  form {
    display: grid;
    gap: 1rem;
    min-width: 22rem;
  }

  p {
    margin: 0;
  }
</style>
