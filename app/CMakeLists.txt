# Optimising instrumented code is slow, and nothing here needs it.
add_compile_options($<$<CONFIG:Checked>:-O0>)

# Each folder uses only those above it.
quern_part(document USES link SMALL)

quern_part(jobs USES project analysis SMALL FAST waveform.cpp)

quern_part(studio USES document jobs SMALL)

quern_part(ui USES studio SMALL)
target_link_libraries(quern_ui PUBLIC imgui)

if(TARGET sdl2)
  quern_part(window USES ui SMALL)
  target_link_libraries(quern_window PUBLIC imgui_backends)
endif()

if(NOT EMSCRIPTEN)
  add_subdirectory(cli)
endif()

if(NOT EMSCRIPTEN AND QUERN_DESKTOP)
  add_subdirectory(desktop)
endif()
