# Under Emscripten, tests and benchmarks are programs for Node that see the real file system.
function(quern_test_program target)
  quern_own_code(${target})
  if(EMSCRIPTEN)
    target_link_options(${target} PRIVATE -O1 -sEXIT_RUNTIME -sNODERAWFS -sALLOW_MEMORY_GROWTH
                        -sMAXIMUM_MEMORY=4GB -sTOTAL_STACK=8MB -sINITIAL_MEMORY=64MB)
  endif()
endfunction()

# An archive, so that a test links only the helpers that it calls.
file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
quern_own_code(test_support)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "QUERN_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";QUERN_SOUNDS_DIR=\"${QUERN_DOWNLOADS}/sounds\"")

add_custom_target(unit_tests)

# quern_test(FOLDER [libraries…]) makes test_NAME from the files in FOLDER, which mirrors quern_NAME.
function(quern_test folder)
  get_filename_component(name ${folder} NAME)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    message(FATAL_ERROR "tests/${folder} holds no tests")
  endif()
  add_executable(test_${name} ${sources})
  quern_test_program(test_${name})
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE test_support quern_${name} ${ARGN} catch2)
  add_dependencies(unit_tests test_${name})
  if(EMSCRIPTEN)
    # Emscripten 3.1.6 takes Node's fetch for a browser's.
    add_test(NAME ${name} COMMAND node --no-experimental-fetch $<TARGET_FILE:test_${name}>)
    set_target_properties(test_${name} PROPERTIES SUFFIX .js)
    file(WRITE ${PROJECT_BINARY_DIR}/package.json "{\"type\": \"commonjs\"}")
  else()
    target_link_libraries(test_${name} PRIVATE Threads::Threads)
    add_test(NAME ${name} COMMAND test_${name})
  endif()
endfunction()

if(NOT EMSCRIPTEN)
  find_package(Threads REQUIRED)
endif()

quern_test(engine/base)
quern_test(engine/dsp)
quern_test(engine/grain highway)
quern_test(engine/patch)
quern_test(engine/sequence)
quern_test(engine/score)
quern_test(engine/player highway)
quern_test(engine/audio_file)
quern_test(engine/compose quern_player quern_audio_file)
quern_test(engine/link quern_player quern_audio_file)
quern_test(engine/analysis quern_player quern_audio_file quern_link)
quern_test(engine/project)

if(NOT EMSCRIPTEN)
  file(GLOB app_support CONFIGURE_DEPENDS app/support/*.cpp)
  add_library(test_app_support STATIC ${app_support})
  quern_own_code(test_app_support)
  target_compile_options(test_app_support PRIVATE -O0)
  target_link_libraries(test_app_support PUBLIC test_support quern_studio)

  quern_test(app/document)
  quern_test(app/jobs)
  quern_test(app/studio test_app_support)
  quern_test(app/ui test_app_support)

  if(TARGET quern_desktop)
    quern_test(app/desktop)
  endif()

  add_executable(quern-picture EXCLUDE_FROM_ALL pictures/main.cpp pictures/raster.cpp app/ui/driver.cpp)
  quern_own_code(quern-picture)
  target_link_libraries(quern-picture PRIVATE test_app_support quern_ui zlib Threads::Threads)
endif()

# bench/NAME.cpp is the program bench_NAME.
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*.cpp)
foreach(source IN LISTS benchmarks)
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
  quern_test_program(bench_${name})
  target_link_libraries(bench_${name} PRIVATE test_support quern_engine highway)
endforeach()
