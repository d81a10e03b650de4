<script lang="ts">
  import Lacquer, { type Finish } from '../strings/Lacquer.svelte';
  import { boardEnd, type Neck } from '../strings/neck';
  import Saddles from '../strings/Saddles.svelte';

  const { neck, finish }: { neck: Neck; finish: Finish } = $props();
  const OUTLINE =
    'M-262-52C-300-58-330-66-338-92C-344-116-318-130-280-130C-226-130-196-104-156-106C-106-108-76-158 0-160' +
    'C74-162 112-104 112-10C112 90 84 166 8 166C-70 166-108 118-166 114C-222 110-262 142-332 140' +
    'C-388 138-424 120-420 100C-416 82-384 96-346 88C-318 82-300 66-262 52Z';
</script>

<g transform="scale({boardEnd(neck) / -209} 1)"><Lacquer outline={OUTLINE} {finish} /></g>
<Saddles {neck} />
