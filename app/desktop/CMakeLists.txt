find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(main|options)\\.cpp$")
add_library(quern_desktop STATIC ${sources})
quern_own_code(quern_desktop)
target_link_libraries(quern_desktop PUBLIC quern_jobs PRIVATE sdl2 Threads::Threads)

add_executable(quern-desktop main.cpp options.cpp)
quern_own_code(quern-desktop)
target_link_libraries(quern-desktop PRIVATE quern_desktop quern_window cli11)
# CLI11 takes long to optimise, and runs once.
set_source_files_properties(options.cpp PROPERTIES COMPILE_OPTIONS -O0
                            COMPILE_DEFINITIONS "QUERN_VERSION=\"${PROJECT_VERSION}\"")

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(rtmidi QUIET IMPORTED_TARGET rtmidi)
endif()
if(TARGET PkgConfig::rtmidi)
  target_link_libraries(quern_desktop PRIVATE PkgConfig::rtmidi)
  set_source_files_properties(midi_ports.cpp PROPERTIES COMPILE_DEFINITIONS QUERN_HAS_RTMIDI)
else()
  message(STATUS "RtMidi was not found, so quern-desktop will have no MIDI input")
endif()
