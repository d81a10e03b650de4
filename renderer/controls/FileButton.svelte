<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    accept: string;
    take: (file: File) => unknown;
    children: Snippet;
  }

  const { label, accept, take, children }: Props = $props();
  let picker: HTMLInputElement;

  function picked(): void {
    const file = picker.files?.item(0);
    if (file) take(file);
    picker.value = '';
  }
</script>

<button onclick={() => picker.click()}>{@render children()}</button>
<input hidden type="file" aria-label={label} {accept} bind:this={picker} onchange={picked} />
