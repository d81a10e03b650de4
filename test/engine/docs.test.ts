// The parameter pages come from the declarations. After changing one, run: npx vitest run docs --update
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { MASTER_SECTIONS, STRIP_SECTIONS } from '../../engine/host/parameters';
import { INSTRUMENTS } from '../../engine/instruments/registry';
import { describeRange } from '../../engine/patches/parameters';

function tableOf({ title, parameters }) {
  const rows = Object.entries(parameters).map(([key, parameter]) => {
    const range = describeRange(parameter).replace(/^(a number from|one of) /, '');
    return `| \`${key}\` | ${range} | ${parameter.default} | ${parameter.help} |`;
  });
  return [`## ${title}\n`, '| Parameter | Range | Default | Meaning |', '|---|---|---|---|', ...rows].join('\n');
}

/** The gates are alike, so one stands for all. */
function tablesOf(section) {
  if (section.title === 'Gate 1') return [tableOf(section), 'Gates 2 to 8 have the same, from `gate2Pad` on.'];
  return section.title.startsWith('Gate ') ? [] : [tableOf(section)];
}

const RACK = { id: 'rack', name: 'The rack', sections: [...STRIP_SECTIONS, ...MASTER_SECTIONS] };

test.each([...INSTRUMENTS, RACK])('the parameter page of $id is up to date', async ({ id, name, sections }) => {
  const use =
    id === RACK.id
      ? "set files and a score's `mix`, and those of the effects and `room` in a patch's `effects` too"
      : 'patch files and `--set`';
  const intro = `Generated from the declarations by \`npx vitest run docs --update\`. The names serve in ${use}.`;
  const page = [`# ${name}: parameters`, intro, ...sections.flatMap(tablesOf)].join('\n\n');
  await expect(await format(page, { parser: 'markdown' })).toMatchFileSnapshot(`../../docs/parameters/${id}.md`);
});
