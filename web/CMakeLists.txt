option(QUERN_QUICK_LINK "Link the page and the worker in seconds, into far larger files" OFF)
if(QUERN_QUICK_LINK)
  set(page_link -O0 -sASSERTIONS=0 --profiling-funcs)
  set(worker_link -O0 -sASSERTIONS=0 --profiling-funcs)
else()
  set(page_link -Oz)
  set(worker_link -Os)
endif()

add_subdirectory(engine)
add_subdirectory(embed)

# Names the functions that worker.js supplies, so that any other missing symbol stays an error.
file(CONFIGURE OUTPUT worker-imports.js CONTENT "mergeInto(LibraryManager.library, {
  hold: function() {}, held_size: function() {}, read_held: function() {},
  part: function() {}, partial: function() {}, progress: function() {} });")

# The worker module has every job. The decoder has only the one that the first sound waits for.
add_executable(web_worker worker/module.cpp)
add_executable(web_decoder worker/module.cpp worker/decoder.cpp)
foreach(name worker decoder)
  target_link_libraries(web_${name} PRIVATE quern_jobs)
  quern_standalone_module(web_${name} quern-${name} run)
  target_link_options(web_${name} PRIVATE ${worker_link} -sMEMORY_GROWTH_GEOMETRIC_STEP=0.2
                      -sTOTAL_STACK=4MB --js-library=${CMAKE_CURRENT_BINARY_DIR}/worker-imports.js)
endforeach()

# The studio and its window. Everything before the first frame waits for this file.
add_executable(web_page page/bridge.cpp page/browser_platform.cpp page/page.cpp)
quern_own_code(web_page)
target_compile_options(web_page PRIVATE -Oz -fno-exceptions)
target_link_libraries(web_page PRIVATE quern_window)
target_link_options(web_page PRIVATE ${page_link} --bind --no-entry -sMODULARIZE -sEXPORT_ES6
                    -sENVIRONMENT=web -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0 -sALLOW_MEMORY_GROWTH
                    -sINITIAL_MEMORY=32MB -sTOTAL_STACK=2MB)
set_target_properties(web_page PROPERTIES OUTPUT_NAME quern-page SUFFIX .js
                      RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

set(QUERN_SITE ${PROJECT_SOURCE_DIR}/build/site CACHE PATH "Where the target site puts the site")
find_program(NODE node REQUIRED)
file(GLOB_RECURSE site_sources CONFIGURE_DEPENDS site/* src/*)
add_custom_command(
  OUTPUT ${QUERN_SITE}/index.html
  COMMAND ${NODE} ${CMAKE_CURRENT_SOURCE_DIR}/build-site.js ${CMAKE_CURRENT_BINARY_DIR}
          ${QUERN_DOWNLOADS}/sounds ${QUERN_SITE}
  DEPENDS build-site.js ${site_sources} web_page web_worker web_decoder web_engine web_embed
  VERBATIM)
add_custom_target(site DEPENDS ${QUERN_SITE}/index.html)
