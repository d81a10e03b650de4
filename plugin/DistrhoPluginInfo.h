// What DPF is told of the plugin. Projects store the URI and the id, so those never change.
#pragma once

#include <cstdint>

#define DISTRHO_PLUGIN_BRAND "Soundpost"
#define DISTRHO_PLUGIN_NAME "Soundpost"
#define DISTRHO_PLUGIN_URI "urn:soundpost:instrument"
#define DISTRHO_PLUGIN_CLAP_ID "org.soundpost.instrument"
#define DISTRHO_PLUGIN_CLAP_FEATURES "instrument", "synthesizer", "stereo"
#define DISTRHO_PLUGIN_VST3_CATEGORIES "Instrument|Synth|Stereo"

#define DISTRHO_PLUGIN_IS_SYNTH 1
#define DISTRHO_PLUGIN_HAS_UI 0
#define DISTRHO_PLUGIN_NUM_INPUTS 2
#define DISTRHO_PLUGIN_NUM_OUTPUTS 2
#define DISTRHO_PLUGIN_WANT_LATENCY 1
#define DISTRHO_PLUGIN_WANT_STATE 1
#define DISTRHO_PLUGIN_WANT_FULL_STATE 1
#define DISTRHO_PLUGIN_WANT_TIMEPOS 1

// In LV2 only the host writes to a control.
#ifdef DISTRHO_PLUGIN_TARGET_LV2
#define DISTRHO_PLUGIN_WANT_PARAMETER_VALUE_CHANGE_REQUEST 0
#else
#define DISTRHO_PLUGIN_WANT_PARAMETER_VALUE_CHANGE_REQUEST 1
#endif

namespace soundpost {
// The build has DPF offer each point of automation here, with its frame. False leaves the point to DPF.
bool schedule(void* plugin, std::uint32_t control, std::uint32_t frame, float value);
}  // namespace soundpost
