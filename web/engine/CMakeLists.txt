# A wasm module with no JavaScript of Emscripten's. It exports the functions named in `ARGN`.
function(quern_standalone_module target file)
  quern_own_code(${target})
  target_compile_options(${target} PRIVATE -fno-exceptions)
  list(TRANSFORM ARGN PREPEND _quern_)
  list(JOIN ARGN "," exports)
  target_link_options(${target} PRIVATE --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH
                      -sMAXIMUM_MEMORY=4GB -sMEMORY_GROWTH_GEOMETRIC_STEP=0 -sTOTAL_STACK=1MB
                      -sEXPORTED_FUNCTIONS=${exports})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${file} SUFFIX .wasm
                        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

add_executable(web_engine module.cpp)
target_link_libraries(web_engine PRIVATE quern_player)
quern_standalone_module(web_engine quern-engine create mailbox mailbox_size channel command_room
                        send receive obey_all process note_time_spent note_underrun)
