// The header that gives the C++ shell all that is declared here: the controls, the statuses and the wire's numbers.
import { version } from '../../../../package.json';
import { LAYOUTS, layoutOfInstrument, STRIP_LAYOUT } from '../../../../engine/host/records';
import { MAX_RATE, MIN_RATE } from '../../../../engine/host/timebase';
import { newSet } from '../../../session/draft';
import { DAW_CONTROLS, type DawControl, rangeOf } from '../controls';
import { STATUSES, WIRE } from '../wire';
import { RECORD_EXTENSION } from './formats';

function text(value: string): string {
  return JSON.stringify(value);
}

function float(value: number): string {
  return `${value.toExponential()}F`;
}

/** A new instance's controls stand where its patch has them. */
function initialOf({ parameter, target }: DawControl): number {
  if (!target) return 0;
  const [{ patch, settings }] = newSet().strips;
  const layout = LAYOUTS[target.layout];
  const ofPatch = target.layout === layoutOfInstrument(patch.instrument) ? patch.parameters : undefined;
  const values = target.layout === STRIP_LAYOUT ? settings : ofPatch;
  return layout.numberOf(target.index, values?.[layout.keys[target.index]] ?? parameter.default);
}

function rowOf(control: DawControl, place: number): string {
  const { symbol, name, parameter } = control;
  const { min, max, whole } = rangeOf(parameter);
  const isQuantity = parameter.kind === 'quantity';
  // DPF writes these into Turtle as they are, so they must hold no quotation marks.
  const texts = [symbol, name, isQuantity ? parameter.unit : '', parameter.help].map((words) =>
    text(words.replace(/["\\]/g, "'")),
  );
  const numbers = [initialOf(control), min, max].map(float);
  const logarithmic = isQuantity && parameter.scale === 'logarithmic';
  return `  {${[...texts, ...numbers, whole, logarithmic, isQuantity ? 'nullptr' : `kOptions${place}.data()`].join(', ')}},`;
}

export function declarationsHeader(): string {
  const placeOf = (wanted: string): number => DAW_CONTROLS.findIndex(({ symbol }) => symbol === wanted);
  const numbers = Object.entries(WIRE).map(
    ([name, value]) => `constexpr std::uint32_t k${name[0].toUpperCase()}${name.slice(1)} = ${value};`,
  );
  const options = DAW_CONTROLS.flatMap(({ parameter }, place) =>
    parameter.kind === 'choice'
      ? `constexpr std::array kOptions${place}{${parameter.options.map(text).join(', ')}};`
      : [],
  );
  return `// Written by the plugin's build, from main/shells/plugin.
#pragma once
#include <array>
#include <cstdint>

namespace soundpost {
namespace wire {
${numbers.join('\n')}
}

enum class Status { ${Object.keys(STATUSES).join(', ')} };

struct ControlInfo {
  const char *symbol, *name, *unit, *help;
  float initial, min, max;
  bool whole, logarithmic;
  const char* const* options;
};

${options.join('\n')}
constexpr std::array<ControlInfo, ${DAW_CONTROLS.length}> kControls{{
${DAW_CONTROLS.map(rowOf).join('\n')}
}};
constexpr std::uint32_t kStatusControl = ${placeOf('status')};
constexpr std::uint32_t kEditControl = ${placeOf('edit')};
constexpr std::uint32_t kBufferedControl = ${placeOf('buffered')};
constexpr std::uint32_t kFirstEngineControl = ${DAW_CONTROLS.findIndex(({ target }) => target)};
constexpr long kMinRate = ${MIN_RATE};
constexpr long kMaxRate = ${MAX_RATE};
constexpr std::array<std::uint8_t, 3> kVersion{${version.split(/\D/, 3).join(', ')}};
constexpr const char* kRecordExtension = ${text(RECORD_EXTENSION)};
}
`;
}
