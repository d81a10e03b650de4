// The parameter pages come from the declarations. After changing one, run: npx vitest run docs --update
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { INSTRUMENTS } from '../../engine/instruments/registry';
import { describeRange } from '../../engine/patches/parameters';

function tableOf({ title, parameters }) {
  const rows = Object.entries(parameters).map(([key, parameter]) => {
    const range = describeRange(parameter).replace(/^(a number from|one of) /, '');
    return `| \`${key}\` | ${range} | ${parameter.default} | ${parameter.help} |`;
  });
  return [`## ${title}\n`, '| Parameter | Range | Default | Meaning |', '|---|---|---|---|', ...rows].join('\n');
}

test.each(INSTRUMENTS)('the parameter page of $id is up to date', async ({ id, name, sections }) => {
  const intro =
    'Generated from the declarations by `npx vitest run docs --update`. The names serve in patch files and `--set`.';
  const page = [`# ${name}: parameters`, intro, ...sections.map(tableOf)].join('\n\n');
  await expect(await format(page, { parser: 'markdown' })).toMatchFileSnapshot(`../../docs/parameters/${id}.md`);
});
