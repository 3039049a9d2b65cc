file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(quern ${sources})
quern_own_code(quern)
target_link_libraries(quern PRIVATE quern_engine cli11)
# CLI11 takes long to optimise, and runs once.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0
                            COMPILE_DEFINITIONS "QUERN_VERSION=\"${PROJECT_VERSION}\"")
