-- Opens an Ardour project, and bounces it with the preset "float" into each of the folders that follow it.
local project = arg[1]

AudioEngine:set_backend("None (Dummy)", "", "")
local session = load_session(project, "song")
for index = 2, #arg do
  -- Ardour 7.3 can deadlock by itself if a bounce starts while it is still filling its buffers.
  sleep(3)
  local export = session:simple_export()
  export:set_folder(arg[index])
  export:set_name("bounce")
  export:set_range(session:current_start_sample(), session:current_end_sample())
  assert(export:set_preset("5f1b0a52-0000-4000-8000-000000000001"))
  assert(export:check_outputs() and export:run_export())
end
close_session()
