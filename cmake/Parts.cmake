# Warnings and the include root, for every target of ours.
function(quern_own_code target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
                         $<$<BOOL:${QUERN_WERROR}>:-Werror>)
endfunction()

# quern_part(FOLDER [USES folders…] [LIBRARIES third-party targets…] [SMALL [FAST files…]]) makes
# the library quern_FOLDER from every .cpp under FOLDER. SMALL marks code whose size matters more in
# a browser than its speed, apart from the FAST files. A CMakeLists.txt in the folder may add to the
# target.
function(quern_part folder)
  cmake_parse_arguments(arg "SMALL" "" "USES;LIBRARIES;FAST" ${ARGN})
  set(target quern_${folder})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${target} STATIC ${sources})
  quern_own_code(${target})
  target_compile_options(${target} PRIVATE -fno-exceptions)
  if(arg_SMALL)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:$<IF:$<BOOL:${EMSCRIPTEN}>,-Oz,-O1>>)
    list(TRANSFORM arg_FAST PREPEND ${folder}/)
    set_property(SOURCE ${arg_FAST} PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
  endif()
  list(TRANSFORM arg_USES PREPEND quern_)
  target_link_libraries(${target} PUBLIC ${arg_USES} PRIVATE ${arg_LIBRARIES})
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endfunction()
