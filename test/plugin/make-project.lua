-- Makes an Ardour project with the plugin on a MIDI track, and one control automated. It opens the plugin's editor, and
-- saves once a line comes on its input.
local folder, format, automated, step_frame, before, after, buffered = table.unpack(arg)

AudioEngine:set_backend("None (Dummy)", "", "")
local session = create_session(folder, "song", 48000)
local midi, stereo = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
local track = session:new_midi_track(midi, stereo, false, ARDOUR.PluginInfo(), nil, nil, 1, "Bass",
  ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true):front()

local plugin = ARDOUR.LuaAPI.new_plugin(session, "Soundpost", ARDOUR.PluginType[format], "")
assert(not plugin:isnil(), "Ardour has not found the plugin")
assert(track:add_processor_by_index(plugin, 0, nil, true) == 0)

-- Ardour's functions count only the controls among a plugin's ports.
local instance = plugin:to_insert():plugin(0)
local controls, count = {}, 0
for port = 0, instance:parameter_count() - 1 do
  if instance:parameter_is_control(port) then
    controls[instance:parameter_label(port)] = { number = count, port = port }
    count = count + 1
  end
end
print("controls " .. count)

ARDOUR.LuaAPI.set_processor_param(plugin, controls["Buffered"].number, tonumber(buffered))
sleep(1)
ARDOUR.LuaAPI.set_processor_param(plugin, controls["Edit"].number, 1)
io.read()
sleep(1)
print("action " .. ARDOUR.LuaAPI.get_processor_param(plugin, controls["Modal bass: Action"].number))

local _, points = ARDOUR.LuaAPI.plugin_automation(plugin, controls[automated].number)
points:set_interpolation(Evoral.InterpolationStyle.Discrete)
points:add(Temporal.timepos_t(0), tonumber(before), false, false)
points:add(Temporal.timepos_t(tonumber(step_frame)), tonumber(after), false, false)
local parameter = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, controls[automated].port)
plugin:to_automatable():automation_control(parameter, false):set_automation_state(ARDOUR.AutoState.Play)

session:save_state("", false, false, false, false, false)
print("saved")
io.flush()
close_session()
