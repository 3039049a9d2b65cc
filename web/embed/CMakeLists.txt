add_executable(web_embed module.cpp)
target_link_libraries(web_embed PRIVATE quern_player quern_link quern_audio_file)
target_compile_options(web_embed PRIVATE -Oz)
quern_standalone_module(web_embed quern-embed request answer answer_size connect exchange inspect
                        stand_in stage_sound load patch play stop scene morph set_lane set get
                        midi status)
