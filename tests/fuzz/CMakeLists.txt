# NAME.cpp is the libFuzzer program fuzz_NAME. scripts/fuzz.sh builds and runs them.
file(GLOB entry_points CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS entry_points)
  get_filename_component(name ${source} NAME_WE)
  add_executable(fuzz_${name} ${source})
  quern_own_code(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE quern_project)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
